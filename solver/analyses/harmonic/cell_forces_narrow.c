#define LANES 4
#define FUNCTION RV_VECTORISED void rv_add_cell_forces_narrow
#include "solver/analyses/harmonic/cell_forces.h"
