// The structure in an explicit step. With u its displacement, d the last step's change of that, and
// x what the next one's exceeds it by,
//     (W + M / dt^2 + C / (2 dt) + beta K) x = W b + loads - K u - C d / dt.
#include "solver/analyses/explicit/parts.h"

struct rv_structure_step {
    const rv_job *job;
    const rv_explicit_state *state;
    const rv_system *system;
    const rv_implicit_nodes *nodes;
    double *added;
    int32_t solid_count;               // of the subspace's nodes, which come first
    int32_t *at;                       // of each in the state's vectors
    double *scales;                    // of each: from its momentum to its d
    double *u, *d, *x, *forces, *room; // by unknown of the subspace
    double *whole[2]; // u and the forces on the space's unknowns, for the blocks with a memory
    rv_indices constraints; // that supports put on its nodes
    rv_indices *loaded;     // by load: those of its nodes that are the structure's
    double *reactions, support_power;
};

static int32_t place_of(const rv_structure_step *self, int32_t unknown) {
    const rv_unknowns *map = self->system->unknowns;
    const int32_t at = self->system->subspace->position[rv_unknown_node(map, unknown)];
    return at < 0 ? -1 : rv_unknown(map, at, rv_unknown_component(map, unknown));
}

static rv_system *create_system(const rv_job *job, rv_indices merged, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = job->space;
    const rv_blocks blocks = rv_blocks_of_structure(job->pool, &job->blocks, true);
    const rv_cliques cells = rv_cliques_of_cells(scratch, space, merged);
    const rv_subspace *subspace = rv_subspace_of_structure(job->pool, &blocks, cells);
    rv_system *system = rv_system_create_on(job->pool, &blocks, subspace, cells, ~0U, error);
    rv_pool_destroy(scratch);
    return system;
}

static void list_places(rv_structure_step *self) {
    const rv_job *job = self->job;
    const rv_indices nodes = self->system->subspace->nodes;
    const rv_explicit_state *state = self->state;
    self->at = rv_operator_indices(job->pool, state->stiffness, nodes);
    self->scales = RV_NEW(job->pool, double, nodes.count);
    for (int32_t i = 0; i < nodes.count; i++) {
        self->solid_count += nodes.items[i] < job->space->solid_node_count;
        self->scales[i] =
            state->step * rv_state_velocity_scale(state, state->stiffness->slot_of[nodes.items[i]]);
    }
    for (int32_t k = 0; k < job->constraints->count; k++)
        if (job->constraints->items[k].support &&
            place_of(self, job->constraints->items[k].unknown) >= 0)
            *RV_APPEND(job->pool, self->constraints.items, self->constraints.count) = k;
    self->loaded = RV_NEW(job->pool, rv_indices, job->loads.count);
    for (int l = 0; l < job->loads.count; l++) {
        const rv_indices own = job->loads.items[l]->nodes;
        for (int32_t i = 0; i < own.count; i++)
            if (own.items[i] >= job->space->solid_node_count &&
                self->system->subspace->position[own.items[i]] >= 0)
                *RV_APPEND(job->pool, self->loaded[l].items, self->loaded[l].count) = i;
    }
}

rv_structure_step *rv_structure_step_create(const rv_job *job, const rv_explicit_state *state,
                                            const rv_boundary *boundary, const rv_step_plan *plan,
                                            double *reactions, rv_error *error) {
    const double dt = state->step;
    const rv_indices merged = plan->merged
                                  ? rv_indices_of(job->pool, plan->merged, job->space->cell_count)
                                  : (rv_indices){0};
    rv_structure_step *self = RV_NEW(job->pool, rv_structure_step, 1);
    *self = (rv_structure_step){job, state, .system = create_system(job, merged, error)};
    self->reactions = reactions;
    if (!self->system)
        return NULL;
    self->added = rv_system_new_matrix(job->pool, self->system);
    rv_system_tangent(self->system, (double[]){RV_STIFFNESS_SHARE, 1 / (2 * dt), 1 / (dt * dt)},
                      self->added);
    if (merged.count)
        rv_operator_set_laws(state->stiffness,
                             (rv_law_choice){RV_LAW_SAWTOOTH, dt, plan->stiffening, NULL});
    rv_add_cells_as_mass(self->system, state->stiffness, merged, self->added);
    self->nodes = rv_implicit_nodes_create(job, state, boundary, self->system, self->added, error);
    double **vectors[] = {&self->u, &self->d, &self->x, &self->forces, &self->room};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        *vectors[k] = rv_vector_create(job->pool, self->system->unknowns);
    for (int k = 0; self->system->linear.count && k < 2; k++)
        self->whole[k] = rv_vector_create(job->pool, &job->space->unknowns);
    list_places(self);
    return self->nodes ? self : NULL;
}

