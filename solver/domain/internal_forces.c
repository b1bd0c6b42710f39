#include "solver/domain/internal_forces.h"

#include "common/case/soil/soil.h"
#include "solver/domain/element.h"
#include "solver/domain/initial_stress.h"
#include "solver/domain/lumped.h"

#include <string.h>

static const rv_unknowns *map_of(const rv_internal_forces *self) {
    return &self->blocks.domain->space->unknowns;
}

static double total_dissipated(const rv_blocks *blocks) {
    double sum = 0;
    for (int b = 0; b < blocks->count; b++)
        sum += blocks->items[b]->dissipated;
    return sum;
}

// Node by node, with each node's components together.
static rv_indices touched_unknowns(rv_pool *pool, const rv_blocks *blocks) {
    rv_pool *scratch = rv_pool_create();
    const rv_unknowns *map = &blocks->domain->space->unknowns;
    const rv_cliques cliques = rv_blocks_cliques(scratch, blocks);
    bool *touched = RV_NEW(scratch, bool, map->count);
    for (const rv_indices *nodes = cliques.items; nodes < cliques.items + cliques.count; nodes++)
        for (int32_t i = 0; i < nodes->count; i++)
            for (int c = 0; c < map->width; c++)
                touched[rv_unknown(map, nodes->items[i], c)] = true;
    const rv_indices unknowns = rv_indices_of(pool, touched, map->count);
    rv_pool_destroy(scratch);
    return unknowns;
}

rv_internal_forces *rv_internal_forces_create(rv_pool *pool, rv_blocks blocks) {
    if (!blocks.count)
        return NULL;
    const rv_indices unknowns = touched_unknowns(pool, &blocks);
    rv_internal_forces *self = RV_NEW(pool, rv_internal_forces, 1);
    *self = (rv_internal_forces){.blocks = blocks,
                                 .unknowns = unknowns,
                                 .forces = rv_vector_create(pool, &blocks.domain->space->unknowns),
                                 .resting = RV_NEW(pool, double, unknowns.count),
                                 .committed_displacement = RV_NEW(pool, double, unknowns.count),
                                 .committed_forces = RV_NEW(pool, double, unknowns.count)};
    if (!blocks.domain->stage_index && !rv_case_is_geostatic(blocks.domain->model->setup))
        return self;
    double *still = rv_vector_create(pool, map_of(self));
    rv_internal_forces_try(self, still);
    rv_release(still);
    for (int32_t k = 0; k < unknowns.count; k++)
        self->resting[k] = self->forces[unknowns.items[k]];
    self->dissipated_before = total_dissipated(&blocks);
    rv_internal_forces_revert(self);
    return self;
}

int32_t rv_internal_forces_try(rv_internal_forces *self, double *displacement) {
    const rv_indices unknowns = self->unknowns;
    for (int32_t k = 0; k < unknowns.count; k++)
        self->forces[unknowns.items[k]] = 0;
    int32_t failed = rv_blocks_add_forces(&self->blocks, (double *[3]){displacement}, self->forces);
    for (int32_t k = 0; k < unknowns.count; k++)
        self->forces[unknowns.items[k]] -= self->resting[k];
    return failed;
}

// The work is by the trapezoidal rule.
void rv_internal_forces_commit(rv_internal_forces *self, const double *displacement, double step) {
    double work = 0;
    for (int32_t k = 0; k < self->unknowns.count; k++) {
        const int32_t i = self->unknowns.items[k];
        work += (displacement[i] - self->committed_displacement[k]) *
                (self->forces[i] + self->committed_forces[k]);
        self->committed_displacement[k] = displacement[i];
        self->committed_forces[k] = self->forces[i];
    }
    self->done.work += work / 2;
    const double dissipated = total_dissipated(&self->blocks) - self->dissipated_before;
    self->done.dissipation_rate = (dissipated - self->done.dissipated) / step;
    self->done.dissipated = dissipated;
    self->done.relaxed = 0;
    for (int b = 0; b < self->blocks.count; b++)
        self->done.relaxed += self->blocks.items[b]->relaxed;
    RV_EACH_BLOCK(&self->blocks, commit, step);
}

