
#include "solver/analyses/explicit/parts.h"

#include <math.h>
#include <string.h>

// Local time stepping.
// A node whose mobility is a matrix.
typedef struct {
    int32_t at;
    double compliance[3][3];
} boundary_entry;

// The cells of one level and all finer ones. Its vectors have the operator's slots, and then some
// for the nodes whose only fine cells are on other ranks.
typedef struct level {
    struct level *finer;
    rv_operator *stiffness;
    int substeps, components;
    rv_substep_polynomial polynomial;
    int32_t slot_count;
    rv_indices nodes;           // ascending
    int32_t *at, *at_in_parent; // of each of them
    rv_halo *halo;
    int32_t boundary_count;
    boundary_entry *boundary;
    rv_reals mobility; // 1 on the boundary
    rv_reals input, terms[2], forces;
    const rv_implicit_nodes *solved; // or NULL
    // If the level touches the structure: that one's nodes, and where they stand in the level's
    // vectors.
    const rv_implicit_nodes *joined;
    int32_t *joined_at;
} level;

struct rv_substeps {
    level *first;
    rv_structure_step *structure; // NULL unless that level is joined to it
    rv_level_exchange exchange;   // between the run and that level
};

static void assign_slots(rv_pool *pool, level *own) {
    rv_operator *stiffness = own->stiffness;
    int lanes = stiffness->kernel->lanes;
    own->slot_count = stiffness->slot_count;
    own->at = RV_NEW(pool, int32_t, own->nodes.count);
    for (int32_t i = 0; i < own->nodes.count; i++) {
        int32_t *slot = &stiffness->slot_of[own->nodes.items[i]];
        *slot = *slot < 0 ? own->slot_count++ : *slot;
        own->at[i] = *slot * stiffness->width;
    }
    own->slot_count = (own->slot_count + lanes - 1) / lanes * lanes;
    rv_reals *vectors[] = {&own->input, &own->terms[0], &own->terms[1], &own->forces};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        *vectors[k] = rv_reals_create(pool, (int64_t)own->slot_count * stiffness->width,
                                      stiffness->kernel->single);
}

static void link_ranks(rv_pool *pool, rv_pool *scratch, level *own) {
    const rv_space *space = own->stiffness->space;
    const int32_t *shared =
        rv_space_positions(scratch, space, (rv_indices){space->halo->count, space->halo->nodes});
    int64_t *ids = RV_NEW(scratch, int64_t, own->nodes.count);
    bool *candidates = RV_NEW(scratch, bool, own->nodes.count);
    for (int32_t i = 0; i < own->nodes.count; i++) {
        ids[i] = space->node_ids[own->nodes.items[i]];
        candidates[i] = shared[own->nodes.items[i]] >= 0;
    }
    own->halo = rv_halo_create(pool, &space->team, own->nodes.count, ids, candidates);
}

static void take_mobility(rv_pool *pool, rv_pool *scratch, level *own,
                          const rv_explicit_state *state, const rv_boundary *boundary) {
    const rv_space *space = own->stiffness->space;
    const int32_t *on_boundary = rv_space_positions(scratch, space, rv_boundary_nodes(boundary));
    own->mobility = rv_reals_create(pool, own->slot_count, state->mobility.single);
    for (int32_t i = 0; i < own->nodes.count; i++) {
        int32_t node = own->nodes.items[i];
        rv_set(own->mobility, own->stiffness->slot_of[node],
               on_boundary[node] < 0 ? rv_real(state->mobility, state->stiffness->slot_of[node])
                                     : 1);
        if (on_boundary[node] < 0)
            continue;
        boundary_entry *entry = RV_APPEND(pool, own->boundary, own->boundary_count);
        entry->at = own->at[i];
        rv_boundary_compliance(boundary, on_boundary[node], entry->compliance);
    }
}

static void factorise(rv_job *job, const rv_explicit_state *state, const rv_boundary *boundary,
                      level *own, rv_indices cells, rv_error *error) {
    const rv_cliques cliques = rv_cliques_of_cells(job->pool, job->space, cells);
    const rv_subspace *subspace = rv_subspace_of_cliques(job->pool, job->space, cliques);
    const rv_system *system = rv_system_create_on(job->pool, &(rv_blocks){.domain = job->domain},
                                                  subspace, cliques, 0, error);
    double *added = rv_system_new_matrix(job->pool, system);
    rv_add_cells_as_mass(system, own->stiffness, cells, added);
    own->solved = rv_implicit_nodes_create(job, state, boundary, system, added, error);
}

