#include "solver/domain/subspace.h"

#include <string.h>

// `coupled` flags the space's nodes, and is released.
static rv_subspace *create(rv_pool *pool, const rv_space *space, bool *coupled) {
    rv_subspace *self = RV_NEW(pool, rv_subspace, 1);
    bool *marks = RV_COPY(pool, coupled, space->node_count);
    rv_halo_any(space->halo, marks);
    self->nodes = rv_indices_of(pool, marks, space->node_count);
    self->position = rv_space_positions(pool, space, self->nodes);
    const int32_t count = self->nodes.count + 1;
    int64_t *ids = RV_NEW(pool, int64_t, count);
    bool *listed = RV_NEW(pool, bool, count);
    self->coupled = RV_NEW(pool, bool, count);
    for (int32_t i = 0; i < self->nodes.count; i++) {
        ids[i] = space->node_ids[self->nodes.items[i]];
        self->coupled[i] = coupled[self->nodes.items[i]];
        listed[i] = true;
    }
    ids[count - 1] = INT64_MAX / 8;
    self->halo = rv_halo_create(pool, &space->team, count, ids, listed);
    self->map = rv_unknowns_of_width(
        &(rv_unknowns){.node_count = count,
                       .node_ids = ids,
                       .halo = rv_halo_create(pool, &space->team, count, ids, self->coupled)},
        space->components);
    rv_release(marks);
    rv_release(coupled);
    return self;
}

static bool *mark_cliques(rv_cliques cliques, bool *marks) {
    for (const rv_indices *nodes = cliques.items; nodes < cliques.items + cliques.count; nodes++)
        for (int32_t i = 0; i < nodes->count; i++)
            marks[nodes->items[i]] = true;
    return marks;
}

rv_subspace *rv_subspace_of_cliques(rv_pool *pool, const rv_space *space, rv_cliques cliques) {
    return create(pool, space, mark_cliques(cliques, RV_NEW(pool, bool, space->node_count)));
}

rv_subspace *rv_subspace_of_structure(rv_pool *pool, const rv_blocks *blocks, rv_cliques other) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = blocks->domain->space;
    bool *marks = mark_cliques(other, mark_cliques(rv_blocks_cliques(scratch, blocks),
                                                   RV_NEW(pool, bool, space->node_count)));
    for (int32_t i = blocks->domain->ties->first; i < space->unknowns.count; i++)
        marks[rv_unknown_node(&space->unknowns, i)] |= !rv_is_removed(blocks->domain->ties, i);
    rv_pool_destroy(scratch);
    return create(pool, space, marks);
}

bool *rv_subspace_held(rv_pool *pool, const rv_subspace *subspace, const bool *held) {
    const rv_unknowns *map = &subspace->map;
    bool *own = RV_NEW(pool, bool, map->count);
    for (int32_t i = 0; i < map->count; i++) {
        const int32_t at = rv_unknown_node(map, i);
        own[i] = !subspace->coupled[at] ||
                 (held &&
                  held[rv_unknown(map, subspace->nodes.items[at], rv_unknown_component(map, i))]);
    }
    return own;
}

void rv_subspace_spread(const rv_subspace *subspace, double *vector) {
    const rv_unknowns *map = &subspace->map;
    for (const int32_t *at = subspace->halo->nodes;
         at < subspace->halo->nodes + subspace->halo->count; at++)
        if (!subspace->coupled[*at] || !map->halo->owned[*at])
            memset(vector + rv_unknown(map, *at, 0), 0, (size_t)map->width * sizeof *vector);
    rv_halo_sum(subspace->halo, vector, map->width);
}
