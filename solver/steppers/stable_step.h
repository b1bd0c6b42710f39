// The longest step at which central differences are stable: 2 / the highest natural frequency.
#ifndef RAVINE_SOLVER_STEPPERS_STABLE_STEP_H
#define RAVINE_SOLVER_STEPPERS_STABLE_STEP_H

#include "solver/job.h"
#include "solver/kernel/operator.h"

// Collective. The largest eigenvalue of M^-1 K, from below and to about 1 %. The search ends
// early once the answer is clearly under `harmless`. `mass` is by node; `work` is two of the
// operator's vectors, which come back zeroed.
double rv_largest_eigenvalue(const rv_operator *stiffness, const double *mass, double harmless,
                             const rv_reals work[2]);

// Collective. Reports the limit and the element behind it, refuses a step of the case's that is
// over it, and gives the longest step that an automatic choice may take.
bool rv_check_stable_step(rv_job *job, rv_operator *stiffness, const double *mass,
                          const rv_reals work[2], double *longest, rv_error *error);

#endif
