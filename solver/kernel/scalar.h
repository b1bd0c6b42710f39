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

enum { RV_RELAXING_PARTS = 7 }; // of a stress: its deviator, and its mean

// rv_relax_by_q for such a tensor.
RV_INLINE void rv_relax_stress(int mechanisms, const double *law, double share, double *memory,
                               double stress[6]) {
    double parts[RV_RELAXING_PARTS];
    const double mean = parts[6] = (stress[0] + stress[1] + stress[2]) / 3;
    RV_FOR (k, 6)
        parts[k] = stress[k] - (k < 3 ? mean : 0);
    rv_relax_by_q(RV_RELAXING_PARTS, mechanisms, law, share, memory, parts);
    RV_FOR (k, 6)
        stress[k] = parts[k] + (k < 3 ? parts[6] : 0);
}

#endif
