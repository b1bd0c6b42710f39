// Speeds up the iteration x = G(x) on damage: by Anderson's mixing while it settles, and by
// momentum while a crack runs, when mixing would hold it back.
#ifndef RAVINE_SOLVER_DAMAGE_ACCELERATION_H
#define RAVINE_SOLVER_DAMAGE_ACCELERATION_H

#include "common/pool.h"
#include "solver/team.h"

#include <stdint.h>

typedef struct rv_accelerator rv_accelerator;

// For `count` values on this rank, which no other rank has.
rv_accelerator *rv_accelerator_create(rv_pool *pool, const rv_team *team, int64_t count);
// Starts on a new problem.
void rv_accelerator_reset(rv_accelerator *accelerator);
// Collective. Replaces x by the next guess, given its image G(x).
void rv_accelerate(rv_accelerator *accelerator, const double *image, double *x);

#endif
