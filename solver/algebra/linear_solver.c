#include "solver/algebra/linear_solver.h"

#include "solver/algebra/blas.h"
#include "solver/algebra/conjugate_gradients.h"
#include "solver/algebra/interface.h"

#include <assert.h>
#include <math.h>

// Below this, or in 2D, the factorisation is too quick for refinement to pay.
enum { LARGE_SOLID_UNKNOWNS = 30000, MOST_REFINEMENTS = 25 };
// Assembly and the handling of small fronts cost about this many substitutions.
enum { LEAST_PRICE = 12, HIGHEST_PRICE = 200 };
// A factorisation does about this many operations while a substitution reads a byte of the factors.
static const double operations_a_byte = 2;

struct rv_linear_solver {
    rv_sparse_system system;
    const rv_factor_method *method;
    rv_pool *factor_pool;
    rv_factors *factors;
    const double *blocks;
    rv_error *error; // during a refinement
    // With modes: how all the unknowns follow each, and the factors of the stiffness against them.
    rv_shapes followers;
    double *mode_stiffness, *mode_forces;
    int *pivots;
};

void rv_linear_release(rv_linear_solver *solver) {
    rv_pool_destroy(solver->factor_pool);
    solver->factor_pool = NULL;
    solver->factors = NULL;
}

static void release_factors(void *solver) {
    rv_linear_release(solver);
}

static bool use_method(rv_linear_solver *solver, const rv_factor_method *method, rv_error *error) {
    rv_linear_release(solver);
    solver->factor_pool = rv_pool_create();
    solver->method = method;
    solver->factors = method->analyse(solver->factor_pool, &solver->system, error);
    return solver->factors != NULL;
}

static const rv_factor_method *choose_method(const rv_sparse_system *system, bool few_solves) {
    const rv_unknowns *map = system->unknowns;
    if (!system->symmetric)
        return &rv_mumps_double;
    if (few_solves && map->width == 3 &&
        rv_unknown_total(map, (rv_indices){map->node_count, NULL}) > LARGE_SOLID_UNKNOWNS)
        return &rv_mumps_single;
    return rv_interface_is_small(map) ? &rv_cholmod : &rv_mumps_double;
}

rv_linear_solver *rv_linear_create(rv_pool *pool, rv_sparse_system system, bool few_solves,
                                   rv_error *error) {
    rv_linear_solver *solver = RV_NEW(pool, rv_linear_solver, 1);
    solver->system = system;
    for (int m = 0; m < system.modes.count; m++)
        *RV_APPEND(pool, solver->followers.items, solver->followers.count) =
            rv_vector_create(pool, system.unknowns);
    solver->mode_stiffness = RV_NEW(pool, double, system.modes.count *system.modes.count);
    solver->mode_forces = RV_NEW(pool, double, system.modes.count);
    solver->pivots = RV_NEW(pool, int, system.modes.count);
    rv_pool_defer(pool, release_factors, solver);
    return use_method(solver, choose_method(&system, few_solves), error) ? solver : NULL;
}

const bool *rv_linear_held(const rv_linear_solver *solver) {
    return solver->system.held;
}

const rv_factors *rv_linear_cost(const rv_linear_solver *solver) {
    return solver->factors;
}

int rv_linear_price(const rv_linear_solver *solver) {
    const rv_factors *cost = solver->factors;
    return (int)fmin(HIGHEST_PRICE,
                     LEAST_PRICE + cost->operations / (operations_a_byte * fmax(cost->bytes, 1e6)));
}

static rv_factorisation factorise_held(rv_linear_solver *solver, const double *blocks, double shift,
                                       rv_error *error) {
    solver->blocks = blocks;
    // Double precision MUMPS takes over a matrix that the others cannot factorise.
    if (solver->method != &rv_mumps_double) {
        if (shift == 0 &&
            solver->method->factorise(solver->factors, blocks, 0, &(rv_error){0}) == RV_FACTORISED)
            return RV_FACTORISED;
        if (!use_method(solver, &rv_mumps_double, error))
            return RV_NOT_FACTORISED;
    }
    return solver->method->factorise(solver->factors, blocks, shift, error);
}

