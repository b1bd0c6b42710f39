#include "solver/domain/system.h"

#include "solver/algebra/conjugate_gradients.h"

#include <string.h>

enum { DIRECTED_MASS = RV_MASS + 1 };

typedef struct {
    rv_assembly base;
    const rv_system *system;
    double *matrices[DIRECTED_MASS + 1]; // by kind
    rv_pool *pool;                       // for those that have yet to be made
    unsigned kinds;
} sparse_assembly;

static void assemble(const rv_system *system, int entry_width, rv_indices nodes, int width,
                     double scale, const double *element, double *matrix) {
    rv_pool *scratch = system->subspace ? rv_pool_create() : NULL;
    if (scratch)
        nodes.items = RV_COPY(scratch, nodes.items, nodes.count);
    for (int32_t i = 0; scratch && i < nodes.count; i++)
        nodes.items[i] = system->subspace->position[nodes.items[i]];
    rv_graph_assemble(&system->graph, entry_width, nodes, width, scale, element, matrix);
    rv_pool_destroy(scratch);
}

void rv_system_assemble(const rv_system *system, rv_indices nodes, int width, double scale,
                        const double *element, double *matrix) {
    assemble(system, system->unknowns->width, nodes, width, scale, element, matrix);
}

static void add_element(rv_assembly *base, rv_matrix_kind kind, rv_indices nodes, int width,
                        double scale, const double *matrix) {
    sparse_assembly *to = (sparse_assembly *)base;
    if (!(to->kinds >> kind & 1))
        return;
    const int slot = kind == RV_MASS && width > 1 ? DIRECTED_MASS : (int)kind;
    const int w = slot == RV_MASS ? 1 : to->system->unknowns->width;
    if (!to->matrices[slot])
        to->matrices[slot] = RV_NEW(to->pool, double, rv_graph_size(&to->system->graph) * w * w);
    assemble(to->system, w, nodes, width, scale, matrix, to->matrices[slot]);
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

static rv_graph make_graph(rv_pool *pool, const rv_system *system, const rv_blocks *blocks,
                           rv_cliques other) {
    rv_pool *scratch = rv_pool_create();
    rv_cliques cliques = rv_blocks_cliques(scratch, blocks);
    for (int32_t i = 0; i < other.count; i++)
        *RV_APPEND(scratch, cliques.items, cliques.count) = other.items[i];
    for (rv_indices *nodes = cliques.items;
         system->subspace && nodes < cliques.items + cliques.count; nodes++) {
        nodes->items = RV_COPY(scratch, nodes->items, nodes->count);
        for (int32_t i = 0; i < nodes->count; i++)
            nodes->items[i] = system->subspace->position[nodes->items[i]];
    }
    const rv_graph graph =
        rv_graph_create(pool, system->unknowns->node_count, cliques, system->symmetric);
    rv_pool_destroy(scratch);
    return graph;
}

rv_system *rv_system_create_on(rv_pool *pool, const rv_blocks *blocks, const rv_subspace *subspace,
                               rv_cliques other, unsigned kinds, rv_error *error) {
    const rv_unknowns *unknowns = subspace ? &subspace->map : &blocks->domain->space->unknowns;
    rv_system *system = RV_NEW(pool, rv_system, 1);
    *system = (rv_system){unknowns, subspace, .linear = rv_blocks_with_forces(pool, blocks, true),
                          .symmetric = true};
    for (int b = 0; b < blocks->count; b++)
        system->symmetric = system->symmetric && !blocks->items[b]->unsymmetric;
    system->graph = make_graph(pool, system, blocks, other);
    sparse_assembly to = {{.add = add_element}, system, .pool = pool, .kinds = kinds};
    if (!rv_blocks_assemble(blocks, &to.base, error))
        return NULL;
    memcpy(system->matrices, to.matrices, sizeof system->matrices);
    if (system->matrices[RV_DAMPING])
        find_damped_rows(pool, system);
    system->directed_mass = to.matrices[DIRECTED_MASS];
    if (system->directed_mass)
        system->directed_graph =
            rv_graph_prune(pool, &system->graph, unknowns->width, &system->directed_mass);
    const bool sparser = other.count || rv_blocks_with_forces(pool, blocks, false).count;
    system->stiffness_graph =
        sparser && system->matrices[RV_STIFFNESS]
            ? rv_graph_prune(pool, &system->graph, unknowns->width, &system->matrices[RV_STIFFNESS])
            : system->graph;
    return system;
}

rv_system *rv_system_create(rv_pool *pool, const rv_blocks *blocks, rv_error *error) {
    const rv_stage *stage = blocks->domain->stage;
    const unsigned kinds = 1U << RV_STIFFNESS | (unsigned)rv_stage_is_dynamic(stage) << RV_DAMPING |
                           (unsigned)rv_stage_needs_mass(stage) << RV_MASS;
    return rv_system_create_on(pool, blocks, NULL, (rv_cliques){0}, kinds, error);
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
    if (system->directed_mass && kind == RV_MASS)
        rv_graph_multiply(&system->directed_graph, system->directed_mass, w, x, forces);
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
    sparse_assembly to = {{.add = add_element}, system, .kinds = 1U << RV_STIFFNESS};
    to.matrices[RV_STIFFNESS] = matrix;
    RV_EACH_BLOCK(blocks, add_tangent, at, &to.base);
}

void rv_system_add_mass(const rv_system *system, double scale, double *matrix) {
    const int w = system->unknowns->width;
    if (system->matrices[RV_MASS])
        rv_graph_add_to_diagonals(&system->graph, w, scale, system->matrices[RV_MASS], matrix);
    if (system->directed_mass)
        rv_graph_add_pruned(&system->graph, &system->directed_graph, w, scale,
                            system->directed_mass, matrix);
}

void rv_system_tangent(const rv_system *system, const double rates[3], double *matrix) {
    const double *stiffness = system->matrices[RV_STIFFNESS];
    const double *damping = system->matrices[RV_DAMPING];
    for (int64_t i = 0, length = rv_system_matrix_length(system); i < length; i++)
        matrix[i] = damping ? rates[1] * damping[i] : 0;
    if (stiffness)
        rv_graph_add_pruned(&system->graph, &system->stiffness_graph, system->unknowns->width,
                            rates[0], stiffness, matrix);
    rv_system_add_mass(system, rates[2], matrix);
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