void rv_internal_forces_revert(const rv_internal_forces *self) {
    for (int32_t k = 0; k < self->unknowns.count; k++)
        self->forces[self->unknowns.items[k]] = self->committed_forces[k];
}

// Format 1 holds the forces less those of Hooke's law, and the work of that excess.
static void migrate_excess(rv_pool *scratch, rv_internal_forces *self) {
    double *displacement = rv_vector_create(scratch, map_of(self));
    for (int32_t k = 0; k < self->unknowns.count; k++)
        displacement[self->unknowns.items[k]] = self->committed_displacement[k];
    rv_internal_forces_try(self, displacement);
    for (int32_t k = 0; k < self->unknowns.count; k++) {
        const double whole = self->forces[self->unknowns.items[k]];
        self->done.work +=
            self->committed_displacement[k] * (whole - self->committed_forces[k]) / 2;
        self->committed_forces[k] = whole;
    }
}

void rv_internal_forces_checkpoint(rv_internal_forces *self, rv_registry *registry) {
    if (!self)
        return;
    rv_pool *scratch = rv_pool_create();
    const int w = map_of(self)->width;
    const bool older = registry->format == 1;
    rv_indices nodes = {self->unknowns.count / w,
                        RV_NEW(scratch, int32_t, self->unknowns.count / w)};
    for (int32_t i = 0; i < nodes.count; i++)
        nodes.items[i] = rv_unknown_node(map_of(self), self->unknowns.items[i * w]);
    rv_register_array(registry, "nonlinear/displacement", RV_STATE_NODES, nodes, w,
                      self->committed_displacement);
    rv_register_array(registry, older ? "nonlinear/excess" : "nonlinear/forces", RV_STATE_SHARES,
                      nodes, w, self->committed_forces);
    rv_register_numbers(registry, "nonlinear/work", RV_STATE_SUMS, 1, &self->done.work);
    rv_register_numbers(registry, "nonlinear/dissipated", RV_STATE_SUMS, 1, &self->done.dissipated);
    if (older)
        migrate_excess(scratch, self);
    rv_internal_forces_revert(self);
    rv_pool_destroy(scratch);
}

static void add_hooke_forces(const rv_block *block, double *forces) {
    const rv_space *space = block->domain->space;
    for (int32_t i = 0; i < block->cells.count; i++) {
        const rv_element element = rv_space_element(space, block->cells.items[i]);
        const rv_law law = rv_law_of(element.material, RV_REGIME_STATIC, RV_LAW_ELASTIC, 0);
        double u[RV_MAX_UNKNOWNS];
        double force[RV_MAX_UNKNOWNS];
        memset(u, 0, (size_t)(element.node_count * space->components) * sizeof *u);
        rv_domain_add_earlier(block->domain, &element, block->domain->displacement, u);
        rv_element_force(space, &element, &law, u, (double[1]){0}, force);
        if (rv_has_initial_stress(block->domain, &element))
            rv_add_initial_forces(block->domain, &element, force);
        rv_vector_scatter_add(&space->unknowns, rv_element_nodes(&element), 1, force, forces);
    }
}

void rv_add_resting_forces(const rv_blocks *blocks, double *forces) {
    rv_pool *scratch = rv_pool_create();
    const rv_domain *domain = blocks->domain;
    for (int b = 0; b < blocks->count; b++)
        if (blocks->items[b]->elastic)
            add_hooke_forces(blocks->items[b], forces);
    RV_EACH_BLOCK(blocks, add_resting_forces, forces);
    const rv_blocks nonlinear = rv_blocks_with_forces(scratch, blocks, false);
    rv_blocks_add_forces(
        &nonlinear, (double *[3]){rv_vector_create(scratch, &domain->space->unknowns)}, forces);
    const rv_blocks ground = rv_blocks_of_structure(scratch, blocks, false);
    rv_block *others = rv_stiffness_as_block(scratch, &ground);
    if (others && domain->displacement)
        others->add_forces(others, (double *[3]){domain->displacement}, forces);
    rv_pool_destroy(scratch);
}
