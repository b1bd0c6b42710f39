#include "common/case/materials/names.h"
#include "common/case/parts.h"
#include "common/materials/grading.h"
#include "common/materials/iwan.h"
#include "common/materials/registry.h"
#include "common/text/document/settings.h"

#include <math.h>
#include <string.h>

static void read_constants(rv_section *section, bool needs_mass, rv_case *setup,
                           rv_grading *grading) {
    static const rv_unit_kind kinds[] = {RV_UNIT_SPEED,  RV_UNIT_SPEED,  RV_UNIT_STRESS,
                                         RV_UNIT_NONE,   RV_UNIT_STRESS, RV_UNIT_STRESS,
                                         RV_UNIT_STRESS, RV_UNIT_STRESS, RV_UNIT_DENSITY};
    for (rv_given which = 0; which <= RV_GIVEN_RHO; which++) {
        const char *key = rv_given_names[which];
        if (which == RV_GIVEN_RHO && (needs_mass || grading->given[RV_GIVEN_VS].value.given))
            rv_need(section, key);
        const rv_property *own = &grading->given[which];
        grading->given[which] = rv_case_read_property(section, key, kinds[which], setup);
        rv_case_check_rows(section, key, own, which);
        if (!own->value.given || rv_property_varies(own) || which == RV_GIVEN_LAMBDA)
            continue;
        const double value = own->value.constant;
        if (which == RV_GIVEN_RHO && value == 0 && rv_material_is_of_members(section))
            grading->given[which] = (rv_property){0}; // a member may have no mass
        else if (which == RV_GIVEN_POISSON && (value <= -1 || value >= 0.5))
            rv_complain(section, key,
                        rv_format(section->pool,
                                  "a Poisson's ratio of %g is impossible; it must be above -1 and "
                                  "below 0.5",
                                  value));
        else if (which != RV_GIVEN_POISSON && value <= 0)
            rv_complain(section, key,
                        rv_format(section->pool, "%g is impossible; it must be positive", value));
    }
}

static bool varies(const rv_grading *grading, rv_given end) {
    bool found = false;
    for (rv_given which = 0; which < end; which++)
        found = found || rv_property_varies(&grading->given[which]);
    return found;
}

// Where the material lies is not known yet, so any place at which it is possible gives its typical
// constants. The mesher then checks it where it does lie.
static void find_typical_constants(const rv_grading *grading, rv_material *material) {
    static const double depths[] = {5, 0, 20, 100, 1000};
    for (int i = 0; i < RV_LENGTH(depths); i++)
        if (!rv_grading_apply(NULL, grading, &(rv_place){.depth = depths[i]}, material))
            return;
    material->rho = 2000;
    material->lambda = material->mu = 1e8;
}

static void set_constants(rv_section *section, const rv_grading *grading, rv_material *material) {
    const char *fault = NULL;
    material->measured_vp = grading->given[RV_GIVEN_VP].value.given;
    if (!rv_grading_is_paired(grading)) {
        fault = "give exactly one pair: vp, vs | E, nu | vs, nu | lambda, mu | K, G";
    } else if (varies(grading, RV_GIVEN_COUNT)) {
        material->grading = RV_COPY(section->pool, grading, 1);
        find_typical_constants(grading, material);
    } else {
        fault = rv_grading_apply(section->pool, grading, &(rv_place){0}, material);
    }
    if (fault)
        rv_complain(section, NULL, fault);
}

static void drop_damping(rv_section *section, const char *reason, rv_grading *grading,
                         rv_material *material, rv_case *result) {
    const char *const keys[] = {"damping", "Q", "Qp", "Qs"};
    for (int i = 0; i < RV_LENGTH(keys); i++)
        rv_warn_unused(section, keys[i], reason, result);
    material->damping = (rv_damping){0};
    material->quality = (rv_quality){0};
    material->hysteretic = 0;
    grading->given[RV_GIVEN_DAMPING] = (rv_property){0};
}

