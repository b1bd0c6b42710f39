#include "common/site/column_set.h"

#include "common/base/vector.h"

// After these come the shares of the time that each kind of ground takes.
enum { PERIOD, DEPTH, SHARES };
// Columns nearer than this, which is a share of their period, are not worth solving apart.
static const double ALIKE = 0.005;

rv_column_set *rv_column_set_create(rv_pool *pool, const rv_model *model) {
    const rv_case *setup = model->setup;
    rv_column_set set = {pool, model, .kinds = RV_NEW(pool, int, setup->material_count)};
    for (int m = 0; m < setup->material_count; m++)
        while (set.kinds[m] < m &&
               !rv_same_ground(&setup->materials[set.kinds[m]], &setup->materials[m]))
            set.kinds[m]++;
    return RV_COPY(pool, &set, 1);
}

static int trait_count(const rv_column_set *set) {
    return SHARES + set->model->setup->material_count;
}

// By the time that a shear wave takes to cross the soil. Soil that is too thin to ring at any
// frequency that the mesh carries counts for little.
static double *find_traits(rv_pool *pool, const rv_column_set *set, const rv_soil_column *soil) {
    double *traits = RV_NEW(pool, double, trait_count(set));
    double total = 0.25 / set->model->carried_frequency;
    for (const rv_layer *layer = soil->layers; layer + 1 < soil->layers + soil->layer_count;
         layer++) {
        const double speed = rv_shear_speed(&set->model->setup->materials[layer->material]);
        const double time = (layer[1].depth - layer->depth) / speed;
        traits[SHARES + set->kinds[layer->material]] += time / 2;
        traits[DEPTH] += fmin(fmax(soil->depth - layer->depth, 0) / speed, time);
        total += time;
    }
    for (int k = DEPTH; k < trait_count(set); k++)
        traits[k] /= total;
    traits[PERIOD] = log(total);
    return traits;
}

// (a - origin) . (b - origin)
static double product(const rv_column_set *set, const double *origin, const double *a,
                      const double *b) {
    double sum = 0;
    for (int k = 0; k < trait_count(set); k++)
        sum += (a[k] - origin[k]) * (b[k] - origin[k]);
    return sum;
}

void rv_column_set_add(rv_column_set *set, const rv_soil_column *soil) {
    int count = set->count;
    *RV_APPEND(set->pool, set->traits, count) = find_traits(set->pool, set, soil);
    *RV_APPEND(set->pool, set->items, set->count) = *soil;
}

int rv_column_set_find(const rv_column_set *set, const rv_soil_column *soil) {
    const double tolerance = 1e-6 * rv_distance(set->model->lower, set->model->upper);
    for (int i = 0; i < set->count; i++)
        if (fabs(set->items[i].depth - soil->depth) < tolerance &&
            rv_soil_columns_match(set->model, &set->items[i], soil))
            return i;
    return -1;
}

int rv_column_set_spread(rv_column_set *set, const rv_soil_column *candidates, int count, int most,
                         int *chosen) {
    rv_pool *scratch = rv_pool_create();
    double **traits = RV_NEW(scratch, double *, count);
    double *gaps = RV_NEW(scratch, double, count); // squared, to the nearest item
    for (int i = 0; i < count; i++) {
        traits[i] = find_traits(scratch, set, &candidates[i]);
        gaps[i] = INFINITY;
    }
    int added = 0;
    for (int seen = 0; count > 0 && added < most; seen = set->count - 1) {
        int farthest = 0;
        for (int i = 0; i < count; i++) {
            for (int k = seen; k < set->count; k++)
                gaps[i] = fmin(gaps[i], product(set, set->traits[k], traits[i], traits[i]));
            farthest = gaps[i] > gaps[farthest] ? i : farthest;
        }
        if (gaps[farthest] < ALIKE * ALIKE)
            break;
        rv_column_set_add(set, &candidates[chosen[added++] = farthest]);
    }
    rv_pool_destroy(scratch);
    return added;
}

// From the nearest item, towards the one that leaves the least error. That counts the distance from
// the line between the two, and the curve that the line cuts off.
rv_column_blend rv_column_set_blend(const rv_column_set *set, const rv_soil_column *soil) {
    const int same = rv_column_set_find(set, soil);
    if (same >= 0)
        return (rv_column_blend){1, {same}, {1}, true};
    double *own = find_traits(set->pool, set, soil);
    int nearest = 0;
    for (int i = 1; i < set->count; i++)
        if (product(set, own, set->traits[i], set->traits[i]) <
            product(set, own, set->traits[nearest], set->traits[nearest]))
            nearest = i;
    const double *from = set->traits[nearest];
    const double gap = product(set, from, own, own);
    rv_column_blend blend = {1, {nearest}, {1}, false};
    double least = sqrt(gap);
    for (int i = 0; i < set->count; i++) {
        const double length = product(set, from, set->traits[i], set->traits[i]);
        const double share = length > 0 ? product(set, from, own, set->traits[i]) / length : 0;
        const double error =
            sqrt(fmax(gap - share * share * length, 0)) + share * (1 - share) * length;
        if (share > 0 && error < least) {
            least = error;
            blend = (rv_column_blend){2, {nearest, i}, {1 - share, share}, false};
        }
    }
    rv_release(own);
    return blend;
}
