// The parts of the explicit analysis, which explicit.c puts together.
#ifndef RAVINE_SOLVER_ANALYSES_EXPLICIT_PARTS_H
#define RAVINE_SOLVER_ANALYSES_EXPLICIT_PARTS_H

#include "common/planning/step_levels.h"
#include "solver/analyses/analysis.h"
#include "solver/domain/lumped.h"
#include "solver/domain/sweep/operator.h"

// The explicit analysis' state, in the operator's slots. A step adds the forces to the momentum,
// changes the displacement by mobility * momentum, and lets the momentum decay. With c the
// mass-proportional damping,
//     mobility = dt^2 / (m + c dt / 2),    decay = (m - c dt / 2) / (m + c dt / 2).
typedef struct {
    rv_operator *stiffness;
    double step;
    rv_reals displacement, momentum;
    rv_reals mobility, decay; // one value a slot; `decay` has no data when nothing decays
    // What the sweep reads and writes. They are the first two, unless it goes by changes (see
    // rv_sweep). The displacement is then in double precision, and the forces are this rank's
    // share.
    bool by_changes;
    rv_reals input, forces;
} rv_explicit_state;

// Adds to the step that has just been taken.
static inline void rv_state_move(const rv_explicit_state *state, int64_t at, double amount) {
    const double before = rv_real(state->input, at);
    rv_set(state->input, at, before + amount);
    if (state->by_changes)
        rv_add((rv_reals){state->displacement.data, false}, at, rv_real(state->input, at) - before);
}

static inline double rv_state_decay(const rv_explicit_state *state, int32_t slot) {
    return state->decay.data ? rv_real(state->decay, slot) : 1;
}

// Between steps, this times a node's momentum is its velocity over the last step.
static inline double rv_state_velocity_scale(const rv_explicit_state *state, int32_t slot) {
    return rv_real(state->mobility, slot) / (rv_state_decay(state, slot) * state->step);
}

// The explicit analysis' boundary nodes: those that the kernel cannot move by itself, because other
// ranks share them or dashpots or supports act on them. During a sweep their momentum gathers only
// force.
typedef struct rv_boundary rv_boundary;

// Collective. `reactions` is by constraint; each node's owner fills it at every step.
rv_boundary *rv_boundary_create(rv_pool *pool, const rv_explicit_state *state,
                                const rv_constraints *constraints, const rv_lumped *lumped,
                                double *reactions);

// The three parts of a step: before any force is added, once the shared nodes have all of this
// rank's, and after the sweep, when the supports move to where they are at `next_time`.
void rv_boundary_open(rv_boundary *boundary);
void rv_boundary_send(rv_boundary *boundary, const rv_sweep *sweep);
void rv_boundary_close(rv_boundary *boundary, double next_time);

rv_indices rv_boundary_nodes(const rv_boundary *boundary);
// What takes the place of the mobility at the boundary's node number `index`.
void rv_boundary_compliance(const rv_boundary *boundary, int32_t index, double compliance[3][3]);

// This rank's share of the power, at the last step, of the supports and against the dashpots.
double rv_boundary_support_power(const rv_boundary *boundary);
double rv_boundary_dashpot_power(const rv_boundary *boundary);

// The blocks that give forces of their own. In an explicit step those are one more load.
typedef struct {
    const rv_job *job;
    const rv_explicit_state *state;
    rv_internal_forces *forces;
    int32_t *places;      // of its unknowns, in the state's vectors
    double *displacement; // by unknown
    bool stiffens;
} rv_unswept;

// NULL, on all ranks, with no such block. `stiffness` is that of rv_lumped.
rv_unswept *rv_unswept_create(const rv_job *job, const rv_explicit_state *state,
                              rv_block *stiffness);

// Collective. A bound on what the blocks with no cells add to the largest eigenvalue of M^-1 K.
// `mass` is by node. Accepts NULL.
double rv_unswept_eigenvalue(const rv_unswept *unswept, const double *mass);

// Finds the forces at the state's displacement, and commits the blocks to it.
bool rv_unswept_update(const rv_unswept *unswept, double time, rv_error *error);
void rv_unswept_add_forces(const rv_unswept *unswept);

// The highest natural frequency of an operator with diagonal mass.
// Collective. The largest eigenvalue of M^-1 K, from below and to about 1 %. The search ends
// early once the answer is clearly under `harmless`. `mass` is by node; `work` is two of the
// operator's vectors, which come back zeroed.
double rv_largest_eigenvalue(const rv_operator *stiffness, const double *mass, double harmless,
                             const rv_reals work[2]);

