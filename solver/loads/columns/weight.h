// A column at rest under its weight.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_WEIGHT_H
#define RAVINE_SOLVER_LOADS_COLUMNS_WEIGHT_H

#include "solver/loads/columns/cells.h"

// Moves the column on from a displacement, with its base held, until it bears gravity[component].
// False if it finds no equilibrium.
bool rv_column_settle(const rv_column_cells *column, const double gravity[3],
                      double *const displacement[3]);

// Makes what was last committed, under this displacement, the rest from which motion then counts.
void rv_column_rest(const rv_column_cells *column, double *const displacement[3]);

#endif
