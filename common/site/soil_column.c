#include "common/site/soil_column.h"

#include "common/base/vector.h"
#include "common/case/stages.h"
#include "common/materials/curves.h"
#include "common/model/construction.h"
#include "common/model/places.h"
#include "common/model/strata.h"
#include "common/signals/measures.h"

static double tolerance_of(const rv_model *model) {
    return 1e-5 * rv_distance(model->lower, model->upper);
}

// Laws are opaque, so both are taken through the same compression and ever wider cycles of shear.
static bool same_law(const rv_constitutive *a, const rv_constitutive *b) {
    if (a == b || !a || !b || a->update != b->update)
        return a == b;
    rv_pool *scratch = rv_pool_create();
    const rv_constitutive *laws[] = {a, b};
    double *states[2][2];
    for (int i = 0; i < 4; i++)
        states[i / 2][i % 2] = RV_NEW(scratch, double, laws[i / 2]->state_size);
    bool same = true;
    for (int k = 0; same && k < 12; k++) {
        const double strain[6] = {-1e-4, -3e-4, -1e-4, 1e-6 * pow(-3, k)};
        double stresses[2][6] = {{0}};
        for (int i = 0; i < 2; i++)
            laws[i]->update(laws[i]->parameters, strain, states[i][k % 2], states[i][1 - k % 2],
                            stresses[i], NULL);
        for (int j = 0; j < 6; j++)
            same =
                same && !(fabs(stresses[0][j] - stresses[1][j]) > 1e-4 * rv_peak(stresses[0], 6));
    }
    rv_pool_destroy(scratch);
    return same;
}

bool rv_same_ground(const rv_material *a, const rv_material *b) {
    return rv_same_soil(a, b) && same_law(a->nonlinear, b->nonlinear);
}

static void add_layer(rv_pool *pool, const rv_model *model, rv_soil_column *column, int material,
                      double depth) {
    const rv_material *materials = model->setup->materials;
    const int count = column->layer_count;
    if (count == 0 ||
        !rv_same_ground(&materials[column->layers[count - 1].material], &materials[material]))
        *RV_APPEND(pool, column->layers, column->layer_count) = (rv_layer){material, depth};
}

bool rv_stage_has_rising_waves(const rv_stage *stage) {
    bool rising = stage->wave_count > 0;
    for (int w = 0; w < stage->wave_count; w++)
        rising = rising && stage->waves[w].type != RV_WAVE_RAYLEIGH;
    return rising;
}

static const char BUILT[] = "on or under a structure";

static const char *find_fault(const rv_model *model, const rv_strata *strata, int stage,
                              const rv_stratum *list, int count) {
    const rv_stage own = rv_case_stage(model->setup, stage);
    if (own.wave_count && !rv_stage_has_rising_waves(&own))
        return "a Rayleigh wave does not rise through a column";
    for (int i = 0; i < count; i++)
        if (rv_strata_is_built(strata, list[i].group))
            return BUILT;
    for (int i = 1; i < count; i++)
        if (list[i - 1].bottom - list[i].top > 100 * tolerance_of(model))
            return "over or under a cavity";
    return count ? NULL : "no soil under it";
}

rv_soil_column rv_soil_column_of_site(const rv_model *model, bool right) {
    const rv_ground *ground = &model->ground;
    return (rv_soil_column){(int)(right ? ground->right_layer_count : ground->layer_count),
                            right ? ground->right_layers : ground->layers,
                            rv_model_site_place(model, right, 0),
                            .ground = right ? -ground->right_drop : 0};
}

rv_place rv_soil_column_place(const rv_model *model, const rv_soil_column *soil, double depth) {
    rv_place place = soil->top;
    place.depth += depth;
    for (int a = 0; a < 3; a++)
        place.x[a] -= depth * model->ground.up[a];
    return place;
}

bool rv_soil_column_yields(const rv_model *model, const rv_soil_column *soil) {
    bool found = false;
    for (int j = 0; j < soil->layer_count; j++)
        found = found || model->setup->materials[soil->layers[j].material].nonlinear;
    return found;
}

