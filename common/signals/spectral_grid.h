// The times and the frequencies between which a motion is transformed. It repeats after `length`
// samples, so what outlasts them comes back at their start.
#ifndef RAVINE_COMMON_SIGNALS_SPECTRAL_GRID_H
#define RAVINE_COMMON_SIGNALS_SPECTRAL_GRID_H

#include "common/base/vector.h"
#include "common/signal.h"

#include <complex.h>
#include <stdint.h>

// The GNU C library gives these to GCC alone.
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#define CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#endif

typedef struct {
    int64_t count;
    double first, step;
} rv_sampling;

typedef struct {
    double first, step;
    int length;
    int terms; // those that are kept, from the mean up
    // Signals need not end, so they fade out once the run can no longer feel them.
    double fade_from, fade_time;
} rv_spectral_grid;

// Holds the samples, with room for `margin` seconds of travel and for motion from `start`, and the
// frequencies up to `highest`. Sample 0 is rv_grid_lead() samples in.
rv_spectral_grid rv_spectral_grid_plan(rv_sampling samples, double start, double margin,
                                       double highest);
// The same with twice the period.
rv_spectral_grid rv_spectral_grid_doubled(rv_spectral_grid grid);

static inline int rv_grid_lead(const rv_spectral_grid *grid, double first) {
    return (int)lround((first - grid->first) / grid->step);
}

static inline double rv_grid_spacing(const rv_spectral_grid *grid) {
    return 2 * RV_PI / (grid->length * grid->step);
}

// Layers, and free bodies, have only a limit at zero frequency.
static inline double rv_grid_omega(const rv_spectral_grid *grid, int term) {
    return rv_grid_spacing(grid) * (term ? term : 1e-6);
}

// How much of a signal is left at a sample.
double rv_grid_fade(const rv_spectral_grid *grid, int sample);

// Its length / 2 + 1 terms, each divided by the length.
double complex *rv_signal_spectrum(rv_pool *pool, const rv_signal *signal,
                                   const rv_spectral_grid *grid);

// The factor on a term that differentiates so many times.
static inline double complex rv_rate_factor(double omega, int order) {
    return order == 0 ? 1 : order == 1 ? I * omega : -omega * omega;
}

// What is left of a motion late in the period, just before the next one's forerunners.
double rv_late_size(const double *samples, int length);
static inline bool rv_grid_is_late(int length, int sample) {
    return sample / (length / 8) == 6;
}

// How many of a displacement's terms hold all but this share of it by root mean square, when each
// is weighted by its frequency to the power `order`.
int rv_strong_terms(const double complex *spectrum, int terms, double order, double share);

enum { RV_MOST_DOUBLINGS = 6 };
// Whether to double a grid again, in which `ringing` of a motion's peak is left late in the period.
bool rv_grid_is_too_short(const rv_spectral_grid *grid, int doublings, double ringing);

// As *, without its care for infinities.
static inline double complex rv_times(double complex a, double complex b) {
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}
static inline double rv_squared(double complex a) {
    return creal(a) * creal(a) + cimag(a) * cimag(a);
}

#endif
