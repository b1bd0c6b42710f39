// Finds a natural frequency as a peak in a ratio of Fourier spectra.
#include "postproc/analysis/motions.h"

#include <math.h>

// After a resonance, the ratio falls to this share of it.
static const double FALL = 0.75;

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

rv_resonance rv_find_resonance(const rv_run_motions *run, const rv_bands *bands,
                               const double *ratios, const double *input) {
    const bool yields = rv_case_is_nonlinear(run->job->model->setup);
    const double *frequencies = bands->frequencies;
    rv_resonance top = {0};
    for (int b = 0; b < bands->count; b++) {
        const double ratio =
            yields ? energy_ratio(bands, ratios, input, b) : smooth_ratio(bands, ratios, b);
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
                                    const double *base) {
    rv_pool *pool = rv_pool_create();
    const rv_bands bands = rv_lay_out_bands(run);
    double *amplitudes = RV_NEW(pool, double, run->transform_length / 2 + 1);
    rv_motions_fourier(run, base, amplitudes);
    const bool *strong = rv_find_strong_bands(pool, run, &bands, amplitudes);
    const double *under = rv_spectrum_levels(pool, &bands, amplitudes);
    double *ratios = rv_band_levels(pool, run, &bands, trace);
    for (int b = 0; b < bands.count; b++)
        ratios[b] = rv_quotient(ratios[b], strong[b] ? under[b] : 0);
    const rv_resonance found = rv_find_resonance(run, &bands, ratios, under);
    rv_pool_destroy(pool);
    return found;
}
