// Strain and stress from the displacement. Tensors are xx, yy, zz, xy, yz, xz.
#ifndef RAVINE_SOLVER_OUTPUT_STRESS_H
#define RAVINE_SOLVER_OUTPUT_STRESS_H

#include "solver/space.h"

// At a point of an element whose displacement is u[node][component].
void rv_stress_at(const rv_space *space, const rv_element *element, const rv_point *point,
                  const double *u, double strain[6], double stress[6]);

// Collective. At every node, averaged over the elements that meet there. Each is [node][6].
void rv_nodal_stress(const rv_space *space, const double *displacement, double *strain,
                     double *stress);

double rv_von_mises(const double stress[6]);

// The place in such a tensor of entry (i, j).
static inline int rv_tensor_index(int i, int j) {
    return i == j ? i : i + j == 1 ? 3 : i + j == 3 ? 4 : 5;
}

#endif
