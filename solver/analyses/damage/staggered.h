// The parts of the damage analysis.
#ifndef RAVINE_SOLVER_ANALYSES_DAMAGE_STAGGERED_H
#define RAVINE_SOLVER_ANALYSES_DAMAGE_STAGGERED_H

#include "solver/algebra/lagged_solver.h"
#include "solver/analyses/job.h"
#include "solver/blocks/damaged/damaged.h"
#include "solver/domain/system.h"

// The cracks that a body has before any load.
typedef struct {
    bool *nodes; // on a crack
    // Cells along a crack inside the mesh. They start broken, or they would hold it together.
    bool *cells;
} rv_cracks;

// Collective.
rv_cracks rv_cracks_find(rv_pool *pool, const rv_space *space, const rv_group_names *groups);

// Speeds up the iteration x = G(x) on damage: by Anderson's mixing while it settles, and by
// momentum while a crack runs, when mixing would hold it back.
typedef struct rv_accelerator rv_accelerator;

// For `count` values on this rank, which no other rank has.
rv_accelerator *rv_accelerator_create(rv_pool *pool, const rv_team *team, int64_t count);
// Starts on a new problem.
void rv_accelerator_reset(rv_accelerator *accelerator);
// Collective. Replaces x by the next guess, given its image G(x).
void rv_accelerator_mix(rv_accelerator *accelerator, const double *image, double *x);

// One load step of a damage run. Displacement and field are solved for in turn until the damage
// stops changing. All calls are collective.
// All that the next step needs of the last one.
typedef struct {
    double *displacement; // [node][component]
    double *field;        // by node
    double *drive, *damage;
    double *shut; // 1 where a crack is pressed shut, else 0; these three are by point
} rv_damage_state;

typedef enum { RV_SETTLED, RV_UNSETTLED, RV_COLLAPSED, RV_NOT_FINITE } rv_step_ending;

typedef struct {
    rv_step_ending ending;
    int iterations;
    double change; // the greatest in the damage, in the last iteration
    // This rank's own greatest change, or if the body collapsed its greatest growth, and its point.
    double worst;
    int64_t point;
} rv_step_outcome;

typedef struct {
    rv_job *job;
    const rv_damage_case *setup;
    const rv_damage_model *model;
    rv_damaged_block *block;
    rv_damage_points points; // the block's
    rv_cracks cracks;
    const rv_system *system;
    rv_unknowns field_unknowns;
    rv_damage_state state, trial;
    double *loads;  // this rank's share, which the caller sets
    double *forces; // this rank's share of K u
    // By point, of the last iteration:
    rv_strained_point *strained;
    rv_field_terms *terms;
    double *guess;    // the damage behind the block's stiffness
    double *tension;  // the model's tensile share
    uint8_t *growths; // the iterations of this step in which its damage grew
    uint8_t *turns;   // how often a crack has opened or shut in this step

    double *residual;
    rv_lagged_solver *mechanics, *smoothing;
    rv_accelerator *accelerator;
} rv_staggered;

rv_staggered *rv_staggered_create(rv_job *job, rv_error *error);
// Makes `state` the unloaded body with its cracks. Refuses a body that is not held.
bool rv_staggered_begin(rv_staggered *self, rv_error *error);

// From `state` to `trial`, for the loads and for the supports at this time.
rv_step_outcome rv_staggered_solve(rv_staggered *self, double time, rv_error *error);
// Makes `trial` the state.
void rv_staggered_accept(rv_staggered *self);

// Of a phase field, in `state`: this rank's share of Gc / 2 (d^2 / l + l |grad d|^2).
double rv_staggered_crack_energy(rv_staggered *self);

// The arrays of `state`, and the solvers.
void rv_staggered_checkpoint(const rv_staggered *self, rv_registry *registry);

#endif
