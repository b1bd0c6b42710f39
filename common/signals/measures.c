#include "common/signals/measures.h"

#include "common/base/vector.h"
#include "common/signals/fourier.h"
#include "common/signals/stencil.h"

#include <assert.h>
#include <complex.h>

void rv_meter_add(rv_meter *meter, double value) {
    double before = meter->last[0];
    double middle = meter->last[1];
    if (meter->count > 1 && fabs(middle) > 0.9 * meter->peak && fabs(middle) > fabs(before) &&
        fabs(middle) >= fabs(value)) {
        // The vertex of the parabola through the three.
        double slope = (value - before) / 2;
        double vertex = middle - slope * slope / (2 * (value - 2 * middle + before));
        meter->peak = rv_larger(meter->peak, fabs(vertex));
    }
    meter->peak = rv_larger(meter->peak, fabs(value));
    meter->first = meter->count++ ? meter->first : value;
    meter->squares += value * value;
    meter->last[0] = middle;
    meter->last[1] = value;
}

double rv_meter_arias(const rv_meter *meter, double step) {
    double ends = (meter->first * meter->first + meter->last[1] * meter->last[1]) / 2;
    return RV_PI / (2 * RV_GRAVITY) * (meter->squares - ends) * step;
}

double rv_peak(const double *values, int64_t count) {
    rv_meter meter = {0};
    for (int64_t i = 0; i < count; i++)
        rv_meter_add(&meter, values[i]);
    return meter.peak;
}

void rv_fourier_amplitudes(const double *values, int64_t count, double step, bool from_rest,
                           int length, double *amplitudes) {
    assert(length >= count);
    rv_pool *pool = rv_pool_create();
    double *faded = RV_NEW(pool, double, count);
    int64_t tail = rv_tail_length(count);
    double velocity = 0; // over the step
    double before = 1;
    for (int64_t i = 0; i < count; i++) {
        int64_t left = count - 1 - i;
        double share = left < tail ? rv_smooth_step((double)left / (double)tail) : 1;
        faded[i] = share * values[i] + (from_rest ? (share - before) * velocity : 0);
        before = share;
        velocity += values[i];
    }
    const double complex *terms = rv_fourier_forward(pool, faded, (int)count, 0, length);
    for (int k = 0; k <= length / 2; k++)
        amplitudes[k] = sqrt(creal(terms[k] * conj(terms[k]))) * length * step;
    rv_pool_destroy(pool);
}
