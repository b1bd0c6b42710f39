// Small fixed-size algebra. Points always have three coordinates; z is 0 in 2D.
#ifndef RAVINE_COMMON_BASE_VECTOR_H
#define RAVINE_COMMON_BASE_VECTOR_H

#include <math.h>

#define RV_PI 3.14159265358979323846
#define RV_GRAVITY 9.80665
#define RV_MIN(a, b) ((a) < (b) ? (a) : (b))
#define RV_MAX(a, b) ((a) > (b) ? (a) : (b))
#define RV_COMPARE(a, b) (((a) > (b)) - ((a) < (b))) // -1, 0 or 1, for qsort

// NaN if either is. fmax and fmin drop a NaN, and RV_MAX and RV_MIN drop one that comes first, so
// an error or a peak taken with those can look good when it is not a number.
static inline double rv_larger(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

static inline double rv_smaller(double a, double b) {
    return a < b || isnan(a) ? a : b;
}

static inline int rv_compare_doubles(const void *left, const void *right) {
    return RV_COMPARE(*(const double *)left, *(const double *)right);
}

extern const double rv_unit_axes[3][3];

static inline double rv_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double rv_norm(const double a[3]) {
    return sqrt(rv_dot(a, a));
}

static inline double rv_distance(const double a[3], const double b[3]) {
    return rv_norm((double[3]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static inline void rv_cross(const double a[3], const double b[3], double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

// How far x moves along an axis, for a unit of one of a rigid body's six motions about `centre`.
static inline double rv_rigid_displacement(const double centre[3], const double x[3], int motion,
                                           int axis) {
    if (motion < 3)
        return motion == axis;
    double swing[3];
    rv_cross(rv_unit_axes[motion - 3],
             (double[3]){x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]}, swing);
    return swing[axis];
}

#endif
