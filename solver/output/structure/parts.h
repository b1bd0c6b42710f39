// The parts of the structure's output. All their calls are collective.
#ifndef RAVINE_SOLVER_OUTPUT_STRUCTURE_PARTS_H
#define RAVINE_SOLVER_OUTPUT_STRUCTURE_PARTS_H

#include "solver/output/histories.h"
#include "solver/output/structure/readings.h"

// receivers.c: the rotations and section forces at the receivers.
typedef struct rv_member_gauges rv_member_gauges;

rv_member_gauges *rv_member_gauges_create(const rv_job *job, const rv_structure_watch *watch,
                                          rv_histories *histories);
void rv_member_gauges_sample(const rv_member_gauges *self, rv_histories *histories);

// storeys.c: the force and the moment across each storey of each building.
typedef struct rv_storey_gauges rv_storey_gauges;

rv_storey_gauges *rv_storey_gauges_create(const rv_job *job, const rv_structure_watch *watch,
                                          rv_histories *histories);
void rv_storey_gauges_sample(const rv_storey_gauges *self, rv_histories *histories);

#endif
