#include "common/model/places.h"

#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/materials/curves.h"
#include "common/model/construction.h"
#include "common/model/contacts.h"
#include "common/model/strata.h"
#include "common/signals/stencil.h"

#include <string.h>

static const double HAIR = 1e-6; // of the way to the cell's middle

rv_box rv_model_drawn_box(const rv_model *model) {
    rv_box box;
    for (int a = 0; a < 3; a++) {
        box.lower[a] = model->lower[a] + model->strip_thickness[a][0];
        box.upper[a] = model->upper[a] - model->strip_thickness[a][1];
    }
    return box;
}

bool rv_model_is_right(const rv_model *model, const double x[3]) {
    return model->ground.right_layer_count && x[0] > model->ground.origin[0];
}

double rv_model_site_depth(const rv_model *model, bool right, const double x[3]) {
    const rv_ground *ground = &model->ground;
    return rv_dot(ground->origin, ground->up) - rv_dot(x, ground->up) - right * ground->right_drop;
}

double rv_model_side_share(const rv_model *model, bool right, const double x[3]) {
    const rv_ground *ground = &model->ground;
    if (!ground->right_layer_count)
        return 1;
    const double share =
        rv_smooth_step((x[0] - ground->left_x) / (ground->right_x - ground->left_x));
    return right ? share : 1 - share;
}

rv_place rv_model_site_place(const rv_model *model, bool right, double depth) {
    const rv_ground *ground = &model->ground;
    rv_place place = {.depth = depth};
    for (int a = 0; a < 3; a++)
        place.x[a] = ground->origin[a] - (depth + right * ground->right_drop) * ground->up[a];
    const rv_box drawn = rv_model_drawn_box(model);
    if (!rv_case_is_column(model->setup))
        place.x[0] = right ? drawn.upper[0] : drawn.lower[0];
    return place;
}

rv_place rv_model_place(const rv_model *model, int64_t cell, const double x[3]) {
    const rv_geometry geometry = rv_model_geometry(model, cell);
    const int role = model->cells[cell].role;
    const rv_box drawn = rv_model_drawn_box(model);
    const bool grown =
        role == RV_ROLE_PML || (role != RV_ROLE_INTERIOR && rv_model_has_grown_strip(model));
    rv_place place;
    for (int a = 0; a < 3; a++) {
        double middle = 0;
        for (int n = 0; n < geometry.basis->node_count; n++)
            middle += geometry.x[n][a] / geometry.basis->node_count;
        place.x[a] = x[a] + HAIR * (1 + 0.3 * a) * (middle - x[a]); // and off any diagonal
        const double inset = HAIR * (drawn.upper[a] - drawn.lower[a]);
        if (grown)
            place.x[a] = fmin(fmax(place.x[a], drawn.lower[a] + inset), drawn.upper[a] - inset);
    }
    double up[3];
    rv_model_up(model, up);
    const bool level = model->ground.layer_count && role != RV_ROLE_INTERIOR;
    place.depth = level ? rv_model_site_depth(model, rv_model_is_right(model, place.x), place.x)
                        : rv_strata_ground(model->strata, place.x) - rv_dot(place.x, up);
    place.depth = fmax(place.depth, 0);
    return place;
}

rv_material rv_model_material_at(const rv_model *model, int64_t cell, const double x[3]) {
    const rv_material *material = &model->setup->materials[model->cells[cell].material];
    if (!material->grading)
        return *material;
    const rv_place place = rv_model_place(model, cell, x);
    return rv_material_in(material, &place);
}

// Of a square metre, between two depths on the vertical through `place`.
static double weight_between(const rv_model *model, const rv_material *material,
                             const rv_place *place, double top, double bottom) {
    enum { SAMPLES = 16 };
    const rv_property *density = material->grading ? &material->grading->given[RV_GIVEN_RHO] : NULL;
    if (!density || !rv_property_varies(density))
        return RV_GRAVITY * material->rho * (bottom - top);
    double up[3];
    rv_model_up(model, up);
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double depth = top + (bottom - top) * (i + 0.5) / SAMPLES;
        rv_place own = {.depth = fmax(depth, 0)};
        for (int a = 0; a < 3; a++)
            own.x[a] = place->x[a] + (place->depth - depth) * up[a];
        sum += rv_property_at(density, &own);
    }
    return RV_GRAVITY * sum / SAMPLES * (bottom - top);
}

double rv_weight_above(const rv_model *model, const rv_group_state *groups, const rv_place *place) {
    double up[3];
    rv_model_up(model, up);
    const double height = rv_dot(place->x, up);
    int count = 0;
    const rv_stratum *strata = rv_strata_at(model->strata, place->x, &count);
    double weight = 0;
    for (const rv_stratum *own = strata; own < strata + count && own->top > height; own++) {
        const rv_group_state *state = &groups[own->group];
        if (state->present)
            weight += weight_between(
                model,
                &model->setup->materials[state->material < 0 ? own->material : state->material],
                place, place->depth + height - own->top,
                place->depth + height - fmax(own->bottom, height));
    }
    return weight;
}

