// Where a plane wave stands in a model, and which way it travels.
#ifndef RAVINE_COMMON_MODEL_BEARING_H
#define RAVINE_COMMON_MODEL_BEARING_H

#include "common/base/vector.h"
#include "common/model.h"
#include "common/waves/layers.h"

typedef struct {
    double origin[3];
    double slowness[3]; // along the ground
    double rise_time;   // from an origin below the ground up to it
    double axes[2][3];  // of a column's components
} rv_bearing;

rv_bearing rv_bearing_of(const rv_model *model, const rv_wave *wave);

// How much later than its column's the motion is on the vertical through x.
static inline double rv_bearing_delay(const rv_bearing *bearing, const double x[3]) {
    const double *origin = bearing->origin;
    double offset[3] = {x[0] - origin[0], x[1] - origin[1], x[2] - origin[2]};
    return rv_dot(bearing->slowness, offset) + bearing->rise_time;
}

#endif
