// Selective mass scaling: the finest cells' filter, applied exactly by a factorisation.
#include "solver/algebra/linear_solver.h"
#include "solver/analyses/explicit/parts.h"
#include "solver/domain/element.h"

// A quarter of K would leave the shortest waves on the very edge of stability.
static const double stiffness_share = 0.255;

// Its nodes are the level's, and one more that is held, so that no rank is without any.
struct rv_solved_cells {
    rv_unknowns map;
    rv_graph graph;
    double *stiffness; // this rank's share, as it is added to the mass
    rv_linear_solver *solver;
    double *change, *forces;
};

static rv_unknowns map_nodes(rv_pool *pool, const rv_space *space, rv_indices nodes) {
    const int32_t count = nodes.count + 1;
    int64_t *ids = RV_NEW(pool, int64_t, count);
    bool *candidates = RV_NEW(pool, bool, count);
    for (int32_t i = 0; i < nodes.count; i++) {
        ids[i] = space->node_ids[nodes.items[i]];
        candidates[i] = true;
    }
    ids[nodes.count] = space->model->node_total + space->team.rank;
    rv_halo *halo = rv_halo_create(pool, &space->team, count, ids, candidates);
    return rv_unknowns_of_width(&(rv_unknowns){.node_count = count, .node_ids = ids, .halo = halo},
                                space->components);
}

static void assemble(rv_pool *pool, rv_solved_cells *self, const rv_operator *stiffness,
                     rv_indices cells, rv_indices nodes) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = stiffness->space;
    const int w = space->components;
    const int32_t *position = rv_space_positions(scratch, space, nodes);
    const rv_cliques cliques = {cells.count, RV_NEW(scratch, rv_indices, cells.count)};
    for (int32_t i = 0; i < cells.count; i++) {
        const rv_element element = rv_space_element(space, cells.items[i]);
        cliques.items[i] =
            (rv_indices){element.node_count, RV_NEW(scratch, int32_t, element.node_count)};
        for (int n = 0; n < element.node_count; n++)
            cliques.items[i].items[n] = position[element.nodes[n]];
    }
    self->graph = rv_graph_create(pool, self->map.node_count, cliques, true);
    self->stiffness = RV_NEW(pool, double, rv_graph_size(&self->graph) * w * w);
    const rv_matrix_workspace work = rv_matrix_workspace_create(scratch, space);
    for (int32_t i = 0; i < cells.count; i++) {
        const rv_element element = rv_space_element(space, cells.items[i]);
        const rv_law law = rv_operator_law(stiffness, element.index);
        rv_element_stiffness(space, &element, &law, &work);
        rv_graph_assemble(&self->graph, w, cliques.items[i], w, stiffness_share, work.matrix,
                          self->stiffness);
    }
    rv_pool_destroy(scratch);
}

// A component that does not comply is held.
static void add_mass(const rv_solved_cells *self, int32_t node, const double compliance[3][3],
                     double *matrix, bool *held) {
    const int w = self->map.width;
    double free[3][3], adjugate[3][3], inverse[9];
    for (int i = 0; i < 9; i++)
        free[i / 3][i % 3] =
            compliance[i / 3][i % 3] + (i / 3 == i % 3 && compliance[i / 3][i / 3] == 0);
    for (int a = 0; a < 3; a++)
        rv_cross(free[(a + 1) % 3], free[(a + 2) % 3], adjugate[a]);
    for (int i = 0; i < w * w; i++)
        inverse[i] = adjugate[i / w][i % w] / rv_dot(free[0], adjugate[0]);
    for (int c = 0; c < w; c++)
        held[rv_unknown(&self->map, node, c)] = compliance[c][c] == 0;
    if (self->map.halo->owned[node])
        rv_graph_assemble(&self->graph, w, (rv_indices){1, &node}, w, 1, inverse, matrix);
}

rv_solved_cells *rv_solved_cells_create(const rv_job *job, const rv_operator *stiffness,
                                        rv_indices cells, rv_indices nodes,
                                        double (*compliances)[3][3], rv_error *error) {
    rv_pool *pool = job->pool;
    rv_solved_cells *self = RV_NEW(pool, rv_solved_cells, 1);
    self->map = map_nodes(pool, job->space, nodes);
    self->change = rv_vector_create(pool, &self->map);
    self->forces = rv_vector_create(pool, &self->map);
    assemble(pool, self, stiffness, cells, nodes);
    const int w = self->map.width;
    double *matrix = RV_COPY(pool, self->stiffness, rv_graph_size(&self->graph) * w * w);
    bool *held = RV_NEW(pool, bool, self->map.count);
    for (int32_t i = 0; i <= nodes.count; i++)
        add_mass(self, i,
                 (const double(*)[3])(i < nodes.count ? compliances[i] : (double[3][3]){{0}}),
                 matrix, held);
    const rv_sparse_system system = {&self->map, &self->graph, held, true,
                                     .where = job->domain->where};
    self->solver = rv_linear_create(pool, system, false, error);
    if (self->solver && rv_linear_factorise(self->solver, matrix, 0, error) == RV_SINGULAR)
        rv_refuse(error,
                  "%s: the smallest elements are too stiff for their mass to be solved; mend the "
                  "geometry there, or check the units of their materials",
                  job->domain->where);
    rv_release(matrix);
    return rv_ok(error) ? self : NULL;
}

// With x = b + y,  (M + K / 4) y = -K b / 4,  and what is held keeps its b.
void rv_solved_cells_filter(const rv_solved_cells *self, rv_reals vector, const int32_t *at) {
    const int w = self->map.width;
    const int32_t count = self->map.count - w;
    double *change = self->change;
    for (int32_t i = 0; i < count; i++)
        change[i] = -rv_real(vector, at[i / w] + i % w);
    rv_graph_multiply(&self->graph, self->stiffness, w, change,
                      rv_vector_clear(&self->map, self->forces));
    rv_linear_solve(self->solver, self->forces, &(rv_error){0}); // the factors are there
    for (int32_t i = 0; i < count; i++)
        rv_set(vector, at[i / w] + i % w, self->forces[i] - change[i]);
}
