#include "common/waves/harmonic.h"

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
    return harmonic;
}
