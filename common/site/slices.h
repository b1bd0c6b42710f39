// A soil column cut into uniform slices, thin enough to follow properties that vary with depth.
#ifndef RAVINE_COMMON_SITE_SLICES_H
#define RAVINE_COMMON_SITE_SLICES_H

#include "common/site/softening.h"
#include "common/site/soil_column.h"
#include "common/waves/layers.h"

typedef struct {
    int source;          // the case's material
    double stress;       // vertical and effective, at its middle
    rv_material intact;  // at small strain
    rv_soft_point *soft; // NULL with no curves
} rv_slice;

typedef struct {
    rv_soil_column soil;
    int count;              // with the half-space
    rv_layer *layers;       // slice j has material j
    rv_material *materials; // as they stand
    rv_slice *slices;
    int soft_count;
    rv_soft_point *soft;
    rv_convergence outcome; // of the equivalent-linear iteration, if it has had one
} rv_sliced_column;

// With `fine`, uniform and linear layers are cut too, for a profile against depth. Soil with curves
// starts at small strain.
rv_sliced_column *rv_slice_column(rv_pool *pool, const rv_model *model, const rv_soil_column *soil,
                                  bool fine);

// Brings the materials up to date with the secants.
void rv_sliced_column_soften(rv_sliced_column *column);

static inline rv_column rv_sliced_column_under(const rv_sliced_column *column,
                                               const rv_wave *wave) {
    return rv_column_of(column->materials, column->layers, column->count, wave);
}

// The half-space's is its top.
static inline double rv_slice_middle(const rv_sliced_column *column, int slice) {
    return (column->layers[slice].depth +
            column->layers[slice + (slice + 1 < column->count)].depth) /
           2;
}

// The slices of its own layer on each side of a depth, and the share of the second. Beyond the
// middles of the layer's first and last, that share is outside 0 to 1.
double rv_slices_around(const rv_sliced_column *column, double depth, int pair[2]);

#endif
