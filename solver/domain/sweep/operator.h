// The linear laws of the blocks' cells, applied without a matrix to vectors in slot order. Cells go
// through the tuned kernel, or through the plain one if the case asks for it.
#ifndef RAVINE_SOLVER_DOMAIN_SWEEP_OPERATOR_H
#define RAVINE_SOLVER_DOMAIN_SWEEP_OPERATOR_H

#include "solver/domain/block.h"
#include "solver/kernel/kernel.h"

// Which law the cells follow.
typedef struct {
    rv_law_purpose purpose;
    double step;
    const double *scales; // of the moduli, by material; NULL for 1
    const bool *cells;    // the others get no stiffness; NULL for all
} rv_law_choice;

typedef enum {
    RV_SWEEP_ALL_NODES, // even nodes of no cell have slots
    RV_SWEEP_OWN_NODES,
    RV_SWEEP_BOUND, // the same, with no state, for laws that are bounds
} rv_sweep_scope;

typedef struct {
    const rv_space *space;
    const rv_block *const *block_of; // by cell
    const rv_kernel *kernel;
    int width;
    int32_t slot_count, first_outer; // both multiples of the lanes; some slots are spare
    int32_t *slot_of;                // by node; -1 for those outside the cells
    rv_sweep_scope scope;
    rv_law_choice laws;
    rv_indices plain_cells;
    double *plain_state;
    int32_t batch_count;
    int32_t border_count; // the first batches: those that touch other ranks' nodes
    rv_batch *batches;
    int32_t *batch_cells;  // [batch][lane]; -1 in spare lanes
    double *batch_seconds; // if the caller sets it, now and then a step times each batch
    bool large;            // for the cache
    void *workspace;
} rv_operator;

// `cells` flags those of the blocks' cells to take; NULL takes all. It starts with the elastic
// laws.
rv_operator *rv_operator_create(rv_pool *pool, const rv_blocks *blocks, const rv_kernel *kernel,
                                const bool *cells, rv_sweep_scope scope);
void rv_operator_set_laws(rv_operator *stiffness, rv_law_choice laws);

rv_law rv_operator_law(const rv_operator *stiffness, int32_t cell);

rv_reals rv_operator_vector(rv_pool *pool, const rv_operator *stiffness);
void rv_operator_clear(const rv_operator *stiffness, rv_reals vector);

// Where a node's first component stands in a vector.
static inline int64_t rv_operator_index(const rv_operator *stiffness, int32_t node) {
    return (int64_t)stiffness->slot_of[node] * stiffness->width;
}

// The same for each of these nodes.
int32_t *rv_operator_indices(rv_pool *pool, const rv_operator *stiffness, rv_indices nodes);

// The same for one of the space's unknowns.
static inline int64_t rv_operator_place(const rv_operator *stiffness, int32_t unknown) {
    const rv_unknowns *map = &stiffness->space->unknowns;
    return rv_operator_index(stiffness, rv_unknown_node(map, unknown)) +
           rv_unknown_component(map, unknown);
}

// forces -= K input, in two parts. After the first, the shared nodes have all of this
// rank's forces. The second keeps the exchange on `halo` (or NULL) going.
// The caller sets the sweep's vectors.
void rv_operator_begin(const rv_operator *stiffness, rv_sweep *sweep);
void rv_operator_finish(const rv_operator *stiffness, rv_sweep *sweep, rv_halo *halo);

// seconds[cell], as its share of its batch's.
void rv_operator_time_cells(const rv_operator *stiffness, double *seconds);

// Both parts, with no movement and no exchange.
void rv_operator_apply(const rv_operator *stiffness, rv_reals displacement, rv_reals momentum);

// Collective. Sums the ranks' shares in one of its vectors. The halo's nodes count among `nodes`.
void rv_operator_sum_shares(const rv_operator *stiffness, rv_halo *halo, rv_indices nodes,
                            rv_reals vector);

// Collective. The cells' state; and a vector of an operator that has all nodes, or with `scalar`
// an array of one value a slot.
void rv_operator_checkpoint(const rv_operator *stiffness, rv_registry *registry, const char *name);
void rv_operator_checkpoint_vector(const rv_operator *stiffness, rv_registry *registry,
                                   const char *name, rv_sharing kind, rv_reals vector, bool scalar);

#endif