static void multiply(void *context, const double *x, double *product) {
    const rv_linear_solver *solver = context;
    rv_graph_multiply(solver->system.graph, solver->blocks, solver->system.unknowns->width, x,
                      product);
}

// Scaled, to keep a shrinking residual within the range of single precision.
static void precondition(void *context, double *vector) {
    const rv_linear_solver *solver = context;
    const int32_t count = solver->system.unknowns->count;
    double scale = 1e-300;
    for (int32_t i = 0; i < count; i++)
        scale = solver->system.held[i] ? scale : fmax(scale, fabs(vector[i]));
    scale = rv_team_max(&solver->system.unknowns->halo->team, scale);
    for (int32_t i = 0; i < count; i++)
        vector[i] /= scale;
    solver->method->solve(solver->factors, vector, solver->error);
    for (int32_t i = 0; i < count; i++)
        vector[i] *= scale;
}

static bool solve_held(rv_linear_solver *solver, double *vector, rv_error *error) {
    const rv_unknowns *map = solver->system.unknowns;
    if (solver->method == &rv_mumps_single) {
        double *attempt = RV_COPY(solver->factor_pool, vector, map->count);
        solver->error = error;
        if (rv_conjugate_gradients(
                &(rv_iteration){map, solver, multiply, precondition, 1e-12, MOST_REFINEMENTS},
                attempt)) {
            rv_vector_copy(map, attempt, vector);
            rv_release(attempt);
            return rv_ok(error);
        }
        if (!use_method(solver, &rv_mumps_double, error))
            return false;
        rv_factorisation outcome = factorise_held(solver, solver->blocks, 0, error);
        if (outcome == RV_SINGULAR) // the huge answer shows the caller where
            factorise_held(solver, solver->blocks, 1e-15, error);
    }
    return rv_ok(error) && solver->method->solve(solver->factors, vector, error);
}

// Static condensation onto the modes, for a symmetric matrix.
rv_factorisation rv_linear_factorise(rv_linear_solver *solver, const double *blocks, double shift,
                                     rv_error *error) {
    const rv_factorisation outcome = factorise_held(solver, blocks, shift, error);
    const rv_unknowns *map = solver->system.unknowns;
    const rv_shapes modes = solver->system.modes;
    if (outcome != RV_FACTORISED || !modes.count)
        return outcome;
    assert(solver->system.symmetric);
    rv_pool *scratch = rv_pool_create();
    double *forces = rv_vector_create(scratch, map);
    for (int m = 0; m < modes.count; m++) {
        double *follower = solver->followers.items[m];
        multiply(solver, modes.items[m], rv_vector_clear(map, follower));
        solve_held(solver, follower, error);
        for (int32_t i = 0; i < map->count; i++)
            follower[i] = modes.items[m][i] - follower[i];
        multiply(solver, follower, rv_vector_clear(map, forces));
        for (int k = 0; k < modes.count; k++)
            solver->mode_stiffness[m * modes.count + k] =
                rv_vector_dot(map, modes.items[k], forces) + (k == m) * shift;
    }
    rv_pool_destroy(scratch);
    rv_team_reduce(&map->halo->team, MPI_SUM, solver->mode_stiffness, modes.count * modes.count);
    int failed = 0;
    dgetrf_(&modes.count, &modes.count, solver->mode_stiffness, &modes.count, solver->pivots,
            &failed);
    return !rv_ok(error) ? RV_NOT_FACTORISED : failed ? RV_SINGULAR : RV_FACTORISED;
}

bool rv_linear_solve(rv_linear_solver *solver, double *vector, rv_error *error) {
    const rv_unknowns *map = solver->system.unknowns;
    const rv_shapes followers = solver->followers;
    for (int m = 0; m < followers.count; m++)
        solver->mode_forces[m] = rv_vector_dot(map, followers.items[m], vector);
    if (!solve_held(solver, vector, error) || !followers.count)
        return rv_ok(error);
    rv_team_reduce(&map->halo->team, MPI_SUM, solver->mode_forces, followers.count);
    dgetrs_("N", &followers.count, &(int){1}, solver->mode_stiffness, &followers.count,
            solver->pivots, solver->mode_forces, &followers.count, &(int){0});
    for (int m = 0; m < followers.count; m++)
        rv_vector_add(map, solver->mode_forces[m], followers.items[m], vector);
    return true;
}
