// The plain reference kernel: one element's forces and matrices, in double precision.
// Element vectors are [node][component].
#ifndef RAVINE_SOLVER_ELEMENT_H
#define RAVINE_SOLVER_ELEMENT_H

#include "solver/space.h"

enum { RV_MAX_UNKNOWNS = 3 * RV_MAX_NODES };

// gradient[component][axis] of `u` at a point.
void rv_point_gradient(const rv_space *space, const rv_point *point, const double *u,
                       double gradient[3][3]);
// force += weight * stress . grad N
void rv_point_add_stress(const rv_space *space, const rv_point *point, double stress[3][3],
                         double *force);

// force = K u
void rv_element_force(const rv_space *space, const rv_element *element, const double *u,
                      double *force);

// Collective. The diagonal mass of each node, summed over the ranks.
double *rv_lumped_mass(rv_pool *pool, const rv_space *space);

#endif
