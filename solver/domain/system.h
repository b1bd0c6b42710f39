// The blocks' equations of motion as sparse matrices: M a + C v + K u, and the forces of the linear
// blocks. Forces that come out are this rank's share.
#ifndef RAVINE_SOLVER_DOMAIN_SYSTEM_H
#define RAVINE_SOLVER_DOMAIN_SYSTEM_H

#include "solver/domain/block.h"

typedef struct {
    const rv_unknowns *unknowns;
    rv_blocks linear; // those that give forces of their own, and need no iteration
    rv_graph graph;
    rv_graph stiffness_graph; // the same, less the entries that only nonlinear blocks have
    double
        *matrices[3]; // by kind; NULL where this rank has none. The mass has one number an entry.
    rv_indices damped_rows; // often only those along the boundary
    bool symmetric;         // with any tangent of the blocks
} rv_system;

// Collective.
rv_system *rv_system_create(rv_pool *pool, const rv_blocks *blocks, rv_error *error);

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
// Adds the tangent of any of the blocks that the system was made from.
void rv_system_add_tangent(const rv_system *system, const rv_blocks *blocks,
                           const rv_linearisation *at, double *matrix);

// Collective. Solves M x = b for the unknowns that are not held; b is this rank's share.
void rv_system_solve_mass(const rv_system *system, const bool *held, double *vector);

#endif
