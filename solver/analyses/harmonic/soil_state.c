#include "solver/analyses/harmonic/soil_state.h"

#include "common/model/places.h"
#include "solver/loads/incoming_wave.h"

static rv_soft_point follow_column(const rv_soil_state *state, int64_t cell, const double x[3]) {
    const rv_model *model = state->space->model;
    const rv_place place = rv_model_place(model, cell, x);
    const bool right = rv_model_is_right(model, place.x);
    const rv_sliced_column *column = state->ground->sides[right].slices;
    int pair[2];
    const double share = rv_slices_around(column, rv_model_site_depth(model, right, place.x), pair);
    const rv_soft_point *ends[] = {column->slices[pair[0]].soft, column->slices[pair[1]].soft};
    if (!ends[0] || !ends[1]) // within rounding of linear soil
        return (rv_soft_point){.secant = {1, 0}};
    rv_soft_point point = *ends[share > 0.5];
    point.peak_strain =
        fmax(ends[0]->peak_strain + share * (ends[1]->peak_strain - ends[0]->peak_strain), 0);
    point.secant.ratio =
        fmin(ends[0]->secant.ratio * pow(ends[1]->secant.ratio / ends[0]->secant.ratio, share), 1);
    point.secant.damping = fmin(
        fmax(ends[0]->secant.damping + share * (ends[1]->secant.damping - ends[0]->secant.damping),
             0),
        0.499);
    return point;
}

rv_soft_point rv_soil_state_at(const rv_soil_state *state, int64_t cell, int point,
                               const double x[3]) {
    const int64_t first = state->first_point[cell];
    if (first < 0)
        return state->ground ? follow_column(state, cell, x) : (rv_soft_point){.secant = {1, 0}};
    if (point >= 0)
        return state->points[first + point];
    int64_t nearest = first;
    for (int q = 1; q < rv_space_element(state->space, cell).tables->inside.rule.count; q++)
        if (rv_distance(x, state->places[first + q].x) < rv_distance(x, state->places[nearest].x))
            nearest = first + q;
    return state->points[nearest];
}

static void soften(const rv_softener *base, int64_t cell, int point, const double x[3],
                   rv_material *material) {
    const rv_soft_point own = rv_soil_state_at((const rv_soil_state *)base, cell, point, x);
    rv_soften(&own, material);
}

static void add_points(rv_pool *pool, rv_soil_state *state, const rv_domain *whole,
                       const rv_element *element) {
    const rv_model *model = whole->model;
    const rv_tables *tables = &element->tables->inside;
    state->first_point[element->index] = state->count;
    for (int q = 0; q < tables->rule.count; q++) {
        const rv_point at = rv_element_point(element, tables, q);
        const rv_place place = rv_model_place(model, element->index, at.frame.x);
        *RV_APPEND(pool, state->volumes, (int64_t){state->count}) = at.weight;
        *RV_APPEND(pool, state->places, (int64_t){state->count}) = place;
        rv_soft_point *point = RV_APPEND(pool, state->points, state->count);
        const double stress = rv_effective_stress(
            model, &place, rv_weight_above(model, whole->groups, &place), &point->wet);
        point->curves = rv_curves_at(element->material, &place, stress);
        point->secant = rv_secant_at(&point->curves, 0);
    }
}

rv_soil_state *rv_soil_state_create(rv_pool *pool, const rv_domain *whole,
                                    const rv_level_ground *ground) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = whole->space;
    rv_soil_state *state = RV_NEW(pool, rv_soil_state, 1);
    *state = (rv_soil_state){
        {soften}, space, ground, .first_point = RV_NEW(pool, int64_t, space->cell_count)};
    const bool *incoming = ground ? rv_incoming_plan(scratch, space).cells : NULL;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const bool follows = ground && (incoming[c] || element.role != RV_ROLE_INTERIOR ||
                                        rv_case_is_column(space->setup));
        state->first_point[c] = -1;
        if (element.material->curves && space->present[c] && !follows)
            add_points(pool, state, whole, &element);
    }
    rv_pool_destroy(scratch);
    return state;
}

void rv_soil_state_guess(const rv_soil_state *state, double velocity) {
    const rv_space *space = state->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        for (int q = 0; state->first_point[c] >= 0 && q < element.tables->inside.rule.count; q++) {
            const int64_t at = state->first_point[c] + q;
            const rv_material own = rv_material_in(element.material, &state->places[at]);
            state->points[at].peak_strain = velocity / rv_shear_speed(&own);
        }
    }
}
