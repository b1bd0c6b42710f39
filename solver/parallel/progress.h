// Shows how far a run has come: one line that redraws on a terminal, a line now and then in a log.
#ifndef RAVINE_SOLVER_PARALLEL_PROGRESS_H
#define RAVINE_SOLVER_PARALLEL_PROGRESS_H

#include "common/error.h"
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool shown, terminal, drawn;
    int64_t first, last;
    double began, next_time;
} rv_progress;

rv_progress rv_progress_begin(bool shown, int64_t first, int64_t last);
// The format says where the work stands, as in "at time 2.5".
void rv_progress_update(rv_progress *progress, int64_t step, const char *format, ...) RV_PRINTF(3);
void rv_progress_end(rv_progress *progress);

// "42 s", "3 min 20 s" or "2 h 05 min".
typedef struct {
    char text[40];
} rv_duration;
rv_duration rv_describe_duration(double seconds);

#endif
