// The tuned kernel's derivatives in the reference cell, and their transposes.
// Gradients are [component][axis][point].
#ifndef RAVINE_SOLVER_KERNEL_DERIVATIVES_H
#define RAVINE_SOLVER_KERNEL_DERIVATIVES_H

#include "common/basis.h"
#include "solver/kernel/kernel.h"
#include "solver/kernel/lanes.h"

enum { MAX_HALF = RV_MAX_DEGREE / 2 + 1 };

// out = D in along one line of nodes. D[i][j] = -D[n-1-i][n-1-j], so working on sums and
// differences of mirrored nodes halves the products.
RV_INLINE void differentiate_line(int n, int stride, bool add, const real *restrict matrix,
                                  const rv_lane *restrict in, rv_lane *restrict out) {
    const int pairs = n / 2;
    const int half = (n + 1) / 2;
    rv_lane odd[MAX_HALF];
    rv_lane even[MAX_HALF];
    RV_FOR (j, half) {
        odd[j] = in[j * stride] - in[(n - 1 - j) * stride];
        even[j] = j < pairs ? in[j * stride] + in[(n - 1 - j) * stride] : in[j * stride];
    }
    RV_FOR (i, half) {
        rv_lane from_odd = matrix[i * half] * odd[0];
        rv_lane from_even = matrix[(half + i) * half] * even[0];
        RV_FOR (j, pairs - 1)
            from_odd += matrix[i * half + j + 1] * odd[j + 1];
        RV_FOR (j, half - 1)
            from_even += matrix[(half + i) * half + j + 1] * even[j + 1];
        rv_lane *low = &out[i * stride];
        rv_lane *high = &out[(n - 1 - i) * stride];
        if (i == pairs) {
            *low = add ? *low + from_odd : from_odd;
        } else {
            *low = add ? *low + (from_odd + from_even) : from_odd + from_even;
            *high = add ? *high + (from_odd - from_even) : from_odd - from_even;
        }
    }
}

RV_INLINE void differentiate_box(int n, int dimension, bool transposed, int components,
                                 const real *slopes, rv_lane *restrict nodal,
                                 rv_lane *restrict gradient) {
    const int half = (n + 1) / 2;
    const int count = dimension == 2 ? n * n : n * n * n;
    real matrix[2 * MAX_HALF * MAX_HALF];
#pragma GCC unroll 50
    for (int i = 0; i < 2 * half * half; i++)
        matrix[i] = slopes[transposed * 2 * half * half + i];
    for (int c = 0; c < components; c++, nodal += count) {
#pragma GCC unroll 3
        for (int a = 0; a < dimension; a++, gradient += count) {
            const int stride = a == 0 ? 1 : a == 1 ? n : n * n;
#pragma GCC unroll 1
            for (int block = 0; block < count; block += n * stride) {
#pragma GCC unroll 1
                for (int line = block; line < block + stride; line++) {
                    if (transposed)
                        differentiate_line(n, stride, a > 0, matrix, gradient + line, nodal + line);
                    else
                        differentiate_line(n, stride, false, matrix, nodal + line, gradient + line);
                }
            }
        }
    }
}

RV_INLINE void differentiate_simplex(int dimension, int components, const rv_pattern *pattern,
                                     const rv_lane *restrict nodal, rv_lane *restrict gradient) {
    const real *slopes = pattern->slopes.data;
    const int nodes = pattern->node_count;
    const int points = pattern->point_count;
    for (int q = 0; q < points; q++) {
        rv_lane sum[3][3] = {{{0}}};
        for (int n = 0; n < nodes; n++)
            RV_FOR (c, components)
                RV_FOR (a, dimension)
                    sum[c][a] += slopes[(q * nodes + n) * 3 + a] * nodal[c * nodes + n];
        RV_FOR (c, components)
            RV_FOR (a, dimension)
                gradient[(c * dimension + a) * points + q] = sum[c][a];
    }
}

RV_INLINE void integrate_simplex(int dimension, int components, const rv_pattern *pattern,
                                 rv_lane *restrict nodal, const rv_lane *restrict flux) {
    const real *slopes = pattern->slopes.data;
    const int nodes = pattern->node_count;
    const int points = pattern->point_count;
    for (int n = 0; n < nodes; n++) {
        rv_lane sum[3][3] = {{{0}}};
        for (int q = 0; q < points; q++)
            RV_FOR (c, components)
                RV_FOR (a, dimension)
                    sum[c][a] +=
                        slopes[(q * nodes + n) * 3 + a] * flux[(c * dimension + a) * points + q];
        RV_FOR (c, components)
            nodal[c * nodes + n] = sum[c][0] + sum[c][1] + sum[c][2];
    }
}

// From `nodal` to `gradient`, or back when transposed.
RV_INLINE void differentiate(int dimension, int components, bool transposed,
                             const rv_pattern *pattern, rv_lane *nodal, rv_lane *gradient) {
#define BOX(n)                                                                                     \
    case n:                                                                                        \
        differentiate_box(n, dimension, transposed, components, pattern->slopes.data, nodal,       \
                          gradient);                                                               \
        break
    switch (pattern->side) {
        BOX(2);
        BOX(3);
        BOX(4);
        BOX(5);
        BOX(6);
        BOX(7);
        BOX(8);
        BOX(9);
    default:
        if (transposed)
            integrate_simplex(dimension, components, pattern, nodal, gradient);
        else
            differentiate_simplex(dimension, components, pattern, nodal, gradient);
    }
#undef BOX
}

#endif