static void copy_to_whole(const rv_structure_step *self) {
    const rv_indices nodes = self->system->subspace->nodes;
    const int w = self->system->unknowns->width;
    for (int32_t n = 0; n < nodes.count; n++) {
        for (int c = 0; c < w; c++) {
            self->whole[0][nodes.items[n] * w + c] = self->u[n * w + c];
            self->whole[1][nodes.items[n] * w + c] = 0;
        }
    }
}

void rv_structure_step_begin(rv_structure_step *self) {
    const int w = self->system->unknowns->width;
    for (int32_t i = 0; i < self->system->subspace->nodes.count * w; i++) {
        self->u[i] = rv_real(self->state->displacement, self->at[i / w] + i % w);
        self->d[i] = self->scales[i / w] * rv_real(self->state->momentum, self->at[i / w] + i % w);
    }
    if (self->whole[0])
        copy_to_whole(self);
    RV_EACH_BLOCK(&self->system->linear, begin, self->state->step, self->whole[0]);
}

// Adds `sign` times the solids' d, as the state has it, to x.
static void add_solids_change(const rv_structure_step *self, double sign) {
    const int w = self->system->unknowns->width;
    for (int32_t n = 0; n < self->solid_count; n++)
        for (int c = 0; c < w; c++)
            self->x[n * w + c] +=
                sign * self->scales[n] * rv_real(self->state->momentum, self->at[n] + c);
}

void rv_structure_step_open(rv_structure_step *self) {
    rv_vector_clear(self->system->unknowns, self->x);
    add_solids_change(self, -1);
    for (int32_t i = 0; i < self->constraints.count; i++)
        self->reactions[self->constraints.items[i]] = 0;
}

static void find_forces(const rv_structure_step *self) {
    const rv_system *system = self->system;
    const rv_unknowns *map = system->unknowns;
    const int w = map->width;
    double *forces = rv_vector_clear(map, self->forces);
    if (self->whole[0]) {
        copy_to_whole(self);
        rv_blocks_add_forces(&system->linear, (double *[3]){self->whole[0]}, self->whole[1]);
        RV_EACH_BLOCK(&system->linear, commit, self->state->step);
        rv_vector_gather(map, system->subspace->nodes, self->whole[1], forces);
    }
    rv_system_multiply(system, RV_STIFFNESS, self->u, forces);
    if (system->matrices[RV_DAMPING]) {
        rv_vector_add(map, 1 / self->state->step, self->d, rv_vector_clear(map, self->room));
        rv_system_multiply(system, RV_DAMPING, self->room, forces);
    }
    for (int32_t i = 0; i < map->count; i++)
        forces[i] = -forces[i];
    for (int l = 0; l < self->job->loads.count; l++) {
        const rv_load *load = self->job->loads.items[l];
        for (const int32_t *i = self->loaded[l].items;
             i < self->loaded[l].items + self->loaded[l].count; i++)
            for (int c = 0; c < w; c++)
                forces[system->subspace->position[load->nodes.items[*i]] * w + c] +=
                    load->forces[*i * w + c];
    }
}

// `room` holds the forces that the step began with.
static void find_reactions(rv_structure_step *self) {
    const rv_unknowns *map = self->system->unknowns;
    rv_graph_multiply(&self->system->graph, self->added, map->width, self->x,
                      rv_vector_clear(map, self->forces));
    self->support_power = 0;
    for (const int32_t *k = self->constraints.items;
         k < self->constraints.items + self->constraints.count; k++) {
        const int32_t i = place_of(self, self->job->constraints->items[*k].unknown);
        const double reaction = self->forces[i] - self->room[i];
        self->reactions[*k] += reaction;
        self->support_power += reaction * (self->d[i] + self->x[i] / 2) / self->state->step;
    }
}

