// The return to Mohr-Coulomb's pyramid in the tuned kernel. See common/materials/pyramid.h.
#ifndef RAVINE_SOLVER_KERNEL_FACETS_H
#define RAVINE_SOLVER_KERNEL_FACETS_H

#include "solver/kernel/plasticity.h"

enum { MOST_JACOBI_SWEEPS = 8 };

// A deviator on its way to its principal axes. shears[k] couples the axes k and k + 1, in a ring.
typedef struct {
    rv_lane values[3], shears[3], axes[3][3];
} turning_frame;

// Jacobi's rotation, which makes shears[k] 0.
RV_INLINE void turn_frame(int k, turning_frame *frame) {
    const int next = (k + 1) % 3, last = (k + 2) % 3;
    const rv_lane legs[2] = {(real)0.5 * (frame->values[next] - frame->values[k]),
                             frame->shears[k]};
    const rv_lane radius = norm(2, legs);
    const rv_lane slope = legs[1] / (legs[0] + choose(legs[0] < 0, -radius, radius));
    const rv_lane cosine = inverse_root(1 + slope * slope), sine = slope * cosine;
    frame->values[k] -= slope * legs[1];
    frame->values[next] += slope * legs[1];
    frame->shears[k] = (rv_lane){0};
    rv_lane *pairs[4][2] = {{&frame->shears[last], &frame->shears[next]}};
    RV_FOR (a, 3) {
        pairs[1 + a][0] = &frame->axes[k][a];
        pairs[1 + a][1] = &frame->axes[next][a];
    }
    RV_FOR (i, 4) {
        const rv_lane first = *pairs[i][0], second = *pairs[i][1];
        *pairs[i][0] = cosine * first - sine * second;
        *pairs[i][1] = sine * first + cosine * second;
    }
}

RV_INLINE turning_frame find_axes(int n, const rv_lane *parts, rv_lane noise) {
    const real half = (real)M_SQRT1_2;
    const rv_lane level = (real)sqrt(1.0 / 6) * parts[2];
    turning_frame frame = {
        {level + half * parts[0], level - half * parts[0], -2 * level}, {half * parts[1]}, {{{0}}}};
    RV_FOR (k, 3)
        frame.axes[k][k] = every_lane(1);
    if (n == 3) {
        turn_frame(0, &frame);
        return frame;
    }
    frame.shears[1] = half * parts[3];
    frame.shears[2] = half * parts[4];
    for (int sweep = 0; sweep < MOST_JACOBI_SWEEPS; sweep++) {
        turn_frame(0, &frame);
        turn_frame(1, &frame);
        turn_frame(2, &frame);
        if (!any_less(noise, magnitude(frame.shears[0]) + magnitude(frame.shears[1])))
            break;
    }
    return frame;
}

// The deviator's parts and the trace, of the tensor with these principal values.
RV_INLINE void from_axes(int n, const turning_frame *frame, const rv_lane values[3],
                         rv_lane *parts) {
    rv_lane normals[3] = {{0}}, shears[3] = {{0}};
    RV_FOR (i, 3) {
        RV_FOR (a, 3) {
            normals[a] += values[i] * frame->axes[i][a] * frame->axes[i][a];
            shears[a] += values[i] * frame->axes[i][a] * frame->axes[i][(a + 1) % 3];
        }
    }
    parts[0] = (real)M_SQRT1_2 * (normals[0] - normals[1]);
    parts[1] = (real)M_SQRT2 * shears[0];
    parts[2] = (real)sqrt(1.0 / 6) * (normals[0] + normals[1] - 2 * normals[2]);
    for (int i = 3; i < n; i++)
        parts[i] = (real)M_SQRT2 * shears[i - 2];
    parts[n] = values[0] + values[1] + values[2];
}

