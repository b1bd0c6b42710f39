// The motion that comes in from outside, and the forces that bring it.
#ifndef RAVINE_SOLVER_LOADS_INCOMING_WAVE_H
#define RAVINE_SOLVER_LOADS_INCOMING_WAVE_H

#include "solver/domain/domain.h"
#include "solver/kernel/kernel.h"
#include "solver/loads/columns/sides.h"
#include "solver/loads/load.h"
#include "solver/loads/response.h"
#include "solver/loads/waves/recorded_field.h"

typedef struct {
    rv_free_field *free_field;   // of plane waves; or NULL
    rv_recorded_field *recorded; // of a file; or NULL
    rv_side_columns *sides;      // of ground that yields, also after its wave; or NULL
    rv_load *load;               // NULL in a stage with no wave
    double free_peak;            // the ground's largest displacement in linear plane waves
} rv_incoming_wave;

// Collective. The cells through which the wave comes; `loaded` are the nodes b, and `moved` the
// others.
rv_response_plan rv_incoming_plan(rv_pool *pool, const rv_space *space);

// Collective. For the stage under way, which has a wave.
bool rv_incoming_wave_create(rv_pool *pool, const rv_domain *domain, const rv_kernel *kernel,
                             rv_incoming_wave *incoming, rv_strings *warnings, rv_error *error);

#endif
