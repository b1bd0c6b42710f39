// What a stage inherits from those before it. Their loads that are still on, less the forces with
// which the blocks bear them, leave an imbalance. At held unknowns that is the reaction. At the
// others it is nothing, unless the stage digs, builds or releases, or the body is moving.
#ifndef RAVINE_SOLVER_LOADS_INHERITED_H
#define RAVINE_SOLVER_LOADS_INHERITED_H

#include "solver/domain/block.h"
#include "solver/domain/constraints.h"
#include "solver/loads/load.h"

// Collective. With the loads of the first `stages`. Each node's owner has the whole of its own.
double *rv_find_imbalance(rv_pool *pool, const rv_blocks *blocks, int stages, rv_error *error);

// Makes a load of it on the unknowns that are not held. In a static stage it grows with t.
void rv_add_imbalance(rv_pool *pool, const rv_constraints *constraints, const double *imbalance,
                      rv_loads *loads);

// Of the stage with this index, which is the one under way or an earlier one.
rv_loading rv_loading_of(rv_pool *pool, const rv_domain *domain, int index);

#endif
