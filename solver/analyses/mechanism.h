// Finds a body, or a part of one, that its supports leave free to move. All calls are collective.
#ifndef RAVINE_SOLVER_ANALYSES_MECHANISM_H
#define RAVINE_SOLVER_ANALYSES_MECHANISM_H

#include "solver/algebra/linear_solver.h"
#include "solver/domain/system.h"

// Factorises a matrix on the system's graph, and refuses one that some motion does not strain.
bool rv_factorise_held_body(rv_linear_solver *solver, const rv_domain *domain,
                            const rv_system *system, const double *matrix, rv_error *error);

// Its diagonal, as this rank's share.
double *rv_diagonal_of(rv_pool *pool, const rv_system *system, const double *matrix);

// Where a motion is largest: "the node at (0, 4) of columns can move along x".
const char *rv_name_largest_motion(rv_pool *pool, const rv_domain *domain, const rv_system *system,
                                   const double *motion);

#endif
