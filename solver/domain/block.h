// A block is this rank's elements of one kind, for one stage. Analyses reach elements through
// blocks alone. A block's forces are
//     M a + C v + K u, with matrices that never change,  +  whatever `add_forces` gives,
// where the motion counts from the start of the stage. All of a block's functions are optional.
#ifndef RAVINE_SOLVER_DOMAIN_BLOCK_H
#define RAVINE_SOLVER_DOMAIN_BLOCK_H

#include "solver/algebra/graph.h"
#include "solver/domain/domain.h"
#include "solver/kernel/kernel.h"

typedef enum { RV_STIFFNESS, RV_DAMPING, RV_MASS } rv_matrix_kind; // by the order of its motion

// Receives a block's matrices, element by element.
typedef struct rv_assembly rv_assembly;
struct rv_assembly {
    // `matrix` is [node][width][node][width]. A width of 1 means the same in every component.
    void (*add)(rv_assembly *to, rv_matrix_kind kind, rv_indices nodes, int width, double scale,
                const double *matrix);
    const char *refusal; // set by `add`: what it was given and cannot take
    bool wants_nodes;    // and no matrix, so a block may give NULL for that
    // A block of members sets it to that whose stiffness it gives, and otherwise to NULL.
    const rv_material *material;
};

// Where a tangent is taken, and how velocity and acceleration follow the displacement.
typedef struct {
    const double *displacement;
    double rates[3];
    bool elastic; // as if every point were unloading
} rv_linearisation;

// The stress, xx, yy, zz, xy, yz, xz, and then the block's own fields.
enum { RV_MAX_BLOCK_FIELDS = 3, RV_OUTPUT_SIZE = 6 + RV_MAX_BLOCK_FIELDS };

// Stands first in each kind's own structure.
typedef struct rv_block rv_block;
struct rv_block {
    const char *name; // the kind's
    const rv_domain *domain;
    rv_regime regime;
    rv_indices cells;
    const rv_block *const *taken_by; // the stage's blocks, by cell
    // Its cells follow Hooke's law. Explicit analyses apply that through the tuned kernel, as they
    // do the viscosity of any cell, and take neither from `assemble`.
    bool elastic;
    bool linear;      // `add_forces` is linear in the motion, and needs no iteration
    bool structural;  // it is of the structure, which explicit analyses solve implicitly
    bool unsymmetric; // its tangent may be; the same on all ranks
    // What its points have dissipated so far, by yielding and in this stage by Q, as of the last
    // `add_forces`.
    double dissipated, relaxed;
    rv_strings fields; // the names of its output beyond the stress

    void (*assemble)(const rv_block *block, rv_assembly *to);
    // Before the first step. It has long been at rest in `displacement`, which may be NULL.
    void (*begin)(rv_block *block, double step, const double *displacement);
    // Tries a motion from the committed state, and adds this rank's share of the forces. Returns a
    // cell in which no stress answers the strain, or -1. Explicit analyses give motion[0] alone.
    int32_t (*add_forces)(rv_block *block, double *const motion[3], double *forces);
    // How those forces change with the displacement, as RV_STIFFNESS.
    void (*add_tangent)(const rv_block *block, const rv_linearisation *at, rv_assembly *to);
    // Keeps what was last tried, `step` after the commit before. What is not committed is dropped.
    void (*commit)(rv_block *block, double step);
    // A step may be committed in parts. This follows the last, for what goes by whole steps.
    void (*end_step)(rv_block *block, double step);
    // Collective. Its committed state, under a name that may start with `prefix`.
    void (*checkpoint)(rv_block *block, rv_registry *registry, const char *prefix);
    // At the end of the stage, leaves its points' state for the next.
    void (*finish)(const rv_block *block, rv_domain *domain);

    // In an explicit stage, a block may instead leave its cells' law to the tuned kernel. Cells can
    // share a batch if they have one key. The second is called once for each batch, and the third
    // gives the forces with which the cells bear what the earlier stages left.
    int (*batch_key)(const rv_block *block, const rv_element *element);
    const rv_yielding_batch *(*join_sweep)(const rv_block *block, const rv_kernel *kernel,
                                           const rv_batch *batch, rv_indices cells);
    void (*add_resting_forces)(const rv_block *block, double *forces);

    // The elastic moduli at an integration point, over its material's.
    double (*stiffening)(const rv_block *block, int32_t cell, int point);
    // At points of one of its cells, which has moved by u[node][component] since its birth.
    void (*output)(const rv_block *block, const rv_element *element, const double *u, int count,
                   const rv_point *points, double (*values)[RV_OUTPUT_SIZE]);
};

typedef struct {
    const char *name;
    // Each cell goes to the first kind that takes it. NULL for a kind that adds to the cells of
    // others or has elements of its own; it is offered all the cells.
    bool (*takes)(const rv_domain *domain, const rv_element *element);
    // Collective. `base` has the name, the domain, the regime and the cells, of which it may
    // keep fewer. NULL, on all ranks,
    // when the stage has no use for the kind.
    rv_block *(*create)(rv_pool *pool, rv_block base);
    bool nonlinear; // left out where only the linear part of the ground is wanted
} rv_block_kind;

typedef struct {
    int count;
    const rv_block_kind *const *items;
} rv_block_kinds;

typedef struct {
    const rv_domain *domain;
    int count;
    rv_block **items;
    const rv_block **of_cell; // the one that took each cell; NULL for those left out
} rv_blocks;

// Collective. For the cells that are present. With `subset`, which flags some, it gives the linear
// part of those alone.
rv_blocks rv_blocks_create(rv_pool *pool, const rv_domain *domain, rv_block_kinds kinds,
                           const bool *subset);
// Those that have `add_forces` and are linear, or are not.
rv_blocks rv_blocks_with_forces(rv_pool *pool, const rv_blocks *all, bool linear);

// Those that are structural, or are not.
rv_blocks rv_blocks_of_structure(rv_pool *pool, const rv_blocks *all, bool structural);

// Collective. Refuses by name a block that gives what `to` cannot take.
bool rv_blocks_assemble(const rv_blocks *blocks, rv_assembly *to, rv_error *error);
// Stops at the first cell in which no stress answers the strain, and returns it; else -1.
int32_t rv_blocks_add_forces(const rv_blocks *blocks, double *const motion[3], double *forces);

// Calls one of their other functions, in each block that has it.
#define RV_EACH_BLOCK(blocks, function, ...)                                                       \
    for (rv_block *const *each = (blocks)->items; each < (blocks)->items + (blocks)->count;        \
         each++)                                                                                   \
    (*each)->function ? (*each)->function(*each, __VA_ARGS__) : (void)0

// Whether any leaves its law to the tuned kernel. It is the same on all ranks.
bool rv_blocks_yield_in_sweep(const rv_blocks *blocks);

// The nodes of each of the blocks' elements.
rv_cliques rv_blocks_cliques(rv_pool *pool, const rv_blocks *blocks);
// Collective. By material, the most that pressure has stiffened any point, and at least 1.
void rv_blocks_stiffening(const rv_blocks *blocks, double *ratios);

// The linear law of one of a block's cells. Unless it is a bound, it has Hooke's part and Q only
// in an elastic block.
rv_law rv_block_law(const rv_block *block, const rv_material *material, rv_law_purpose purpose,
                    double step);

#endif
