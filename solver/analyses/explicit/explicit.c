// Central differences with diagonal mass.
#include "solver/analyses/explicit/parts.h"

#include <math.h>

enum { STEPS_BETWEEN_CHECKS = 32, STEPS_BETWEEN_TIMINGS = 17 };

typedef struct {
    rv_analysis base;
    rv_job *job;
    rv_explicit_state state;
    rv_step_plan plan;
    rv_boundary *boundary;
    rv_balance *balance;            // NULL when energy is not asked for
    rv_unswept *unswept;            // or NULL
    rv_peaks *peaks;                // or NULL
    rv_substeps *substeps;          // or NULL
    rv_structure_step *structure;   // or NULL
    int32_t **load_at;              // by load: where its nodes stand in the state
    rv_plastic_work swept, yielded; // by the blocks that yield in the sweep, and by all
    rv_reals first_momentum;        // no data when the run starts at rest
} explicit_analysis;

static void read_displacement(const rv_explicit_state *state, const rv_probe *probe) {
    const int w = state->stiffness->space->components;
    for (int32_t i = 0; i < probe->nodes.count; i++) {
        int64_t from = rv_operator_index(state->stiffness, rv_index(probe->nodes, i));
        for (int c = 0; c < w; c++)
            probe->motion[0][(int64_t)i * w + c] = rv_real(state->displacement, from + c);
    }
}

// values = keep * values + weight * the velocity over the last step
static void blend_velocity(const rv_explicit_state *state, const rv_probe *probe, double keep,
                           double weight, double *values) {
    const int w = state->stiffness->space->components;
    for (int32_t i = 0; values && i < probe->nodes.count; i++) {
        int32_t slot = state->stiffness->slot_of[rv_index(probe->nodes, i)];
        double scale = weight * rv_state_velocity_scale(state, slot);
        for (int c = 0; c < w; c++)
            values[(int64_t)i * w + c] =
                keep * values[(int64_t)i * w + c] +
                scale * rv_real(state->momentum, (int64_t)slot * state->stiffness->width + c);
    }
}

// Velocity and acceleration need the momentum both before the step and after it. The first step
// starts from the velocity at its own time.
static void read_probe(const rv_explicit_state *state, const rv_probe *probe, bool first,
                       bool after) {
    if (probe->motion[0] && !after)
        read_displacement(state, probe);
    blend_velocity(state, probe, after, first ? !after : 0.5, probe->motion[1]);
    blend_velocity(state, probe, after, (after ? 1 : -1) / state->step, probe->motion[2]);
}

static void count_work(explicit_analysis *analysis, const rv_sweep *sweep) {
    rv_plastic_work *swept = &analysis->swept;
    const rv_plastic_work *others =
        analysis->unswept ? &analysis->unswept->forces->done : &(rv_plastic_work){0};
    swept->work += sweep->work;
    swept->dissipated += sweep->dissipated;
    analysis->yielded = (rv_plastic_work){
        swept->work + others->work, swept->dissipated + others->dissipated,
        sweep->dissipated / analysis->state.step + others->dissipation_rate, others->relaxed};
}

static void take_step(explicit_analysis *analysis, int64_t step, double time) {
    const rv_explicit_state *state = &analysis->state;
    rv_job *job = analysis->job;
    rv_lap(&job->timer, RV_PHASE_OUTPUT);
    if (analysis->substeps) {
        rv_substeps_open(analysis->substeps);
        rv_lap(&job->timer, RV_PHASE_SUBSTEPS);
    }
    if (analysis->structure)
        rv_structure_step_open(analysis->structure);
    rv_boundary_open(analysis->boundary);
    rv_lap(&job->timer, RV_PHASE_BOUNDARIES);
    for (int l = 0; l < job->loads.count; l++)
        rv_reals_add(state->momentum, analysis->load_at[l], job->loads.items[l]->forces,
                     job->loads.items[l]->nodes.count, job->space->components);
    if (analysis->unswept)
        rv_unswept_add_forces(analysis->unswept);
    rv_lap(&job->timer, RV_PHASE_LOADS);
    rv_sweep sweep = {.input = state->input.data,
                      .forces = state->forces.data,
                      .displacement = state->by_changes ? state->displacement.data : NULL,
                      .momentum = state->momentum.data,
                      .mobility = state->mobility.data,
                      .decay = state->decay.data,
                      .timed = state->stiffness->batch_seconds && step % STEPS_BETWEEN_TIMINGS == 0,
                      .yields = true};
    rv_operator_begin(state->stiffness, &sweep);
    rv_boundary_send(analysis->boundary, &sweep);
    rv_operator_finish(state->stiffness, &sweep, job->space->halo);
    count_work(analysis, &sweep);
    rv_lap(&job->timer, RV_PHASE_ELEMENTS);
    rv_boundary_close(analysis->boundary, time + state->step);
    rv_lap(&job->timer, RV_PHASE_BOUNDARIES);
    if (analysis->structure) {
        rv_structure_step_close(analysis->structure, time + state->step,
                                step % analysis->base.clock.stride == 0);
        rv_lap(&job->timer, RV_PHASE_SUBSTITUTING);
    }
    if (analysis->substeps) {
        rv_substeps_close(analysis->substeps);
        rv_lap(&job->timer, RV_PHASE_SUBSTEPS);
    }
}

