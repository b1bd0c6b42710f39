// The keys `beam`, `truss` and `shell` of a material.
#include "common/case/parts.h"
#include "common/case/structure/structure.h"
#include "common/materials/grading.h"
#include "common/text/text.h"
#include "common/text/units/spread.h"

bool rv_case_has_members(const rv_case *setup) {
    bool found = false;
    for (int m = 0; m < setup->material_count; m++)
        found = found || setup->materials[m].section;
    return found;
}

void rv_member_constants(const rv_case *setup, const rv_material *material, double *young,
                         double *poisson) {
    *poisson =
        material->lambda / ((setup->plane_stress ? 1 : 2) * material->lambda + 2 * material->mu);
    *young = 2 * material->mu * (1 + *poisson);
}

// 0 if it is not given.
static double read_size(rv_section *section, const char *key, const char *si) {
    const rv_spread size = rv_get_spread(section, key, si);
    if (size.power > 0)
        rv_complain(
            section, key,
            rv_format(section->pool, "its unit has the wrong dimension; write it in %s", si));
    if (rv_get(section, key) && !(size.value > 0))
        rv_complain(
            section, key,
            rv_format(section->pool,
                      "with %g the section has no area or no stiffness; give a positive size",
                      size.value));
    return size.value;
}

static void read_given(rv_section *section, double area, rv_cross_section *own) {
    double inertia[2] = {0};
    double torsion = 0;
    if (own->kind == RV_BEAM) {
        inertia[1] = read_size(section, rv_need(section, "I"), "m4");
        inertia[0] = rv_get(section, "I2") ? read_size(section, "I2", "m4") : inertia[1];
        torsion = read_size(section, "J", "m4");
    }
    rv_make_given(own, area, inertia, torsion);
}

static void read_shape(rv_section *section, double poisson, rv_cross_section *own) {
    const double width = read_size(section, "width", "m"), depth = read_size(section, "depth", "m");
    const double diameter = read_size(section, "diameter", "m"),
                 wall = read_size(section, "wall", "m");
    const double area = read_size(section, "A", "m2");
    const int shapes = (width + depth > 0) + (diameter + wall > 0) + (area > 0);
    const bool has_constants =
        own->kind == RV_BEAM &&
        (rv_get(section, "I") || rv_get(section, "I2") || rv_get(section, "J"));
    if (shapes > 1 || (has_constants && shapes && area == 0))
        rv_complain(section, NULL,
                    "it has two shapes; give width and depth, or a diameter, or A, I and J");
    else if (2 * wall > diameter && diameter > 0)
        rv_complain(section, "wall",
                    "it is thicker than the radius; leave it out for a full circle");
    else if (width * depth > 0)
        rv_make_rectangle(own, width, depth);
    else if (diameter > 0)
        rv_make_tube(own, diameter, wall > 0 ? wall : diameter / 2, poisson);
    else if (area > 0)
        read_given(section, area, own);
}

static void read_releases(rv_section *section, rv_cross_section *own) {
    const rv_group_names words = rv_get_groups(section, "release");
    for (const rv_group_name *word = words.items; word < words.items + words.count; word++) {
        const bool both = rv_text_same_word(word->name, "ends");
        const bool start = both || rv_text_same_word(word->name, "start");
        const bool end = both || rv_text_same_word(word->name, "end");
        own->released[0] |= start;
        own->released[1] |= end;
        if (!start && !end)
            *RV_APPEND(section->pool, own->hinges.items, own->hinges.count) = *word;
    }
}

static void read_beam(rv_section *section, rv_cross_section *own) {
    own->shears = rv_get_choice(section, "theory", "timoshenko|bernoulli", 0) == 0;
    own->orientation = rv_get_tuple(section, "orientation", RV_UNIT_NONE);
    if (own->orientation.count && !(rv_norm(own->orientation.x) > 0))
        rv_complain(section, "orientation",
                    "it has no direction; give that of the depth, as in [0, 0, 1]");
    read_releases(section, own);
}

static void read_keys(rv_section *section, double poisson, rv_cross_section *own) {
    own->bonded = rv_get_choice(section, "bond", "along|ends", 0) == 0;
    if (own->kind == RV_SHELL) {
        const double thickness = read_size(section, "thickness", "m");
        if (thickness > 0)
            rv_make_rectangle(own, 1, thickness);
        own->shears = rv_get_choice(section, "theory", "thick|thin", 0) == 0;
        read_releases(section, own);
    } else {
        read_shape(section, poisson, own);
        own->spacing = rv_get_positive(section, "spacing", RV_UNIT_LENGTH, 0);
    }
    if (own->kind == RV_BEAM)
        read_beam(section, own);
    if (own->kind != RV_TRUSS && rv_get(section, "shear_factor"))
        own->shear_area = own->area * rv_get_positive(section, "shear_factor", RV_UNIT_NONE, 1);
    if (own->kind != RV_TRUSS && rv_get(section, "shear_factor") && !own->shears)
        rv_complain(section, "shear_factor",
                    "this theory has no shear; remove one of the two keys");
    if (rv_section_end(section) && !(own->area > 0))
        rv_complain(section, NULL,
                    own->kind == RV_SHELL
                        ? "the section has no area; give its thickness"
                        : "the section has no area; give width and depth, or a diameter, or A");
}

bool rv_material_is_of_members(rv_section *owner) {
    bool found = false;
    for (int k = 0; k < RV_LENGTH(rv_member_kind_names); k++) {
        rv_get(owner, rv_member_kind_names[k]);
        found = found || rv_document_find(owner->map, rv_member_kind_names[k]);
    }
    return found;
}

void rv_case_read_cross_section(rv_section *owner, const rv_case *setup, rv_material *material) {
    double young = 0, poisson = 0;
    rv_member_constants(setup, material, &young, &poisson);
    for (rv_member_kind kind = RV_BEAM; kind <= RV_SHELL; kind++) {
        const char *key = rv_member_kind_names[kind];
        if (!rv_document_find(owner->map, key))
            continue;
        if (material->section)
            rv_complain(owner, key, "a group is of one kind; keep one of beam, truss and shell");
        rv_section section = rv_get_section(owner, key);
        rv_cross_section own = {kind, .where = section.where};
        read_keys(&section, poisson, &own);
        material->section = RV_COPY(owner->pool, &own, 1);
    }
    if (material->grading || material->nonlinear || material->curves || material->damage ||
        material->lateral_ratio)
        rv_complain(owner, NULL,
                    "beams, trusses and shells are linear and uniform; give plain numbers, and no "
                    "plasticity, iwan, curves, damage or K0");
}
