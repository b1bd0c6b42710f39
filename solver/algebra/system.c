#include "solver/algebra/system.h"

#include "common/vector.h"
#include "solver/boundaries/paraxial.h"
#include "solver/element.h"

#include <string.h>

static void add_dashpot(void *context, int32_t row, int32_t column, double block[3][3]) {
    const rv_system *system = context;
    int w = system->space->components;
    double *target = system->damping + rv_graph_entry(&system->graph, row, column) * w * w;
    for (int i = 0; i < w * w; i++)
        target[i] += block[i / w][i % w];
}

static void add_to_diagonals(const rv_system *system, double scale, const double *values,
                             double *blocks) {
    int w = system->space->components;
    for (int64_t e = 0; e < rv_graph_size(&system->graph); e++)
        for (int i = 0; i < w; i++)
            blocks[(e * w + i) * w + i] += scale * values[e];
}

static bool is_damped(const rv_case *setup, bool dashpots) {
    bool damped = dashpots && setup->absorbing.groups.count > 0;
    for (int m = 0; m < setup->material_count; m++)
        damped = damped || setup->materials[m].damping.mass > 0 ||
                 setup->materials[m].damping.stiffness > 0;
    return damped;
}

rv_system *rv_system_create(rv_pool *pool, const rv_space *space, const bool *cells,
                            bool dashpots) {
    rv_pool *scratch = rv_pool_create();
    const int w = space->components;
    const bool dynamic = space->setup->time.scheme != RV_STATIC;
    rv_system *system = RV_NEW(pool, rv_system, 1);
    system->space = space;
    system->graph = rv_graph_create(pool, space, cells);
    const rv_graph *graph = &system->graph;
    int64_t size = rv_graph_size(graph);
    system->stiffness = RV_NEW(pool, double, size *w *w);
    system->mass = dynamic ? RV_NEW(pool, double, size) : NULL;
    bool damped = dynamic && is_damped(space->setup, dashpots);
    system->damping = damped ? RV_NEW(pool, double, size *w *w) : NULL;
    double *mass_damping = damped ? RV_NEW(scratch, double, size) : NULL;
    rv_matrix_workspace work = rv_matrix_workspace_create(scratch, space);
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (cells && !cells[c])
            continue;
        rv_element element = rv_space_element(space, c);
        const rv_damping *damping = &element.material->damping;
        rv_element_stiffness(space, &element, &work);
        rv_graph_assemble(graph, &element, w, 1, work.matrix, system->stiffness);
        if (damped && damping->stiffness > 0)
            rv_graph_assemble(graph, &element, w, damping->stiffness, work.matrix, system->damping);
        if (!dynamic)
            continue;
        rv_element_mass(&element, &work);
        rv_graph_assemble(graph, &element, 1, 1, work.matrix, system->mass);
        if (damped && damping->mass > 0)
            rv_graph_assemble(graph, &element, 1, damping->mass, work.matrix, mass_damping);
    }
    if (damped)
        add_to_diagonals(system, 1, mass_damping, system->damping);
    if (damped && dashpots)
        rv_paraxial_assemble(space, add_dashpot, system);
    rv_pool_destroy(scratch);
    return system;
}

void rv_system_forces(const rv_system *system, double *const motion[3], double *forces) {
    const int w = system->space->components;
    memset(forces, 0, (size_t)system->space->node_count * (size_t)w * sizeof *forces);
    rv_graph_multiply(&system->graph, system->stiffness, w, motion[0], forces);
    if (system->damping)
        rv_graph_multiply(&system->graph, system->damping, w, motion[1], forces);
    if (system->mass)
        rv_graph_multiply_scalar(&system->graph, system->mass, w, motion[2], forces);
}

void rv_system_tangent(const rv_system *system, double by_velocity, double by_acceleration,
                       double *blocks) {
    const int w = system->space->components;
    for (int64_t i = 0; i < rv_graph_size(&system->graph) * w * w; i++)
        blocks[i] = system->stiffness[i] + (system->damping ? by_velocity * system->damping[i] : 0);
    if (system->mass)
        add_to_diagonals(system, by_acceleration, system->mass, blocks);
}

// Conjugate gradients: scaled by its diagonal, a mass matrix is well conditioned on any mesh.
void rv_system_solve_mass(const rv_system *system, const bool *held, double *vector) {
    enum { MOST_ITERATIONS = 2000 };
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = system->space;
    const int w = space->components;
    const int32_t count = space->node_count * w;
    double *diagonal = RV_NEW(scratch, double, space->node_count);
    for (int32_t n = 0; n < space->node_count; n++)
        diagonal[n] = system->mass[rv_graph_entry(&system->graph, n, n)];
    rv_halo_sum(space->halo, diagonal, 1);
    rv_halo_sum(space->halo, vector, w);
    double *residual = RV_COPY(scratch, vector, count);
    double *scaled = RV_NEW(scratch, double, count);
    double *direction = RV_NEW(scratch, double, count);
    double *product = RV_NEW(scratch, double, count);
    memset(vector, 0, (size_t)count * sizeof *vector);
    double first = 0;
    double previous = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        for (int32_t i = 0; i < count; i++)
            scaled[i] = held[i] ? 0 : residual[i] / diagonal[i / w];
        double size = rv_space_dot(space, w, residual, scaled);
        first = iteration ? first : size;
        if (!(size > 1e-28 * first))
            break;
        for (int32_t i = 0; i < count; i++) {
            direction[i] = scaled[i] + size / previous * direction[i];
            product[i] = 0;
        }
        rv_graph_multiply_scalar(&system->graph, system->mass, w, direction, product);
        rv_halo_sum(space->halo, product, w);
        double length = size / rv_space_dot(space, w, direction, product);
        for (int32_t i = 0; i < count; i++) {
            vector[i] += length * direction[i];
            residual[i] -= length * product[i];
        }
        previous = size;
    }
    rv_pool_destroy(scratch);
}
