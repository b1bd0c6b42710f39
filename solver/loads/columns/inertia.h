// The matrices with which a column's steps find its acceleration.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_INERTIA_H
#define RAVINE_SOLVER_LOADS_COLUMNS_INERTIA_H

#include "solver/loads/columns/shaking.h"

static inline double rv_column_impedance(const rv_column_run *run, int component) {
    return run->drive->impedances[run->cells->places[component] < 3];
}

static inline bool rv_column_is_explicit(const rv_column_run *run) {
    return run->scheme.scheme == RV_CENTRAL_DIFFERENCE;
}

// rates[order]: how the motion follows a correction of the acceleration. Returns how the blended
// acceleration does.
double rv_column_rates(const rv_column_run *run, double rates[3]);
// A cell's banded viscosity, in a material whose shear modulus is 1.
rv_law rv_column_banded_law(const rv_column_run *run, const rv_column_cell *cell,
                            rv_law_purpose purpose);

void rv_column_factorise(rv_column_run *run);
// Whether pressure has made the soil stiffer than they allow for.
bool rv_column_has_outgrown_factors(const rv_column_run *run);

#endif