double rv_effective_stress(const rv_model *model, const rv_place *place, double weight, bool *wet) {
    double up[3];
    rv_model_up(model, up);
    const double head = rv_water_head(&model->setup->soil->water, place, rv_dot(place->x, up));
    *wet = head > 0;
    // Water that stands over the ground weighs as much as it adds to the pressure.
    return weight - RV_WATER_DENSITY * RV_GRAVITY * fmin(fmax(head, 0), place->depth);
}

bool rv_check_soil_at(rv_pool *pool, const rv_model *model, const rv_material *material,
                      const rv_place *place, rv_error *error) {
    const char *fault = rv_soil_fault(pool, material, place);
    return !fault ||
           rv_refuse(error,
                     "%s: %s, at %s and a depth of %.6g: %s; correct its expression or table",
                     material->group.where, rv_material_title(material),
                     rv_model_describe_point(pool, model, place->x), place->depth, fault);
}

// At each node. One on the ground is also checked at no depth, where a power of depth is 0.
static bool check_cell(rv_pool *pool, const rv_model *model, int64_t cell,
                       const rv_material *material, rv_error *error) {
    const rv_geometry geometry = rv_model_geometry(model, cell);
    const rv_basis *basis = model->bases[model->cells[cell].shape];
    const double size = rv_geometry_longest_edge(&geometry);
    for (int n = 0; n < basis->node_count; n++) {
        const rv_frame frame = rv_geometry_frame(&geometry, basis->xi[n]);
        rv_place place = rv_model_place(model, cell, frame.x);
        if (place.depth < 2 * HAIR * size) {
            rv_place ground = {.depth = 0};
            memcpy(ground.x, frame.x, sizeof ground.x);
            if (!rv_check_soil_at(pool, model, material, &ground, error))
                return false;
        }
        if (!rv_check_soil_at(pool, model, material, &place, error))
            return false;
    }
    return true;
}

bool rv_model_check_properties(const rv_model *model, rv_error *error) {
    const rv_case *setup = model->setup;
    rv_pool *pool = rv_pool_create();
    const rv_group_state *before = NULL;
    for (int s = -1; s < setup->stage_count; s++) {
        const rv_group_state *states = rv_groups_in_stage(pool, model, s);
        for (int64_t c = 0; c < model->cell_count && rv_ok(error); c++) {
            const rv_cell *cell = &model->cells[c];
            const int given = states[cell->group].material;
            const rv_material *material = &setup->materials[given < 0 ? cell->material : given];
            if (rv_soil_varies(material) && (!before || given != before[cell->group].material))
                check_cell(pool, model, c, material, error);
        }
        before = states;
    }
    rv_pool_destroy(pool);
    return rv_ok(error);
}

static bool nearly(double a, double b) {
    return fabs(a - b) <= 1e-4 * fmax(fabs(a), fabs(b)) || (isnan(a) && isnan(b));
}

bool rv_same_soil_at(const rv_material *first, const rv_place *place, const rv_material *second,
                     const rv_place *other_place) {
    const rv_material a = rv_material_in(first, place);
    const rv_material b = rv_material_in(second, other_place);
    bool same = nearly(a.lambda + 2 * a.mu, b.lambda + 2 * b.mu) && nearly(a.mu, b.mu) &&
                nearly(a.rho, b.rho) && nearly(a.hysteretic, b.hysteretic);
    if (!a.curves)
        return same;
    const rv_point_curves curves[] = {rv_curves_at(&a, place, 1e5),
                                      rv_curves_at(&b, other_place, 1e5)};
    for (int decade = 2; decade < 6; decade++) {
        const rv_secant one = rv_secant_at(&curves[0], pow(10, -decade));
        const rv_secant other = rv_secant_at(&curves[1], pow(10, -decade));
        same = same && nearly(one.ratio, other.ratio) && nearly(one.damping, other.damping);
    }
    return same;
}

bool rv_same_soil(const rv_material *a, const rv_material *b) {
    bool same = nearly(a->damping.mass, b->damping.mass) &&
                nearly(a->damping.stiffness, b->damping.stiffness) &&
                nearly(a->quality.p, b->quality.p) && nearly(a->quality.s, b->quality.s) &&
                nearly(a->quality.frequency, b->quality.frequency) &&
                nearly(a->quality.band[0], b->quality.band[0]) &&
                nearly(a->quality.band[1], b->quality.band[1]) && !a->curves == !b->curves;
    // Those that vary are compared at places spread over the sizes that sites have.
    const int places = a == b ? 0 : rv_soil_varies(a) || rv_soil_varies(b) ? 24 : 1;
    for (int i = 0; same && i < places; i++) {
        const double depth = 0.1 * pow(1.5, i);
        const rv_place place = {{i % 2 ? depth : -depth, -depth, -depth / 3}, depth};
        same = rv_same_soil_at(a, &place, b, &place);
    }
    return same;
}
