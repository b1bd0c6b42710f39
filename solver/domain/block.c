#include "solver/domain/block.h"

#include <math.h>

rv_blocks rv_blocks_create(rv_pool *pool, const rv_domain *domain, rv_block_kinds kinds,
                           const bool *subset) {
    const rv_space *space = domain->space;
    rv_blocks blocks = {domain, .of_cell = RV_NEW(pool, const rv_block *, space->cell_count)};
    bool *offered = RV_NEW(pool, bool, space->cell_count);
    for (int k = 0; k < kinds.count; k++) {
        const rv_block_kind *kind = kinds.items[k];
        if (subset && kind->nonlinear)
            continue;
        for (int32_t c = 0; c < space->cell_count; c++) {
            const rv_element element = rv_space_element(space, c);
            offered[c] = space->present[c] && (!subset || subset[c]) &&
                         (!kind->takes || (!blocks.of_cell[c] && kind->takes(domain, &element)));
        }
        const rv_indices cells = rv_indices_of(pool, offered, space->cell_count);
        rv_block *block =
            kind->create(pool, (rv_block){kind->name, domain, rv_domain_regime(domain),
                                          .cells = cells, .taken_by = blocks.of_cell});
        if (!block || block->cells.items != cells.items)
            rv_release(cells.items);
        if (!block)
            continue;
        *RV_APPEND(pool, blocks.items, blocks.count) = block;
        for (int32_t i = 0; kind->takes && i < block->cells.count; i++)
            blocks.of_cell[block->cells.items[i]] = block;
    }
    rv_release(offered);
    return blocks;
}

rv_blocks rv_blocks_with_forces(rv_pool *pool, const rv_blocks *all, bool linear) {
    rv_blocks some = {all->domain, .of_cell = all->of_cell};
    for (int b = 0; b < all->count; b++)
        if (all->items[b]->add_forces && all->items[b]->linear == linear)
            *RV_APPEND(pool, some.items, some.count) = all->items[b];
    return some;
}

rv_blocks rv_blocks_of_structure(rv_pool *pool, const rv_blocks *all, bool structural) {
    rv_blocks some = {all->domain, .of_cell = all->of_cell};
    for (int b = 0; b < all->count; b++)
        if (all->items[b]->structural == structural)
            *RV_APPEND(pool, some.items, some.count) = all->items[b];
    return some;
}

bool rv_blocks_yield_in_sweep(const rv_blocks *blocks) {
    bool found = false;
    for (int b = 0; b < blocks->count; b++)
        found = found || blocks->items[b]->join_sweep;
    return found;
}

bool rv_blocks_assemble(const rv_blocks *blocks, rv_assembly *to, rv_error *error) {
    for (int b = 0; b < blocks->count && !to->refusal; b++) {
        const rv_block *block = blocks->items[b];
        if (block->assemble)
            block->assemble(block, to);
        if (to->refusal)
            rv_refuse(error, "%s: %s elements have %s; choose another time.scheme",
                      blocks->domain->where, block->name, to->refusal);
    }
    return rv_team_agree(&blocks->domain->space->team, error);
}

int32_t rv_blocks_add_forces(const rv_blocks *blocks, double *const motion[3], double *forces) {
    int32_t failed = -1;
    for (int b = 0; b < blocks->count && failed < 0; b++)
        if (blocks->items[b]->add_forces)
            failed = blocks->items[b]->add_forces(blocks->items[b], motion, forces);
    return failed;
}

typedef struct {
    rv_assembly base;
    rv_pool *pool;
    rv_cliques cliques;
} clique_list;

static void note_nodes(rv_assembly *to, rv_matrix_kind kind, rv_indices nodes, int width,
                       double scale, const double *matrix) {
    (void)kind, (void)width, (void)scale, (void)matrix;
    clique_list *list = (clique_list *)to;
    nodes.items = RV_COPY(list->pool, nodes.items, nodes.count);
    *RV_APPEND(list->pool, list->cliques.items, list->cliques.count) = nodes;
}

rv_cliques rv_blocks_cliques(rv_pool *pool, const rv_blocks *blocks) {
    clique_list list = {{.add = note_nodes, .wants_nodes = true}, .pool = pool};
    for (int b = 0; b < blocks->count; b++) {
        const rv_block *block = blocks->items[b];
        for (int32_t i = 0; i < block->cells.count; i++) {
            const rv_element element =
                rv_space_element(blocks->domain->space, block->cells.items[i]);
            *RV_APPEND(pool, list.cliques.items, list.cliques.count) = rv_element_nodes(&element);
        }
        // A block with elements of its own shows them by its matrices.
        if (!block->cells.count && block->assemble)
            block->assemble(block, &list.base);
        if (!block->cells.count && block->add_tangent)
            block->add_tangent(block, &(rv_linearisation){.rates = {1}, .elastic = true},
                               &list.base);
    }
    return list.cliques;
}

void rv_blocks_stiffening(const rv_blocks *blocks, double *ratios) {
    const rv_space *space = blocks->domain->space;
    for (int m = 0; m < space->setup->material_count; m++)
        ratios[m] = 1;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_block *block = blocks->of_cell[c];
        const rv_cell *cell = &space->model->cells[c];
        for (int q = 0;
             block && block->stiffening && q < space->tables[cell->shape].inside.rule.count; q++)
            ratios[cell->material] = fmax(ratios[cell->material], block->stiffening(block, c, q));
    }
    rv_team_reduce(&space->team, MPI_MAX, ratios, space->setup->material_count);
}

rv_law rv_block_law(const rv_block *block, const rv_material *material, rv_law_purpose purpose,
                    double step) {
    const bool whole = block->elastic || purpose >= RV_LAW_FASTEST;
    rv_material own = *material;
    own.relaxation.count = whole ? own.relaxation.count : 0;
    rv_law law = rv_banded_law_of(&own, block->regime, purpose, step, block->domain->viscous_band);
    if (!whole)
        law.values[0] = law.values[1] = 0;
    return law;
}
