#include "solver/analyses/clock.h"

#include <math.h>

double rv_round_step(double step) {
    double unit = pow(10, floor(log10(step)) - 1);
    return floor(step / unit + 1e-9) * unit;
}

double rv_implicit_step(const rv_job *job) {
    enum { DEFAULT_STEPS = 1000 };
    const double longest = rv_accurate_step(&job->band);
    return job->band.highest > 0 ? longest
                                 : fmin(longest, job->stage->time.duration / DEFAULT_STEPS);
}

// Cubic interpolation is then good to 1e-5 at the typical frequency.
static int64_t sampling_stride(const rv_job *job, double step, double steps) {
    const rv_signal_band *band = &job->band;
    if (band->highest <= 0)
        return 1;
    double interval = fmin(1 / (5 * band->highest), 1 / (40 * band->typical));
    if (rv_case_is_nonlinear(
            job->space->setup)) // yielding adds harmonics, up to what the mesh carries and beyond
        interval = fmin(interval, 1 / (15 * job->space->model->carried_frequency));
    return (int64_t)fmax(1, fmin(interval / step, steps / 16));
}

bool rv_clock_plan(const rv_job *job, double longest, rv_clock *clock, rv_error *error) {
    const rv_case *setup = job->space->setup;
    const rv_time_case *time = &job->stage->time;
    if (!rv_stage_is_dynamic(job->stage)) {
        // The first step is the first load step, not the unloaded state.
        int64_t steps = llround(1 / time->step);
        *clock = (rv_clock){.step = 1 / (double)steps,
                            .lead = -1,
                            .steps = steps - 1,
                            .stride = 1,
                            .snapshots = RV_MIN(setup->output.snapshots, steps)};
        return true;
    }
    double onset = 0;
    for (int i = 0; i < job->loads.count; i++)
        onset = fmin(onset, job->loads.items[i]->onset);
    onset = fmin(onset, job->band.start);
    onset = rv_team_min(&job->space->team, onset);

    double duration = time->duration;
    double step = time->step > 0 ? time->step : rv_round_step(fmin(longest, duration));
    if ((duration - onset) / step > RV_MAX_STEPS)
        return rv_refuse(error,
                         "%s: %.3g steps of %g s are more than the limit of %d; check the units of "
                         "the mesh, the materials and the times",
                         job->domain->where, (duration - onset) / step, step, RV_MAX_STEPS);
    int64_t steps = (int64_t)fmax(1, ceil(duration / step - 1e-6));
    int64_t stride = sampling_stride(job, step, (double)steps);
    // A given step stays as it is, though the run may then end late. A stage must end on time.
    const int64_t least_stride = job->stage->folder ? 1 : (stride + 1) / 2;
    for (int64_t shorter = stride; time->step > 0 && shorter >= least_stride; shorter--) {
        if (steps % shorter == 0) {
            stride = shorter;
            break;
        }
    }
    steps = (steps + stride - 1) / stride * stride;
    clock->step = time->step > 0 && !job->stage->folder ? step : duration / (double)steps;
    clock->stride = stride;
    clock->lead = stride * (int64_t)ceil(-onset / (clock->step * (double)stride));
    clock->steps = clock->lead + steps;
    const rv_checkpoint_header *saved = job->resumed;
    if (saved)
        *clock = (rv_clock){.step = saved->time_step,
                            .lead = saved->lead,
                            .steps = saved->steps,
                            .stride = saved->stride};
    clock->snapshots = RV_MIN(setup->output.snapshots, clock->steps + 1);
    // Receivers find their peaks between the samples, and fields only where they look.
    clock->peak_stride = clock->snapshots ? clock->stride / (clock->stride >= 8 ? 2 : 1) : 0;
    return true;
}
