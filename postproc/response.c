// With s = -damping w + i w_d, the state z of  z' = s z + a(t)  gives the oscillator's relative
// displacement as -Im z / w_d. It is advanced exactly over steps in which a(t) is linear.
#include "postproc/response.h"

#include "common/pool.h"
#include "common/vector.h"

#include <complex.h>
#include <fftw3.h>

// Chords and sampled peaks together lose 0.2 % of a wave of 8 samples a period at this refinement.
enum { REFINEMENT = 8 };
// Oscillators advanced side by side, since each step of one must wait for the last.
enum { LANES = 8 };

// The sine transform of values[1 .. intervals - 1], in place.
static void transform(double *values, int64_t intervals) {
    fftw_iodim64 size = {intervals - 1, 1, 1};
    fftw_plan plan = fftw_plan_guru64_r2r(1, &size, 0, NULL, values + 1, values + 1,
                                          &(fftw_r2r_kind){FFTW_RODFT00}, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

// The line between the ends plus a sine series: a history that is cut off in motion does not ring.
static double *refine(rv_pool *pool, const double *samples, int64_t intervals) {
    int64_t fine = intervals * REFINEMENT;
    double *values = RV_NEW(pool, double, fine + 1);
    double slope = (samples[intervals] - samples[0]) / (double)intervals;
    for (int64_t i = 1; i < intervals; i++)
        values[i] = (samples[i] - samples[0] - slope * (double)i) / (2 * (double)intervals);
    if (intervals > 1) {
        transform(values, intervals);
        transform(values, fine);
    }
    for (int64_t i = 0; i <= fine; i++)
        values[i] += samples[0] + slope * (double)i / REFINEMENT;
    return values;
}

// (exp(x) - 1 - x) / x^2, by its series where that would cancel.
static double complex ramp_weight(double complex x) {
    if (cabs(x) > 0.5)
        return (cexp(x) - 1 - x) / (x * x);
    double complex sum = 1;
    for (int k = 16; k > 2; k--)
        sum = 1 + sum * x / k;
    return sum / 2;
}

// The first extreme of |Im z exp(s t)| for t > 0; the later ones are no larger.
static double free_peak(double complex z, double complex s) {
    double time = fmod(2 * RV_PI - carg(s * z), RV_PI) / cimag(s);
    return fabs(cimag(z * cexp(s * time)));
}

typedef struct {
    double re[LANES], im[LANES];
} lanes;

static void set_lane(lanes *all, int lane, double complex value) {
    all->re[lane] = creal(value);
    all->im[lane] = cimag(value);
}

// The peak of |Im z| for each root s.
static void find_peaks(const double *a, int64_t intervals, double step,
                       const double complex roots[LANES], double peaks[LANES]) {
    lanes decay;
    lanes before;
    lanes after;
    for (int k = 0; k < LANES; k++) {
        double complex x = roots[k] * step;
        double complex ramp = ramp_weight(x);
        set_lane(&decay, k, cexp(x));
        set_lane(&before, k, step * (1 + (x - 1) * ramp));
        set_lane(&after, k, step * ramp);
    }
    lanes z = {{0}, {0}};
    double most[LANES] = {0};
    for (int64_t i = 0; i < intervals; i++) {
        for (int k = 0; k < LANES; k++) {
            double re = decay.re[k] * z.re[k] - decay.im[k] * z.im[k];
            double im = decay.re[k] * z.im[k] + decay.im[k] * z.re[k];
            z.re[k] = re + (before.re[k] * a[i] + after.re[k] * a[i + 1]);
            z.im[k] = im + (before.im[k] * a[i] + after.im[k] * a[i + 1]);
            most[k] = RV_MAX(most[k], fabs(z.im[k]));
        }
    }
    for (int k = 0; k < LANES; k++) {
        double last = free_peak(z.re[k] + I * z.im[k], roots[k]);
        peaks[k] = RV_MAX(most[k], last); // keeps a NaN
    }
}

void rv_response_spectrum(const double *acceleration, int64_t count, double step, double damping,
                          const double *periods, int period_count, double *spectrum) {
    rv_pool *pool = rv_pool_create();
    int64_t intervals = RV_MAX(count - 1, 0);
    const double *fine = intervals ? refine(pool, acceleration, intervals) : acceleration;
    double damped = sqrt((1 - damping) * (1 + damping)); // w_d / w
    for (int first = 0; first < period_count; first += LANES) {
        double complex roots[LANES];
        double peaks[LANES];
        for (int k = 0; k < LANES; k++)
            roots[k] =
                2 * RV_PI / periods[RV_MIN(first + k, period_count - 1)] * (I * damped - damping);
        find_peaks(fine, intervals * REFINEMENT, step / REFINEMENT, roots, peaks);
        for (int k = 0; k < LANES && first + k < period_count; k++)
            spectrum[first + k] = peaks[k] * cabs(roots[k]) / damped;
    }
    rv_pool_destroy(pool);
}
