#include "common/waves/harmonic.h"
#include "common/base/vector.h"

// Kjartansson (1979): the one causal modulus whose Q is the same at all frequencies, over that
// which gives the phase speed at the reference frequency.
static double complex constant_q(double q, double frequency_ratio) {
    const double angle = atan(1 / q);
    return pow(cos(angle / 2), 2) * pow(frequency_ratio, 2 * angle / RV_PI) * cexp(I * angle);
}

rv_harmonic_material rv_material_at(const rv_material *material, double omega) {
    const rv_relaxation *relaxation = &material->relaxation;
    double complex viscous = I * omega * material->damping.stiffness;
    rv_harmonic_material harmonic = {
        material->lambda * viscous +
            (relaxation->count ? relaxation->relaxed_lambda : material->lambda),
        material->mu * viscous + (relaxation->count ? relaxation->relaxed_mu : material->mu),
        material->rho * (1 - I * material->damping.mass / omega)};
    for (int m = 0; m < relaxation->count; m++) {
        double complex share = 1 - 1 / (1 + I * omega * relaxation->times[m]);
        harmonic.lambda += share * relaxation->lambda[m];
        harmonic.mu += share * relaxation->mu[m];
    }
    const rv_quality *quality = &material->quality;
    if (quality->s > 0 && !relaxation->count) {
        const double ratio = omega / (2 * RV_PI * quality->frequency);
        const double complex shear = material->mu * (constant_q(quality->s, ratio) - 1);
        harmonic.lambda +=
            (material->lambda + 2 * material->mu) * (constant_q(quality->p, ratio) - 1) - 2 * shear;
        harmonic.mu += shear;
    }
    harmonic.lambda *= rv_hysteretic_factor(material->hysteretic);
    harmonic.mu *= rv_hysteretic_factor(material->hysteretic);
    return harmonic;
}
