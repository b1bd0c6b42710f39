// Finds a natural frequency as a peak in a ratio of Fourier spectra.
#include "postproc/analysis/motions.h"

#include <math.h>

// After a resonance, the ratio falls to this share of it.
static const double FALL = 0.75;
// The ground leaves a structure's frequency between these shares of that on a fixed base.
static const double MOST_LOWERED = 0.2, MOST_RAISED = 1.15;

// Over 4 % each way, since a record leaves the ratio ragged.
static double smooth_ratio(const rv_bands *bands, const double *ratios, int b) {
    const double *frequencies = bands->frequencies;
    double sum = ratios[b];
    int count = 1;
    for (int k = 1; b >= k && b + k < bands->count && frequencies[b + k] < 1.04 * frequencies[b];
         k++, count += 2)
        sum += ratios[b - k] + ratios[b + k];
    return sum / count;
}

// Yielding fills the notches in the input's spectrum, where the ratio then has false peaks. So this
// compares the energies within 12 % each way.
static double energy_ratio(const rv_bands *bands, const double *ratios, const double *input,
                           int b) {
    double energies[2] = {0};
    for (int k = 0; k < bands->count; k++) {
        const double apart = bands->frequencies[k] / bands->frequencies[b];
        if (apart > 1.12 || apart < 1 / 1.12 || isnan(ratios[k]))
            continue;
        energies[0] += ratios[k] * input[k] * ratios[k] * input[k];
        energies[1] += input[k] * input[k];
    }
    return sqrt(energies[0] / energies[1]);
}

static double level_ratio(const rv_run_motions *run, const rv_bands *bands, const double *ratios,
                          const double *input, int b) {
    return rv_case_is_nonlinear(run->job->model->setup) ? energy_ratio(bands, ratios, input, b)
                                                        : smooth_ratio(bands, ratios, b);
}

// The highest peak that softer ground can have made of a frequency on a fixed base.
static rv_resonance find_lowered(const rv_run_motions *run, const rv_bands *bands,
                                 const double *ratios, const double *input, double fixed) {
    rv_resonance top = {1, 0}; // waves that leave may damp it to little more
    double before = NAN, now = NAN;
    for (int b = 0; b < bands->count && bands->frequencies[b] < MOST_RAISED * fixed; b++) {
        const double next = level_ratio(run, bands, ratios, input, b);
        if (now > fmax(top.ratio, before) && now >= next && !isnan(before) &&
            bands->frequencies[b] > MOST_LOWERED * fixed)
            top = (rv_resonance){now, bands->frequencies[b - 1]};
        before = now;
        now = next;
    }
    return top.frequency > 0 ? top : (rv_resonance){0};
}

rv_resonance rv_find_resonance(const rv_run_motions *run, const rv_bands *bands,
                               const double *ratios, const double *input) {
    const double *frequencies = bands->frequencies;
    rv_resonance top = {0};
    for (int b = 0; b < bands->count; b++) {
        const double ratio = level_ratio(run, bands, ratios, input, b);
        // What falls from the first band on, as a lasting displacement makes it, is no peak.
        if (ratio > top.ratio ||
            (b > 0 && top.frequency == frequencies[0] && ratio < FALL * top.ratio))
            top = (rv_resonance){ratio, ratio > top.ratio ? frequencies[b] : frequencies[0]};
        if (top.ratio >= RV_LEAST_RESONANCE && ratio < FALL * top.ratio &&
            top.frequency > frequencies[0])
            return top;
    }
    return (rv_resonance){0};
}

rv_resonance rv_find_resonance_over(const rv_run_motions *run, const double *trace,
                                    const double *base, double fixed) {
    rv_pool *pool = rv_pool_create();
    const rv_bands bands = rv_lay_out_bands(run);
    double *amplitudes = RV_NEW(pool, double, run->transform_length / 2 + 1);
    rv_motions_fourier(run, base, amplitudes);
    const bool *strong = rv_find_strong_bands(pool, run, &bands, amplitudes);
    const double *under = rv_spectrum_levels(pool, &bands, amplitudes);
    double *ratios = rv_band_levels(pool, run, &bands, trace);
    for (int b = 0; b < bands.count; b++)
        ratios[b] = rv_quotient(ratios[b], strong[b] ? under[b] : 0);
    const rv_resonance found = fixed > 0 ? find_lowered(run, &bands, ratios, under, fixed)
                                         : rv_find_resonance(run, &bands, ratios, under);
    rv_pool_destroy(pool);
    return found;
}
