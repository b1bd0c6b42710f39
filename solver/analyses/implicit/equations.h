// What the parts of the static and implicit analysis share.
#ifndef RAVINE_SOLVER_ANALYSES_IMPLICIT_EQUATIONS_H
#define RAVINE_SOLVER_ANALYSES_IMPLICIT_EQUATIONS_H

#include "solver/algebra/linear_solver.h"
#include "solver/analyses/job.h"
#include "solver/domain/internal_forces.h"
#include "solver/domain/system.h"

// The equations of one static or implicit step, loads - M a - C v - f(u) = 0, and their unknowns.
typedef struct {
    rv_job *job;
    bool dynamic;
    const rv_unknowns *map;
    const bool *held;
    rv_system *system;
    rv_internal_forces *nonlinear; // or NULL
    rv_linear_solver *solver;
    double rates[3], blended_rate; // how each changes with the displacement in a step
    double *motion[3], *blended;
    double *loads, *residual; // this rank's shares
    double *remembered;       // the forces of the linear blocks, as last found; NULL with none
    double *elastic;          // K u, where `elastic_known`
    bool elastic_known;
} rv_equations;

// Nonlinear blocks count with their forces as last tried.
void rv_equations_find_residual(const rv_equations *equations);
// Adds `scale` times a change to the displacement, and lets the rates follow.
void rv_equations_correct(const rv_equations *equations, double scale, const double *change);

#endif
