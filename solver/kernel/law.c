#include "solver/kernel/law.h"

#include "common/materials/grading.h"
#include "common/pool.h"

#include <assert.h>

// The strain rate at this step from past strains alone: each term is weight * rate / dt times the
// lag of a mechanism. Their delays, 1/2 and 3/2 of a step, cancel, so it is of second order, and it
// never feeds energy in.
static const struct { double rate, weight; } viscous_terms[] = {{1, 1.5}, {0.5, -0.5}};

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

rv_law rv_law_of(const rv_material *material, rv_regime regime, rv_law_purpose purpose,
                 double step) {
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
    double sawtooth = 0;
    for (int m = 0; has_viscous_terms(material, regime) && m < RV_LENGTH(viscous_terms); m++) {
        double rate = viscous_terms[m].rate;
        double time = material->damping.stiffness * viscous_terms[m].weight * rate;
        add_mechanism(&law, rate, time / step * material->lambda, time / step * material->mu);
        sawtooth += time * 2 / (2 - rate);
    }
    if (purpose == RV_LAW_VISCOUS) {
        law.values[0] = sawtooth * material->lambda;
        law.values[1] = sawtooth * material->mu;
    }
    if (purpose == RV_LAW_SAWTOOTH) {
        law.values[0] += sawtooth * material->lambda / step;
        law.values[1] += sawtooth * material->mu / step;
    }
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
