// The equations of a band on a growing basis, and their solutions at each of its frequencies.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_PROJECTION_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_PROJECTION_H

#include "solver/analyses/harmonic/reduced.h"

// The first vectors are the given motions, whose weights are known.
typedef struct {
    rv_pool *pool;
    const rv_band_problem *problem;
    int size;
    struct rv_projected_row {
        double complex (*matrix)[RV_POWERS]; // [vector up to its own]
        double complex *factors;             // [term][free vector up to its own]: L, and then 1 / D
        double complex *sides;               // [input][term], after the forward substitution
    } * rows;
    int room;
    double complex *mixes; // [input][term][room]
} rv_projection;

static inline double complex *rv_projection_mix(const rv_projection *self, int input, int term) {
    return self->mixes + ((int64_t)input * self->problem->term_count + term) * self->room;
}

// Adds a vector v, by matrix[vector] = v . A vector, up to v itself, and loads[pattern] = v .
// force. changes[input][term] become the lengths by which that moves the solutions.
void rv_projection_add(rv_projection *self, double complex (*matrix)[RV_POWERS],
                       const double complex *loads, double *changes);
// Any entry of the matrix.
double complex rv_projection_entry(const rv_projection *self, int row, int column, double x);

#endif