static level *create_level(rv_job *job, const rv_explicit_state *state, const rv_boundary *boundary,
                           const rv_structure_step *structure, const rv_step_plan *plan, int number,
                           const rv_operator *parent, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = job->space;
    bool *cells = RV_NEW(scratch, bool, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++)
        cells[c] = plan->levels[c] >= number;
    level *own = RV_NEW(job->pool, level, 1);
    own->components = space->components;
    own->substeps = plan->substeps[number - 1];
    if (own->substeps)
        own->polynomial = rv_substep_polynomial_of(own->substeps, plan->shares[number - 1]);
    own->stiffness =
        rv_operator_create(job->pool, &job->blocks, job->kernel, cells, RV_SWEEP_BOUND);
    // The mobility is that of the run's step, so the level's shorter one goes into the stiffness.
    double *scales = RV_NEW(job->pool, double, space->setup->material_count);
    for (int m = 0; m < space->setup->material_count; m++)
        scales[m] = plan->stiffening[m] * pow(plan->steps[number - 1] / state->step, 2);
    rv_operator_set_laws(own->stiffness,
                         (rv_law_choice){RV_LAW_SAWTOOTH, state->step, scales, NULL});
    bool *marks = RV_NEW(scratch, bool, space->node_count);
    for (int32_t n = 0; n < space->node_count; n++)
        marks[n] = own->stiffness->slot_of[n] >= 0;
    rv_indices joined = {0};
    own->joined = number <= plan->joined_count ? rv_structure_step_nodes(structure, &joined) : NULL;
    for (int32_t i = 0; i < joined.count; i++)
        marks[joined.items[i]] = true;
    rv_halo_any(space->halo, marks);
    own->nodes = rv_indices_of(job->pool, marks, space->node_count);
    assign_slots(job->pool, own);
    own->joined_at = rv_operator_indices(job->pool, own->stiffness, joined);
    link_ranks(job->pool, scratch, own);
    take_mobility(job->pool, scratch, own, state, boundary);
    own->at_in_parent = rv_operator_indices(job->pool, parent, own->nodes);
    if (plan->solves_finest && number == plan->level_count)
        factorise(job, state, boundary, own, rv_indices_of(scratch, cells, space->cell_count),
                  error);
    rv_pool_destroy(scratch);
    return own;
}

static rv_level_exchange plan_exchange(const rv_job *job, const rv_explicit_state *state,
                                       const level *first, double greatest_drag) {
    const rv_indices nodes = first->nodes;
    const bool single = state->momentum.single;
    const rv_reals factors = rv_reals_create(job->pool, RV_FACTOR_COUNT * nodes.count, single);
    double(*x)[3] = greatest_drag > 0 ? rv_space_locate(job->pool, job->space, nodes) : NULL;
    for (int32_t i = 0; i < nodes.count; i++) {
        const rv_reals own = rv_reals_from(factors, RV_FACTOR_COUNT * i);
        const double drag = x ? rv_pml_drag(&job->space->pml, x[i], state->step) : 0;
        const double scale =
            state->step * rv_state_velocity_scale(state, state->stiffness->slot_of[nodes.items[i]]);
        rv_set(own, RV_FACTOR_KEPT, 1 - fmin(greatest_drag, drag));
        rv_set(own, RV_FACTOR_SCALE, scale);
        rv_set(own, RV_FACTOR_INVERSE_SCALE, 1 / scale);
    }
    rv_release(x);
    return (rv_level_exchange){
        .components = first->components,
        .count = nodes.count,
        .at = first->at,
        .at_in_run = first->at_in_parent,
        .factors = factors.data,
        .kept = rv_reals_create(job->pool, nodes.count * state->stiffness->width, single).data,
        .momentum = state->momentum.data,
        .input = state->input.data,
        .displacement = state->by_changes ? state->displacement.data : NULL};
}

rv_substeps *rv_substeps_create(rv_job *job, const rv_explicit_state *state,
                                const rv_boundary *boundary, rv_structure_step *structure,
                                const rv_step_plan *plan, rv_error *error) {
    rv_substeps *substeps = RV_NEW(job->pool, rv_substeps, 1);

    level *first = substeps->first =
        create_level(job, state, boundary, structure, plan, 1, state->stiffness, error);
    if (plan->level_count > 1)
        first->finer =
            create_level(job, state, boundary, structure, plan, 2, first->stiffness, error);
    substeps->structure = first->joined ? structure : NULL;
    substeps->exchange = plan_exchange(job, state, first, plan->pml_drag);
    return rv_ok(error) ? substeps : NULL;
}