// What the return takes from principal stresses that fall in order, and lie `excess` outside.
RV_INLINE void relieve(const rv_lane *pyramid, const trial_stress *at, const rv_lane trial[3],
                       rv_lane excess, rv_lane relief[3]) {
    const rv_lane friction = pyramid[RV_PYRAMID_FRICTION], dilation = pyramid[RV_PYRAMID_DILATION];
    const rv_lane swelling = 2 * (at->bulk / at->twice_shear - (real)(1.0 / 3)) * dilation;
    const rv_lane on_face = excess / (2 * friction * swelling + 2 * (1 + friction * dilation));
    const rv_lane gaps[2] = {trial[0] - trial[1], trial[1] - trial[2]};
    const rv_lane to_upper = gaps[0] / (1 + dilation), to_lower = gaps[1] / (1 - dilation);
    const rv_lane half = every_lane(0.5), none = {0};
    const rv_lane upper = choose((on_face > to_upper) & (to_upper <= to_lower), half, none);
    const rv_lane lower = choose((on_face > to_lower) & (to_lower < to_upper), half, none);
    const rv_lane greatest[3] = {1 - upper, upper, none}, least[3] = {none, lower, 1 - lower};
    const rv_lane merging[3] = {upper * gaps[0], lower * gaps[1] - upper * gaps[0],
                                -lower * gaps[1]};
    rv_lane flow[3], stiffness = none;
    RV_FOR (i, 3) {
        flow[i] = (1 + dilation) * greatest[i] - (1 - dilation) * least[i] + swelling;
        stiffness += ((1 + friction) * greatest[i] - (1 - friction) * least[i]) * flow[i];
    }
    const rv_lane slip =
        (excess - (1 + friction) * merging[0] + (1 - friction) * merging[2]) / stiffness;
    RV_FOR (i, 3)
        relief[i] = merging[i] + slip * flow[i];
    const rv_mask at_apex = (friction > 0) & (trial[0] - relief[0] < trial[2] - relief[2]);
    RV_FOR (i, 3)
        relief[i] = choose(at_apex, trial[i] - pyramid[RV_PYRAMID_APEX], relief[i]);
}

RV_INLINE void return_to_pyramid(int n, const rv_lane *pyramid, trial_stress *at, flow_step *step) {
    const rv_lane friction = pyramid[RV_PYRAMID_FRICTION], size = norm(n, at->deviator);
    const rv_lane room = pyramid[RV_PYRAMID_STRENGTH] + 2 * friction * at->pressure;
    const rv_lane noise = ROUNDING * (size + magnitude(at->pressure));
    if (!any_less(room + noise, pyramid[RV_PYRAMID_WIDEST] * size))
        return; // inside the inscribed cone
    const turning_frame frame = find_axes(n, at->deviator, noise);
    const rv_lane *values = frame.values;
    const rv_lane high = greater(values[0], values[1]), low = lesser(values[0], values[1]);
    const rv_lane most = greater(high, values[2]), least = lesser(low, values[2]);
    const rv_lane excess = (1 + friction) * most - (1 - friction) * least - room;
    if (!any_less(noise, excess))
        return;
    const rv_lane trial[3] = {most - at->pressure,
                              greater(low, lesser(high, values[2])) - at->pressure,
                              least - at->pressure};
    rv_lane ordered[3], relief[3], parts[6];
    relieve(pyramid, at, trial, excess, ordered);
    RV_FOR (i, 3) {
        const rv_lane own = choose(values[i] == most, ordered[0],
                                   choose(values[i] == least, ordered[2], ordered[1]));
        relief[i] = choose(excess > noise, own, (rv_lane){0});
    }
    from_axes(n, &frame, relief, parts);
    at->pressure += (real)(1.0 / 3) * parts[n];
    at->plastic[n] = parts[n] / (3 * at->bulk);
    rv_lane work = -at->pressure * at->plastic[n];
    RV_FOR (i, n) {
        at->deviator[i] -= parts[i];
        at->plastic[i] = parts[i] / at->twice_shear;
        work += at->deviator[i] * at->plastic[i];
    }
    step->slip = (real)sqrt(2.0 / 3) * choose(excess > noise, norm(n, at->plastic), (rv_lane){0});
    step->heat = greater(work, (rv_lane){0});
}

RV_INLINE void flow_on_pyramid(int n, unsigned features, const rv_lane *constants,
                               const rv_lane *record, rv_lane *restrict own, flow_step *step) {
    trial_stress at = load_elastically(n, features, constants, record, own, step);
    return_to_pyramid(n, constants, &at, step);
    keep_stress(n, &at, own, step);
}

#endif
