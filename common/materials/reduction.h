// A modulus-reduction curve: secant shear modulus over Gmax, against engineering shear strain.
#ifndef RAVINE_COMMON_MATERIALS_REDUCTION_H
#define RAVINE_COMMON_MATERIALS_REDUCTION_H

#include "common/case/section.h"

typedef struct {
    int count;
    struct rv_reduction_point {
        double strain, ratio; // strains rise and ratios do not
        const char *where;
    } * points;
} rv_reduction;

// From one of the keys `curve`, `file` and `reference_strain`. No points after an error.
rv_reduction rv_reduction_read(rv_section *section, rv_case *setup);

// Stress over Gmax, at a strain up to the last point's. Exact for a hyperbola.
double rv_reduction_stress(const rv_reduction *curve, double strain);

#endif
