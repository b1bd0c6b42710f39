// On narrower registers, vectors of eight take four times as long as those of four.
#define LANES 8
#define FUNCTION RV_VECTORISED void rv_add_cell_forces_wide
#include "solver/analyses/harmonic/cell_forces.h"