// The initial velocity is at the first step's own time, not half a step earlier, so only half of
// that step's change of momentum is due. Held unknowns have already gone where they must.
static void halve_first_kick(explicit_analysis *analysis) {
    const rv_explicit_state *state = &analysis->state;
    const rv_constraints *constraints = analysis->job->constraints;
    const int w = analysis->job->space->components;
    for (int32_t k = 0; k < constraints->count; k++) {
        int64_t at = rv_operator_place(state->stiffness, constraints->items[k].unknown);
        rv_set(analysis->first_momentum, at, rv_real(state->momentum, at));
    }
    for (int32_t slot = 0; slot < state->stiffness->slot_count; slot++) {
        double scale = state->step * rv_state_velocity_scale(state, slot);
        for (int c = 0; c < w; c++) {
            int64_t at = (int64_t)slot * state->stiffness->width + c;
            double first =
                analysis->first_momentum.data ? rv_real(analysis->first_momentum, at) : 0;
            double excess = (rv_real(state->momentum, at) - first) / 2;
            rv_add(state->momentum, at, -excess);
            rv_state_move(state, at, -scale * excess);
        }
    }
    rv_release(analysis->first_momentum.data);
    if (analysis->structure)
        rv_structure_step_halve(analysis->structure);
}

static bool update_unswept(const explicit_analysis *analysis, int64_t step, rv_error *error) {
    rv_job *job = analysis->job;
    double time = rv_clock_time(&analysis->base.clock, step);
    rv_unswept_update(analysis->unswept, time, error);
    rv_lap(&job->timer, RV_PHASE_ELEMENTS);
    bool done = rv_team_agree(&job->space->team, error) &&
                (!analysis->unswept->stiffens || step % STEPS_BETWEEN_CHECKS ||
                 rv_check_stiffening(job, &analysis->plan, analysis->state.step, time, error));
    rv_lap(&job->timer, RV_PHASE_BOUNDARIES);
    return done;
}

static bool advance(rv_analysis *base, int64_t step, rv_probes probes, rv_error *error) {

    explicit_analysis *analysis = (explicit_analysis *)base;
    const rv_loads *loads = &analysis->job->loads;
    double time = rv_clock_time(&base->clock, step);
    bool sample = step % base->clock.stride == 0;
    for (int l = 0; l < loads->count; l++)
        loads->items[l]->update(loads->items[l], time);
    rv_lap(&analysis->job->timer, RV_PHASE_LOADS);
    if (analysis->unswept && !update_unswept(analysis, step, error))
        return false;
    for (int i = 0; i < probes.count; i++)
        read_probe(&analysis->state, probes.items[i], step == 0, false);
    if (analysis->balance)
        rv_balance_open(analysis->balance, sample, &base->energy);
    bool peak = analysis->peaks && step % base->clock.peak_stride == 0;
    if (peak)
        rv_peaks_open(analysis->peaks);
    take_step(analysis, step, time);
    if (peak)
        rv_peaks_close(analysis->peaks);
    for (int i = 0; i < probes.count; i++)
        read_probe(&analysis->state, probes.items[i], step == 0, true);
    if (analysis->balance)
        rv_balance_close(analysis->balance, step == 0, sample, &base->energy);
    if (step == 0)
        halve_first_kick(analysis);
    return true;
}

