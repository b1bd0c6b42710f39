// The acceleration that a signal describes when it is a displacement.
#ifndef RAVINE_COMMON_SIGNALS_SIGNAL_HISTORY_H
#define RAVINE_COMMON_SIGNALS_SIGNAL_HISTORY_H

#include "common/signals/spectral_grid.h"

// All of a record, or any other signal over the time of the `run`. Sets `sampling` to suit it.
double *rv_signal_acceleration(rv_pool *pool, const rv_signal *signal, rv_sampling run,
                               rv_sampling *sampling);

// The corrected samples of an accelerogram; NULL for any other signal.
double *rv_signal_accelerogram(rv_pool *pool, const rv_signal *signal, rv_sampling *sampling);

#endif
