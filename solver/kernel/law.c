#include "solver/kernel/law.h"

#include "common/materials/grading.h"
#include "common/pool.h"

#include <assert.h>

// The strain rate from past strains alone. Each term is the lag of a mechanism over its delay,
// which is a multiple of the shortest, and at least half a step. The delays cancel, so the sum is
// of second order in them, and it never feeds energy in.
static const struct { double delay, weight; } viscous_terms[] = {{1, 1.5}, {3, -0.5}};

// With this delay the damping ratio falls short by 3 (omega delay)^2 of itself.
static double longest_delay(const rv_material *material, double band) {
    const double omega = 2 * M_PI * band;
    const double ratio = material->damping.stiffness * omega / 2;
    return fmin(sqrt(RV_VISCOUS_ERROR / (3 * ratio)), 0.25) / omega;
}

static bool has_viscous_terms(const rv_material *material, rv_regime regime) {
    return regime == RV_REGIME_EXPLICIT && material->damping.stiffness > 0;
}

int rv_law_mechanisms(const rv_material *material, rv_regime regime) {
    return (regime == RV_REGIME_STATIC ? 0 : material->relaxation.count) +
           (has_viscous_terms(material, regime) ? RV_LENGTH(viscous_terms) : 0);
}

static void add_mechanism(rv_law *law, double rate, double lambda, double mu) {
    assert(law->mechanisms < RV_MAX_MECHANISMS);
    double *values = &law->values[2 + 3 * law->mechanisms++];
    values[0] = rate;
    values[1] = lambda;
    values[2] = mu;
}

static void add_viscosity(const rv_material *material, rv_law_purpose purpose, double step,
                          double band, rv_law *law) {
    const double delay = band > 0 ? longest_delay(material, band) : 0;
    const double stepped = fmax(delay, step / 2);
    double sawtooth = 0; // a sawtooth meets this share of the stiffness, over the delay
    for (int m = 0; m < RV_LENGTH(viscous_terms); m++) {
        const double time = material->damping.stiffness * viscous_terms[m].weight;
        const double rate = step / (viscous_terms[m].delay * stepped + step / 2);
        add_mechanism(law, rate, time * rate / step * material->lambda,
                      time * rate / step * material->mu);
        sawtooth += time / viscous_terms[m].delay;
    }
    const double share = purpose == RV_LAW_SAWTOOTH               ? sawtooth / stepped
                         : purpose == RV_LAW_FASTEST && band > 0  ? sawtooth / delay
                         : purpose == RV_LAW_VISCOUS && band <= 0 ? 2 * sawtooth
                                                                  : 0;
    law->values[0] += share * material->lambda;
    law->values[1] += share * material->mu;
}

rv_law rv_law_of(const rv_material *material, rv_regime regime, rv_law_purpose purpose,
                 double step) {
    return rv_banded_law_of(material, regime, purpose, step, 0);
}

rv_law rv_banded_law_of(const rv_material *material, rv_regime regime, rv_law_purpose purpose,
                        double step, double band) {
    const rv_relaxation *relaxation = &material->relaxation;
    const int count = regime == RV_REGIME_STATIC ? 0 : relaxation->count;
    const bool unrelaxed = purpose == RV_LAW_FASTEST || purpose == RV_LAW_SAWTOOTH;
    rv_law law = {regime,
                  0,
                  purpose == RV_LAW_STEPPING ? step : 0,
                  {count ? relaxation->relaxed_lambda : material->lambda,
                   count ? relaxation->relaxed_mu : material->mu}};
    for (int m = 0; m < count; m++) {
        // The trapezoidal rule, which keeps the unrelaxed modulus at the highest frequency.
        double rate = 2 * step / (step + 2 * relaxation->times[m]);
        add_mechanism(&law, rate, (1 - rate / 2) * relaxation->lambda[m],
                      (1 - rate / 2) * relaxation->mu[m]);
        law.values[0] += unrelaxed ? relaxation->lambda[m] : 0;
        law.values[1] += unrelaxed ? relaxation->mu[m] : 0;
    }
    if (purpose == RV_LAW_VISCOUS)
        law.values[0] = law.values[1] = 0;
    if (has_viscous_terms(material, regime))
        add_viscosity(material, purpose, step, band, &law);
    int mechanisms = law.mechanisms;
    for (law.mechanisms = purpose == RV_LAW_STEPPING ? mechanisms : 0; law.mechanisms < mechanisms;)
        add_mechanism(&law, purpose == RV_LAW_SETTLE, 0, 0);
    return law;
}

rv_law rv_law_scaled(rv_law law, double bulk, double shear) {
    for (int m = 0; m <= law.mechanisms; m++)
        rv_scale_moduli(bulk, shear, &law.values[3 * m], &law.values[3 * m + 1]);
    return law;
}

rv_law rv_relative_relaxation(const rv_material *material, double step) {
    rv_law law = rv_law_of(material, RV_REGIME_IMPLICIT, RV_LAW_STEPPING, step);
    for (int m = 0; m <= law.mechanisms; m++) {
        double *moduli = &law.values[3 * m];
        moduli[0] = (moduli[0] + 2 * moduli[1] / 3) / rv_bulk_modulus(material) - !m;
        moduli[1] = moduli[1] / material->mu - !m;
    }
    return law;
}
