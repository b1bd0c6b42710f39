#include "solver/domain/system.h"

#include "solver/algebra/conjugate_gradients.h"

typedef struct {
    rv_assembly base;
    const rv_system *system;
    double **matrices; // by kind
    rv_pool *pool;     // for those that have yet to be made
    bool dynamic;
} sparse_assembly;

static int entry_width(const rv_system *system, rv_matrix_kind kind) {
    return kind == RV_MASS ? 1 : system->unknowns->width;
}

static void add_element(rv_assembly *base, rv_matrix_kind kind, rv_indices nodes, int width,
                        double scale, const double *matrix) {
    const sparse_assembly *to = (const sparse_assembly *)base;
    const rv_graph *graph = &to->system->graph;
    const int w = entry_width(to->system, kind);
    if (kind != RV_STIFFNESS && !to->dynamic)
        return;
    if (width > w) {
        base->refusal = "a mass that differs between directions, which no analysis takes yet";
        return;
    }
    if (!to->matrices[kind])
        to->matrices[kind] = RV_NEW(to->pool, double, rv_graph_size(graph) * w * w);
    rv_graph_assemble(graph, w, nodes, width, scale, matrix, to->matrices[kind]);
}

static void find_damped_rows(rv_pool *pool, rv_system *system) {
    const int64_t size = (int64_t)system->unknowns->width * system->unknowns->width;
    for (int32_t row = 0; row < system->graph.row_count; row++) {
        const double *own =
            system->matrices[RV_DAMPING] + rv_graph_entry(&system->graph, row, row) * size;
        bool damped = false;
        for (int k = 0; k < size; k++)
            damped = damped || own[k] != 0;
        if (damped)
            *RV_APPEND(pool, system->damped_rows.items, system->damped_rows.count) = row;
    }
}

rv_system *rv_system_create(rv_pool *pool, const rv_blocks *blocks, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_unknowns *unknowns = &blocks->domain->space->unknowns;
    rv_system *system = RV_NEW(pool, rv_system, 1);
    *system = (rv_system){.unknowns = unknowns,
                          .linear = rv_blocks_with_forces(pool, blocks, true),
                          .symmetric = true};
    for (int b = 0; b < blocks->count; b++)
        system->symmetric = system->symmetric && !blocks->items[b]->unsymmetric;
    system->graph = rv_graph_create(pool, unknowns->node_count, rv_blocks_cliques(scratch, blocks),
                                    system->symmetric);
    const bool nonlinear = rv_blocks_with_forces(scratch, blocks, false).count > 0;
    rv_pool_destroy(scratch);
    sparse_assembly to = {{.add = add_element},
                          system,
                          system->matrices,
                          pool,
                          rv_stage_is_dynamic(blocks->domain->stage)};
    if (!rv_blocks_assemble(blocks, &to.base, error))
        return NULL;
    if (system->matrices[RV_DAMPING])
        find_damped_rows(pool, system);
    system->stiffness_graph =
        nonlinear && system->matrices[RV_STIFFNESS]
            ? rv_graph_prune(pool, &system->graph, unknowns->width, &system->matrices[RV_STIFFNESS])
            : system->graph;
    return system;
}

int64_t rv_system_matrix_length(const rv_system *system) {
    return rv_graph_size(&system->graph) * system->unknowns->width * system->unknowns->width;
}

double *rv_system_new_matrix(rv_pool *pool, const rv_system *system) {
    return RV_NEW(pool, double, rv_system_matrix_length(system));
}

void rv_system_multiply(const rv_system *system, rv_matrix_kind kind, const double *x,
                        double *forces) {
    const int w = system->unknowns->width;
    const double *matrix = system->matrices[kind];
    if (matrix && kind == RV_STIFFNESS)
        rv_graph_multiply(&system->stiffness_graph, matrix, w, x, forces);
    if (matrix && kind == RV_MASS)
        rv_graph_multiply_scalar(&system->graph, matrix, w, x, forces);
    if (matrix && kind == RV_DAMPING)
        rv_graph_multiply_rows(&system->graph, system->damped_rows, matrix, w, x, forces);
}

void rv_system_add_forces(const rv_system *system, double *const motion[3], double *forces) {
    rv_blocks_add_forces(&system->linear, motion, forces);
    for (rv_matrix_kind kind = RV_STIFFNESS; kind <= RV_MASS; kind++)
        rv_system_multiply(system, kind, motion[kind], forces);
}

void rv_system_add_tangent(const rv_system *system, const rv_blocks *blocks,
                           const rv_linearisation *at, double *matrix) {
    sparse_assembly to = {{.add = add_element}, system, .matrices = (double *[3]){NULL}};
    to.matrices[RV_STIFFNESS] = matrix;
    RV_EACH_BLOCK(blocks, add_tangent, at, &to.base);
}

void rv_system_tangent(const rv_system *system, const double rates[3], double *matrix) {
    const double *stiffness = system->matrices[RV_STIFFNESS];
    const double *damping = system->matrices[RV_DAMPING];
    for (int64_t i = 0, length = rv_system_matrix_length(system); i < length; i++)
        matrix[i] = damping ? rates[1] * damping[i] : 0;
    if (stiffness)
        rv_graph_add_pruned(&system->graph, &system->stiffness_graph, system->unknowns->width,
                            stiffness, matrix);
    if (system->matrices[RV_MASS])
        rv_graph_add_to_diagonals(&system->graph, system->unknowns->width, rates[2],
                                  system->matrices[RV_MASS], matrix);
    rv_system_add_tangent(system, &system->linear,
                          &(rv_linearisation){.rates = {rates[0], rates[1], rates[2]}}, matrix);
}

typedef struct {
    const rv_system *system;
    const bool *held;
    double *diagonal;
} mass_problem;

static void multiply_by_mass(void *context, const double *x, double *product) {
    rv_system_multiply(((const mass_problem *)context)->system, RV_MASS, x, product);
}

static void divide_by_diagonal(void *context, double *vector) {
    const mass_problem *problem = context;
    const rv_unknowns *map = problem->system->unknowns;
    rv_vector_sum_shares(map, vector);
    for (int32_t i = 0; i < map->count; i++)
        vector[i] = problem->held[i] ? 0 : vector[i] / problem->diagonal[rv_unknown_node(map, i)];
}

// Scaled by its diagonal, a mass matrix is well conditioned on any mesh.
void rv_system_solve_mass(const rv_system *system, const bool *held, double *vector) {
    rv_pool *scratch = rv_pool_create();
    const rv_unknowns *map = system->unknowns;
    mass_problem problem = {system, held, RV_NEW(scratch, double, map->node_count)};
    for (int32_t n = 0; system->matrices[RV_MASS] && n < map->node_count; n++)
        problem.diagonal[n] = system->matrices[RV_MASS][rv_graph_entry(&system->graph, n, n)];
    rv_halo_sum(map->halo, problem.diagonal, 1);
    rv_conjugate_gradients(
        &(rv_iteration){map, &problem, multiply_by_mass, divide_by_diagonal, 1e-14, 2000}, vector);
    rv_pool_destroy(scratch);
}
