// The point laws for code that takes one point at a time.
#ifndef RAVINE_SOLVER_KERNEL_SCALAR_H
#define RAVINE_SOLVER_KERNEL_SCALAR_H

typedef double rv_lane;

#include "solver/kernel/hooke.h"
#include "solver/kernel/relaxation.h"
#include "solver/kernel/stretch.h"

// For tensors (xx, yy, zz, xy, yz, xz), with engineering shear strains.
RV_INLINE void rv_elastic_stress(double lambda, double mu, const double strain[6],
                                 double stress[6]) {
    rv_hooke(3, 3, false, lambda, mu, strain, stress);
}

#endif
