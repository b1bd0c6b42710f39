#include "solver/algebra/factors.h"

bool rv_lack_of_memory(const rv_factors *factors, int unknowns, rv_error *error) {
    return rv_fail(error,
                   "there is too little memory to factorise %d unknowns, which takes about "
                   "%.2g GB; use a coarser mesh, a lower degree or more machines",
                   unknowns, factors->bytes / 1e9);
}

int64_t rv_list_entries(const rv_sparse_system *system, const rv_entry_list *list) {
    if (system->list_entries)
        return system->list_entries(system->source, list);
    const double *blocks = list->at;
    const rv_unknowns *map = system->unknowns;
    const rv_graph *graph = system->graph;
    const int w = map->width;
    int64_t count = 0;
    for (int32_t row = 0; row < map->count; row++) {
        const int32_t node = rv_unknown_node(map, row);
        const int i = rv_unknown_component(map, row);
        for (int64_t e = graph->first[node]; e < graph->first[node + 1]; e++) {
            for (int j = 0; j < w; j++) {
                const int32_t column = rv_unknown(map, graph->columns[e], j);
                const bool held = system->held[row] || system->held[column];
                if ((held && row != column) || (system->symmetric && column > row))
                    continue;
                const double value = blocks && !held ? blocks[(e * w + i) * w + j] : 1;
                if (list->put)
                    list->put(list->context, count, row, column,
                              value * (1 + list->shift * (row == column)), 0);
                count++;
            }
        }
    }
    return count;
}
