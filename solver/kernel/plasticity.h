// The cone and the pyramid in the tuned kernel; common/materials/composed.c and mohr_coulomb.c are
// their reference. An explicit step is short, so here stiffening takes the pressure of the step's
// middle, and what is dissipated is right only to the second order.
#ifndef RAVINE_SOLVER_KERNEL_PLASTICITY_H
#define RAVINE_SOLVER_KERNEL_PLASTICITY_H

#include "solver/kernel/flow_step.h"

enum { MOST_RETURNS = 12 };

// A point yields only beyond rounding, or it would creep: its stress would not feel the return.
#define ROUNDING (real)(RV_REAL_BYTES == 4 ? 1e-6 : 1e-13)

// A step's trial stress, and then what is left of it.
typedef struct {
    rv_lane deviator[5], pressure;
    rv_lane pressure_before;
    rv_lane factor, twice_shear, bulk; // the moduli of this step
    rv_lane plastic[6];                // the parts of its plastic strain
} trial_stress;

RV_INLINE trial_stress load_elastically(int n, unsigned features, const rv_lane *constants,
                                        const rv_lane *record, rv_lane *restrict own,
                                        const flow_step *step) {
    trial_stress at = {.pressure_before = own[RV_PLASTIC_PRESSURE], .factor = every_lane(1)};
    if (features & RV_STIFFENS) {
        const rv_lane middle = at.pressure_before - (real)0.5 * own[RV_PLASTIC_FACTOR] *
                                                        record[RV_POINT_BULK] * step->parts[n];
        const rv_lane ratio =
            greater(middle * constants[RV_INVERSE_REFERENCE], constants[RV_FLOOR]);
        own[RV_PLASTIC_FACTOR] = at.factor = features & RV_ANY_EXPONENT
                                                 ? power(ratio, constants[RV_EXPONENT])
                                                 : ratio * inverse_root(ratio);
    }
    at.twice_shear = at.factor * record[RV_POINT_TWICE_SHEAR];
    at.bulk = at.factor * record[RV_POINT_BULK];
    at.pressure = at.pressure_before - at.bulk * step->parts[n];
    RV_FOR (i, n)
        at.deviator[i] = own[RV_PLASTIC_DEVIATOR + i] + at.twice_shear * step->parts[i];
    return at;
}

RV_INLINE void keep_stress(int n, const trial_stress *at, rv_lane *restrict own, flow_step *step) {
    own[RV_PLASTIC_PRESSURE] = at->pressure;
    RV_FOR (i, n)
        own[RV_PLASTIC_DEVIATOR + i] = at->deviator[i];
    RV_FOR (k, n + 1)
        step->parts[k] = at->factor * (step->parts[k] - at->plastic[k]);
    step->dilates = any_less((rv_lane){0}, at->plastic[n]);
}

// The return to the cone at some slip.
typedef struct {
    rv_lane strength, radius; // the radius is negative beyond the apex
    rv_lane lever, lost; // of the saturating back stress: its scale, and the share that is gone
    rv_lane relative[5], size, inverse_size;
} cone_return;

// `back` is the linear back stress and then the saturating one.
RV_INLINE cone_return try_slip(int n, unsigned features, const rv_lane *cone,
                               const trial_stress *at, const rv_lane *back, rv_lane hardened,
                               rv_lane slip) {
    cone_return now = {.strength =
                           cone[RV_CONE_STRENGTH] + cone[RV_CONE_ISOTROPIC] * (hardened + slip)};
    now.radius = now.strength + cone[RV_CONE_FRICTION] *
                                    (at->pressure + at->bulk * cone[RV_CONE_DILATANCY] * slip);
    RV_FOR (i, n)
        now.relative[i] = features & RV_MOVES ? at->deviator[i] - back[i] : at->deviator[i];
    if (features & RV_SATURATES) {
        now.lost = saturation(cone[RV_CONE_RECALL] * slip);
        now.lever =
            1 + cone[RV_CONE_TURNS] *
                    (greater(now.radius, (rv_lane){0}) * cone[RV_CONE_INVERSE_FRICTION] - 1);
        RV_FOR (i, n)
            now.relative[i] -= now.lever * (1 - now.lost) * back[n + i];
    }
    const rv_lane square = squared_norm(n, now.relative);
    now.inverse_size = inverse_root(square);
    now.size = square * now.inverse_size;
    return now;
}

