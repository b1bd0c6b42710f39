// The tuned kernel's interface. It works on batches of like elements, one to a SIMD lane.
//
// Nodal vectors are [slot][width], where width is 1, 2 or 4. The first slots hold the nodes inside
// the elements, [batch][inner node][lane]. The others follow in the order in which a sweep
// finishes with them, so that it can move each on while it is still in the cache.
#ifndef RAVINE_SOLVER_KERNEL_KERNEL_H
#define RAVINE_SOLVER_KERNEL_KERNEL_H

#include "common/case.h"
#include "solver/kernel/yielding.h"
#include "solver/state/reals.h"

enum { RV_LINE_BYTES = 64 };

// How a batch stores its map, in vectors. C is the cofactor matrix, det J times J^-1.
typedef enum {
    RV_MAP_AFFINE,      // C[axis][i], then 1 / det J
    RV_MAP_MULTILINEAR, // J's columns as polynomials in the other axes: [axis][term][i]
    RV_MAP_CURVED,      // as affine, for each point
    RV_MAP_COUNT
} rv_map_kind;

// What the elements of one shape have in common.
typedef struct {
    int side; // nodes along an axis; 0 for a simplex
    int node_count, point_count, inner_count, outer_count;
    int16_t *inner, *outer; // node numbers in the element
    rv_reals points;        // [point]{xi[3], weight}
    // Boxes: the derivative matrix, then its transpose, each split by symmetry as
    // [odd, even][row][column] over half a side. Simplices: [point][node][axis].
    rv_reals slopes;
} rv_pattern;

typedef struct {
    const rv_pattern *pattern;
    rv_map_kind map;
    int mechanisms;
    int law_stride;      // from one point's law to the next; 0 where they all have one
    unsigned axes;       // those that a PML stretches
    int32_t first_inner; // slot
    int32_t finished;    // no later batch touches the outer slots below this one
    int32_t *slots;      // [outer node][lane]
    void *law;           // vectors, as rv_law's values
    const void *geometry;
    void *memory;        // vectors: [point][mechanism][strain]
    const void *damping; // vectors: the PML's d at [point][axis], then at [node][axis]
    void *filters;       // vectors: the state of its stretches
    const rv_yielding_batch *yielding; // or NULL
    // What to fetch ahead for this batch: a slot in each line of the nodal vectors that the batches
    // just before it have not touched, and the lines from `law` on.
    int32_t fresh_count, own_lines;
    const int32_t *fresh;
} rv_batch;

// One pass over batches: forces -= K input.
//
// In a step these two are the displacement and the momentum. Or the step goes by changes: the input
// is the last step's change of displacement, and the forces sum the answers to all the changes so
// far. That keeps the digits which a large, slow displacement would take from single precision.
typedef struct {
    int components;
    void *input, *forces;
    // Set in a step by changes. Each finished node first has momentum += forces.
    double *displacement;
    void *momentum;
    // When set, by slot: each finished node also moves, displacement += mobility * momentum.
    const void *mobility;
    const void *decay;       // when set, by slot: after moving, momentum *= decay
    int32_t moved;           // the outer slots below this one have moved; the sweep advances it
    double half_step, shift; // of the PML; with no step its cells are ordinary ones
    bool fetches;            // the data is too large for the cache
    bool timed;              // by the operator, batch by batch
    bool yields;             // batches that yield take the input as a change, and add to these:
    double work, dissipated;
    void *workspace;
} rv_sweep;

// next = by_next next + by_current current + by_input input + by_forces mobility forces,
// and then forces = 0. `mobility` is by slot, or NULL for 1.
typedef struct {
    int components;
    int32_t slot_count;
    void *next, *forces;
    const void *current, *input, *mobility;
    double by_next, by_current, by_input, by_forces;
} rv_recurrence;

// Local steps filter the momentum that a step gives to the nodes of the fine cells. Before the
// step, what will not be filtered is kept. After it, the rest goes down to the level's vector as a
// change of displacement, and the filtered change comes up and corrects the step.
typedef enum { RV_EXCHANGE_KEEP, RV_EXCHANGE_DOWN, RV_EXCHANGE_UP } rv_exchange_phase;
// The share of the momentum that is kept, which is 1 less the PML's drag; and what turns momentum
// into a change of displacement.
enum { RV_FACTOR_KEPT, RV_FACTOR_SCALE, RV_FACTOR_INVERSE_SCALE, RV_FACTOR_COUNT };

typedef struct {
    int components;
    int32_t count;                 // of the nodes
    const int32_t *at, *at_in_run; // their places in the level's vectors, and in the run's
    const void *factors;           // [node][RV_FACTOR_COUNT]
    void *kept;                    // [node][width]
    void *momentum, *input;        // the run's, as in rv_sweep
    double *displacement;
} rv_level_exchange;

typedef struct {
    const char *name;
    int lanes;
    bool single;
    void (*sweep)(rv_sweep *sweep, const rv_batch *batches, int32_t count);
    // Moves the slots from sweep->moved up to `end`, a multiple of the lanes.
    void (*move)(rv_sweep *sweep, int32_t end);
    // Counts are multiples of the lanes.
    void (*exchange)(const rv_level_exchange *plan, rv_exchange_phase phase, void *level);
    void (*recur)(const rv_recurrence *step);
    void (*scale)(int components, int32_t slot_count, const void *by_slot, void *vector);
    bool (*is_finite)(const void *values, int64_t count);
} rv_kernel;

static inline int rv_slot_width(int components) {
    return components == 3 ? 4 : components;
}

// The vectors of workspace that a sweep needs for this pattern.
static inline int rv_workspace_length(const rv_pattern *pattern) {
    return 7 * pattern->node_count + 16 * pattern->point_count;
}

// The best kernel that this processor runs, or the one asked for. RV_KERNEL_REFERENCE gets the
// baseline, which then only moves nodes.
const rv_kernel *rv_kernel_select(rv_kernel_choice choice, rv_precision precision, rv_error *error);

// Denormal numbers at a wave's front would slow the arithmetic a hundredfold.
// Returns what rv_restore_denormals needs.
unsigned long rv_flush_denormals(void);
void rv_restore_denormals(unsigned long mode);

#endif
