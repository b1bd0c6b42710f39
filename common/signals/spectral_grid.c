#include "common/signals/spectral_grid.h"

#include "common/signals/fourier.h"
#include "common/signals/measures.h"
#include "common/signals/stencil.h"

rv_spectral_grid rv_spectral_grid_plan(rv_sampling samples, double start, double margin,
                                       double highest) {
    const double span = (double)samples.count * samples.step;
    margin = fmin(margin, 4 * span);
    const int lead =
        (int)((fmin(fmax(samples.first - start, 0), 4 * span) + margin) / samples.step);
    const double busy = lead + (span + 3 * margin) / samples.step;
    rv_spectral_grid grid = {.first = samples.first - lead * samples.step,
                             .step = samples.step,
                             .length = rv_fourier_length((int)(1.35 * busy) + 16),
                             .fade_from = samples.first + span + margin,
                             .fade_time = margin};
    grid.terms = (int)fmin(highest * grid.length * grid.step + 2, grid.length / 2.0);
    return grid;
}

rv_spectral_grid rv_spectral_grid_doubled(rv_spectral_grid grid) {
    grid.length *= 2;
    grid.terms = 2 * grid.terms - 1;
    return grid;
}

double rv_grid_fade(const rv_spectral_grid *grid, int sample) {
    return 1 -
           rv_smooth_step((grid->first + sample * grid->step - grid->fade_from) / grid->fade_time);
}

double complex *rv_signal_spectrum(rv_pool *pool, const rv_signal *signal,
                                   const rv_spectral_grid *grid) {
    double *samples = RV_NEW(pool, double, grid->length);
    for (int i = 0; i < grid->length; i++) {
        const double share = rv_grid_fade(grid, i);
        samples[i] = share > 0 ? share * rv_signal_value(signal, grid->first + i * grid->step) : 0;
    }
    double complex *terms = rv_fourier_forward(pool, samples, grid->length, 0, grid->length);
    rv_release(samples);
    return terms;
}

double rv_late_size(const double *samples, int length) {
    return rv_peak(samples + length / 8 * 6, length / 8);
}

int rv_strong_terms(const double complex *spectrum, int terms, double order, double share) {
    const int power = (int)lround(2 * order);
    double whole = 0;
    for (int k = 0; k < terms; k++)
        whole += __builtin_powi(k, power) * rv_squared(spectrum[k]);
    for (double tail = 0; terms > 2; terms--) {
        tail += __builtin_powi(terms - 1, power) * rv_squared(spectrum[terms - 1]);
        if (!(tail <= share * share * whole))
            break;
    }
    return terms;
}

bool rv_grid_is_too_short(const rv_spectral_grid *grid, int doublings, double ringing) {
    const double tolerated = 3e-4;
    return ringing > tolerated && doublings < RV_MOST_DOUBLINGS && grid->length <= 1 << 20;
}
