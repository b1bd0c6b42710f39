// The blocks' equations of motion as sparse matrices: M a + C v + K u, and the forces of the linear
// blocks. Forces that come out are this rank's share.
#ifndef RAVINE_SOLVER_DOMAIN_SYSTEM_H
#define RAVINE_SOLVER_DOMAIN_SYSTEM_H

#include "solver/domain/block.h"
#include "solver/domain/subspace.h"

typedef struct {
    const rv_unknowns *unknowns;
    const rv_subspace *subspace; // whose those are; NULL for the space's own
    rv_blocks linear;            // those that give forces of their own, and need no iteration
    rv_graph graph;
    rv_graph stiffness_graph; // the same, less the entries that only nonlinear blocks have
    double
        *matrices[3]; // by kind; NULL where this rank has none. The mass has one number an entry.
    // The mass that differs between directions, as the structure's does, on the entries that it
    // has.
    double *directed_mass;
    rv_graph directed_graph;
    rv_indices damped_rows; // often only those along the boundary
    bool symmetric;         // with any tangent of the blocks
} rv_system;

// Collective.
rv_system *rv_system_create(rv_pool *pool, const rv_blocks *blocks, rv_error *error);
// The same on a subspace that has all their nodes, with room for the `other` cliques too. It has
// the matrices whose bits (1 << kind) are set. The forces of its linear blocks stay on the space's
// nodes.
rv_system *rv_system_create_on(rv_pool *pool, const rv_blocks *blocks, const rv_subspace *subspace,
                               rv_cliques other, unsigned kinds, rv_error *error);
// Adds an element's matrix, as rv_assembly takes it, to one on the system's graph.
void rv_system_assemble(const rv_system *system, rv_indices nodes, int width, double scale,
                        const double *element, double *matrix);

// The space's own number of one of its unknowns, which must be of one of the space's nodes.
static inline int32_t rv_system_space_unknown(const rv_system *system, int32_t unknown) {
    const rv_unknowns *map = system->unknowns;
    return system->subspace
               ? rv_unknown(map, system->subspace->nodes.items[rv_unknown_node(map, unknown)],
                            rv_unknown_component(map, unknown))
               : unknown;
}

// Room for a matrix on the system's graph, and its length.
double *rv_system_new_matrix(rv_pool *pool, const rv_system *system);
int64_t rv_system_matrix_length(const rv_system *system);

// forces += the matrix of this kind, times x.
void rv_system_multiply(const rv_system *system, rv_matrix_kind kind, const double *x,
                        double *forces);
// Adds all three products, and the forces of the linear blocks, which it does not commit.
void rv_system_add_forces(const rv_system *system, double *const motion[3], double *forces);
// Sets `matrix` to how those forces change with the displacement.
void rv_system_tangent(const rv_system *system, const double rates[3], double *matrix);
// Adds the mass, times `scale`.
void rv_system_add_mass(const rv_system *system, double scale, double *matrix);
// Adds the tangent of any of the blocks that the system was made from.
void rv_system_add_tangent(const rv_system *system, const rv_blocks *blocks,
                           const rv_linearisation *at, double *matrix);

// Collective. Solves M x = b for the unknowns that are not held; b is this rank's share.
void rv_system_solve_mass(const rv_system *system, const bool *held, double *vector);

#endif
