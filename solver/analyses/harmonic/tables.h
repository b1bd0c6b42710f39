// What the frequency domain gives directly. Both are collective.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_TABLES_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_TABLES_H

#include "solver/analyses/harmonic/transfer.h"

// The receivers' motion for a unit of each signal.
void rv_add_transfer_table(const rv_transfer *transfer, const rv_spectral_grid *grid, rv_job *job);
// The dynamic stiffness of the case's rigid footing.
bool rv_add_impedance_table(const rv_workshop *workshop, rv_job *job, rv_error *error);

#endif
