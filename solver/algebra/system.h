// The assembled equations of motion of some of this rank's cells: M a + C v + K u.
// Forces that come out are this rank's share; vectors that go in agree on shared nodes.
#ifndef RAVINE_SOLVER_ALGEBRA_SYSTEM_H
#define RAVINE_SOLVER_ALGEBRA_SYSTEM_H

#include "solver/algebra/graph.h"

typedef struct {
    const rv_space *space;
    rv_graph graph;
    double *stiffness;
    double *damping;        // NULL when there is none
    rv_indices damped_rows; // often only those along the boundary
    double *mass;           // one number an entry; NULL in a static run
} rv_system;

// `cells` flags the cells to take, NULL for all. With `dashpots` they must include those along the
// absorbing boundary.
rv_system *rv_system_create(rv_pool *pool, const rv_space *space, const bool *cells, bool dashpots);

// motion: displacement, velocity and acceleration.
void rv_system_forces(const rv_system *system, double *const motion[3], double *forces);

// forces += C velocity
void rv_system_add_damping(const rv_system *system, const double *velocity, double *forces);

// blocks = K + by_velocity C + by_acceleration M
void rv_system_tangent(const rv_system *system, double by_velocity, double by_acceleration,
                       double *blocks);

// Collective. Solves M x = b for the unknowns that are not held; b is this rank's share.
void rv_system_solve_mass(const rv_system *system, const bool *held, double *vector);

#endif
