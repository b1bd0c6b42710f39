// The vectors of a band's reduced model, in single precision. Their memory serves band after band.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_TRIAL_VECTORS_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_TRIAL_VECTORS_H

#include "solver/analyses/harmonic/operator.h"

typedef struct {
    rv_pool *pool;
    const rv_team *team; // that shares each vector, and calls together
    int32_t length;
    int room;
    float complex *items;    // [vector][unknown]
    float complex *sketches; // short stand-ins, with nearly the same lengths and angles
    float *signs;            // by unknown, that make them
} rv_trial_vectors;

// Makes room for one that is new, and may move the others then.
float complex *rv_trial_vector(rv_trial_vectors *self, int index);

// result += scale * the mix of the vectors from `first` up to `end`
void rv_trial_mix(const rv_trial_vectors *self, float scale, int first, int end,
                  const double complex *mix, float complex *result);

// Leaves of vector `index` what those from `first` on do not hold, with a length of about 1.
// False if that is nothing.
bool rv_trial_orthogonalise(rv_trial_vectors *self, int first, int index);

// sums[vector][power] = vector . forces[power], for the first `count` vectors.
void rv_trial_project(const rv_trial_vectors *self, int count,
                      double complex *const forces[RV_POWERS], double complex (*sums)[RV_POWERS]);

#endif
