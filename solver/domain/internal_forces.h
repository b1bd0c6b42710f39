// The forces of blocks that must be tried at each displacement, and the work that they do. They
// count from the start of the stage, and are this rank's share.
#ifndef RAVINE_SOLVER_DOMAIN_INTERNAL_FORCES_H
#define RAVINE_SOLVER_DOMAIN_INTERNAL_FORCES_H

#include "solver/domain/block.h"

// This rank's share of what yielding has done in the stage.
typedef struct {
    double work, dissipated, dissipation_rate;
    double relaxed; // the part of the work that Q took
} rv_plastic_work;

// The strain energy: the work that was not dissipated. Accepts NULL.
static inline double rv_internal_energy(const rv_plastic_work *done) {
    return done ? done->work - done->dissipated - done->relaxed : 0;
}

typedef struct {
    rv_blocks blocks;
    rv_indices unknowns; // those that the blocks touch
    double *forces;      // by unknown, as last tried
    // By place in `unknowns`: the forces at the start, and both vectors at the last commit.
    double *resting, *committed_displacement, *committed_forces;
    rv_plastic_work done;     // up to the last commit
    double dissipated_before; // in earlier stages
} rv_internal_forces;

// NULL with no blocks.
rv_internal_forces *rv_internal_forces_create(rv_pool *pool, rv_blocks blocks);

// Finds `forces`. Returns a cell in which no stress answers the strain, or -1.
int32_t rv_internal_forces_try(rv_internal_forces *self, double *displacement);
// Keeps the displacement that was last tried, `step` after the commit before.
void rv_internal_forces_commit(rv_internal_forces *self, const double *displacement, double step);
// Puts `forces` back to those of the last commit.
void rv_internal_forces_revert(const rv_internal_forces *self);
// Collective, after the blocks' own state. Accepts NULL.
void rv_internal_forces_checkpoint(rv_internal_forces *self, rv_registry *registry);

// Collective. Adds the forces with which the blocks bear what the earlier stages left.
void rv_add_resting_forces(const rv_blocks *blocks, double *forces);

#endif
