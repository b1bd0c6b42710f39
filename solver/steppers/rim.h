// The explicit stepper's rim: nodes that the kernel cannot move by itself, because other ranks
// share them or dashpots or supports act on them. During a sweep their momentum gathers only force.
#ifndef RAVINE_SOLVER_STEPPERS_RIM_H
#define RAVINE_SOLVER_STEPPERS_RIM_H

#include "solver/boundaries/supports.h"
#include "solver/steppers/state.h"

typedef struct rv_rim rv_rim;

// Collective. `reactions` is as the supports' `holders`; each node's owner fills it at every step.
rv_rim *rv_rim_create(rv_pool *pool, const rv_explicit_state *state, const rv_supports *supports,
                      double *reactions);

// The three parts of a step: before any force is added, once the shared nodes have all of this
// rank's, and after the sweep, when the supports move to where they are at `next_time`.
void rv_rim_open(rv_rim *rim);
void rv_rim_send(rv_rim *rim, const rv_sweep *sweep);
void rv_rim_close(rv_rim *rim, double next_time);

rv_indices rv_rim_nodes(const rv_rim *rim);
// What takes the place of the mobility at the rim's node number `index`.
void rv_rim_compliance(const rv_rim *rim, int32_t index, double compliance[3][3]);

// This rank's share of the power, at the last step, of the supports and against the dashpots.
double rv_rim_support_power(const rv_rim *rim);
double rv_rim_dashpot_power(const rv_rim *rim);

#endif
