// A load whose size is a value of place and time, and which is built up point by point.
#ifndef RAVINE_SOLVER_LOADS_SHAPED_LOAD_H
#define RAVINE_SOLVER_LOADS_SHAPED_LOAD_H

#include "solver/loads/load.h"

typedef struct rv_shaped_load rv_shaped_load;

// `signal` may be NULL.
rv_shaped_load *rv_shaped_load_begin(rv_pool *pool, const rv_loading *loading,
                                     const rv_value *value, const rv_signal *signal);
// Refuses a value that is not finite there.
void rv_shaped_load_move_to(rv_shaped_load *load, const double x[3], rv_error *error);
// The value at that point, times `weight`, acts on an unknown. It may be one that the ties remove.
void rv_shaped_load_add(rv_shaped_load *load, int32_t unknown, double weight);
void rv_shaped_load_end(rv_shaped_load *load, rv_loads *loads);

#endif