bool rv_site_yields(const rv_model *model) {
    const rv_soil_column sides[] = {rv_soil_column_of_site(model, false),
                                    rv_soil_column_of_site(model, true)};
    return rv_soil_column_yields(model, &sides[0]) || rv_soil_column_yields(model, &sides[1]);
}

void rv_site_inside(const rv_model *model, const rv_site *site, double x[3]) {
    const rv_geometry geometry = rv_model_geometry(model, site->cell);
    const rv_frame centre = rv_geometry_centre(&geometry);
    for (int a = 0; a < 3; a++)
        x[a] = site->x[a] +
               (model->ground.up[a] == 0) * (1 + 0.3 * a) * 1e-5 * (centre.x[a] - site->x[a]);
}

rv_soil_column rv_soil_column_at(rv_pool *pool, const rv_model *model, rv_strata *strata, int stage,
                                 const rv_site *site) {
    if (site->cell < 0) {
        rv_soil_column column = rv_soil_column_of_site(model, false);
        column.fallback = BUILT;
        column.built = true;
        return column;
    }
    double x[3];
    rv_site_inside(model, site, x);
    return rv_soil_column_through(pool, model, strata, stage, x);
}

rv_soil_column rv_soil_column_through(rv_pool *pool, const rv_model *model, rv_strata *strata,
                                      int stage, const double x[3]) {
    const double *up = model->ground.up;
    int all = 0;
    const rv_stratum *crossed = rv_strata_at(strata, x, &all);
    rv_stratum *list = RV_NEW(pool, rv_stratum, all + 1);
    rv_group_state *states = rv_groups_in_stage(pool, model, stage);
    int count = 0;
    for (const rv_stratum *own = crossed; own < crossed + all; own++) {
        list[count] = *own;
        list[count].material =
            states[own->group].material < 0 ? own->material : states[own->group].material;
        count += states[own->group].present;
    }
    rv_soil_column column = rv_soil_column_of_site(model, false);
    column.fallback = find_fault(model, strata, stage, list, count);
    column.built = column.fallback == BUILT;
    if (!column.fallback) {
        const double depth = list->top - rv_dot(x, up);
        column = (rv_soil_column){.ground = list->top - rv_dot(model->ground.origin, up),
                                  .depth = fmax(depth, 0)};
        for (int a = 0; a < 3; a++)
            column.top.x[a] = x[a] + depth * up[a];
        column.top.depth = fmax(rv_strata_ground(strata, x) - list->top, 0); // over 0 in a pit
        for (int i = 0; i < count; i++)
            add_layer(pool, model, &column, list[i].material, list->top - list[i].top);
        add_layer(pool, model, &column,
                  model->ground.layers[model->ground.layer_count - 1].material,
                  list->top - list[count - 1].bottom);
    }
    rv_release(list);
    rv_release(states);
    return column;
}

static bool varies_in_plan(const rv_material *material) {
    bool found = false;
    for (rv_given which = 0; material->grading && which < RV_GIVEN_COUNT; which++)
        found = found || material->grading->given[which].value.uses_space;
    found = found || (material->curves && material->curves->strength.value.uses_space);
    for (rv_soil_index which = 0; material->curves && which < RV_INDEX_COUNT; which++)
        found = found || material->curves->indices[which].value.uses_space;
    return found;
}

bool rv_soil_columns_match(const rv_model *model, const rv_soil_column *a,
                           const rv_soil_column *b) {
    const rv_material *materials = model->setup->materials;
    const double tolerance = tolerance_of(model);
    const bool apart = rv_distance(a->top.x, b->top.x) > tolerance;
    bool same = a->layer_count == b->layer_count && fabs(a->ground - b->ground) < tolerance &&
                fabs(a->top.depth - b->top.depth) < tolerance;
    for (int j = 0; same && j < a->layer_count; j++) {
        const rv_material *own = &materials[a->layers[j].material];
        same = rv_same_ground(own, &materials[b->layers[j].material]) &&
               fabs(a->layers[j].depth - b->layers[j].depth) < tolerance &&
               !(apart && varies_in_plan(own));
    }
    return same;
}
