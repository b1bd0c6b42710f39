// Stiffening scales both moduli alike, so it changes the trial stress and not the return. The scale
// depends on the compression at the end of the step, which is then the one unknown.
#include "common/materials/mohr_coulomb.h"

#include "common/materials/principal.h"
#include "common/materials/tensor.h"

#include <string.h>

enum { MOST_ITERATIONS = 100 };

// The state has the last step's strain, as the solver gives it, and its stress as a Mandel vector.
// Only soil that stiffens keeps its compression.
enum { STRAIN = RV_STATE_OWN, STRESS = STRAIN + 6, COMPRESSION = STRESS + 6 };

typedef struct {
    const double *before;
    double loading[6]; // the elastic change of stress, with the moduli of the floor
    double compression;

    // All that follows depends on the compression.
    rv_elastic_response elastic;
    double trial[6], stress[6];
    bool yields;
    rv_principal axes; // of the trial stress, if it yields
    rv_pyramid_return back;
} step;

static double pressure_of(const double stress[6]) {
    return -(stress[0] + stress[1] + stress[2]) / 3;
}

static void add_tensor(double factor, const double tensor[6], double sum[6]) {
    RV_FOR (k, 6)
        sum[k] += factor * tensor[k];
}

static double deviator_norm(const double stress[6]) {
    double deviator[6];
    RV_FOR (k, 6)
        deviator[k] = stress[k] + (k < 3 ? pressure_of(stress) : 0);
    return sqrt(rv_tensor_dot(deviator, deviator));
}

// With the moduli of the floor. Returns the loss of volume.
static double apply_hooke(const rv_elasticity *elasticity, const double strain[6],
                          double stress[6]) {
    const double squeeze = rv_tensor_split(strain, stress);
    RV_FOR (k, 6)
        stress[k] = 2 * elasticity->shear * stress[k] - (k < 3 ? elasticity->bulk * squeeze : 0);
    return squeeze;
}

static void find_stress(const rv_mohr_coulomb *soil, step *now) {
    const rv_elasticity *elasticity = &soil->elasticity;
    const rv_pyramid *pyramid = &soil->pyramid;
    now->elastic =
        elasticity->exponent > 0
            ? rv_elasticity_stiffened(elasticity, now->compression, now->before[COMPRESSION],
                                      pressure_of(now->before + STRESS))
            : (rv_elastic_response){.shear = elasticity->shear};
    const double scale = now->elastic.shear / elasticity->shear;
    RV_FOR (k, 6)
        now->stress[k] = now->trial[k] = now->before[STRESS + k] + scale * now->loading[k];
    // Inside the inscribed cone, no principal stresses are needed.
    const double reach = soil->widest * deviator_norm(now->trial);
    now->yields = reach > pyramid->strength + 2 * pyramid->friction * pressure_of(now->trial);
    if (!now->yields)
        return;
    now->axes = rv_principal_of(now->trial);
    // A point that the last step left on the surface starts the next one elastic.
    now->yields = rv_pyramid_excess(pyramid, now->axes.values) > 1e-11 * reach;
    if (!now->yields)
        return;
    now->back = rv_return_to_pyramid(pyramid, soil->lame, now->axes.values);
    RV_FOR (k, 6)
        now->stress[k] = k < 3 ? now->back.stress[1] : 0;
    for (int i = 0; i < 3; i += 2) {
        double unit[6];
        rv_principal_unit(&now->axes, i, i, unit);
        add_tensor(now->back.stress[i] - now->back.stress[1], unit, now->stress);
    }
}

// How the stress follows a small change of the trial stress, whose shears turn the axes.
static void follow(const step *now, const double change[6], double result[6]) {
    RV_FOR (k, 6)
        result[k] = now->yields ? 0 : change[k];
    if (!now->yields)
        return;
    double stretches[3][6], along[3];
    RV_FOR (i, 3) {
        rv_principal_unit(&now->axes, i, i, stretches[i]);
        along[i] = rv_tensor_dot(stretches[i], change);
    }
    RV_FOR (i, 3) {
        const double *slopes = now->back.slopes[i];
        add_tensor(slopes[0] * along[0] + slopes[1] * along[1] + slopes[2] * along[2], stretches[i],
                   result);
        const int j = (i + 1) % 3;
        const double gap = now->axes.values[i] - now->axes.values[j];
        const double kept = gap != 0 ? (now->back.stress[i] - now->back.stress[j]) / gap : 0;
        double shear[6];
        rv_principal_unit(&now->axes, i, j, shear);
        add_tensor(fmin(fmax(kept, 0), 1) * rv_tensor_dot(shear, change), shear, result);
    }
}

// Finds how the stress changes with the compression, and returns the slope of the mismatch: the
// pressure that elasticity gives, less that of the return.
static double follow_compression(const rv_mohr_coulomb *soil, const step *now, double change[6]) {
    follow(now, now->loading, change);
    RV_FOR (k, 6)
        change[k] *= now->elastic.shear_slope / soil->elasticity.shear;
    return now->elastic.bulk - pressure_of(change);
}

