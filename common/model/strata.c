#include "common/model/strata.h"

#include "common/base/vector.h"
#include "common/model/cell_measures.h"
#include "common/model/contacts.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITERATIONS = 20, MOST_BUCKETS = 512 };

typedef struct {
    double lower[2], upper[2];
} footprint;

typedef struct {
    double height;
    const rv_contact *contact;
} crossing;

struct rv_strata {
    rv_pool *pool;
    const rv_model *model;
    double up[3], tolerance;
    double level;  // of the ground at the model's sides
    int across[2]; // the level axes; in 2D the second is z, on which nothing depends
    const rv_basis *curved_bases[RV_SHAPE_COUNT];
    const rv_contact *contacts;
    footprint *footprints;
    int sides[2];              // of a grid of buckets in plan
    int64_t *first, *bucketed; // the contacts that reach into each
    bool *built;
    // Of the last vertical:
    double at[2];
    int count;
    crossing *crossings;
    rv_stratum *list;
};

static const footprint nowhere = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

static int point_count(const rv_strata *strata, const rv_contact *contact) {
    return contact->curved ? strata->curved_bases[contact->shape]->node_count
                           : rv_topologies[contact->shape].corner_count;
}

static void cover(const rv_strata *strata, const rv_contact *contact, footprint *area) {
    for (int n = 0; n < point_count(strata, contact); n++) {
        for (int a = 0; a < 2; a++) {
            area->lower[a] = RV_MIN(area->lower[a], contact->x[n][strata->across[a]]);
            area->upper[a] = RV_MAX(area->upper[a], contact->x[n][strata->across[a]]);
        }
    }
}

// map[the point, and its slopes along s][axis]
static void map_face(const rv_strata *strata, const rv_contact *contact, const double s[3],
                     double map[3][3]) {
    const bool square = contact->shape == RV_QUADRILATERAL;
    const double twist = square ? s[0] * s[1] : 0;
    const double u = square ? s[0] : 0;
    const double v = square ? s[1] : 0;
    double values[9] = {1 - s[0] - s[1] + twist, s[0] - twist, s[1] - twist, twist};
    double slopes[9][3] = {{v - 1, u - 1}, {1 - v, -u}, {-v, 1 - u}, {v, u}};
    if (contact->curved)
        rv_basis_evaluate(strata->curved_bases[contact->shape], s, values, slopes);
    memset(map, 0, sizeof(double[3][3]));
    for (int n = 0; n < point_count(strata, contact); n++) {
        for (int i = 0; i < 3; i++) {
            map[0][i] += values[n] * contact->x[n][i];
            map[1][i] += slopes[n][0] * contact->x[n][i];
            map[2][i] += slopes[n][1] * contact->x[n][i];
        }
    }
    if (contact->shape == RV_LINE)
        memcpy(map[2], (double[3]){0, 0, 1}, sizeof map[2]);
}

// The height at which the last vertical meets a face, by Newton's method; NaN if it misses.
static double pierce(const rv_strata *strata, const rv_contact *contact) {
    const double slack = 1e-7;
    const int a = strata->across[0];
    const int b = strata->across[1];
    double s[3];
    rv_shape_centre((rv_shape)contact->shape, s);
    for (int i = 0; i < MOST_ITERATIONS && fabs(s[0]) + fabs(s[1]) < 10; i++) {
        double map[3][3];
        map_face(strata, contact, s, map);
        const double miss[2] = {strata->at[0] - map[0][a], strata->at[1] - map[0][b]};
        const double determinant = map[1][a] * map[2][b] - map[2][a] * map[1][b];
        const double move[2] = {(map[2][b] * miss[0] - map[2][a] * miss[1]) / determinant,
                                (map[1][a] * miss[1] - map[1][b] * miss[0]) / determinant};
        if (fabs(move[0]) + fabs(move[1]) < slack) {
            const double reach = contact->shape == RV_TRIANGLE ? s[0] + s[1] : fmax(s[0], s[1]);
            return fmin(s[0], s[1]) > -slack && reach < 1 + slack ? rv_dot(map[0], strata->up)
                                                                  : NAN;
        }
        s[0] += move[0];
        s[1] += move[1];
    }
    return NAN;
}