// One of Newton's steps, to the cone or to its apex, whichever is nearer. It is exact unless the
// hardening saturates.
RV_INLINE rv_lane improve_slip(int n, unsigned features, const rv_lane *cone,
                               const trial_stress *at, const rv_lane *back, const cone_return *now,
                               rv_lane slip) {
    const rv_lane swelling = at->bulk * cone[RV_CONE_DILATANCY];
    rv_lane stiffness = (real)1.5 * at->twice_shear + cone[RV_CONE_KINEMATIC];
    rv_lane left = (real)sqrt(1.5) * now->size - stiffness * slip;
    rv_lane widening = cone[RV_CONE_ISOTROPIC] + cone[RV_CONE_FRICTION] * swelling;
    if (features & RV_SATURATES) {
        rv_lane along = {0};
        RV_FOR (i, n)
            along += now->relative[i] * back[n + i];
        along *= (real)sqrt(1.5) * now->inverse_size * (1 - now->lost);
        const rv_lane gained = cone[RV_CONE_LIMIT] * now->lost;
        left -= now->lever * gained;
        stiffness += now->lever * cone[RV_CONE_RECALL] * (cone[RV_CONE_LIMIT] - gained - along);
        widening += cone[RV_CONE_TURNS] * swelling * greater(along + gained, (rv_lane){0});
    }
    return slip + lesser((left - now->radius) / (stiffness + widening), left / stiffness);
}

// Returns the energy that the saturating back stress dissipates.
RV_INLINE rv_lane harden(int n, unsigned features, const rv_lane *cone, const trial_stress *at,
                         const cone_return *now, rv_lane slip, rv_lane *restrict back) {
    for (int i = 0; features & RV_MOVES && i < n; i++)
        back[i] += (real)(2.0 / 3) * cone[RV_CONE_KINEMATIC] * at->plastic[i];
    if (!(features & RV_SATURATES))
        return (rv_lane){0};
    const rv_lane limit = (real)sqrt(2.0 / 3) * cone[RV_CONE_LIMIT] * now->inverse_size;
    rv_lane middle[5];
    RV_FOR (i, n) {
        const rv_lane change = now->lost * (limit * now->relative[i] - back[n + i]);
        middle[i] = back[n + i] + (real)0.5 * change;
        back[n + i] += change;
    }
    return (real)1.5 * now->lever * squared_norm(n, middle) * slip / cone[RV_CONE_LIMIT];
}

RV_INLINE void return_to_cone(int n, unsigned features, const rv_lane *cone, rv_lane hardened,
                              rv_lane *restrict back, trial_stress *at, flow_step *step) {
    const rv_lane none = {0};
    cone_return now = try_slip(n, features, cone, at, back, hardened, none);
    const rv_lane size = (real)sqrt(1.5) * now.size;
    const rv_lane noise = ROUNDING * (size + magnitude(at->pressure));
    if (!any_less(now.radius + noise, size))
        return;
    const rv_mask yields = now.radius + noise < size;
    rv_lane slip = none;
    for (int k = 0; k < (features & RV_SATURATES ? MOST_RETURNS : 1); k++) {
        const rv_lane before = slip;
        slip = choose(yields, greater(improve_slip(n, features, cone, at, back, &now, slip), none),
                      none);
        now = try_slip(n, features, cone, at, back, hardened, slip);
        if (!any_less(noise, at->twice_shear * magnitude(slip - before)))
            break;
    }
    const rv_lane opening = choose(yields, greater(-now.radius, none), none) *
                            cone[RV_CONE_INVERSE_FRICTION] / at->bulk;
    at->plastic[n] = cone[RV_CONE_DILATANCY] * slip + opening;
    at->pressure += at->bulk * at->plastic[n];
    RV_FOR (i, n) {
        at->plastic[i] = (real)sqrt(1.5) * slip * now.inverse_size * now.relative[i];
        at->deviator[i] -= at->twice_shear * at->plastic[i];
    }
    const rv_lane strength = now.strength - (real)0.5 * cone[RV_CONE_ISOTROPIC] * slip;
    const rv_lane rubbing = (cone[RV_CONE_FRICTION] - cone[RV_CONE_DILATANCY]) * (real)0.5 *
                            (at->pressure_before + at->pressure);
    step->slip = slip;
    step->heat = (strength + rubbing) * slip + strength * cone[RV_CONE_INVERSE_FRICTION] * opening +
                 harden(n, features, cone, at, &now, slip, back);
}

RV_INLINE void flow_on_cone(int n, unsigned features, const rv_lane *constants,
                            const rv_lane *record, rv_lane *restrict own, flow_step *step) {
    trial_stress at = load_elastically(n, features, constants, record, own, step);
    return_to_cone(n, features, constants, record[RV_POINT_PLASTIC_STRAIN],
                   own + RV_PLASTIC_DEVIATOR + n, &at, step);
    keep_stress(n, &at, own, step);
}

#endif
