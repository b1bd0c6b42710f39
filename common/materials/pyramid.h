// Mohr-Coulomb's pyramid, in principal stresses s[0] >= s[1] >= s[2] with tension positive:
//     (1 + friction) s[0] - (1 - friction) s[2] <= strength.
// Flow is normal to the same surface with `dilation` for `friction`.
#ifndef RAVINE_COMMON_MATERIALS_PYRAMID_H
#define RAVINE_COMMON_MATERIALS_PYRAMID_H

#include "common/unroll.h"

#include <stdbool.h>

typedef struct {
    double friction, dilation; // the sines of the angles
    double strength;           // twice the cohesion, times the cosine of the friction angle
} rv_pyramid;

typedef struct {
    double stress[3];
    double slip;         // the plastic multiplier, times twice the shear modulus; 0 at the apex
    double slopes[3][3]; // d stress[i] / d trial[j]
} rv_pyramid_return;

RV_INLINE double rv_pyramid_excess(const rv_pyramid *pyramid, const double s[3]) {
    return (1 + pyramid->friction) * s[0] - (1 - pyramid->friction) * s[2] - pyramid->strength;
}

// The exact return of a trial stress that lies outside. Of the elasticity it needs only `lame`,
// which is lambda / (2 mu).
//
// On an edge two faces flow. The difference of their flows makes two stresses equal and does
// nothing else, so the return is that to one face, with those two stresses sharing its part.
RV_INLINE rv_pyramid_return rv_return_to_pyramid(const rv_pyramid *pyramid, double lame,
                                                 const double trial[3]) {
    const double friction = pyramid->friction, dilation = pyramid->dilation;
    const double swelling = 2 * lame * dilation;
    const double on_face = rv_pyramid_excess(pyramid, trial) /
                           (2 * friction * swelling + 2 * (1 + friction * dilation));
    // The slips at which the middle stress would meet each of the others.
    const double to_upper = (trial[0] - trial[1]) / (1 + dilation);
    const double to_lower = (trial[1] - trial[2]) / (1 - dilation);
    const double upper = on_face > to_upper && to_upper <= to_lower ? 0.5 : 0;
    const double lower = on_face > to_lower && to_lower < to_upper ? 0.5 : 0;
    const double merge[3][3] = {
        {1 - upper, upper, 0}, {upper, 1 - upper - lower, lower}, {0, lower, 1 - lower}};

    double normal[3], relief[3], merged[3], stiffness = 0;
    RV_FOR (i, 3) {
        normal[i] = (1 + friction) * merge[0][i] - (1 - friction) * merge[2][i];
        relief[i] = (1 + dilation) * merge[0][i] - (1 - dilation) * merge[2][i] + swelling;
        merged[i] = merge[i][0] * trial[0] + merge[i][1] * trial[1] + merge[i][2] * trial[2];
        stiffness += normal[i] * relief[i];
    }
    const double slip = rv_pyramid_excess(pyramid, merged) / stiffness;
    const bool at_apex = friction > 0 && merged[0] - merged[2] < slip * (relief[0] - relief[2]);
    rv_pyramid_return result = {.slip = at_apex ? 0 : slip};
    RV_FOR (i, 3) {
        result.stress[i] =
            at_apex ? pyramid->strength / (2 * friction) : merged[i] - slip * relief[i];
        RV_FOR (j, 3)
            result.slopes[i][j] = at_apex ? 0 : merge[i][j] - relief[i] * normal[j] / stiffness;
    }
    return result;
}

#endif