static void read_peaks(const rv_analysis *base, double *const sizes[RV_PEAK_COUNT]) {
    rv_peaks_read(((const explicit_analysis *)base)->peaks, sizes);
}

static void time_cells(const rv_analysis *base, double *seconds) {
    rv_operator_time_cells(((const explicit_analysis *)base)->state.stiffness, seconds);
}

static void checkpoint(rv_analysis *base, rv_registry *registry) {
    explicit_analysis *analysis = (explicit_analysis *)base;
    const rv_explicit_state *state = &analysis->state;
    const struct {
        const char *name;
        rv_sharing kind;
        rv_reals values;
    } vectors[] = {{"displacement", RV_STATE_NODES, state->displacement},
                   {"momentum", RV_STATE_NODES, state->momentum},
                   {"change", RV_STATE_NODES, state->input},
                   {"forces", RV_STATE_SHARES, state->forces}};
    for (int k = 0; k < (state->by_changes ? 4 : 2); k++)
        rv_operator_checkpoint_vector(state->stiffness, registry, vectors[k].name, vectors[k].kind,
                                      vectors[k].values, false);
    if (state->by_changes) {
        rv_register_numbers(registry, "swept/work", RV_STATE_SUMS, 1, &analysis->swept.work);
        rv_register_numbers(registry, "swept/dissipated", RV_STATE_SUMS, 1,
                            &analysis->swept.dissipated);
    }
    rv_operator_checkpoint(state->stiffness, registry, "cells");
    rv_internal_forces_checkpoint(analysis->unswept ? analysis->unswept->forces : NULL, registry);
    if (analysis->structure)
        rv_structure_step_checkpoint(analysis->structure, registry);
    if (analysis->balance)
        rv_balance_checkpoint(analysis->balance, registry);
    for (int k = 0; analysis->peaks && k < rv_job_peak_count(analysis->peaks->job); k++)
        rv_operator_checkpoint_vector(state->stiffness, registry, rv_peak_names[k], RV_STATE_NODES,
                                      (rv_reals){analysis->peaks->squares[k], false}, true);
}

// It leaves out mass-proportional damping's share of the mobility, and counts shared nodes twice.
static double kinetic_energy(const rv_analysis *base) {
    const rv_explicit_state *state = &((const explicit_analysis *)base)->state;
    const int width = state->stiffness->width;
    double sum = 0;
    for (int32_t slot = 0; slot < state->stiffness->slot_count; slot++) {
        double square = 0;
        for (int c = 0; c < width; c++) {
            double momentum = rv_real(state->momentum, (int64_t)slot * width + c);
            square += momentum * momentum;
        }
        sum += rv_real(state->mobility, slot) * square;
    }
    rv_energy energy = {.kinetic = sum / 2};
    if (((const explicit_analysis *)base)->structure)
        rv_structure_step_add_energy(((const explicit_analysis *)base)->structure, false, &energy);
    return energy.kinetic;
}

static int32_t find_non_finite(const rv_analysis *base) {
    const rv_explicit_state *state = &((const explicit_analysis *)base)->state;
    const rv_operator *stiffness = state->stiffness;
    if (stiffness->kernel->is_finite(state->input.data,
                                     (int64_t)stiffness->slot_count * stiffness->width))
        return -1;
    for (int32_t n = 0; n < stiffness->space->node_count; n++)
        for (int c = 0; c < stiffness->space->components; c++)
            if (!isfinite(rv_real(state->displacement, rv_operator_index(stiffness, n) + c)))
                return n;
    return -1;
}

static void set_mobility(rv_pool *pool, rv_explicit_state *state, const double *mass,
                         const double *damping) {
    const rv_operator *stiffness = state->stiffness;
    const double dt = state->step;
    state->mobility = rv_reals_create(pool, stiffness->slot_count, stiffness->kernel->single);
    if (damping)
        state->decay = rv_reals_create(pool, stiffness->slot_count, stiffness->kernel->single);
    for (int32_t slot = 0; damping && slot < stiffness->slot_count; slot++)
        rv_set(state->decay, slot, 1);
    for (int32_t n = 0; n < stiffness->space->node_count; n++) {
        double drag = damping ? damping[n] * dt / 2 : 0;
        rv_set(state->mobility, stiffness->slot_of[n], dt * dt / (mass[n] + drag));
        if (damping)
            rv_set(state->decay, stiffness->slot_of[n], (mass[n] - drag) / (mass[n] + drag));
    }
}

