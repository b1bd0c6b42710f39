// An operator's state and vectors, by cell and node, for checkpoints.
#include "solver/domain/element.h"
#include "solver/domain/sweep/operator.h"
#include "solver/domain/sweep/packing.h"

static rv_state_item find_lane(const void *context, int32_t item) {
    const rv_operator *stiffness = context;
    const int lanes = stiffness->kernel->lanes;
    const rv_batch *batch = &stiffness->batches[item / lanes];
    int length = rv_batch_state_length(stiffness->space, batch);
    return (rv_state_item){
        length ? stiffness->batch_cells[item] : -1,
        rv_reals_from((rv_reals){batch->memory, stiffness->kernel->single}, item % lanes), length,
        lanes};
}

// The two kernels scale their states differently, so each has a name of its own.
void rv_operator_checkpoint(const rv_operator *stiffness, rv_registry *registry, const char *name) {
    rv_pool *scratch = rv_pool_create();
    rv_register_items(registry, rv_format(scratch, "%s/tuned", name), RV_STATE_CELLS,
                      stiffness->batch_count * stiffness->kernel->lanes, find_lane, stiffness);
    rv_element_checkpoint_states(stiffness->space, registry, rv_format(scratch, "%s/plain", name),
                                 stiffness->plain_cells, RV_REGIME_EXPLICIT,
                                 stiffness->plain_state);
    rv_pool_destroy(scratch);
}

typedef struct {
    const rv_operator *stiffness;
    rv_reals vector;
    int width, length;
} slotted;

static rv_state_item find_slot(const void *context, int32_t node) {
    const slotted *own = context;
    int64_t at = (int64_t)own->stiffness->slot_of[node] * own->width;
    return (rv_state_item){node, rv_reals_from(own->vector, at), own->length, 1};
}

void rv_operator_checkpoint_vector(const rv_operator *stiffness, rv_registry *registry,
                                   const char *name, rv_sharing kind, rv_reals vector,
                                   bool scalar) {
    const rv_space *space = stiffness->space;
    rv_register_items(registry, name, kind, space->node_count, find_slot,
                      &(slotted){stiffness, vector, scalar ? 1 : stiffness->width,
                                 scalar ? 1 : space->components});
}
