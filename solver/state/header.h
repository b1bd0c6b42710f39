// "checkpoint/header": the mesh, the clock, and where the run stood.
#ifndef RAVINE_SOLVER_STATE_HEADER_H
#define RAVINE_SOLVER_STATE_HEADER_H

#include "common/base/h5.h"
#include "common/model.h"

typedef struct {
    double time_step;
    int64_t steps, lead, stride; // as in rv_clock
    int ranks;
    int64_t step;   // the last that is done; -1 between two stages, when there is no clock
    double seconds; // spent on the steps so far
    int stage;      // its index; the case's own run comes last
    int format;
    bool by_changes;     // how an explicit stage runs, as in rv_job
    double viscous_band; // and as in rv_domain
} rv_checkpoint_header;

bool rv_checkpoint_write_header(const rv_h5 *file, const rv_model *model,
                                const rv_checkpoint_header *header, rv_error *error);
// Refuses the folder's checkpoint if it is of another case or mesh.
const rv_checkpoint_header *rv_checkpoint_read_header(rv_pool *pool, const char *folder,
                                                      const rv_model *model, rv_error *error);

#endif