static void set_motion(const rv_explicit_state *state, int order, int32_t unknown, double value) {
    const int64_t at = rv_operator_place(state->stiffness, unknown);
    if (order == 0)
        rv_state_move(state, at, value);
    else
        rv_set(state->momentum, at,
               value / rv_state_velocity_scale(state, (int32_t)(at / state->stiffness->width)));
}

static bool starts_at_rest(const rv_job *job) {
    bool at_rest = !job->constraints->count && !job->stage->out_of_balance;
    for (int i = 0; job->stage->initial && i < 6; i++)
        at_rest = at_rest && !job->stage->initial[i / 3][i % 3].given;
    return rv_team_min(&job->space->team, at_rest) > 0;
}

// The body has long been at rest in its initial displacement. By changes, that is the first change,
// and the mechanisms have no part in it.
static void settle(explicit_analysis *analysis) {
    const rv_explicit_state *state = &analysis->state;
    rv_operator_set_laws(
        state->stiffness,
        (rv_law_choice){state->by_changes ? RV_LAW_ELASTIC : RV_LAW_SETTLE, .step = 1});
    rv_sweep sweep = {.input = state->input.data,
                      .forces = (state->by_changes ? state->forces : analysis->first_momentum).data,
                      .yields = true};
    rv_operator_begin(state->stiffness, &sweep);
    rv_operator_finish(state->stiffness, &sweep, NULL);
    count_work(analysis, &sweep);
    if (state->by_changes)
        rv_operator_clear(state->stiffness, state->input);
}

static bool set_initial_motion(explicit_analysis *analysis, rv_error *error) {
    const rv_job *job = analysis->job;
    const rv_explicit_state *state = &analysis->state;
    const rv_constraints *constraints = job->constraints;
    const double start = rv_clock_time(&analysis->base.clock, 0);
    for (int order = 0; order < 2; order++) {
        double *motion = rv_initial_motion(job->pool, job->domain, order, error);
        if (!motion)
            return false;
        for (int32_t k = 0; k < constraints->count; k++)
            motion[constraints->items[k].unknown] =
                order ? rv_constraint_rate(constraints, k, start, 1, start, state->step)
                      : rv_constraint_displacement(constraints, k, start);
        for (int32_t i = 0; i < job->space->unknowns.count; i++)
            if (motion[i] != 0)
                set_motion(state, order, i, motion[i]);
        rv_release(motion);
    }
    analysis->first_momentum = rv_operator_vector(job->pool, state->stiffness);
    settle(analysis);
    for (int64_t i = 0; i < (int64_t)state->stiffness->slot_count * state->stiffness->width; i++)
        rv_set(analysis->first_momentum, i, rv_real(state->momentum, i));
    return true;
}

// Collective. Any mass serves for a node of no cell that is present: it stays still, or is the
// structure's.
static void sum_masses(const rv_job *job, rv_lumped *lumped) {
    const rv_space *space = job->space;
    rv_halo_sum(space->halo, lumped->mass, 1);
    for (int32_t n = 0; n < space->node_count; n++)
        lumped->mass[n] = lumped->mass[n] == 0 ? 1 : lumped->mass[n];
    if (rv_team_max(&space->team, lumped->damping != NULL) == 0)
        return;
    lumped->damping =
        lumped->damping ? lumped->damping : RV_NEW(job->pool, double, space->node_count);
    rv_halo_sum(space->halo, lumped->damping, 1);
}

