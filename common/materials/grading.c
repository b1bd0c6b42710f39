#include "common/materials/grading.h"

#include <math.h>

const char *const rv_given_names[RV_GIVEN_COUNT] = {"vp", "vs", "E", "nu",  "lambda",
                                                    "mu", "K",  "G", "rho", "the damping ratio"};

static bool has(const rv_grading *grading, rv_given which) {
    return grading->given[which].value.given;
}

bool rv_grading_is_paired(const rv_grading *grading) {
    static const rv_given pairs[][2] = {{RV_GIVEN_VP, RV_GIVEN_VS},
                                        {RV_GIVEN_YOUNG, RV_GIVEN_POISSON},
                                        {RV_GIVEN_VS, RV_GIVEN_POISSON},
                                        {RV_GIVEN_LAMBDA, RV_GIVEN_MU},
                                        {RV_GIVEN_BULK, RV_GIVEN_SHEAR}};
    int count = 0;
    for (rv_given which = 0; which < RV_GIVEN_RHO; which++)
        count += has(grading, which);
    bool paired = false;
    for (int i = 0; i < RV_LENGTH(pairs); i++)
        paired = paired || (has(grading, pairs[i][0]) && has(grading, pairs[i][1]));
    return paired && count == 2;
}

const char *rv_given_need(rv_given which, double value) {
    if (which == RV_GIVEN_POISSON)
        return value > -1 && value < 0.5 ? NULL : "above -1 and below 0.5";
    if (which == RV_GIVEN_DAMPING)
        return value >= 0 && value < 0.5 ? NULL : "from 0 to below 50 %";
    if (!isfinite(value))
        return "a finite number";
    return which == RV_GIVEN_LAMBDA || value > 0 ? NULL : "positive";
}

static void find_lame_constants(const rv_grading *grading, const double given[RV_GIVEN_COUNT],
                                rv_material *material) {
    const double nu = given[RV_GIVEN_POISSON];
    const double rho = material->rho = given[RV_GIVEN_RHO];
    // Those that are not given are 0.
    const double mu = material->mu = rho * given[RV_GIVEN_VS] * given[RV_GIVEN_VS] +
                                     given[RV_GIVEN_YOUNG] / (2 * (1 + nu)) + given[RV_GIVEN_MU] +
                                     given[RV_GIVEN_SHEAR];
    if (has(grading, RV_GIVEN_VP))
        material->lambda = rho * given[RV_GIVEN_VP] * given[RV_GIVEN_VP] - 2 * mu;
    else if (has(grading, RV_GIVEN_POISSON))
        material->lambda = 2 * mu * nu / (1 - 2 * nu);
    else if (has(grading, RV_GIVEN_BULK))
        material->lambda = given[RV_GIVEN_BULK] - 2 * mu / 3;
    else
        material->lambda = given[RV_GIVEN_LAMBDA];
}

const char *rv_grading_apply(rv_pool *pool, const rv_grading *grading, const rv_place *place,
                             rv_material *material) {
    double given[RV_GIVEN_COUNT];
    for (rv_given which = 0; which < RV_GIVEN_COUNT; which++) {
        given[which] = rv_property_at(&grading->given[which], place);
        const char *need = has(grading, which) ? rv_given_need(which, given[which]) : NULL;
        if (need)
            return pool ? rv_format(pool, "%s is %.6g, and must be %s", rv_given_names[which],
                                    given[which] + 0.0, need)
                        : "";
    }
    find_lame_constants(grading, given, material);
    material->hysteretic = given[RV_GIVEN_DAMPING];
    const double density = material->rho > 0 ? material->rho : 1;
    if (!isnormal(material->mu / density) || !isfinite(material->lambda / density))
        return "its constants are out of range; check their exponents";
    if (3 * material->lambda + 2 * material->mu <= 0)
        return has(grading, RV_GIVEN_VP)
                   ? "impossible material, with no positive bulk modulus; vp must be above 1.155 "
                     "times vs (are they swapped?)"
                   : "impossible material, with no positive bulk modulus; lambda must be above "
                     "-2/3 of mu";
    if (grading->plane_stress)
        material->lambda *= 2 * material->mu / (material->lambda + 2 * material->mu);
    return NULL;
}

void rv_material_scale(rv_material *material, double bulk, double shear) {
    rv_relaxation *relaxation = &material->relaxation;
    rv_scale_moduli(bulk, shear, &material->lambda, &material->mu);
    rv_scale_moduli(bulk, shear, &relaxation->relaxed_lambda, &relaxation->relaxed_mu);
    for (int m = 0; m < relaxation->count; m++)
        rv_scale_moduli(bulk, shear, &relaxation->lambda[m], &relaxation->mu[m]);
}

rv_material rv_material_in(const rv_material *material, const rv_place *place) {
    const rv_grading *grading = material->grading;
    rv_material local = *material;
    if (!grading)
        return local;
    local.grading = NULL;
    rv_material found = local;
    if (rv_grading_is_paired(grading) && rv_grading_apply(NULL, grading, place, &found))
        found.lambda = found.mu = NAN; // the mesher refuses such a place
    const double factor = grading->speeds.value.given ? rv_property_at(&grading->speeds, place) : 1;
    // Poisson's ratio stays, unless vp was measured: in wet soil that is the water's.
    rv_material_scale(&local,
                      (material->measured_vp ? 1 : factor * factor) * rv_bulk_modulus(&found) /
                          rv_bulk_modulus(material),
                      factor * factor * found.mu / material->mu);
    local.rho = found.rho;
    local.hysteretic = found.hysteretic;
    return local;
}
