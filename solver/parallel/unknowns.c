#include "solver/parallel/unknowns.h"

#include "common/unroll.h"

#include <assert.h>
#include <string.h>

rv_unknowns rv_unknowns_of_width(const rv_unknowns *like, int width) {
    assert(width >= 1 && width <= RV_HALO_MAX_WIDTH);
    return (rv_unknowns){width, like->node_count, like->node_count * width, like->node_ids,
                         like->halo};
}

double rv_unknown_total(const rv_unknowns *map, rv_indices nodes) {
    double owned = 0;
    for (int32_t i = 0; i < nodes.count; i++)
        owned += map->halo->owned[rv_index(nodes, i)];
    return map->width * rv_team_sum(&map->halo->team, owned);
}

double rv_unknown_draw(const rv_unknowns *map, int32_t unknown, int draw) {
    int64_t id =
        3 * map->node_ids[rv_unknown_node(map, unknown)] + rv_unknown_component(map, unknown);
    uint64_t bits = ((uint64_t)(id + 1) + ((uint64_t)draw << 40)) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9U;
    return (double)((bits ^ bits >> 29) >> 11) * 0x1p-52 - 1;
}

double *rv_vector_create(rv_pool *pool, const rv_unknowns *map) {
    return RV_NEW(pool, double, map->count);
}

double *rv_vector_clear(const rv_unknowns *map, double *vector) {
    return memset(vector, 0, (size_t)map->count * sizeof *vector);
}

double *rv_vector_copy(const rv_unknowns *map, const double *from, double *to) {
    return memcpy(to, from, (size_t)map->count * sizeof *to);
}

RV_VECTORISED void rv_vector_add(const rv_unknowns *map, double scale, const double *x, double *y) {
    for (int32_t i = 0, count = map->count; i < count; i++)
        y[i] += scale * x[i];
}

double rv_vector_dot(const rv_unknowns *map, const double *x, const double *y) {
    double sum = 0;
    for (int32_t i = 0; i < map->count; i++)
        sum += x[i] * y[i];
    return sum;
}

void rv_vector_gather(const rv_unknowns *map, rv_indices nodes, const double *vector,
                      double *values) {
    for (int32_t i = 0; i < nodes.count; i++)
        for (int c = 0; c < map->width; c++)
            *values++ = vector[rv_unknown(map, rv_index(nodes, i), c)];
}

void rv_vector_scatter_add(const rv_unknowns *map, rv_indices nodes, double scale,
                           const double *values, double *vector) {
    for (int32_t i = 0; i < nodes.count; i++)
        for (int c = 0; c < map->width; c++)
            vector[rv_unknown(map, rv_index(nodes, i), c)] += scale * *values++;
}

void rv_vector_sum_shares(const rv_unknowns *map, double *vector) {
    rv_halo_sum(map->halo, vector, map->width);
}

void rv_vector_consolidate(const rv_unknowns *map, double *share) {
    const rv_halo *halo = map->halo;
    rv_vector_sum_shares(map, share);
    for (int32_t i = 0; i < halo->count; i++)
        for (int c = 0; !halo->owned[halo->nodes[i]] && c < map->width; c++)
            share[rv_unknown(map, halo->nodes[i], c)] = 0;
}
