// Iwan's soil and measured soil, as the tuned kernel keeps them.
#include "common/materials/tensor.h"
#include "solver/blocks/yielding/swept.h"

// Soils with nearly as many springs share batches. The spare springs have no stiffness.
enum { SPRINGS_AT_A_TIME = 5 };
static const double NEVER_REACHED = 1e6;

static const rv_iwan *springs_of(const rv_constitutive *law) {
    return rv_measured_of(law) ? &rv_measured_of(law)->iwan : rv_iwan_of(law);
}

static bool describe(const rv_constitutive *law, int components, rv_flow_shape *shape) {
    const int n = rv_part_count(components) - 1;
    const bool fades = rv_measured_of(law);
    if (!springs_of(law))
        return false;
    const int most = fades ? RV_MEASURED_SPRINGS : springs_of(law)->count;
    const int count = (most + SPRINGS_AT_A_TIME - 1) / SPRINGS_AT_A_TIME * SPRINGS_AT_A_TIME;
    *shape = (rv_flow_shape){fades ? RV_FLOW_FADING_SPRINGS : RV_FLOW_SPRINGS, count,
                             RV_SPRINGS_DEVIATOR + n + (fades ? RV_FADING_RELIEF + n : 0),
                             fades ? 3 * count + 1 : 2 * count, 0};
    return true;
}

static void strain_to_parts(const rv_flow_point *point, const double deviator[6], double *parts) {
    rv_deviator_to_parts(point->components, deviator, parts);
    for (int i = 0; i < rv_part_count(point->components) - 1; i++)
        parts[i] /= springs_of(point->law)->scale;
}

static void pack_mixture(const rv_flow_point *point, const rv_measured *soil, const double *state) {
    const rv_iwan *iwan = &soil->iwan;
    const int n = rv_part_count(point->components) - 1;
    const rv_mixture shares = rv_measured_mix(soil, state[RV_MEASURED_WIDEST]);
    double *mixture = point->own + RV_SPRINGS_DEVIATOR + n;
    double *fading = point->constants + 2 * point->shape.spring_count;
    mixture[RV_FADING_SCALE] = iwan->scale;
    mixture[RV_FADING_INVERSE_SCALE] = 1 / iwan->scale;
    mixture[RV_FADING_WIDEST] =
        fmax(state[RV_MEASURED_WIDEST] / iwan->scale, iwan->springs[0].reach);
    mixture[RV_FADING_SHARE] = shares.springs;
    mixture[RV_FADING_LOSS] = 1 - shares.springs - shares.secant;
    for (int k = 0; k < iwan->count; k++) {
        fading[k] = iwan->springs[k].fading;
        for (int i = 0; i < n; i++)
            mixture[RV_FADING_RELIEF + i] += iwan->springs[k].share * point->springs[k * n + i];
    }
    fading[point->shape.spring_count] = soil->first_share;
}

static void pack(const rv_flow_point *point, const double strain[6], const double *record) {
    const rv_measured *measured = rv_measured_of(point->law);
    const rv_iwan *iwan = springs_of(point->law);
    const double *state = record + RV_RECORD_STATE;
    const int n = rv_part_count(point->components) - 1;
    double deviator[6];
    rv_tensor_split(strain, deviator);
    for (int i = 0; measured && i < 6; i++)
        deviator[i] -= state[RV_MEASURED_ORIGIN + i];
    strain_to_parts(point, deviator, point->own + RV_SPRINGS_DEVIATOR);
    for (int k = 0; k < point->shape.spring_count; k++) {
        point->constants[2 * k] = k < iwan->count ? iwan->springs[k].reach / 2 : NEVER_REACHED;
        point->constants[2 * k + 1] = k < iwan->count ? iwan->springs[k].share : 0;
    }
    for (int k = 0; k < (int)state[RV_IWAN_YIELDED]; k++)
        strain_to_parts(point, state + RV_IWAN_PLASTIC + 6 * k, point->springs + k * n);
    if (measured)
        pack_mixture(point, measured, state);
}

static void unpack(const rv_flow_point *point, const double strain[6], double *record) {
    (void)strain;
    const rv_iwan *iwan = springs_of(point->law);
    const int n = rv_part_count(point->components) - 1;
    double *state = record + RV_RECORD_STATE;
    for (int k = 0; k < iwan->count; k++) {
        double *plastic = state + RV_IWAN_PLASTIC + 6 * k;
        rv_parts_to_deviator(point->components, point->springs + k * n, plastic);
        RV_FOR (i, 6)
            plastic[i] *= iwan->scale;
        if (rv_tensor_dot(plastic, plastic) > 0)
            state[RV_IWAN_YIELDED] = k + 1;
    }
    if (rv_measured_of(point->law))
        state[RV_MEASURED_WIDEST] =
            iwan->scale * point->own[RV_SPRINGS_DEVIATOR + n + RV_FADING_WIDEST];
}

const rv_flow_family rv_spring_family = {describe, pack, unpack};
