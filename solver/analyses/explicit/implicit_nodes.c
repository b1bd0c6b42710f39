// Nodes whose explicit step needs a solve.
#include "solver/analyses/explicit/parts.h"
#include "solver/analyses/mechanism.h"
#include "solver/domain/element.h"

struct rv_implicit_nodes {
    const rv_system *system;
    const double *added;
    rv_indices rows; // of the added mass, that have a node which can have a b
    rv_linear_solver *solver;
    double *change, *forces;
};

rv_cliques rv_cliques_of_cells(rv_pool *pool, const rv_space *space, rv_indices cells) {
    const rv_cliques cliques = {cells.count, RV_NEW(pool, rv_indices, cells.count)};
    for (int32_t i = 0; i < cells.count; i++) {
        const rv_element element = rv_space_element(space, cells.items[i]);
        cliques.items[i] = rv_element_nodes(&element);
    }
    return cliques;
}

void rv_add_cells_as_mass(const rv_system *system, const rv_operator *stiffness, rv_indices cells,
                          double *added) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = stiffness->space;
    const rv_matrix_workspace work =
        cells.count ? rv_matrix_workspace_create(scratch, space) : (rv_matrix_workspace){0};
    for (int32_t i = 0; i < cells.count; i++) {
        const rv_element element = rv_space_element(space, cells.items[i]);
        const rv_law law = rv_operator_law(stiffness, element.index);
        rv_element_stiffness(space, &element, &law, &work);
        rv_system_assemble(system, rv_element_nodes(&element), space->components,
                           RV_STIFFNESS_SHARE, work.matrix, added);
    }
    rv_pool_destroy(scratch);
}

// A component that does not comply is held.
static void add_mass(const rv_system *system, int32_t node, double compliance[3][3],
                     double *matrix) {
    const int w = system->unknowns->width;
    double adjugate[3][3], inverse[9];
    for (int a = 0; a < 3; a++)
        compliance[a][a] += compliance[a][a] == 0;
    for (int a = 0; a < 3; a++)
        rv_cross(compliance[(a + 1) % 3], compliance[(a + 2) % 3], adjugate[a]);
    for (int i = 0; i < w * w; i++)
        inverse[i] = adjugate[i / w][i % w] / rv_dot(compliance[0], adjugate[0]);
    rv_system_assemble(system, (rv_indices){1, &node}, w, 1, inverse, matrix);
}

static void add_own_masses(rv_pool *scratch, const rv_system *system,
                           const rv_explicit_state *state, const rv_boundary *boundary,
                           double *matrix) {
    const rv_space *space = state->stiffness->space;
    const rv_subspace *subspace = system->subspace;
    const int32_t *on_boundary = rv_space_positions(scratch, space, rv_boundary_nodes(boundary));
    for (int32_t i = 0; i < subspace->nodes.count; i++) {
        const int32_t node = subspace->nodes.items[i];
        if (node >= space->solid_node_count || !subspace->coupled[i] ||
            !subspace->map.halo->owned[i])
            continue;
        double compliance[3][3] = {{0}};
        for (int c = 0; c < space->components; c++)
            compliance[c][c] = rv_real(state->mobility, state->stiffness->slot_of[node]);
        if (on_boundary[node] >= 0)
            rv_boundary_compliance(boundary, on_boundary[node], compliance);
        add_mass(system, node, compliance, matrix);
    }
}

static rv_indices find_rows(rv_pool *pool, rv_pool *scratch, const rv_job *job,
                            const rv_system *system) {
    const rv_subspace *subspace = system->subspace;
    const rv_graph *graph = &system->graph;
    bool *given = RV_NEW(scratch, bool, graph->row_count);
    bool *rows = RV_NEW(scratch, bool, graph->row_count);
    for (int32_t i = 0; i < subspace->nodes.count; i++)
        given[i] = subspace->nodes.items[i] < job->space->solid_node_count;
    for (const rv_constraint *own = job->constraints->items;
         own < job->constraints->items + job->constraints->count; own++) {
        const int32_t at = subspace->position[rv_unknown_node(&job->space->unknowns, own->unknown)];
        if (at >= 0 && own->support)
            given[at] = true;
    }
    for (int32_t row = 0; row < graph->row_count; row++)
        for (int64_t e = graph->first[row]; e < graph->first[row + 1]; e++)
            rows[row] = rows[row] || given[graph->columns[e]];
    return rv_indices_of(pool, rows, graph->row_count);
}

rv_implicit_nodes *rv_implicit_nodes_create(const rv_job *job, const rv_explicit_state *state,
                                            const rv_boundary *boundary, const rv_system *system,
                                            const double *added, rv_error *error) {
    rv_pool *pool = job->pool;
    rv_pool *scratch = rv_pool_create();
    const rv_unknowns *map = system->unknowns;
    rv_implicit_nodes self = {system, added, find_rows(pool, scratch, job, system),
                              .change = rv_vector_create(pool, map),
                              .forces = rv_vector_create(pool, map)};
    double *matrix = RV_COPY(scratch, added, rv_system_matrix_length(system));
    add_own_masses(scratch, system, state, boundary, matrix);
    const bool *held = rv_subspace_held(pool, system->subspace, job->constraints->held);
    self.solver = rv_linear_create(
        pool, (rv_sparse_system){map, &system->graph, held, true, .where = job->domain->where},
        false, error);
    if (self.solver && job->space->structure)
        rv_factorise_held_body(self.solver, job->domain, system, matrix, error);
    else if (self.solver && rv_linear_factorise(self.solver, matrix, 0, error) == RV_SINGULAR)
        rv_refuse(error,
                  "%s: the smallest elements are too stiff for their mass to be solved; mend the "
                  "geometry there, or check the units of their materials",
                  job->domain->where);
    rv_pool_destroy(scratch);
    return rv_ok(error) ? RV_COPY(pool, &self, 1) : NULL;
}

// With x = b + y,  (W + A) y = f - A b.
void rv_implicit_nodes_solve(const rv_implicit_nodes *self, double *change, double *forces) {
    const rv_system *system = self->system;
    const rv_unknowns *map = system->unknowns;
    for (int32_t i = 0; i < map->count; i++)
        change[i] = -change[i];
    rv_graph_multiply_rows(&system->graph, self->rows, self->added, map->width, change, forces);
    rv_linear_solve(self->solver, forces, &(rv_error){0}); // the factors are there
    rv_subspace_spread(system->subspace, forces);
    for (int32_t i = 0; i < map->count; i++)
        change[i] = forces[i] - change[i];
}

void rv_implicit_nodes_filter(const rv_implicit_nodes *self, rv_reals vector, const int32_t *at) {
    const rv_unknowns *map = self->system->unknowns;
    const int w = map->width;
    const int32_t count = self->system->subspace->nodes.count;
    for (int32_t n = 0; n < count; n++)
        for (int c = 0; c < w; c++)
            self->change[n * w + c] = rv_real(vector, at[n] + c);
    rv_implicit_nodes_solve(self, self->change, rv_vector_clear(map, self->forces));
    for (int32_t n = 0; n < count; n++)
        for (int c = 0; c < w; c++)
            rv_set(vector, at[n] + c, self->change[n * w + c]);
}