// Newton's method, kept inside a bracket. Flow can only add to the trial compression.
static bool find_compression(const rv_mohr_coulomb *soil, step *now) {
    const double start = now->compression;
    double low = start, high = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        const double mismatch = now->elastic.pressure - pressure_of(now->stress);
        if (fabs(mismatch) <= 1e-13 * sqrt(rv_tensor_dot(now->trial, now->trial)))
            return true;
        *(mismatch < 0 ? &low : &high) = now->compression;
        double next = now->compression - mismatch / follow_compression(soil, now, (double[6]){0});
        if (!(next > low && next < high))
            next = isinf(high) ? 2 * low - start - mismatch / now->elastic.bulk : (low + high) / 2;
        if (next <= low || next >= high)
            return isfinite(mismatch); // the bracket is as tight as rounding lets it be
        now->compression = next;
        find_stress(soil, now);
    }
    return false;
}

static void find_tangent(const rv_mohr_coulomb *soil, const step *now, double (*tangent)[6]) {
    double by_compression[6] = {0};
    const double slope =
        now->elastic.shear_slope != 0 ? follow_compression(soil, now, by_compression) : 1;
    for (int j = 0; j < 6; j++) {
        double unit[6] = {0}, loading[6], change[6], column[6];
        unit[j] = now->elastic.shear / soil->elasticity.shear;
        apply_hooke(&soil->elasticity, unit, loading);
        follow(now, loading, change);
        add_tensor(pressure_of(change) / slope, by_compression, change);
        rv_tensor_join(change, 0, column);
        RV_FOR (i, 6)
            tangent[i][j] = column[i];
    }
}

// How far the centre of Mohr's circle has moved towards tension in this step.
static double centre_shift(const step *now) {
    double shift = 0;
    for (int i = 0; i < 3; i += 2) {
        double unit[6];
        rv_principal_unit(&now->axes, i, i, unit);
        shift += now->back.stress[i] - rv_tensor_dot(unit, now->before + STRESS);
    }
    return shift / 2;
}

// Friction works under the stress of the middle of the step.
static void add_flow(const rv_mohr_coulomb *soil, const step *now, double *after) {
    const double twice_shear = 2 * now->elastic.shear;
    double relief[6];
    RV_FOR (k, 6)
        relief[k] = now->trial[k] - now->stress[k];
    const double pressure = pressure_of(now->stress);
    const double volumetric = 9 * soil->lame / (1 + 3 * soil->lame) * pressure_of(relief);
    const double friction = (soil->pyramid.friction - soil->pyramid.dilation) * now->back.slip;
    const double work =
        rv_tensor_dot(now->stress, relief) - pressure * volumetric + friction * centre_shift(now);
    after[RV_STATE_PLASTIC_STRAIN] += sqrt(2.0 / 3) * deviator_norm(relief) / twice_shear;
    after[RV_STATE_DISSIPATED] += fmax(work, 0) / twice_shear;
}

static bool update(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]) {
    const rv_mohr_coulomb *soil = parameters;
    const bool stiffens = soil->elasticity.exponent > 0;
    double increment[6];
    RV_FOR (k, 6)
        increment[k] = strain[k] - before[STRAIN + k];
    step now;
    now.before = before;
    now.compression = apply_hooke(&soil->elasticity, increment, now.loading) +
                      (stiffens ? before[COMPRESSION] : 0);
    find_stress(soil, &now);
    if ((stiffens && now.yields && !find_compression(soil, &now)) ||
        !isfinite(rv_tensor_dot(now.trial, now.trial)))
        return false;
    memcpy(after, before, RV_STATE_OWN * sizeof *after);
    memcpy(after + STRAIN, strain, sizeof increment);
    memcpy(after + STRESS, now.stress, sizeof now.stress);
    if (stiffens)
        after[COMPRESSION] = now.compression;
    if (now.yields)
        add_flow(soil, &now, after);
    if (tangent)
        find_tangent(soil, &now, tangent);
    rv_tensor_join(now.stress, 0, stress);
    return true;
}

static double stiffening(const void *parameters, const double stress[6]) {
    const rv_mohr_coulomb *soil = parameters;
    return rv_elasticity_factor(&soil->elasticity, pressure_of(stress));
}

const rv_constitutive *rv_mohr_coulomb_create(rv_pool *pool, const rv_elasticity *elasticity,
                                              const rv_pyramid *pyramid) {
    const bool stiffens = elasticity->exponent > 0;
    const rv_mohr_coulomb soil = {*elasticity, *pyramid,
                                  elasticity->bulk / (2 * elasticity->shear) - 1.0 / 3,
                                  sqrt(2 + 2 * pyramid->friction * pyramid->friction / 3)};
    const rv_constitutive law = {.parameters = RV_COPY(pool, &soil, 1),
                                 .state_size = COMPRESSION + stiffens,
                                 .symmetric = pyramid->dilation == pyramid->friction && !stiffens,
                                 .cost = 2 + 2 * stiffens,
                                 .update = update,
                                 .stiffening = stiffens ? stiffening : NULL};
    return RV_COPY(pool, &law, 1);
}

const rv_mohr_coulomb *rv_mohr_coulomb_of(const rv_constitutive *law) {
    return law->update == update ? law->parameters : NULL;
}

void rv_mohr_coulomb_impose(const rv_mohr_coulomb *soil, const double strain[6],
                            const double deviator[6], double pressure, double *state) {
    memcpy(state + STRAIN, strain, sizeof(double[6]));
    RV_FOR (k, 6)
        state[STRESS + k] = deviator[k] - (k < 3 ? pressure : 0);
    if (soil->elasticity.exponent > 0)
        state[COMPRESSION] = rv_elasticity_compression(&soil->elasticity, pressure);
}
