// The exact motion from moment tensors in unbounded rock, and how far a run is from it.
#ifndef RAVINE_TESTS_SYSTEM_FULL_SPACE_H
#define RAVINE_TESTS_SYSTEM_FULL_SPACE_H

#include "tests/support/support.h"

#define FULL_SPACE_ROCK "{vp: 2000, vs: 1000, rho: 2000}"

typedef struct {
    double at[3], tensor[3][3];
    double delay; // of its Ricker pulse
} exact_source;

typedef struct {
    int dimension; // in 2D each source is a line along z, with its moment on a unit of length
    double frequency;
    int count;
    const exact_source *sources;
} full_space;

// The largest error of the receiver at x from time 0 on, as a share of its peak. Components that
// the table lacks count as 0.
double full_space_error(const full_space *space, const table *found, const char *receiver,
                        const double x[3]);

#endif
