#include "solver/output/relaxing.h"

#include "common/materials/attenuation.h"

// The frequency domain has no mechanisms, so these are fitted over this ratio of frequencies.
static const double BAND = 60, FIT_TOLERANCE = 0.03;

rv_relaxing rv_relaxing_create(const rv_job *job, const rv_material *material) {
    rv_relaxing self = {.relaxed = {1, 1}};
    rv_relaxation fit = material->relaxation;
    rv_quality quality = material->quality;
    if (quality.s == 0 || material->nonlinear || !rv_stage_is_dynamic(job->stage))
        return self;
    if (!fit.count) {
        quality.band[0] = fmin(job->band.highest / BAND, quality.frequency);
        quality.band[1] = fmax(job->band.highest, quality.frequency);
        rv_relaxation_fit(&quality, FIT_TOLERANCE, material->lambda, material->mu, &fit);
    }
    const double share = 2.0 / job->space->dimension;
    const double mean_modulus = material->lambda + share * material->mu;
    self.count = fit.count;
    self.relaxed[RV_MEAN_PART] = (fit.relaxed_lambda + share * fit.relaxed_mu) / mean_modulus;
    self.relaxed[RV_SHEAR_PART] = fit.relaxed_mu / material->mu;
    for (int m = 0; m < fit.count; m++) {
        self.times[m] = fit.times[m];
        self.shares[m][RV_MEAN_PART] = (fit.lambda[m] + share * fit.mu[m]) / mean_modulus;
        self.shares[m][RV_SHEAR_PART] = fit.mu[m] / material->mu;
    }
    return self;
}

// Exact where the value changes evenly from one sample to the next.
rv_relaxing_step rv_relaxing_step_of(const rv_relaxing *self, double step) {
    rv_relaxing_step factors = {.first = step == 0};
    for (int m = 0; step > 0 && m < self->count; m++) {
        const double x = step / self->times[m];
        factors.kept[m] = exp(-x);
        factors.taken[m] = -expm1(-x) / x;
    }
    return factors;
}

double rv_relaxing_follow(const rv_relaxing *self, const rv_relaxing_step *step, int part,
                          double value, double *memory, int stride) {
    double *first = memory, *last = memory + stride;
    *first = step->first ? value : *first;
    double whole = *first + self->relaxed[part] * (value - *first);
    for (int m = 0; m < self->count; m++) {
        double *unrelaxed = memory + (2 + m) * stride;
        *unrelaxed = step->kept[m] * *unrelaxed + step->taken[m] * (value - *last);
        whole += self->shares[m][part] * *unrelaxed;
    }
    *last = value;
    return whole;
}

void rv_relaxing_add(rv_relaxing *self, double parts[RV_PART_COUNT][6], double step,
                     double sum[6]) {
    const rv_relaxing_step factors = rv_relaxing_step_of(self, step);
    for (int i = 0; i < RV_PART_COUNT * 6; i++)
        sum[i % 6] += rv_relaxing_follow(self, &factors, i / 6, parts[i / 6][i % 6],
                                         (double *)self->memory + i, RV_PART_COUNT * 6);
}
