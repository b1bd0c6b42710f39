#include "common/signals/peak_finder.h"

#include "common/base/vector.h"
#include "common/signals/fourier.h"
#include "common/unroll.h"

#include <fftw3.h>
#include <string.h>

enum { LANES = 16 };

struct rv_peak_finder {
    int terms, length;
    float complex *input;
    float *series[6], *zeros, *squares;
    fftwf_plan plan;
};

static void destroy_plan(void *plan) {
    fftwf_destroy_plan(plan);
}

// The last terms are faint, so three samples in their period are many in those that make the peak.
rv_peak_finder *rv_peak_finder_create(rv_pool *pool, int terms) {
    rv_peak_finder *finder = RV_NEW(pool, rv_peak_finder, 1);
    const int length = rv_fourier_length(RV_MAX(3 * terms, 16 * LANES));
    *finder = (rv_peak_finder){terms, length, RV_NEW(pool, float complex, length / 2 + 1),
                               .zeros = RV_NEW(pool, float, length),
                               .squares = RV_NEW(pool, float, length)};
    for (int k = 0; k < RV_LENGTH(finder->series); k++)
        finder->series[k] = RV_NEW(pool, float, length);
    finder->plan = fftwf_plan_dft_c2r_1d(length, finder->input, finder->series[0], FFTW_ESTIMATE);
    rv_pool_defer(pool, destroy_plan, finder->plan);
    return finder;
}

static const float *invert(rv_peak_finder *finder, int which, const float complex *spectrum) {
    if (!spectrum)
        return finder->zeros;
    const size_t terms = (size_t)finder->terms;
    memcpy(finder->input, spectrum, terms * sizeof *spectrum);
    memset(finder->input + terms, 0, ((size_t)finder->length / 2 + 1 - terms) * sizeof *spectrum);
    fftwf_execute_dft_c2r(finder->plan, finder->input, finder->series[which]);
    return finder->series[which];
}

// Fills squares[] with the sum of those of three series, and with 2/3 of those of the differences
// of three more; returns the greatest. For a strain that is 4 J2.
RV_VECTORISED static float add_squares(int length, const float *const whole[3],
                                       const float *const differing[3], float *restrict squares) {
    const float *restrict a = whole[0], *restrict b = whole[1], *restrict c = whole[2];
    const float *restrict x = differing[0], *restrict y = differing[1], *restrict z = differing[2];
    float most[LANES] = {0};
    for (int first = 0; first < length; first += LANES) {
#pragma GCC unroll 1
        for (int k = 0; k < LANES; k++) {
            const int i = first + k;
            const float xy = x[i] - y[i], yz = y[i] - z[i], zx = z[i] - x[i];
            squares[i] =
                a[i] * a[i] + b[i] * b[i] + c[i] * c[i] + 2.0F / 3 * (xy * xy + yz * yz + zx * zx);
            most[k] = RV_MAX(most[k], squares[i]);
        }
    }
    for (int k = 1; k < LANES; k++)
        most[0] = RV_MAX(most[0], most[k]);
    return most[0];
}

RV_VECTORISED static int next_over(const float *squares, int from, int length, float threshold) {
    enum { STRETCH = 4 * LANES };
    for (; from < length; from++) {
        for (int over = 0; from % STRETCH == 0 && from + STRETCH < length; from += STRETCH) {
#pragma GCC unroll 1
            for (int k = 0; k < STRETCH; k++)
                over |= squares[from + k] >= threshold;
            if (over)
                break;
        }
        if (squares[from] >= threshold)
            return from;
    }
    return length;
}

double rv_greatest_shear(const double strain[6]) {
    const double mean = (strain[0] + strain[1] + strain[2]) / 3;
    const double x = strain[0] - mean, y = strain[1] - mean, z = strain[2] - mean;
    const double xy = strain[3] / 2, yz = strain[4] / 2, xz = strain[5] / 2;
    const double j2 = (x * x + y * y + z * z) / 2 + xy * xy + yz * yz + xz * xz;
    const double j3 = x * y * z + 2 * xy * yz * xz - x * yz * yz - y * xz * xz - z * xy * xy;
    const double root = sqrt(j2);
    if (j3 == 0)
        return 2 * root;
    // By Lode's angle.
    return 2 * root * cos(asin(fmin(fabs(1.5 * sqrt(3) * j3 / (j2 * root)), 1)) / 3);
}

static double size_at(const rv_peak_finder *finder, const float *const *strains, int sample) {
    const int i = (sample + finder->length) % finder->length;
    if (!strains)
        return sqrt((double)finder->squares[i]);
    double strain[6];
    for (int k = 0; k < 6; k++)
        strain[k] = strains[k][i];
    return rv_greatest_shear(strain);
}

// Looks at each sample that may be next to the peak, and lays a parabola through it.
static double find_peak(const rv_peak_finder *finder, const float *const *strains, float most) {
    const float threshold = (strains ? 0.7F : 0.9F) * most;
    double peak = isnan(finder->squares[0]) ? NAN : 0;
    for (int i = -1; most > 0 && (i = next_over(finder->squares, i + 1, finder->length,
                                                threshold)) < finder->length;) {
        if ((double)finder->squares[i] < 0.9 * peak * peak)
            continue;
        const double here = size_at(finder, strains, i);
        const double before = size_at(finder, strains, i - 1);
        const double after = size_at(finder, strains, i + 1);
        const double bend = 2 * here - before - after;
        if (here >= before && here >= after)
            peak = fmax(peak,
                        here + (bend > 0 ? (after - before) * (after - before) / (8 * bend) : 0));
    }
    return peak;
}

double rv_peak_length(rv_peak_finder *finder, const float complex *const components[3]) {
    const float *series[3];
    for (int k = 0; k < 3; k++)
        series[k] = invert(finder, k, components[k]);
    const float *const none[3] = {finder->zeros, finder->zeros, finder->zeros};
    return find_peak(finder, NULL, add_squares(finder->length, series, none, finder->squares));
}

double rv_peak_shear(rv_peak_finder *finder, const float complex *const strains[6]) {
    const float *series[6];
    for (int k = 0; k < 6; k++)
        series[k] = invert(finder, k, strains[k]);
    return find_peak(finder, series,
                     add_squares(finder->length, series + 3, series, finder->squares));
}
