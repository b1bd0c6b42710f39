// Points and vectors of the plane, as complex numbers.
#ifndef RAVINE_MESHER_REMESH_PLANE_H
#define RAVINE_MESHER_REMESH_PLANE_H

#include "common/base/vector.h"

#include <complex.h>

typedef double complex rv_xy;

static inline rv_xy rv_xy_of(const double x[3]) {
    return x[0] + x[1] * (rv_xy)I;
}

static inline double rv_xy_dot(rv_xy a, rv_xy b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double rv_xy_cross(rv_xy a, rv_xy b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static inline double rv_xy_square(rv_xy a) {
    return rv_xy_dot(a, a);
}

static inline double rv_xy_length(rv_xy a) {
    return sqrt(rv_xy_square(a));
}

// The corners go anticlockwise.
static inline double rv_xy_quad_area(const rv_xy x[4]) {
    return rv_xy_cross(x[2] - x[0], x[3] - x[1]) / 2;
}

// The point of the segment from a to b that is nearest to x.
static inline rv_xy rv_xy_nearest(rv_xy a, rv_xy b, rv_xy x) {
    const double share = rv_xy_dot(x - a, b - a) / rv_xy_square(b - a);
    return share <= 0 ? a : share >= 1 ? b : a + share * (b - a);
}

#endif
