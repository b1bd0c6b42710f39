// Finds a step's equilibrium when materials are nonlinear. All calls are collective.
//
// Newton's or Picard's iteration comes first. A step in which it fails is cut: with r0 the residual
// at its start, it solves r(u) = (1 - s) r0 for rising s, and moves the supports in proportion. In
// statics that is a shorter load step; in dynamics it leaves the time step, and so the loads and
// the PML, as they are. Where that does not help, dynamic relaxation finishes the step.
#ifndef RAVINE_SOLVER_ANALYSES_IMPLICIT_EQUILIBRIUM_H
#define RAVINE_SOLVER_ANALYSES_IMPLICIT_EQUILIBRIUM_H

#include "solver/analyses/implicit/equations.h"

typedef struct rv_equilibrium rv_equilibrium;

rv_equilibrium *rv_equilibrium_create(const rv_equations *equations, double step);

// Factorises the elastic stiffness, and refuses a body that is not held.
bool rv_equilibrium_hold_body(rv_equilibrium *self, rv_error *error);
// The nonlinear blocks take up the displacement as it stands.
bool rv_equilibrium_begin(rv_equilibrium *self, rv_error *error);

// The unknowns are as predicted from the last step, with the supports where they must be.
// Commits the nonlinear blocks.
bool rv_equilibrium_find(rv_equilibrium *self, double time, rv_error *error);

// After the last step, frees the matrix and its factors to make room for the output.
void rv_equilibrium_release(rv_equilibrium *self);
// Tells the summary and the log what the steps took, and how well they balanced.
void rv_equilibrium_report(const rv_equilibrium *self);
void rv_equilibrium_checkpoint(rv_equilibrium *self, rv_registry *registry);

#endif
