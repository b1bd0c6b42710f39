// The factors of the dynamic stiffness. In single precision, the nodes inside elements and patches
// of them are eliminated first, and MUMPS gets the rest. Its own substitution, through so many
// small fronts, takes three times as long.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_CONDENSED_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_CONDENSED_H

#include "solver/analyses/harmonic/operator.h"

typedef struct rv_harmonic_factors rv_harmonic_factors;

// All are collective. This one orders the unknowns.
rv_harmonic_factors *rv_harmonic_factors_create(rv_pool *pool,
                                                const rv_harmonic_operator *stiffness, bool single,
                                                rv_error *error);
const rv_factors *rv_harmonic_factors_cost(const rv_harmonic_factors *self);
// At a complex x of the operator's present band.
rv_factorisation rv_harmonic_factorise(rv_harmonic_factors *self, double complex x,
                                       rv_error *error);
// From this rank's share of the forces to the whole motion.
bool rv_harmonic_solve(const rv_harmonic_factors *self, double complex *vector, rv_error *error);

#endif
