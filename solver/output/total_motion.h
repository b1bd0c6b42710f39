// The strip carries scattered motion and the interior total motion. This adds the free field to a
// probe's nodes in the strip, or takes it from those in the interior. A wave from a file is known
// only in the incoming cells, so beyond them the motion stays the scattered one.
#ifndef RAVINE_SOLVER_OUTPUT_TOTAL_MOTION_H
#define RAVINE_SOLVER_OUTPUT_TOTAL_MOTION_H

#include "solver/analyses/analysis.h"

typedef struct {
    rv_free_field *field;
    int components;
    bool scattered;
    rv_indices entries; // positions in the probe
    double (*x)[3];
    rv_stream *stream;            // in place of `field`, for a file
    const rv_side_columns *sides; // in place of it, for ground that yields
    rv_levels levels;
    double *free; // from any of them: [entries.count][components]
} rv_total_motion;

// Collective.
rv_total_motion rv_total_motion_create(const rv_job *job, const rv_probe *probe, bool scattered);
void rv_total_motion_restore(const rv_total_motion *total, double time, const rv_probe *probe);

// A stage's displacement is shown as the total since the start. Does nothing in the case's own run.
void rv_add_earlier_stages(const rv_job *job, const rv_probe *probe);

// Takes an element's values from a probe's displacement. `position` is each node's place in it.
void rv_probe_gather(const rv_probe *probe, const int32_t *position, const rv_element *element,
                     int width, double *values);

#endif