// Of the structure's own nodes. The input is the displacement itself unless the sweep goes by
// changes.
static void write_state(const rv_structure_step *self) {
    const rv_explicit_state *state = self->state;
    const int w = self->system->unknowns->width;
    for (int32_t n = self->solid_count; n < self->system->subspace->nodes.count; n++) {
        for (int c = 0; c < w; c++) {
            rv_set(state->momentum, self->at[n] + c, self->d[n * w + c] / self->scales[n]);
            rv_set(state->input, self->at[n] + c, self->d[n * w + c]);
            rv_set(state->displacement, self->at[n] + c, self->u[n * w + c]);
        }
    }
}

void rv_structure_step_close(rv_structure_step *self, double next_time, bool sample) {
    const rv_explicit_state *state = self->state;
    const rv_constraints *constraints = self->job->constraints;
    const rv_unknowns *map = self->system->unknowns;
    const int w = map->width;
    add_solids_change(self, 1);
    for (const int32_t *k = self->constraints.items;
         k < self->constraints.items + self->constraints.count; k++) {
        const int32_t i = place_of(self, constraints->items[*k].unknown);
        if (i >= self->solid_count * w)
            self->x[i] =
                rv_constraint_displacement(constraints, *k, next_time) - self->u[i] - self->d[i];
    }
    find_forces(self);
    const bool reacts =
        self->constraints.count && (sample || self->job->space->setup->output.energy);
    if (reacts)
        rv_vector_copy(map, self->forces, self->room);
    rv_implicit_nodes_solve(self->nodes, self->x, self->forces);
    for (int32_t n = 0; n < self->solid_count; n++) {
        for (int c = 0; c < w; c++) {
            rv_add(state->momentum, self->at[n] + c, self->forces[n * w + c] / self->scales[n]);
            rv_state_move(state, self->at[n] + c, self->forces[n * w + c]);
        }
    }
    if (reacts)
        find_reactions(self);
    rv_vector_add(map, 1, self->x, self->d);
    rv_vector_add(map, 1, self->d, self->u);
    write_state(self);
}

static void adjust(const rv_structure_step *self, int32_t unknown, double amount) {
    self->x[unknown] += amount;
    self->d[unknown] += amount;
    self->u[unknown] += amount;
}

void rv_structure_step_correct(rv_structure_step *self, double sign, rv_reals vector,
                               const int32_t *at) {
    const int w = self->system->unknowns->width;
    for (int32_t n = 0; n < self->system->subspace->nodes.count; n++)
        for (int c = 0; c < w; c++)
            adjust(self, n * w + c, sign * rv_real(vector, at[n] + c));
}

void rv_structure_step_halve(rv_structure_step *self) {
    const rv_system *system = self->system;
    for (int32_t i = 0; i < system->subspace->nodes.count * system->unknowns->width; i++)
        if (!self->job->constraints->held[rv_system_space_unknown(system, i)])
            adjust(self, i, -self->x[i] / 2);
}

const rv_implicit_nodes *rv_structure_step_nodes(const rv_structure_step *self, rv_indices *nodes) {
    *nodes = self->system->subspace->nodes;
    return self->nodes;
}

static double half_square(const rv_structure_step *self, rv_matrix_kind kind,
                          const double *motion) {
    const rv_unknowns *map = self->system->unknowns;
    rv_system_multiply(self->system, kind, motion, rv_vector_clear(map, self->forces));
    return rv_vector_dot(map, motion, self->forces) / 2;
}

// The first step starts from the velocity at its own time.
void rv_structure_step_add_energy(const rv_structure_step *self, bool first, rv_energy *energy) {
    const rv_unknowns *map = self->system->unknowns;
    rv_vector_add(map, -1, self->d, rv_vector_copy(map, self->u, self->room));
    energy->strain += half_square(self, RV_STIFFNESS, self->room);
    rv_vector_add(map, first ? -1 : -0.5, self->x, rv_vector_copy(map, self->d, self->room));
    energy->kinetic +=
        half_square(self, RV_MASS, self->room) / (self->state->step * self->state->step);
}

double rv_structure_step_support_power(const rv_structure_step *self) {
    return self->support_power;
}

void rv_structure_step_checkpoint(rv_structure_step *self, rv_registry *registry) {
    const rv_indices nodes = self->system->subspace->nodes;
    rv_register_array(registry, "structure/displacement", RV_STATE_NODES, nodes,
                      self->system->unknowns->width, self->u);
    rv_register_array(registry, "structure/change", RV_STATE_NODES, nodes,
                      self->system->unknowns->width, self->d);
}
