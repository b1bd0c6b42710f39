// What the tuned kernel needs of its vectors beyond C's operators.
#ifndef RAVINE_SOLVER_KERNEL_ARITHMETIC_H
#define RAVINE_SOLVER_KERNEL_ARITHMETIC_H

#include "solver/kernel/lanes.h"

#include <math.h>
#include <stdbool.h>

#if RV_REAL_BYTES == 4
typedef int rv_mask __attribute__((vector_size(RV_VECTOR_BYTES)));
#else
typedef long rv_mask __attribute__((vector_size(RV_VECTOR_BYTES)));
#endif

// X86(name) is the instruction of that name for this build's vectors.
#if defined(__x86_64__)
#include <immintrin.h>
#define PASTE(width, name, type) _mm##width##_##name##_##type
#if RV_REAL_BYTES == 4
#define TYPED(width, name) PASTE(width, name, ps)
#else
#define TYPED(width, name) PASTE(width, name, pd)
#endif
#if RV_VECTOR_BYTES == 64
#define X86(name) TYPED(512, name)
#elif RV_VECTOR_BYTES == 32
#define X86(name) TYPED(256, name)
#else
#define X86(name) TYPED(, name)
#endif
#endif

RV_INLINE rv_lane every_lane(double value) {
    return (rv_lane){0} + (real)value;
}

RV_INLINE rv_lane choose(rv_mask condition, rv_lane yes, rv_lane no) {
    return (rv_lane)((condition & (rv_mask)yes) | (~condition & (rv_mask)no));
}

RV_INLINE rv_lane lesser(rv_lane a, rv_lane b) {
#ifdef X86
    return X86(min)(a, b);
#else
    return choose(a < b, a, b);
#endif
}

RV_INLINE rv_lane greater(rv_lane a, rv_lane b) {
#ifdef X86
    return X86(max)(a, b);
#else
    return choose(a > b, a, b);
#endif
}

RV_INLINE rv_lane magnitude(rv_lane a) {
    return (rv_lane)((rv_mask)a & ~(rv_mask)(-(rv_lane){0}));
}

RV_INLINE bool any_less(rv_lane a, rv_lane b) {
#if RV_VECTOR_BYTES == 64 && RV_REAL_BYTES == 4
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#elif RV_VECTOR_BYTES == 64
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(X86)
    return X86(movemask)((rv_lane)(a < b));
#else
    bool found = false;
    RV_FOR (lane, LANES)
        found = found || a[lane] < b[lane];
    return found;
#endif
}

// 1 / sqrt(square), for a positive square, to half the digits of the precision at least.
RV_INLINE rv_lane rough_inverse_root(rv_lane square) {
#if RV_VECTOR_BYTES == 64
    const rv_lane estimate = X86(rsqrt14)(square);
    return RV_REAL_BYTES == 4 ? estimate
                              : (real)0.5 * estimate * (3 - square * estimate * estimate);
#elif defined(X86) && RV_REAL_BYTES == 4
    return X86(rsqrt)(square);
#elif defined(X86)
    return 1 / X86(sqrt)(square);
#else
    RV_FOR (lane, LANES)
        square[lane] = (real)(1 / sqrt((double)square[lane]));
    return square;
#endif
}

// The same to rounding, by one of Newton's steps.
RV_INLINE rv_lane inverse_root(rv_lane square) {
    const rv_lane estimate = rough_inverse_root(square);
    return (real)0.5 * estimate * (3 - square * estimate * estimate);
}

// It is never quite 0, so that its root can be inverted.
RV_INLINE rv_lane squared_norm(int count, const rv_lane *parts) {
    rv_lane sum = every_lane(1e-36);
    RV_FOR (i, count)
        sum += parts[i] * parts[i];
    return sum;
}

RV_INLINE rv_lane norm(int count, const rv_lane *parts) {
    const rv_lane square = squared_norm(count, parts);
    return square * inverse_root(square);
}

// 1 - exp(-x) for x >= 0. It is right to the fifth order, and tends to 1.
RV_INLINE rv_lane saturation(rv_lane x) {
    x = lesser(x, every_lane(1e3));
    const rv_lane growth =
        x * (1 + x * ((real)0.5 +
                      x * ((real)(1.0 / 6) + x * ((real)(1.0 / 24) + x * (real)(1.0 / 120)))));
    return growth / (1 + growth);
}

// For a positive base, to seven digits.
RV_INLINE rv_lane power(rv_lane base, rv_lane exponent) {
    enum { FRACTION_BITS = RV_REAL_BYTES == 4 ? 23 : 52 };
    const rv_mask octave = ((rv_mask){0} + 1) << FRACTION_BITS;
    const rv_mask octaves = ((rv_mask)base - (rv_mask)every_lane(M_SQRT1_2)) >> FRACTION_BITS;
    const rv_lane near_one = (rv_lane)((rv_mask)base - octaves * octave);
    const rv_lane s = (near_one - 1) / (near_one + 1), t = s * s;
    const rv_lane logarithm =
        2 * s * (1 + t * ((real)(1.0 / 3) + t * ((real)0.2 + t * (real)(1.0 / 7))));
    const rv_lane wanted =
        exponent * (__builtin_convertvector(octaves, rv_lane) + (real)M_LOG2E * logarithm);
    const rv_mask whole = __builtin_convertvector(wanted, rv_mask);
    const rv_lane x = (real)M_LN2 * (wanted - __builtin_convertvector(whole, rv_lane));
    rv_lane series = every_lane(1);
    for (int k = 9; k > 0; k--)
        series = 1 + x * (real)(1.0 / k) * series;
    return (rv_lane)((rv_mask)series + whole * octave);
}

RV_INLINE double sum_of_lanes(rv_lane a) {
    real sum = 0;
    RV_FOR (lane, LANES)
        sum += a[lane];
    return (double)sum;
}

#endif
