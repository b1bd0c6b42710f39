// Puts elements into the form that the tuned kernel reads.
#ifndef RAVINE_SOLVER_DOMAIN_SWEEP_PACKING_H
#define RAVINE_SOLVER_DOMAIN_SWEEP_PACKING_H

#include "solver/domain/space.h"
#include "solver/kernel/kernel.h"
#include "solver/kernel/law.h"

const rv_pattern *rv_pattern_create(rv_pool *pool, const rv_element *element, bool single);

rv_map_kind rv_element_map_kind(const rv_element *element);

// How many vectors of constants and state a batch has, given its kind.
int64_t rv_batch_length(const rv_space *space, const rv_batch *batch);

// How many of them, from `memory` on, change from step to step.
int rv_batch_state_length(const rv_space *space, const rv_batch *batch);

// Fills `storage` with the constants of cells[0 .. count), and points the batch at them.
// Spare lanes repeat the first cell's shape, and never get a law.
void rv_batch_pack(const rv_space *space, const rv_kernel *kernel, const int32_t *cells, int count,
                   rv_reals storage, rv_batch *batch);

void rv_batch_set_law(const rv_kernel *kernel, const rv_batch *batch, int lane, const rv_law *law,
                      const rv_grade *grades);

#endif