static int bucket_along(const rv_strata *strata, int a, double x) {
    const double lower = strata->model->lower[strata->across[a]];
    const double width = strata->model->upper[strata->across[a]] - lower;
    const double place = width > 0 ? (x - lower) / width * strata->sides[a] : 0;
    return (int)fmin(fmax(place, 0), strata->sides[a] - 1);
}

static int compare_heights(const void *a, const void *b) {
    return RV_COMPARE(((const crossing *)b)->height, ((const crossing *)a)->height);
}

static int find_crossings(rv_strata *strata) {
    const double *at = strata->at;
    const int bucket =
        bucket_along(strata, 0, at[0]) * strata->sides[1] + bucket_along(strata, 1, at[1]);
    int count = 0;
    for (int64_t i = strata->first[bucket]; i < strata->first[bucket + 1]; i++) {
        const footprint *area = &strata->footprints[strata->bucketed[i]];
        if (at[0] < area->lower[0] || at[0] > area->upper[0] || at[1] < area->lower[1] ||
            at[1] > area->upper[1])
            continue;
        const rv_contact *contact = &strata->contacts[strata->bucketed[i]];
        const double height = pierce(strata, contact);
        if (!isnan(height))
            strata->crossings[count++] = (crossing){height, contact};
    }
    qsort(strata->crossings, (size_t)count, sizeof(crossing), compare_heights);
    return count;
}

const rv_stratum *rv_strata_at(rv_strata *strata, const double x[3], int *count) {
    const double at[2] = {x[strata->across[0]],
                          strata->model->dimension == 3 ? x[strata->across[1]] : 0};
    if (at[0] != strata->at[0] || at[1] != strata->at[1]) {
        memcpy(strata->at, at, sizeof at);
        const crossing *end = strata->crossings + find_crossings(strata);
        strata->count = 0;
        for (const crossing *top = strata->crossings; top < end; top++) {
            // On an edge between two faces, a vertical crosses both.
            const bool repeats =
                strata->count &&
                top->height > strata->list[strata->count - 1].bottom + strata->tolerance;
            const crossing *bottom = top;
            while (bottom < end &&
                   (bottom->contact->faces_up || bottom->contact->group != top->contact->group))
                bottom++;
            if (top->contact->faces_up && !repeats && bottom < end)
                strata->list[strata->count++] = (rv_stratum){
                    top->height, bottom->height, top->contact->group, top->contact->material};
        }
    }
    *count = strata->count;
    return strata->list;
}

// Counts the contacts in each bucket or, once there is room, lists them.
static void fill_buckets(rv_strata *strata, int64_t count) {
    for (int64_t c = 0; c < count; c++) {
        const footprint *area = &strata->footprints[c];
        for (int i = bucket_along(strata, 0, area->lower[0]);
             i <= bucket_along(strata, 0, area->upper[0]); i++) {
            for (int j = bucket_along(strata, 1, area->lower[1]);
                 j <= bucket_along(strata, 1, area->upper[1]); j++) {
                int64_t *next = &strata->first[i * strata->sides[1] + j + 1];
                if (strata->bucketed)
                    strata->bucketed[(*next)++] = c;
                else
                    next[1]++;
            }
        }
    }
}

static void index_contacts(rv_strata *strata, int64_t count) {
    rv_pool *pool = strata->pool;
    strata->footprints = RV_NEW(pool, footprint, count);
    for (int64_t c = 0; c < count; c++) {
        footprint *area = &strata->footprints[c];
        *area = nowhere;
        cover(strata, &strata->contacts[c], area);
        for (int a = 0; a < 2; a++) { // a curved face can swell past its nodes
            const double margin =
                strata->contacts[c].curved * (area->upper[a] - area->lower[a]) / 4;
            area->lower[a] -= margin;
            area->upper[a] += margin;
        }
    }
    const bool solid = strata->model->dimension == 3;
    strata->sides[0] =
        1 + (int)fmin(solid ? sqrt((double)count / 4) : (double)count / 4, MOST_BUCKETS);
    strata->sides[1] = solid ? strata->sides[0] : 1;
    const int buckets = strata->sides[0] * strata->sides[1];
    strata->first = RV_NEW(pool, int64_t, buckets + 2);
    fill_buckets(strata, count);
    int64_t fullest = 0;
    for (int b = 0; b < buckets; b++) {
        fullest = RV_MAX(fullest, strata->first[b + 2]);
        strata->first[b + 2] += strata->first[b + 1];
    }
    strata->bucketed = RV_NEW(pool, int64_t, strata->first[buckets + 1] + 1);
    fill_buckets(strata, count);
    strata->crossings = RV_NEW(pool, crossing, fullest + 1);
    strata->list = RV_NEW(pool, rv_stratum, fullest + 1);
}