static bool plan_steps(explicit_analysis *analysis, rv_error *error) {
    rv_job *job = analysis->job;
    rv_explicit_state *state = &analysis->state;
    rv_lumped lumped;
    const rv_blocks ground = rv_blocks_of_structure(job->pool, &job->blocks, false);
    if (!rv_lump(job->pool, &ground, &lumped, error))
        return false;
    sum_masses(job, &lumped);
    analysis->unswept = rv_unswept_create(job, state, lumped.stiffness);
    if (analysis->unswept || rv_blocks_yield_in_sweep(&job->blocks))
        analysis->base.nonlinear = &analysis->yielded;
    analysis->plan.unswept_eigenvalue = rv_unswept_eigenvalue(analysis->unswept, lumped.mass);
    if (!rv_plan_steps(job, state->stiffness, lumped.mass,
                       (rv_reals[]){state->input, state->momentum}, &analysis->base.clock,
                       &analysis->plan, error))
        return false;
    state->step = analysis->base.clock.step;
    set_mobility(job->pool, state, lumped.mass, lumped.damping);
    rv_release(lumped.damping);
    if (!job->space->setup->output.energy)
        rv_release(lumped.mass);
    analysis->boundary =
        rv_boundary_create(job->pool, state, job->constraints, &lumped, analysis->base.reactions);
    rv_release(lumped.dashpots);
    if (job->space->structure)
        analysis->structure = rv_structure_step_create(
            job, state, analysis->boundary, &analysis->plan, analysis->base.reactions, error);
    if (job->space->setup->output.energy)
        analysis->balance = rv_balance_create(job, state, analysis->boundary, analysis->structure,
                                              analysis->base.nonlinear, lumped.mass);
    return rv_ok(error);
}

static void create_vectors(const rv_job *job, rv_explicit_state *state) {
    rv_operator *stiffness = state->stiffness =
        rv_operator_create(job->pool, &job->blocks, job->kernel, NULL, RV_SWEEP_ALL_NODES);
    if (job->space->setup->rebalance && job->space->team.size > 1)
        stiffness->batch_seconds = RV_NEW(job->pool, double, stiffness->batch_count);
    state->by_changes = job->by_changes;
    state->input = state->displacement = rv_operator_vector(job->pool, stiffness);
    state->forces = state->momentum = rv_operator_vector(job->pool, stiffness);
    if (!state->by_changes)
        return;
    state->displacement =
        rv_reals_create(job->pool, (int64_t)stiffness->slot_count * stiffness->width, false);
    state->forces = rv_operator_vector(job->pool, stiffness);
}

static rv_analysis *create(rv_job *job, rv_error *error) {
    rv_pool *pool = job->pool;
    explicit_analysis *analysis = RV_NEW(pool, explicit_analysis, 1);
    analysis->base = (rv_analysis){.advance = advance,
                                   .read_peaks = read_peaks,
                                   .checkpoint = checkpoint,
                                   .kinetic_energy = kinetic_energy,
                                   .find_non_finite = find_non_finite,
                                   .time_cells = time_cells,
                                   .reactions = RV_NEW(pool, double, job->constraints->count)};
    analysis->job = job;
    rv_explicit_state *state = &analysis->state;
    create_vectors(job, state);
    if (!plan_steps(analysis, error))
        return NULL;
    if (analysis->plan.level_count)
        analysis->substeps = rv_substeps_create(job, state, analysis->boundary, analysis->structure,
                                                &analysis->plan, error);
    if (!rv_ok(error))
        return NULL;
    if (analysis->base.clock.peak_stride)
        analysis->peaks = rv_peaks_create(job, state);
    analysis->load_at = RV_NEW(pool, int32_t *, job->loads.count);
    for (int l = 0; l < job->loads.count; l++)
        analysis->load_at[l] =
            rv_operator_indices(pool, state->stiffness, job->loads.items[l]->nodes);
    rv_describe_scheme(
        job, job->space->setup->kernel == RV_KERNEL_REFERENCE ? "reference" : job->kernel->name,
        job->kernel->single);
    RV_EACH_BLOCK(&job->blocks, begin, state->step, NULL);
    if (!starts_at_rest(job) && !set_initial_motion(analysis, error))
        return NULL;
    if (analysis->structure)
        rv_structure_step_begin(analysis->structure);
    rv_operator_set_laws(state->stiffness, (rv_law_choice){RV_LAW_STEPPING, .step = state->step});
    return &analysis->base;
}

static bool takes(const rv_job *job) {
    return rv_stage_is_explicit(job->stage);
}

const rv_analysis_kind rv_explicit_analysis = {takes, create};
