// The forces that bring in a vertical wave through ground that yields.
#ifndef RAVINE_SOLVER_LOADS_YIELDING_WAVE_H
#define RAVINE_SOLVER_LOADS_YIELDING_WAVE_H

#include "solver/kernel/kernel.h"
#include "solver/loads/columns/sides.h"
#include "solver/loads/load.h"

// Collective. For the stage under way, which has a wave.
rv_load *rv_yielding_wave_create(rv_pool *pool, rv_domain *domain, const rv_kernel *kernel,
                                 const rv_side_columns *sides, rv_error *error);

// Collective. Leaves the domain the forces that keep the ground where the wave has left it.
// `displacement` is that of the stage.
void rv_yielding_wave_finish(const rv_load *load, rv_domain *domain, const double *displacement);

#endif
