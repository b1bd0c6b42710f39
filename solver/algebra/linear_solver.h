// Solves A x = b, where A and b are sums of each rank's share. All calls are collective.
// mumps.c implements it.
#ifndef RAVINE_SOLVER_ALGEBRA_LINEAR_SOLVER_H
#define RAVINE_SOLVER_ALGEBRA_LINEAR_SOLVER_H

#include "solver/algebra/graph.h"

typedef struct rv_linear_solver rv_linear_solver; // released with its pool

typedef enum { RV_FACTORISED, RV_SINGULAR, RV_NOT_FACTORISED } rv_factorisation;

// Orders the unknowns, `width` to a node. Those that are `held` always solve to zero.
rv_linear_solver *rv_linear_create(rv_pool *pool, const rv_space *space, const rv_graph *graph,
                                   int width, const bool *held, bool symmetric, rv_error *error);

// What a factorisation will take, over all ranks.
double rv_linear_bytes(const rv_linear_solver *solver);
double rv_linear_operations(const rv_linear_solver *solver);

// Factorises A with its diagonal scaled by 1 + shift. Only RV_NOT_FACTORISED sets the error.
rv_factorisation rv_linear_factorise(rv_linear_solver *solver, const double *blocks, double shift,
                                     rv_error *error);

// From this rank's share of b to x, the same on the ranks that share a node.
bool rv_linear_solve(rv_linear_solver *solver, double *vector, rv_error *error);

#endif