// The longest step at which central differences are stable: 2 / the highest natural frequency.
typedef struct {
    int level_count; // of local time stepping; 0 with none
    uint8_t *levels; // by cell
    // For each level: the step that it is filtered for, the share of that step's limit which the
    // coarser cells take, and its sub-steps.
    double steps[RV_FINE_LEVELS], shares[RV_FINE_LEVELS];
    int substeps[RV_FINE_LEVELS];
    bool solves_finest;        // that level has none, and is solved
    double pml_drag;           // the greatest on the mass that the first level adds in a PML
    double limit;              // of the run's step
    double *stiffening;        // by material: how far pressure may raise its moduli at that limit
    double unswept_eigenvalue; // given: what blocks with no cells may add to the largest
} rv_step_plan;

// Collective. As rv_plan_step_levels.
rv_step_levels rv_plan_levels(const rv_space *space, const rv_stage *stage, rv_level_rules rules,
                              uint8_t *levels);

// Collective. Reports the limit and the element behind it, refuses a step of the case's that is
// over it, and plans the clock and the local steps.
bool rv_plan_steps(rv_job *job, rv_operator *stiffness, const double *mass, const rv_reals work[2],
                   rv_clock *clock, rv_step_plan *plan, rv_error *error);

// Collective. Yielding would hide an instability, so this stops a run whose soil has stiffened
// beyond what its step allows.
bool rv_check_stiffening(const rv_job *job, const rv_step_plan *plan, double step, double time,
                         rv_error *error);

// Local time stepping. Every force is found once in a step, whatever the cell's level. Sub-steps
// of the fine cells' elastic stiffness K then turn the plain change of velocity b into Q(X) b,
// where X = dt^2 M^-1 K and Q is a Chebyshev polynomial with Q(0) = 1 and
//     0 < Q(x) <= 1 / (1 + x / 4).
//
// That is central differences with a symmetric mass of at least M + dt^2 K / 4. So the scheme is of
// second order, conserves an energy, and is stable whenever the other cells are. A second, finer
// level does the same for the first one's sub-steps.
//
// Where sub-steps would be too many, the finest level has Q(x) = 1 / (1 + x / 4) itself, by a
// factorisation. That is selective mass scaling, and the same as Newmark's implicit step there.
//
// The added mass slows the fine cells' shortest waves to frequencies that a PML may amplify. So in
// a PML the added mass, and it alone, has a drag e: the change of velocity v is Q (b + e v) - e v.
// That is stable if the added mass is 1 / (1 - e / 2) times as great.
typedef struct rv_substeps rv_substeps;

// All calls are collective.
rv_substeps *rv_substeps_create(rv_job *job, const rv_explicit_state *state,
                                const rv_boundary *boundary, const rv_step_plan *plan,
                                rv_error *error);

// Around a plain step.
void rv_substeps_open(rv_substeps *substeps);
void rv_substeps_close(rv_substeps *substeps);

// The finest level, when it is solved. All calls are collective.
typedef struct rv_solved_cells rv_solved_cells;

// `compliances` are the mobilities of the level's `nodes`, as matrices.
rv_solved_cells *rv_solved_cells_create(const rv_job *job, const rv_operator *stiffness,
                                        rv_indices cells, rv_indices nodes,
                                        double (*compliances)[3][3], rv_error *error);
// In place. Node i stands at at[i].
void rv_solved_cells_filter(const rv_solved_cells *self, rv_reals vector, const int32_t *at);

// The explicit analysis' energy. Work and the dashpots' loss are summed at every step; kinetic and
// strain energy are measured at samples. What damping in the material takes is the remainder.
typedef struct rv_balance rv_balance;

// Takes over `mass`, which is by node. `nonlinear` may be NULL.
rv_balance *rv_balance_create(rv_job *job, const rv_explicit_state *state,
                              const rv_boundary *boundary, const rv_plastic_work *nonlinear,
                              double *mass);

// Around a step, once its loads are up to date. Both are collective.
void rv_balance_open(rv_balance *balance, bool sample, rv_energy *energy);
void rv_balance_close(rv_balance *balance, bool first, bool sample, rv_energy *energy);

void rv_balance_checkpoint(rv_balance *balance, rv_registry *registry);

// The explicit analysis' running maxima of displacement, velocity and acceleration at every node.
typedef struct {
    const rv_explicit_state *state;
    rv_reals before; // the momentum
    // By slot: of the displacement, and of the sum and the difference of its changes.
    double *squares[RV_PEAK_COUNT];
    const rv_job *job;
} rv_peaks;

rv_peaks *rv_peaks_create(const rv_job *job, const rv_explicit_state *state);

// Around a step whose motion is to count. The second is collective.
void rv_peaks_open(rv_peaks *peaks);
void rv_peaks_close(rv_peaks *peaks);

// By node.
void rv_peaks_read(const rv_peaks *peaks, double *const sizes[RV_PEAK_COUNT]);

#endif
