// The geostatic stress that cells hold before the first stage. An elastic cell adds it to Hooke's
// stress, and one that yields starts from the strain that gives it.
#ifndef RAVINE_SOLVER_DOMAIN_INITIAL_STRESS_H
#define RAVINE_SOLVER_DOMAIN_INITIAL_STRESS_H

#include "common/materials/measured.h"
#include "solver/domain/domain.h"

bool rv_has_initial_stress(const rv_domain *domain, const rv_element *element);

// These are for a cell that has one.
void rv_initial_stress(const rv_domain *domain, const rv_element *element, const double x[3],
                       double stress[6]);
// Adds to force[node][component] those with which the cell bears it.
void rv_add_initial_forces(const rv_domain *domain, const rv_element *element, double *force);
// For a material that yields. False if it is too weak to hold the stress.
bool rv_initial_strain(rv_curve_fitter *fitter, const rv_domain *domain, const rv_element *element,
                       const double x[3], double strain[6]);

// Collective. Refuses a K0 that some point cannot hold.
bool rv_check_initial_stress(const rv_domain *domain, rv_error *error);

#endif
