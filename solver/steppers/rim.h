// The explicit stepper's rim: nodes that the kernel cannot move by itself, because other ranks
// share them or dashpots act on them. While a sweep runs, their momentum gathers only force.
#ifndef RAVINE_SOLVER_STEPPERS_RIM_H
#define RAVINE_SOLVER_STEPPERS_RIM_H

#include "solver/kernel/operator.h"

// The explicit state, in the operator's slots. A step changes the displacement by
// mobility * momentum, so mobility is dt^2 / mass, and a force adds straight to the momentum.
typedef struct {
    const rv_operator *stiffness;
    rv_reals displacement, momentum;
    rv_reals mobility; // one value a slot
} rv_explicit_state;

typedef struct rv_rim rv_rim;

// Collective.
rv_rim *rv_rim_create(rv_pool *pool, const rv_explicit_state *state, double step);

// The three parts of a step: before any force is added, once the shared nodes have all of this
// rank's, and after the sweep.
void rv_rim_open(rv_rim *rim);
void rv_rim_send(rv_rim *rim);
void rv_rim_close(rv_rim *rim);

#endif