static void read_material(rv_section *section, rv_case *result, rv_material *material) {
    bool moves = rv_case_moves(result);
    bool weighs = result->gravity.count > 0 || result->problem == RV_MODAL;
    for (int s = 0; s < result->stage_count; s++)
        weighs = weighs || result->stages[s].gravity.count > 0;
    rv_grading grading = {.plane_stress = result->plane_stress};
    read_constants(section, moves || weighs, result, &grading);
    // Viscosity and damage are read against the shear modulus.
    if (rv_ok(section->error) && rv_grading_is_paired(&grading))
        rv_grading_apply(NULL, &grading, &(rv_place){0}, material);
    rv_case_read_damping(section, &grading, material, result);
    rv_case_read_damage_law(section, result, material);
    material->lateral_ratio = rv_case_read_lateral_ratio(section, result);
    material->curves = rv_case_read_curves(section, material, result);
    if (!moves || material->curves)
        drop_damping(section,
                     moves                         ? "the curves give the damping"
                     : result->problem == RV_MODAL ? "natural modes are undamped"
                                                   : "a static run has no velocity",
                     &grading, material, result);
    if (!moves && rv_warn_unused(section, "curves", "a static run has no shaking", result))
        material->curves = NULL;
    rv_strings nonlinear = rv_material_keys(section->pool);
    for (int i = 0; i < nonlinear.count; i++)
        rv_get(section, nonlinear.items[i]);
    const bool of_members = rv_material_is_of_members(section);
    if (!rv_section_end(section))
        return;
    set_constants(section, &grading, material);
    if (rv_ok(section->error))
        material->nonlinear = rv_material_read(section, material, result);
    if (of_members && rv_ok(section->error))
        rv_case_read_cross_section(section, result, material);
    if (material->curves)
        rv_case_check_weight(section, material);
    const bool may_vary = material->nonlinear ? rv_iwan_of(material->nonlinear) != NULL
                                              : result->problem != RV_DAMAGE;
    if (material->grading && !may_vary)
        rv_complain(section, NULL,
                    "a material that is plastic or cracks has one set of constants; divide it into "
                    "layers, or let `stiffening` raise its moduli with pressure");
}

// Of two ways to say one thing, a setting's takes the place of the file's.
static void let_settings_prevail(rv_entry *keys) {
    static const char *const rivals[][2] = {
        {"nu", "vp"}, {"Q", "damping"}, {"Qs", "damping"}, {"Qp", "damping"}};
    for (int i = 0; i < RV_LENGTH(rivals); i++) {
        rv_entry *one = rv_document_find(keys, rivals[i][0]);
        rv_entry *other = rv_document_find(keys, rivals[i][1]);
        // Rayleigh damping is a map, and adds to Q.
        if (one && other && other->kind != RV_ENTRY_MAP &&
            rv_entry_is_set(one) != rv_entry_is_set(other))
            rv_document_remove(keys, rv_entry_is_set(one) ? other : one);
    }
    const rv_entry *damping = rv_document_find(keys, "damping");
    rv_entry *frequency = rv_document_find(keys, "frequency");
    if (rv_entry_is_set(damping) && damping->kind == RV_ENTRY_MAP && !rv_entry_is_set(frequency) &&
        !rv_document_find(keys, "Q") && !rv_document_find(keys, "Qs"))
        rv_document_remove(keys, frequency); // it was that of the ratio which has gone
}

static bool same_groups(const rv_material *a, const rv_material *b) {
    bool same = a->groups.count == b->groups.count;
    for (int g = 0; same && g < a->groups.count; g++)
        same = rv_material_lists(b, a->groups.items[g].name);
    return same;
}

static void check_key(rv_section *section, const rv_case *setup, const rv_material *material) {
    const char *key = material->group.name;
    for (const rv_material *other = setup->materials; other < material; other++) {
        const bool same_key = strcmp(other->group.name, key) == 0;
        if (same_key && (material->lists_groups || other->lists_groups) &&
            !same_groups(material, other))
            rv_complain(section, NULL,
                        rv_format(section->pool,
                                  "the material at %s has this key too, and other groups; give "
                                  "each its own",
                                  other->group.where));
        // A setting that gives no density has not meant to add a material.
        if (!same_key && rv_entry_is_set(material->entry) && !rv_get(section, "rho") &&
            strcmp(rv_material_name(other), key) == 0)
            rv_complain(section, NULL,
                        rv_format(section->pool,
                                  "a setting finds a material by its key, and not by its name; "
                                  "write %s in place of '%s'",
                                  other->group.name, key));
    }
}

void rv_case_add_materials(rv_section *all, rv_case *result) {
    for (int i = 0; i < rv_section_size(all); i++) {
        rv_material *material = &result->materials[result->material_count++];
        rv_section item = rv_section_item(all, i, &material->group.name);
        let_settings_prevail(item.map->items);
        rv_section section = rv_get_section(&item, material->group.name);
        material->entry = item.map->items;
        material->group.where = section.where;
        rv_material_read_names(&section, material);
        check_key(&section, result, material);
        read_material(&section, result, material);
    }
}

void rv_case_read_materials(rv_section *top, rv_sections stages, rv_case *result) {
    rv_section all = rv_get_section(top, rv_need(top, "materials"));
    result->materials_where = all.where;
    int room = rv_section_size(&all);
    for (int s = 0; s < stages.count; s++) {
        const rv_entry *added = rv_document_find(stages.items[s].map, "add");
        room += added ? added->count : 0;
    }
    result->materials = RV_NEW(top->pool, rv_material, room);
    rv_case_add_materials(&all, result);
}
