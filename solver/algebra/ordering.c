// Numbers and orders the equations.
#include "solver/algebra/factors.h"

#include <metis.h>

rv_numbering rv_number_nodes(rv_pool *pool, const rv_unknowns *map, rv_indices nodes) {
    const rv_team *team = &map->halo->team;
    rv_numbering numbering = {RV_NEW(pool, int32_t, map->node_count), RV_NEW(pool, int, team->size),
                              NULL};
    int owned = 0;
    for (int32_t i = 0; i < nodes.count; i++)
        owned += map->halo->owned[rv_index(nodes, i)];
    numbering.offsets = rv_team_offsets(pool, team, owned, numbering.counts);
    double *from_one = RV_NEW(pool, double, map->node_count);
    for (int32_t i = 0, last = numbering.offsets[team->rank]; i < nodes.count; i++)
        from_one[rv_index(nodes, i)] = map->halo->owned[rv_index(nodes, i)] ? ++last : 0;
    rv_halo_sum(map->halo, from_one, 1);
    for (int32_t n = 0; n < map->node_count; n++)
        numbering.number[n] = (int32_t)from_one[n] - 1;
    rv_release(from_one);
    return numbering;
}

// All ranks' edges, as pairs of numbers, on the first rank. Ranks may repeat each other's.
static rv_indices gather_edges(rv_pool *pool, const rv_team *team, const rv_graph *graph,
                               const int32_t *number) {
    rv_indices own = {0, RV_NEW(pool, int32_t, (1 + graph->lower) * rv_graph_size(graph))};
    for (int32_t row = 0; row < graph->row_count; row++) {
        for (int64_t e = graph->first[row]; e < graph->first[row + 1] && graph->columns[e] < row;
             e++) {
            if (number[row] < 0 || number[graph->columns[e]] < 0)
                continue;
            own.items[own.count++] = number[row];
            own.items[own.count++] = number[graph->columns[e]];
        }
    }
    int *counts = RV_NEW(pool, int, team->size);
    const int *offsets = rv_team_offsets(pool, team, own.count, counts);
    rv_indices all = {team->rank ? 0 : offsets[team->size], NULL};
    all.items = RV_NEW(pool, int32_t, all.count);
    MPI_Gatherv(own.items, own.count, MPI_INT32_T, all.items, counts, offsets, MPI_INT32_T, 0,
                team->comm);
    return all;
}

static bool dissect(rv_pool *scratch, idx_t count, rv_indices ends, int32_t *places) {
    idx_t *first = RV_NEW(scratch, idx_t, count + 2);
    idx_t *neighbours = RV_NEW(scratch, idx_t, ends.count);
    for (int32_t i = 0; i < ends.count; i++)
        first[ends.items[i] + 2]++;
    for (idx_t n = 0; n < count; n++)
        first[n + 2] += first[n + 1];
    for (int32_t i = 0; i < ends.count; i++)
        neighbours[first[ends.items[i] + 1]++] = ends.items[i ^ 1];
    idx_t *seen = RV_NEW(scratch, idx_t, count);
    for (idx_t n = 0, from = 0, kept = 0; n < count; first[++n] = kept) {
        for (; from < first[n + 1]; from++) {
            if (seen[neighbours[from]] != n + 1)
                neighbours[kept++] = neighbours[from];
            seen[neighbours[from]] = n + 1;
        }
    }
    idx_t *inverse = RV_NEW(scratch, idx_t, count);
    bool ordered = METIS_NodeND(&count, first, neighbours, NULL, NULL, seen, inverse) == METIS_OK;
    for (idx_t n = 0; n < count; n++)
        places[n] = (int32_t)inverse[n];
    return ordered;
}

int32_t *rv_order_nodes(rv_pool *pool, const rv_team *team, const rv_graph *graph,
                        const rv_numbering *numbering, const char *where, rv_error *error) {
    double entries = rv_team_sum(team, (1.0 + graph->lower) * (double)rv_graph_size(graph));
    if (entries > INT32_MAX) {
        rv_refuse(error,
                  "%s: %.3g pairs of coupled nodes are too many for the direct solver; use a "
                  "coarser mesh or a lower degree",
                  where, entries);
        return NULL;
    }
    rv_pool *scratch = rv_pool_create();
    rv_indices ends = gather_edges(scratch, team, graph, numbering->number);
    int count = team->rank ? 0 : numbering->offsets[team->size];
    int32_t *places = RV_NEW(pool, int32_t, count);
    if (count && !dissect(scratch, count, ends, places))
        rv_fail(error, "METIS could not order %d nodes; there may be too little memory", count);
    rv_pool_destroy(scratch);
    return rv_team_agree(team, error) ? places : NULL;
}
