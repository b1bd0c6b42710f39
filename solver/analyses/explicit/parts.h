// The parts of the explicit analysis, which explicit.c puts together.
#ifndef RAVINE_SOLVER_ANALYSES_EXPLICIT_PARTS_H
#define RAVINE_SOLVER_ANALYSES_EXPLICIT_PARTS_H

#include "common/planning/step_levels.h"
#include "solver/analyses/analysis.h"
#include "solver/domain/lumped.h"
#include "solver/domain/sweep/operator.h"
#include "solver/domain/system.h"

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
    bool solves_finest; // that level has none, and is solved
    int joined_count;   // of the first levels, which touch the structure and so take its mass too
    bool *merged;       // by cell: solved with the structure, and in no level; NULL with none
    double pml_drag;    // the greatest on the mass that the first level adds in a PML
    double limit;       // of the run's step
    double *stiffening; // by material: how far pressure may raise its moduli at that limit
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

// Nodes whose mass has a matrix A added to it, so that their step needs a solve. With W their own
// mass over dt^2, and b the change of step that it alone would give, the change is x in (W + A) x =
// W b + f. The structure's nodes have no W. All calls are collective.
typedef struct rv_implicit_nodes rv_implicit_nodes;

// A quarter of K in A would leave the shortest waves on the very edge of stability.
#define RV_STIFFNESS_SHARE 0.255

// The cells' nodes.
rv_cliques rv_cliques_of_cells(rv_pool *pool, const rv_space *space, rv_indices cells);
// Adds that share of their stiffness, by the operator's present laws, to a matrix on the system's
// graph.
void rv_add_cells_as_mass(const rv_system *system, const rv_operator *stiffness, rv_indices cells,
                          double *added);
// The system is on a subspace, and `added` on its graph. Both must last.
rv_implicit_nodes *rv_implicit_nodes_create(const rv_job *job, const rv_explicit_state *state,
                                            const rv_boundary *boundary, const rv_system *system,
                                            const double *added, rv_error *error);
// From b to x, which a held unknown keeps. `forces` goes from this rank's share of f to x - b.
void rv_implicit_nodes_solve(const rv_implicit_nodes *self, double *change, double *forces);
// The same with no f, in a vector where node i of the subspace stands at at[i].
void rv_implicit_nodes_filter(const rv_implicit_nodes *self, rv_reals vector, const int32_t *at);

// The structure in an explicit step. It takes Newmark's implicit one, together with the solids'
// nodes that it holds, so it is stable at any step and may have parts with no mass. It keeps its
// motion in double precision, and copies it to the state. All calls are collective.
typedef struct rv_structure_step rv_structure_step;

// `reactions` is as for the boundary.
rv_structure_step *rv_structure_step_create(const rv_job *job, const rv_explicit_state *state,
                                            const rv_boundary *boundary, const rv_step_plan *plan,
                                            double *reactions, rv_error *error);
// Takes up the state's initial motion.
void rv_structure_step_begin(rv_structure_step *self);
// Around a plain step. Reactions are found at a `sample`.
void rv_structure_step_open(rv_structure_step *self);
void rv_structure_step_close(rv_structure_step *self, double next_time, bool sample);
// Adds `sign` times a vector of sub-steps to the step that has just been taken; `at` is as for the
// filter.
void rv_structure_step_correct(rv_structure_step *self, double sign, rv_reals vector,
                               const int32_t *at);
// As halve_first_kick in explicit.c does to the state.
void rv_structure_step_halve(rv_structure_step *self);
const rv_implicit_nodes *rv_structure_step_nodes(const rv_structure_step *self, rv_indices *nodes);
// This rank's shares at the last step. The first adds to the kinetic and the strain energy.
void rv_structure_step_add_energy(const rv_structure_step *self, bool first, rv_energy *energy);
double rv_structure_step_support_power(const rv_structure_step *self);
void rv_structure_step_checkpoint(rv_structure_step *self, rv_registry *registry);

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

// All calls are collective. `structure` may be NULL.
rv_substeps *rv_substeps_create(rv_job *job, const rv_explicit_state *state,
                                const rv_boundary *boundary, rv_structure_step *structure,
                                const rv_step_plan *plan, rv_error *error);

// Around a plain step.
void rv_substeps_open(rv_substeps *substeps);
void rv_substeps_close(rv_substeps *substeps);

// The explicit analysis' energy. Work and the dashpots' loss are summed at every step; kinetic and
// strain energy are measured at samples. What damping in the material takes is the remainder.
typedef struct rv_balance rv_balance;

// Takes over `mass`, which is by node. `structure` and `nonlinear` may be NULL.
rv_balance *rv_balance_create(rv_job *job, const rv_explicit_state *state,
                              const rv_boundary *boundary, const rv_structure_step *structure,
                              const rv_plastic_work *nonlinear, double *mass);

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
