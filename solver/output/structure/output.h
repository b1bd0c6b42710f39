// What a run records of the structure: histories, fields, and the envelopes of the section forces.
// All calls are collective.
#ifndef RAVINE_SOLVER_OUTPUT_STRUCTURE_OUTPUT_H
#define RAVINE_SOLVER_OUTPUT_STRUCTURE_OUTPUT_H

#include "solver/output/observer.h"

typedef struct rv_structure_output rv_structure_output;

// NULL with no structure.
rv_structure_output *rv_structure_output_create(rv_job *job, const rv_clock *clock,
                                                rv_histories *histories);
// Its probe serves the snapshots too. Accepts NULL.
rv_observer *rv_structure_observer(rv_structure_output *self);
// From what the probe found. `results` matters on the first rank only.
bool rv_write_structure_fields(rv_structure_output *self, rv_results *results, int64_t snapshot,
                               double time, rv_error *error);

#endif
