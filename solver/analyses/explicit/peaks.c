// Running maxima of the motion at every node.
#include "common/unroll.h"
#include "solver/analyses/explicit/parts.h"

#include <math.h>
#include <string.h>

rv_peaks *rv_peaks_create(const rv_job *job, const rv_explicit_state *state) {
    rv_peaks *peaks = RV_NEW(job->pool, rv_peaks, 1);
    peaks->job = job;
    peaks->state = state;
    peaks->before = rv_operator_vector(job->pool, state->stiffness);
    for (int k = 0; k < rv_job_peak_count(job); k++)
        peaks->squares[k] = RV_NEW(job->pool, double, state->stiffness->slot_count);
    return peaks;
}

void rv_peaks_open(rv_peaks *peaks) {
    const rv_operator *stiffness = peaks->state->stiffness;
    memcpy(peaks->before.data, peaks->state->momentum.data,
           (size_t)stiffness->slot_count * (size_t)stiffness->width *
               rv_real_size(peaks->before.single));
}

// `base` is its displacement, if the job follows it.
RV_INLINE void track(const rv_peaks *peaks, const double *base, bool single, bool by_changes,
                     int width, bool decays) {
    const rv_explicit_state *state = peaks->state;
    const rv_reals displacement = {state->displacement.data, single && !by_changes};
    const rv_reals before = {peaks->before.data, single};
    const rv_reals after = {state->momentum.data, single};
    const rv_reals mobility = {state->mobility.data, single};
    const rv_reals decay = {state->decay.data, single};
    double *const squares[RV_PEAK_COUNT] = {peaks->squares[0], peaks->squares[1], peaks->squares[2],
                                            peaks->squares[3]};
    const double origin[4] = {base[0], base[1], base[2]};
    const bool follows = peaks->job->base.followed;
    const int64_t count = state->stiffness->slot_count;
#pragma GCC ivdep
    for (int64_t slot = 0; slot < count; slot++) {
        double scale = rv_real(mobility, slot) / (decays ? rv_real(decay, slot) : 1);
        double sums[RV_PEAK_COUNT] = {0};
        RV_FOR (c, width) {
            double last = scale * rv_real(before, slot * width + c);
            double next = scale * rv_real(after, slot * width + c);
            double now = rv_real(displacement, slot * width + c) - next;
            sums[0] += now * now;
            sums[1] += (next + last) * (next + last);
            sums[2] += (next - last) * (next - last);
            sums[3] += (now - origin[c]) * (now - origin[c]);
        }
        RV_FOR (order, 3) // motion that is NaN stays so, and in this order so does its peak
            squares[order][slot] = RV_MAX(squares[order][slot], sums[order]);
        if (follows)
            squares[3][slot] = RV_MAX(squares[3][slot], sums[3]);
    }
}

RV_INLINE void track_by_width(const rv_peaks *peaks, const double *base, bool single,
                              bool by_changes, bool decays) {
    if (peaks->state->stiffness->width == 1)
        track(peaks, base, single, by_changes, 1, decays);
    else if (peaks->state->stiffness->width == 2)
        track(peaks, base, single, by_changes, 2, decays);
    else
        track(peaks, base, single, by_changes, 4, decays);
}

RV_INLINE void track_by_precision(const rv_peaks *peaks, const double *base, bool decays) {
    if (!peaks->before.single)
        track_by_width(peaks, base, false, false, decays);
    else if (peaks->state->by_changes)
        track_by_width(peaks, base, true, true, decays);
    else
        track_by_width(peaks, base, true, false, decays);
}

// The step has just moved it on.
static inline double displacement_before(const rv_explicit_state *state, int64_t slot, int c) {
    const int64_t i = slot * state->stiffness->width + c;
    const double decay = state->decay.data ? rv_real(state->decay, slot) : 1;
    return rv_real(state->displacement, i) -
           rv_real(state->mobility, slot) / decay * rv_real(state->momentum, i);
}

RV_VECTORISED void rv_peaks_close(rv_peaks *peaks) {
    const rv_operator *stiffness = peaks->state->stiffness;
    const rv_base *followed = &peaks->job->base;
    double base[3] = {0};
    for (int c = 0; followed->followed && followed->node >= 0 && c < stiffness->space->components;
         c++)
        base[c] = displacement_before(peaks->state, stiffness->slot_of[followed->node], c);
    if (followed->followed)
        rv_team_reduce(&stiffness->space->team, MPI_SUM, base, 3);
    if (peaks->state->decay.data)
        track_by_precision(peaks, base, true);
    else
        track_by_precision(peaks, base, false);
}

void rv_peaks_read(const rv_peaks *peaks, double *const sizes[RV_PEAK_COUNT]) {
    const rv_operator *stiffness = peaks->state->stiffness;
    const double step = peaks->state->step;
    const double units[RV_PEAK_COUNT] = {1, 2 * step, step * step, 1};
    for (int k = 0; k < rv_job_peak_count(peaks->job); k++)
        for (int32_t n = 0; n < stiffness->space->node_count; n++)
            sizes[k][n] = sqrt(peaks->squares[k][stiffness->slot_of[n]]) / units[k];
}
