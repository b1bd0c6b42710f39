// Solves A x = b, where A and b are sums of each rank's share. All calls are collective.
#ifndef RAVINE_SOLVER_ALGEBRA_LINEAR_SOLVER_H
#define RAVINE_SOLVER_ALGEBRA_LINEAR_SOLVER_H

#include "solver/algebra/factors.h"

typedef struct rv_linear_solver rv_linear_solver; // released with its pool

// Orders the unknowns. With `few_solves`, a large symmetric matrix is factorised in single
// precision, in half the time and memory, and each solution is refined to double precision; if it
// is too ill-conditioned for that, the solver falls back by itself.
rv_linear_solver *rv_linear_create(rv_pool *pool, rv_sparse_system system, bool few_solves,
                                   rv_error *error);

// Frees the factors ahead of the pool. No call may follow.
void rv_linear_release(rv_linear_solver *solver);

const bool *rv_linear_held(const rv_linear_solver *solver);
const rv_factors *rv_linear_cost(const rv_linear_solver *solver);
// About how many substitutions cost as much as assembling and factorising the matrix.
int rv_linear_price(const rv_linear_solver *solver);

// `blocks` must outlive the solves when there are `few_solves`.
// Factorises A with its diagonal scaled by 1 + shift. Only RV_NOT_FACTORISED sets the error.
rv_factorisation rv_linear_factorise(rv_linear_solver *solver, const double *blocks, double shift,
                                     rv_error *error);

// From this rank's share of b to x, the same on the ranks that share a node.
bool rv_linear_solve(rv_linear_solver *solver, double *vector, rv_error *error);

#endif
