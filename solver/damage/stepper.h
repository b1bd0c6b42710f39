// Load steps for `problem: damage`.
#ifndef RAVINE_SOLVER_DAMAGE_STEPPER_H
#define RAVINE_SOLVER_DAMAGE_STEPPER_H

#include "solver/damage/staggered.h"
#include "solver/steppers/stepper.h"

// What lasts from step to step is `staggered->state`, the arrays here, and the base's energy.
typedef struct rv_damage_stepper {
    rv_stepper base;
    rv_staggered *staggered;
    double *applied;    // [node][component]: this rank's share of the loads and reactions
    double *peak_field; // by node: the greatest so far
    double first_crack_energy;
    int64_t iterations, cuts; // so far
} rv_damage_stepper;

void rv_damage_keep(rv_stepper *base, rv_keeper *keeper);

#endif
