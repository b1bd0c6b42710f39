// Iwan's springs in the tuned kernel; common/materials/iwan.c and measured.c are their reference.
//
// Only the springs that are near their limits are looked at. One that does not yield changes
// nothing, so the answer is the same to the last bit whichever others are looked at too.
#ifndef RAVINE_SOLVER_KERNEL_SPRINGS_H
#define RAVINE_SOLVER_KERNEL_SPRINGS_H

#include "solver/kernel/flow_step.h"
#include "solver/kernel/lookahead.h"

enum { STEPS_BETWEEN_REVIEWS = 48, STEPS_FORESEEN = 24 };

typedef struct {
    int count;
    const rv_lane *constants;
    rv_lane *restrict plastic;
    rv_spring_watch *watch;
    const rv_lane *ahead; // the next batch's springs at this point, which it fetches meanwhile
} spring_set;

// Watches the springs up to the last that could yield soon, at this `pace` of the strain.
// Returns the leeway of the others.
RV_INLINE rv_lane review_springs(int n, spring_set set, const rv_lane *deviator, rv_lane pace) {
    rv_lane leeway = every_lane(1e30);
    int k = set.count - 1;
    for (; k >= 0; k--) {
        rv_lane elastic[5];
        RV_FOR (i, n)
            elastic[i] = deviator[i] - set.plastic[k * n + i];
        const rv_lane slack = (real)1.998 * set.constants[2 * k] - norm(n, elastic);
        if (any_less(slack, STEPS_FORESEEN * pace))
            break;
        leeway = lesser(leeway, slack);
    }
    *set.watch = (rv_spring_watch){(uint8_t)(k + 1), STEPS_BETWEEN_REVIEWS};
    return leeway;
}

// Moves the springs by `change`. `relief` is the sum of each one's share of plastic strain, as it
// is stored, so that rounding cannot make the stress drift. Returns the heat, over twice the
// shear modulus.
RV_INLINE rv_lane stretch_springs(int n, spring_set set, rv_lane *restrict own,
                                  const rv_lane *change, rv_lane *deviator, rv_lane *relief) {
    rv_lane pace = {0};
    RV_FOR (i, n) {
        deviator[i] = own[RV_SPRINGS_DEVIATOR + i] + change[i];
        pace += magnitude(deviator[i] - own[RV_SPRINGS_DEVIATOR + i]);
        own[RV_SPRINGS_DEVIATOR + i] = deviator[i];
        relief[i] = (rv_lane){0};
    }
    rv_lane leeway = own[RV_SPRINGS_LEEWAY] - pace;
    if (!set.watch->countdown || any_less(leeway, (rv_lane){0}))
        leeway = review_springs(n, set, deviator, pace);
    own[RV_SPRINGS_LEEWAY] = leeway;
    set.watch->countdown = (uint8_t)(set.watch->countdown - (set.watch->watched > 0));
    rv_lane heat = {0};
    const int watched = set.watch->watched;
    for (int k = 0; k < watched; k++) {
        rv_lane *plastic = set.plastic + k * n;
        fetch_vectors(set.ahead + k * n, n);
        const rv_lane half_reach = set.constants[2 * k], share = set.constants[2 * k + 1];
        rv_lane elastic[5];
        RV_FOR (i, n)
            elastic[i] = deviator[i] - plastic[i];
        // 1 - reach / size, with the step of Newton's that `inverse_root` takes.
        const rv_lane square = squared_norm(n, elastic), inverse = rough_inverse_root(square);
        const rv_lane size = square * inverse, twice = 3 - size * inverse;
        const rv_lane lost = greater(1 - half_reach * inverse * twice, (rv_lane){0});
        RV_FOR (i, n) {
            const rv_lane after = plastic[i] + lost * elastic[i];
            relief[i] += share * (after - plastic[i]);
            plastic[i] = after;
        }
        heat += share * half_reach * lost * (RV_REAL_BYTES == 4 ? size : size * twice);
    }
    return RV_REAL_BYTES == 4 ? 2 * heat : heat;
}

RV_INLINE void flow_springs(int n, spring_set set, const rv_lane *record, rv_lane *restrict own,
                            flow_step *step) {
    rv_lane deviator[5], relief[5];
    step->heat =
        record[RV_POINT_TWICE_SHEAR] * stretch_springs(n, set, own, step->parts, deviator, relief);
    RV_FOR (i, n)
        step->parts[i] -= relief[i];
    step->slip = (real)sqrt(2.0 / 3) * norm(n, relief);
}

// A wider strain than any before changes the mixture of springs and secant. That adds to `taken`.
RV_INLINE void fade_springs(int n, spring_set set, rv_lane *restrict mixture,
                            const rv_lane *deviator, rv_lane *taken) {
    const rv_lane size = norm(n, deviator);
    if (!any_less(mixture[RV_FADING_WIDEST], size))
        return;
    const rv_mask widens = size > mixture[RV_FADING_WIDEST];
    const rv_lane *fading = set.constants + 2 * set.count;
    const rv_lane widest = greater(size, 2 * set.constants[0]);
    rv_lane share = fading[set.count], stress = {0};
    for (int k = 0; k < set.count; k++) {
        const rv_lane stretch = lesser(widest, 2 * set.constants[2 * k]);
        share += fading[k] * stretch;
        stress += set.constants[2 * k + 1] * stretch;
    }
    share = choose(widens, share, mixture[RV_FADING_SHARE]);
    const rv_lane loss =
        choose(widens, (1 - share) * (1 - stress / widest), mixture[RV_FADING_LOSS]);
    RV_FOR (i, n)
        taken[i] += (share - mixture[RV_FADING_SHARE]) * mixture[RV_FADING_RELIEF + i] +
                    (loss - mixture[RV_FADING_LOSS]) * deviator[i];
    mixture[RV_FADING_WIDEST] = greater(size, mixture[RV_FADING_WIDEST]);
    mixture[RV_FADING_SHARE] = share;
    mixture[RV_FADING_LOSS] = loss;
}

// The elastic strain is the deviator less  F relief + loss deviator.
RV_INLINE void flow_fading_springs(int n, spring_set set, const rv_lane *record,
                                   rv_lane *restrict own, flow_step *step) {
    rv_lane *mixture = own + RV_SPRINGS_DEVIATOR + n;
    rv_lane change[5], deviator[5], relief[5], taken[5];
    RV_FOR (i, n)
        change[i] = mixture[RV_FADING_INVERSE_SCALE] * step->parts[i];
    const rv_lane heat = stretch_springs(n, set, own, change, deviator, relief);
    RV_FOR (i, n) {
        mixture[RV_FADING_RELIEF + i] += relief[i];
        taken[i] = mixture[RV_FADING_SHARE] * relief[i] + mixture[RV_FADING_LOSS] * change[i];
    }
    fade_springs(n, set, mixture, deviator, taken);
    const rv_lane scale = mixture[RV_FADING_SCALE], counted = mixture[RV_FADING_SHARE] * scale;
    RV_FOR (i, n)
        step->parts[i] -= scale * taken[i];
    step->slip = (real)sqrt(2.0 / 3) * counted * norm(n, relief);
    step->heat = record[RV_POINT_TWICE_SHEAR] * counted * scale * heat;
}

#endif
