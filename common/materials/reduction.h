// A modulus-reduction curve: secant shear modulus over Gmax, against engineering shear strain.
#ifndef RAVINE_COMMON_MATERIALS_REDUCTION_H
#define RAVINE_COMMON_MATERIALS_REDUCTION_H

typedef struct {
    int count;
    struct rv_reduction_point {
        double strain, ratio; // strains rise and ratios do not
        const char *where;
        double damping; // where the curve gives it
    } * points;
} rv_reduction;

// Stress over Gmax, at a strain up to the last point's. Exact for a hyperbola.
double rv_reduction_stress(const rv_reduction *curve, double strain);

#endif
