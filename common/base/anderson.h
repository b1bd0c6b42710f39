// Anderson's mixing, which speeds up an iteration x = image(x).
#ifndef RAVINE_COMMON_BASE_ANDERSON_H
#define RAVINE_COMMON_BASE_ANDERSON_H

#include "common/pool.h"
#include <stdint.h>

enum { RV_ANDERSON_DEPTH = 5 };

typedef struct {
    int64_t count;
    // Where the vectors are shared out, sums `values` over all their parts; else NULL.
    void (*sum)(const void *context, double *values, int count);
    const void *context;
    int kept;                 // iterations that it remembers; set it to 0 to start afresh
    double *image, *residual; // of the last iteration
    double *image_steps[RV_ANDERSON_DEPTH], *residual_steps[RV_ANDERSON_DEPTH]; // in a ring
    double products[RV_ANDERSON_DEPTH][RV_ANDERSON_DEPTH];                      // of the latter
} rv_anderson;

rv_anderson rv_anderson_create(rv_pool *pool, int64_t count);

// Moves x to the mix of the last few images that best cancels image - x.
void rv_anderson_mix(rv_anderson *self, const double *image, double *x);

#endif
