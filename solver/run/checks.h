// What a run checks before, during and after a dynamic stage.
#ifndef RAVINE_SOLVER_RUN_CHECKS_H
#define RAVINE_SOLVER_RUN_CHECKS_H

#include "solver/analyses/analysis.h"

// How an explicit stage does its sums.
typedef struct {
    rv_precision precision;
    bool by_changes;
    // What single precision would then add to the acceleration, as a share of its peak. It errs on
    // the high side. 0 when the loads have no known band.
    double noise;
} rv_arithmetic;

// Collective. The case's own precision, or else single, which is twice as fast, if the noise cannot
// be seen.
rv_arithmetic rv_choose_arithmetic(const rv_domain *domain);

// Collective. Reports the frequency that each material's largest element carries, and warns
// where the signals need more.
void rv_check_resolution(rv_job *job);

// Collective. Warns of a support that starts with a jump, or with a speed that the body lacks.
bool rv_check_smooth_start(rv_job *job, const rv_clock *clock, rv_error *error);

// Collective. Warns of a stage that ends at this `velocity`, if the next would disturb it.
void rv_check_handover(rv_job *job, const rv_analysis *analysis, const double *velocity);

// Stops a run whose motion grows with nothing to feed it.
typedef struct rv_growth_watch rv_growth_watch;

// NULL for a run that is static or nonlinear. A run that resumes starts its watch anew.
rv_growth_watch *rv_growth_watch_create(const rv_job *job, const rv_analysis *analysis);
// Collective, after every step.
bool rv_growth_check(rv_growth_watch *watch, int64_t step, rv_error *error);

#endif