// forces = -mobility K x, where the mobility is a matrix, and summed over the ranks.
static void find_forces(const level *own, rv_reals x) {
    const int w = own->components;

    rv_operator_apply(own->stiffness, x, own->forces);
    rv_operator_sum_shares(own->stiffness, own->halo, own->nodes, own->forces);
    for (const boundary_entry *entry = own->boundary; entry < own->boundary + own->boundary_count;
         entry++) {
        double sums[3] = {0};
        for (int j = 0; j < w; j++)
            for (int i = 0; i < w; i++)
                sums[i] += entry->compliance[i][j] * rv_real(own->forces, entry->at + j);
        for (int i = 0; i < w; i++)
            rv_set(own->forces, entry->at + i, sums[i]);
    }
}

// Of the level's input. The answer stands in one of its vectors.
static rv_reals filter(const level *own);

// NOLINTNEXTLINE(misc-no-recursion): once for each finer level
static void filter_by_finer(const level *own, rv_reals vector) {
    const level *finer = own->finer;
    if (!finer)
        return;

    rv_reals_copy(finer->input, finer->at, vector, finer->at_in_parent, finer->nodes.count,
                  own->components);
    rv_reals_copy(vector, finer->at_in_parent, filter(finer), finer->at, finer->nodes.count,
                  own->components);
}

// See rv_substep_polynomial. Its divided differences obey  D' = 2 w D - D_before + 2 T(beyond),
// from D = 0, then 1.
// NOLINTNEXTLINE(misc-no-recursion): once for each finer level
static rv_reals filter(const level *own) {
    if (own->solved) {
        rv_implicit_nodes_filter(own->solved, own->input, own->at);
        return own->input;
    }
    const rv_kernel *kernel = own->stiffness->kernel;
    const double at_rest = own->polynomial.at_rest, beyond = own->polynomial.beyond;
    const double slope = own->polynomial.slope;
    double chebyshev[2] = {1, beyond};
    filter_by_finer(own, own->input);
    rv_recurrence step = {.components = own->components,
                          .slot_count = own->slot_count,
                          .input = own->input.data,
                          .forces = own->forces.data,
                          .mobility = own->finer || own->joined ? NULL : own->mobility.data};
    for (int j = 1; j < own->substeps; j++) {
        rv_reals current = j == 1 ? own->input : own->terms[j % 2];

        find_forces(own, current);
        if (!step.mobility)
            kernel->scale(own->components, own->slot_count, own->mobility.data, own->forces.data);
        if (own->joined)
            rv_implicit_nodes_filter(own->joined, own->forces, own->joined_at);
        filter_by_finer(own, own->forces);
        double next = 2 * beyond * chebyshev[1] - chebyshev[0];
        double scale = j + 1 < own->substeps ? 1 : 4 * slope / (1 + next);
        step.current = current.data;
        step.next = own->terms[(j + 1) % 2].data;
        step.by_current = scale * 2 * at_rest;
        step.by_forces = scale * 2 * slope;
        // The first two terms are 0 and the input, and have no vectors of their own.
        step.by_next = j > 2 ? -scale : 0;
        step.by_input = scale * (2 * chebyshev[1] - (j == 2));
        kernel->recur(&step);
        chebyshev[0] = chebyshev[1];
        chebyshev[1] = next;
    }
    return own->terms[own->substeps % 2];
}

void rv_substeps_open(rv_substeps *substeps) {
    substeps->first->stiffness->kernel->exchange(&substeps->exchange, RV_EXCHANGE_KEEP, NULL);
}

void rv_substeps_close(rv_substeps *substeps) {
    const level *first = substeps->first;
    const rv_kernel *kernel = first->stiffness->kernel;
    kernel->exchange(&substeps->exchange, RV_EXCHANGE_DOWN, first->input.data);
    if (substeps->structure)
        rv_structure_step_correct(substeps->structure, -1, first->input, first->joined_at);
    const rv_reals filtered = filter(first);
    if (substeps->structure)
        rv_structure_step_correct(substeps->structure, 1, filtered, first->joined_at);
    kernel->exchange(&substeps->exchange, RV_EXCHANGE_UP, filtered.data);
}
