// The polyline of shear stress against strain that a few yield surfaces can follow: it starts at
// the slope Gmax, flattens at each corner, and is level after the last.
#ifndef RAVINE_COMMON_MATERIALS_BACKBONE_H
#define RAVINE_COMMON_MATERIALS_BACKBONE_H

#include "common/materials/reduction.h"

typedef struct {
    double strain, stress; // stress over Gmax
} rv_backbone_corner;

// Places up to `most` corners, 2 or more, for an even relative error in stress; returns how many.
// Where the curve's stress falls or steepens, the backbone passes above it.
int rv_backbone_fit(const rv_reduction *curve, int most, rv_backbone_corner *corners);

// The same through samples[count] of a curve, whose strains rise, and which it overwrites.
int rv_backbone_fit_samples(rv_backbone_corner *samples, int count, int most,
                            rv_backbone_corner *corners);

// The damping ratio of Masing's loop that turns at corners[last].
double rv_backbone_damping(const rv_backbone_corner *corners, int last);

double rv_backbone_stress(const rv_backbone_corner *corners, int count, double strain);

#endif
