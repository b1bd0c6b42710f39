// The lowest solutions of K x = lambda M x, by shift and invert. M may be singular, and so may K.
// All calls are collective.
#ifndef RAVINE_SOLVER_ANALYSES_MODAL_EIGENPROBLEM_H
#define RAVINE_SOLVER_ANALYSES_MODAL_EIGENPROBLEM_H

#include "solver/algebra/linear_solver.h"
#include "solver/domain/system.h"

typedef struct {
    double value;  // lambda
    double *shape; // whole, and with x M x = 1
    double *force; // M x, as this rank's share
} rv_eigenpair;

typedef struct {
    int count;
    rv_eigenpair *items;
} rv_eigenpairs;

typedef struct {
    rv_pool *pool;
    const rv_domain *domain;
    const rv_system *system; // gives M
    const double *stiffness; // on its graph
    const bool *held;        // never move; a rigid body's unknowns are not among them
    rv_linear_solver *solver;

    // Set by rv_eigenproblem_prepare:
    double shift;                 // the solver has K + shift M
    double *masses, *stiffnesses; // the diagonals, whole
    double *matrix;
} rv_eigenproblem;

// Refuses a motion with neither stiffness nor mass, and a model with no mass.
bool rv_eigenproblem_prepare(rv_eigenproblem *problem, rv_error *error);
// By rising lambda. There are fewer than `count` only if the model has no more.
rv_eigenpairs rv_lowest_eigenpairs(rv_eigenproblem *problem, int count, rv_error *error);
// Whether its lambda is rounding.
bool rv_is_free_motion(const rv_eigenproblem *problem, const rv_eigenpair *pair);

// What the two methods share.
double rv_team_dot(const rv_eigenproblem *problem, const double *whole, const double *share);
// share = M whole; returns it.
double *rv_times_mass(const rv_eigenproblem *problem, const double *whole, double *share);
// Takes from a whole vector its parts along these shapes.
void rv_deflate(const rv_eigenproblem *problem, rv_eigenpairs known, double *whole);
// Scales a shape, which it keeps, and finds the rest from it.
rv_eigenpair rv_eigenpair_of(const rv_eigenproblem *problem, double *shape);

// lanczos.c: appends the lowest `count` that are not yet among `pairs`, as far as they converge.
void rv_add_by_lanczos(const rv_eigenproblem *problem, int count, double tolerance,
                       rv_eigenpairs *pairs, rv_error *error);
// few_masses.c: all of them, if M has a rank of at most `most`; otherwise none.
rv_eigenpairs rv_all_eigenpairs(const rv_eigenproblem *problem, int most, rv_error *error);

#endif
