// Many vectors as mixes of few orthonormal patterns.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_LOW_RANK_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_LOW_RANK_H

#include "common/pool.h"
#include "solver/parallel/team.h"

#include <complex.h>

typedef struct {
    rv_pool *pool;
    const rv_team *team; // that shares each vector, and calls together
    int32_t length;
    double tolerance; // the share of a vector that may be left out
    int count;
    double complex **patterns;
    int mix_count;
    struct rv_mix {
        int count; // the patterns that there were then
        double complex *weights;
    } * mixes; // one for each vector
} rv_low_rank;

// Overwrites the vector.
void rv_low_rank_add(rv_low_rank *self, double complex *vector);

static inline double complex rv_low_rank_weight(const rv_low_rank *self, int vector, int pattern) {
    return pattern < self->mixes[vector].count ? self->mixes[vector].weights[pattern] : 0;
}

#endif
