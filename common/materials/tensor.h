// Symmetric tensors as Mandel's vectors, whose shears are sqrt(2) times the tensor's, so that
// contraction is a plain dot product for stress and strain alike.
#ifndef RAVINE_COMMON_MATERIALS_TENSOR_H
#define RAVINE_COMMON_MATERIALS_TENSOR_H

#include "common/unroll.h"

#include <math.h>

// Unrolled at any optimisation level, so that a tensor can stay in registers.
#define RV_UNROLLED _Pragma("GCC unroll 6")

RV_INLINE double rv_tensor_dot(const double a[6], const double b[6]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

// Gives the deviator of a strain with engineering shears, and returns its loss of volume.
RV_INLINE double rv_tensor_split(const double strain[6], double deviator[6]) {
    double trace = strain[0] + strain[1] + strain[2];
    RV_UNROLLED
    RV_FOR (i, 3) {
        deviator[i] = strain[i] - trace * (1.0 / 3);
        deviator[3 + i] = M_SQRT1_2 * strain[3 + i];
    }
    return -trace;
}

// The stress, in the solver's notation, that has this deviator and pressure.
RV_INLINE void rv_tensor_join(const double deviator[6], double pressure, double stress[6]) {
    RV_UNROLLED
    RV_FOR (i, 3) {
        stress[i] = deviator[i] - pressure;
        stress[3 + i] = M_SQRT1_2 * deviator[3 + i];
    }
}

// Tangents are in the solver's notation.
static inline void rv_tangent_isotropic(double bulk, double shear, double (*tangent)[6]) {
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            tangent[i][j] = i < 3 && j < 3 ? bulk - 2 * shear / 3 : 0;
    for (int i = 0; i < 6; i++)
        tangent[i][i] += i < 3 ? 2 * shear : shear;
}

// Adds the term  d stress = factor * a (b : d strain).
static inline void rv_tangent_add(double factor, const double a[6], const double b[6],
                                  double (*tangent)[6]) {
    double row[6], column[6];
    rv_tensor_join(a, 0, row);
    rv_tensor_join(b, 0, column);
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            tangent[i][j] += factor * row[i] * column[j];
}

#endif
