// The nonlinear cells under the explicit stepper: their excess forces are one more load.
#ifndef RAVINE_SOLVER_STEPPERS_YIELDING_H
#define RAVINE_SOLVER_STEPPERS_YIELDING_H

#include "solver/steppers/stable_step.h"
#include "solver/steppers/state.h"

// Collective. Finds the excess at the state's displacement, and commits the cells to it.
bool rv_yielding_update(const rv_job *job, const rv_explicit_state *state, double time,
                        rv_error *error);
void rv_yielding_add_forces(const rv_nonlinear *nonlinear, const rv_explicit_state *state);

// Collective. Yielding would hide an instability, so this stops a run whose soil has stiffened
// beyond what its step allows.
bool rv_yielding_check_step(const rv_job *job, const rv_step_plan *plan, double step, double time,
                            rv_error *error);

#endif
