#include "common/site/soil_column.h"

#include "common/base/vector.h"
#include "common/case/stages.h"
#include "common/materials/curves.h"
#include "common/model/construction.h"
#include "common/model/places.h"
#include "common/model/strata.h"

static double tolerance_of(const rv_model *model) {
    return 1e-5 * rv_distance(model->lower, model->upper);
}

static void add_layer(rv_pool *pool, const rv_model *model, rv_soil_column *column, int material,
                      double depth) {
    const rv_material *materials = model->setup->materials;
    const int count = column->layer_count;
    if (count == 0 ||
        !rv_same_soil(&materials[column->layers[count - 1].material], &materials[material]))
        *RV_APPEND(pool, column->layers, column->layer_count) = (rv_layer){material, depth};
}

static const char BUILT[] = "on or under a structure";

static const char *find_fault(const rv_model *model, const rv_strata *strata, int stage,
                              const rv_stratum *list, int count) {
    const rv_stage own = rv_case_stage(model->setup, stage);
    for (int w = 0; w < own.wave_count; w++)
        if (own.waves[w].type == RV_WAVE_RAYLEIGH)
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

rv_soil_column rv_soil_column_at(rv_pool *pool, const rv_model *model, rv_strata *strata, int stage,
                                 const rv_site *site) {
    const double *up = model->ground.up;
    const rv_geometry geometry = rv_model_geometry(model, site->cell);
    const rv_frame centre = rv_geometry_centre(&geometry);
    double x[3];
    for (int a = 0; a < 3; a++) // a hair into the point's cell, so as not to run along its sides
        x[a] = site->x[a] + (up[a] == 0) * (1 + 0.3 * a) * 1e-5 * (centre.x[a] - site->x[a]);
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
        same = rv_same_soil(own, &materials[b->layers[j].material]) &&
               fabs(a->layers[j].depth - b->layers[j].depth) < tolerance &&
               !(apart && varies_in_plan(own));
    }
    return same;
}
