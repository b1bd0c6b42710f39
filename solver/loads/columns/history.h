// What a soil column goes through: of each stage so far its gravity, and its plane waves. Each
// column is taken through them anew, so it depends on the model alone, and has nothing to save in a
// checkpoint or to share between ranks.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_HISTORY_H
#define RAVINE_SOLVER_LOADS_COLUMNS_HISTORY_H

#include "solver/domain/domain.h"
#include "solver/loads/columns/shaking.h"

typedef struct {
    const rv_domain *domain;
    const rv_base_drive **drives; // by stage, up to the one under way; NULL with no plane wave
} rv_column_history;

const rv_column_history *rv_column_history_create(rv_pool *pool, const rv_domain *domain,
                                                  rv_error *error);

// The column as the stage under way finds it: at rest, since a wave is held at its last value.
// NULL if it finds no equilibrium.
rv_column_run *rv_column_after(rv_pool *pool, const rv_column_history *history,
                               const rv_soil_column *soil, rv_column_breaks breaks);

#endif
