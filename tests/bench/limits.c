// One core's limits: multiply-adds in registers, then a nodal update over arrays of each size
// given, in bytes. It is compiled like the tuned kernel, for each instruction set and precision.
#include "common/pool.h"
#include "solver/kernel/lanes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// Twelve independent chains hide the latency of two units, and fit in sixteen registers.
enum { CHAINS = 12, LINKS = 4000000, TRIALS = 5, ARRAYS = 3, STREAMS = 5 };
static const double TRIAL_BYTES = 5e8;

// The compiler can neither foresee the one nor drop what goes into the other.
static volatile real source = (real)0.5, sink;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double flop_rate(void) {
    const rv_lane factor = (rv_lane){0} + source;
    rv_lane chains[CHAINS];
    for (int c = 0; c < CHAINS; c++)
        chains[c] = factor * (real)c;
    double began = now();
    for (int link = 0; link < LINKS; link++) {
#pragma GCC unroll 12
        for (int c = 0; c < CHAINS; c++)
            chains[c] = chains[c] * factor + factor;
    }
    for (int c = 0; c < CHAINS; c++)
        for (int lane = 0; lane < LANES; lane++)
            sink = chains[c][lane];
    return 2.0 * LINKS * CHAINS * sizeof factor / sizeof(real) / (now() - began);
}

// Three arrays are read and two of them written back, as in a step.
static double byte_rate(rv_lane *arrays, size_t length) {
    rv_lane *displacement = arrays;
    rv_lane *momentum = arrays + length;
    const rv_lane *mobility = arrays + 2 * length;
    double bytes = (double)(STREAMS * length * sizeof *arrays);
    long passes = lround(ceil(TRIAL_BYTES / bytes));
    double began = now();
    for (long pass = 0; pass < passes; pass++) {
        for (size_t i = 0; i < length; i++) {
            momentum[i] -= displacement[i];
            displacement[i] += mobility[i] * momentum[i];
        }
        sink = displacement[(size_t)source][0];
    }
    return (double)passes * bytes / (now() - began);
}

static double best_byte_rate(double bytes) {
    rv_pool *pool = rv_pool_create();
    size_t length = (size_t)(bytes / ARRAYS / sizeof(rv_lane)) + 1;
    rv_lane *arrays = RV_NEW(pool, rv_lane, ARRAYS * length);
    for (size_t i = 0; i < ARRAYS * length; i++)
        arrays[i] = (rv_lane){0} + source;
    double best = 0;
    for (int trial = 0; trial < TRIALS; trial++)
        best = fmax(best, byte_rate(arrays, length));
    rv_pool_destroy(pool);
    return best;
}

int main(int count, char **words) {
    double best = 0;
    for (int trial = 0; trial < TRIALS; trial++)
        best = fmax(best, flop_rate());
    printf("%.2f Gflop/s\n", best / 1e9);
    for (int i = 1; i < count; i++) {
        double bytes = strtod(words[i], NULL);
        if (!(bytes >= 1 && bytes < 1e12)) {
            fprintf(stderr, "limits: '%s' is no size; give bytes, such as 3e7\n", words[i]);
            return RV_BAD_INPUT;
        }
        printf("%.2f GB/s over %g MB\n", best_byte_rate(bytes) / 1e9, bytes / 1e6);
    }
    return 0;
}
