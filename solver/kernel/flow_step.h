// What a law in the tuned kernel takes and gives, at one point.
#ifndef RAVINE_SOLVER_KERNEL_FLOW_STEP_H
#define RAVINE_SOLVER_KERNEL_FLOW_STEP_H

#include "solver/kernel/arithmetic.h"
#include "solver/kernel/yielding.h"

// All but the parts start as 0.
typedef struct {
    rv_lane parts[6]; // the change of strain, and then that of the elastic strain
    rv_lane slip;     // the equivalent plastic strain of this step
    rv_lane heat;     // the energy that it dissipates, for a unit of volume
    bool dilates;     // in some lane the change of volume is not all elastic
} flow_step;

#endif
