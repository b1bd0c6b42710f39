// The perfectly matched layer, complex-frequency-shifted and multiaxial (M-PML). In it, axis j is
// stretched by
//     s_j = 1 + d_j(x) / (shift + i omega),
// which turns the equation of motion into  S rho a = d/dx_j (S / s_j stress_ij),  S = s_x s_y s_z,
// with the stress taken from the gradient (1 / s_j) du/dx_j.
#ifndef RAVINE_SOLVER_DOMAIN_PML_PROFILE_H
#define RAVINE_SOLVER_DOMAIN_PML_PROFILE_H

#include "common/model.h"
#include "solver/parallel/team.h"

typedef struct {
    const rv_model *model;
    double peak[3][2]; // d at each side's outer face

    double shift;
} rv_pml;

// Collective.
rv_pml rv_pml_design(const rv_team *team, const rv_model *model);

// A bit for each axis that is stretched in the cell; 0 outside the layer.
unsigned rv_pml_axes(const rv_pml *pml, int64_t cell);

// d_j at x.
void rv_pml_damping(const rv_pml *pml, const double x[3], double damping[3]);
// The same with no stretch along the layer, which only steps in time need.
void rv_pml_own_damping(const rv_pml *pml, const double x[3], double damping[3]);
// The share of its velocity that a mass which the layer does not stretch must lose in a step, or
// the layer would amplify its motion. It is under 2, and 0 outside the layer.
double rv_pml_drag(const rv_pml *pml, const double x[3], double step);

#endif
