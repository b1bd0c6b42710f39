// The vector type of one build of the tuned kernel, and moves between lanes and slots.
#ifndef RAVINE_SOLVER_KERNEL_LANES_H
#define RAVINE_SOLVER_KERNEL_LANES_H

#include "common/unroll.h"

#ifndef RV_VECTOR_BYTES
#define RV_VECTOR_BYTES 16
#endif
#ifndef RV_REAL_BYTES
#define RV_REAL_BYTES 4
#endif
#define LANES (RV_VECTOR_BYTES / RV_REAL_BYTES)

#if RV_REAL_BYTES == 4
typedef float real;
#else
typedef double real;
#endif
typedef real rv_lane __attribute__((vector_size(RV_VECTOR_BYTES)));

#define EACH_2(f, i) f(i), f((i) + 1)
#define EACH_4(f, i) EACH_2(f, i), EACH_2(f, (i) + 2)
#define EACH_8(f, i) EACH_4(f, i), EACH_4(f, (i) + 4)
#if LANES == 16
#define EACH_LANE(f) EACH_8(f, 0), EACH_8(f, 8)
#elif LANES == 8
#define EACH_LANE(f) EACH_8(f, 0)
#elif LANES == 4
#define EACH_LANE(f) EACH_4(f, 0)
#else
#define EACH_LANE(f) EACH_2(f, 0)
#endif

#define EVEN(i) (2 * (i))
#define ODD(i) (2 * (i) + 1)
#define LOW_HALVES(i) ((i) / 2 + (i) % 2 * LANES)
#define HIGH_HALVES(i) (LOW_HALVES(i) + LANES / 2)

RV_INLINE void unzip(rv_lane a, rv_lane b, rv_lane *even, rv_lane *odd) {
    *even = __builtin_shufflevector(a, b, EACH_LANE(EVEN));
    *odd = __builtin_shufflevector(a, b, EACH_LANE(ODD));
}

RV_INLINE void zip(rv_lane even, rv_lane odd, rv_lane *a, rv_lane *b) {
    *a = __builtin_shufflevector(even, odd, EACH_LANE(LOW_HALVES));
    *b = __builtin_shufflevector(even, odd, EACH_LANE(HIGH_HALVES));
}

// From [lane][width] to [component][lane].
RV_INLINE void slots_to_lanes(int width, const rv_lane *slots, rv_lane lanes[4]) {
    if (width == 1) {
        lanes[0] = slots[0];
    } else if (width == 2) {
        unzip(slots[0], slots[1], &lanes[0], &lanes[1]);
    } else {
        rv_lane half[4];
        unzip(slots[0], slots[1], &half[0], &half[2]);
        unzip(slots[2], slots[3], &half[1], &half[3]);
        unzip(half[0], half[1], &lanes[0], &lanes[2]);
        unzip(half[2], half[3], &lanes[1], &lanes[3]);
    }
}

RV_INLINE void lanes_to_slots(int width, const rv_lane lanes[4], rv_lane *slots) {
    if (width == 1) {
        slots[0] = lanes[0];
    } else if (width == 2) {
        zip(lanes[0], lanes[1], &slots[0], &slots[1]);
    } else {
        rv_lane half[4];
        zip(lanes[0], lanes[2], &half[0], &half[1]);
        zip(lanes[1], lanes[3], &half[2], &half[3]);
        zip(half[0], half[2], &slots[0], &slots[1]);
        zip(half[1], half[3], &slots[2], &slots[3]);
    }
}

#endif