// The top of the group there, or with -1 of any; NaN if there is none.
static double top_at(rv_strata *strata, int group, double along, const footprint *area) {
    double x[3] = {0};
    x[strata->across[0]] = along;
    x[strata->across[1]] = area->lower[1] + 0.4999 * (area->upper[1] - area->lower[1]);
    int count = 0;
    const rv_stratum *list = rv_strata_at(strata, x, &count);
    for (int i = 0; i < count; i++)
        if (group < 0 || list[i].group == group)
            return list[i].top;
    return NAN;
}

// Whether the group stands over the ground beside it with a sheer wall, on this side along x.
static bool has_wall(rv_strata *strata, int group, const footprint *area, int side) {
    const double width = area->upper[0] - area->lower[0];
    const double edge = side > 0 ? area->upper[0] : area->lower[0];
    return top_at(strata, group, edge - side * 1e-5 * width, area) >
           top_at(strata, -1, edge + side * 1e-5 * width, area) + 0.01 * width;
}

static void find_structures(rv_strata *strata, int64_t count) {
    const rv_model *model = strata->model;
    footprint *areas = RV_NEW(strata->pool, footprint, model->group_count + 1);
    footprint *whole = &areas[model->group_count];
    for (footprint *area = areas; area <= whole; area++)
        *area = nowhere;
    for (const rv_contact *contact = strata->contacts; contact < strata->contacts + count;
         contact++) {
        cover(strata, contact, &areas[contact->group]);
        cover(strata, contact, whole);
    }
    for (int g = 0; g < model->group_count; g++)
        strata->built[g] =
            areas[g].lower[0] < areas[g].upper[0] &&
            (rv_is_named_as_built(model->groups[g].name) ||
             (has_wall(strata, g, &areas[g], -1) && has_wall(strata, g, &areas[g], 1)));
    const double inset = 1e-5 * (whole->upper[0] - whole->lower[0]);
    strata->level = fmin(top_at(strata, -1, whole->lower[0] + inset, whole),
                         top_at(strata, -1, whole->upper[0] - inset, whole));
}

rv_strata *rv_strata_create(rv_pool *pool, const rv_model *model) {
    rv_strata *strata = RV_NEW(pool, rv_strata, 1);
    const int upright = rv_model_upright_axis(model);
    int64_t count = model->contact_count;
    *strata =
        (rv_strata){.pool = pool,
                    .model = model,
                    .tolerance = 1e-7 * rv_distance(model->lower, model->upper),
                    .across = {upright == 0, upright == 2 ? 1 : 2},
                    .contacts = count ? model->contacts : rv_find_contacts(pool, model, &count),
                    .built = RV_NEW(pool, bool, model->group_count),
                    .at = {NAN, NAN}};
    rv_model_up(model, strata->up);
    for (rv_shape shape = RV_LINE; shape <= RV_QUADRILATERAL; shape++)
        strata->curved_bases[shape] = rv_basis_create(pool, shape, 2, false);
    index_contacts(strata, count);
    find_structures(strata, count);
    return strata;
}

bool rv_strata_is_built(const rv_strata *strata, int group) {
    return strata->built[group];
}

double rv_strata_ground(rv_strata *strata, const double x[3]) {
    int count = 0;
    const rv_stratum *list = rv_strata_at(strata, x, &count);
    if (!count)
        return rv_dot(x, strata->up);
    int soil = 0;
    while (soil < count && strata->built[list[soil].group])
        soil++;
    return soil == count ? list->top : fmax(list[soil].top, fmin(list->top, strata->level));
}
