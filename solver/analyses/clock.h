// The steps of a run, and those at which it records.
#ifndef RAVINE_SOLVER_ANALYSES_CLOCK_H
#define RAVINE_SOLVER_ANALYSES_CLOCK_H

#include "solver/analyses/job.h"

enum { RV_MAX_STEPS = 1000000000 };

// Steps are counted from 0 to `steps`, both included.
typedef struct {
    double step;
    int64_t lead; // the step at time 0: the run may have to start earlier
    int64_t steps;
    int64_t stride; // histories are sampled at its multiples; it divides `lead` and `steps`
    int64_t snapshots;
    int64_t peak_stride; // peaks are sought at its multiples; 0 when no field shows them
    const double *times; // of each step, when load steps are uneven; else NULL
} rv_clock;

// Collective. Takes the case's step, or else one no longer than `longest`. A run that
// resumes keeps its checkpoint's.
bool rv_clock_plan(const rv_job *job, double longest, rv_clock *clock, rv_error *error);

// The longest step for a scheme that is stable at any.
double rv_implicit_step(const rv_job *job);

static inline double rv_clock_time(const rv_clock *clock, int64_t step) {
    return clock->times ? clock->times[step] : (double)(step - clock->lead) * clock->step;
}

// Snapshots are spread evenly from the first step to the last.
static inline int64_t rv_clock_snapshot_step(const rv_clock *clock, int64_t snapshot) {
    int64_t gaps = clock->snapshots - 1;
    return gaps ? (2 * snapshot * clock->steps + gaps) / (2 * gaps) : clock->steps;
}

// Rounded down to two significant digits, which also hides rounding between numbers of ranks.
double rv_round_step(double step);

#endif
