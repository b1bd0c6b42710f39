// Polynomials over one element that are orthonormal at its integration points. They smooth what is
// known only at those points: the change of volume, against locking, and the stress, for output.
#ifndef RAVINE_SOLVER_DOMAIN_MODES_H
#define RAVINE_SOLVER_DOMAIN_MODES_H

#include "solver/domain/space.h"

typedef struct rv_modes {
    int count, points;
    int length;      // the integration points, and then the nodes if it has them
    double *values;  // [mode][length]
    double *weights; // the volume that each point stands for
} rv_modes;

// The complete polynomials of x, y and z up to `degree`, which is below the element's own.
rv_modes rv_modes_create(rv_pool *pool, const rv_element *element, int degree);

// Those on which a yielding cell's change of volume is projected, at its integration points alone.
// In graded soil the weights go with the bulk modulus. There are none where nothing could lock.
rv_modes rv_volume_modes(rv_pool *pool, const rv_space *space, const rv_element *element);

// Replaces values[length], of which those at the integration points count, by their best fit.
void rv_modes_project(const rv_modes *modes, double *values);

#endif
