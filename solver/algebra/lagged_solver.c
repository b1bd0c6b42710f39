#include "solver/algebra/lagged_solver.h"

#include "solver/algebra/conjugate_gradients.h"

#include <string.h>

static int64_t block_values(const rv_sparse_system *system) {
    return rv_graph_size(system->graph) * system->unknowns->width * system->unknowns->width;
}

rv_lagged_solver *rv_lagged_create(rv_pool *pool, const rv_lagged_matrix *matrix, rv_error *error) {
    const rv_sparse_system *system = &matrix->system;
    rv_lagged_solver *solver = RV_NEW(pool, rv_lagged_solver, 1);
    *solver = (rv_lagged_solver){.matrix = *matrix,
                                 .factors = rv_linear_create(pool, *system, false, error),
                                 .blocks = RV_NEW(pool, double, block_values(system)),
                                 .attempt = rv_vector_create(pool, system->unknowns),
                                 .worn = true};
    if (!solver->factors)
        return NULL;
    solver->price = rv_linear_price(solver->factors);
    return solver;
}

void rv_lagged_assemble(rv_lagged_solver *solver) {
    const rv_lagged_matrix *matrix = &solver->matrix;
    memset(solver->blocks, 0, (size_t)block_values(&matrix->system) * sizeof *solver->blocks);
    matrix->assemble(matrix->context, solver->blocks);
    solver->factorisations++;
    solver->spent = solver->price;
    solver->solves = 0;
    solver->worn = false;
}

static void multiply(void *context, const double *x, double *product) {
    const rv_lagged_matrix *matrix = &((const rv_lagged_solver *)context)->matrix;
    matrix->multiply(matrix->context, x, product);
}

static void substitute(void *context, double *vector) {
    rv_lagged_solver *solver = context;
    rv_lap(solver->matrix.timer, RV_PHASE_ELEMENTS);
    rv_linear_solve(solver->factors, vector, solver->error);
    rv_lap(solver->matrix.timer, RV_PHASE_SUBSTITUTING);
    solver->substitutions++;
}

// The factors are worn once a solve costs more than the average of those that they have served.
static bool iterate(rv_lagged_solver *solver, double tolerance, double *vector) {
    const rv_unknowns *map = solver->matrix.system.unknowns;
    const int64_t before = solver->substitutions;
    if (!rv_conjugate_gradients(
            &(rv_iteration){map, solver, multiply, substitute, tolerance, solver->price},
            rv_vector_copy(map, vector, solver->attempt)))
        return false;
    rv_vector_copy(map, solver->attempt, vector);
    int64_t cost = solver->substitutions - before;
    solver->worn = cost * solver->solves > solver->spent;
    solver->spent += cost;
    solver->solves++;
    return true;
}

bool rv_lagged_solve(rv_lagged_solver *solver, double tolerance, double *vector, rv_error *error) {
    const bool constant = solver->matrix.constant;
    solver->error = error;
    if (!solver->worn && !constant && iterate(solver, tolerance, vector))
        return rv_ok(error);
    if (solver->worn || !constant) {
        rv_lap(solver->matrix.timer, RV_PHASE_ELEMENTS);
        rv_lagged_assemble(solver);
        if (rv_linear_factorise(solver->factors, solver->blocks, 0, error) == RV_SINGULAR)
            rv_fail(error, "the equations have become singular; check the materials");
        rv_lap(solver->matrix.timer, RV_PHASE_FACTORISING);
        solver->spent++;
        solver->solves++;
    }
    if (rv_ok(error))
        substitute(solver, vector);
    return rv_ok(error);
}

void rv_lagged_checkpoint(rv_lagged_solver *solver, rv_registry *registry, const char *name) {
    rv_pool *scratch = rv_pool_create();
    int64_t worn = solver->worn;
    rv_register_counts(
        registry, rv_format(scratch, "%s/tallies", name), 4,
        (int64_t *[]){&solver->factorisations, &solver->spent, &solver->solves, &worn});
    const char *matrix = rv_format(scratch, "%s/lower_triangle", name);
    const bool lacks = rv_registry_lacks(registry, matrix);
    if (!lacks)
        rv_register_numbers(registry, matrix, RV_STATE_PRIVATE,
                            block_values(&solver->matrix.system), solver->blocks);
    solver->worn =
        worn || lacks ||
        (rv_registry_restores_privately(registry) &&
         rv_linear_factorise(solver->factors, solver->blocks, 0, &(rv_error){0}) != RV_FACTORISED);
    rv_pool_destroy(scratch);
}
