// The modes of a model with so few masses that Lanczos' method would run out of directions. A basis
// of all of them makes the problem a small, dense one.
#include "solver/algebra/blas.h"
#include "solver/analyses/modal/eigenproblem.h"

// With more unknowns that have mass, the rank is taken to be high.
enum { MOST_MASSES = 3000 };
// A vector with less than this share of its mass left is no new direction; likewise a mode's
// flexibility.
static const double NOTHING_NEW = 1e-12, NO_FLEXIBILITY = 1e-15;

static bool has_mass(const rv_eigenproblem *problem, int32_t unknown) {
    return !problem->held[unknown] && problem->masses[unknown] > 0;
}

// Orthogonal in the mass. It stops at one more than `most`.
static rv_eigenpairs span_masses(rv_pool *pool, const rv_eigenproblem *problem, int most) {
    const rv_unknowns *map = problem->system->unknowns;
    rv_eigenpairs basis = {0};
    while (basis.count <= most) {
        const rv_eigenpair next = {0, rv_vector_create(pool, map), rv_vector_create(pool, map)};
        for (int32_t i = 0; i < map->count; i++)
            next.shape[i] = has_mass(problem, i)
                                ? rv_unknown_draw(map, i, basis.count) / sqrt(problem->masses[i])
                                : 0;
        const double whole =
            rv_team_dot(problem, next.shape, rv_times_mass(problem, next.shape, next.force));
        for (int pass = 0; pass < 2; pass++)
            rv_deflate(problem, basis, next.shape);
        const double left =
            rv_team_dot(problem, next.shape, rv_times_mass(problem, next.shape, next.force));
        if (!(left > NOTHING_NEW * whole))
            break;
        for (int32_t i = 0; i < map->count; i++) {
            next.shape[i] /= sqrt(left);
            next.force[i] /= sqrt(left);
        }
        *RV_APPEND(pool, basis.items, basis.count) = next;
    }
    return basis;
}

// The basis' shapes become the deflections under its forces.
static rv_eigenpairs solve(rv_pool *scratch, const rv_eigenproblem *problem, rv_eigenpairs basis,
                           rv_error *error) {
    const rv_unknowns *map = problem->system->unknowns;
    const int size = basis.count;
    double *flexibility = RV_NEW(scratch, double, size *size),
           *values = RV_NEW(scratch, double, size);
    for (int j = 0; j < size; j++) {
        rv_linear_solve(problem->solver,
                        rv_vector_copy(map, basis.items[j].force, basis.items[j].shape), error);
        for (int i = j; i < size; i++)
            flexibility[j * size + i] =
                rv_vector_dot(map, basis.items[j].shape, basis.items[i].force);
    }
    rv_team_reduce(&problem->domain->space->team, MPI_SUM, flexibility, size * size);
    dsyev_("V", "L", &size, flexibility, &size, values, RV_NEW(scratch, double, 64 * size),
           &(int){64 * size}, &(int){0});
    rv_eigenpairs pairs = {0};
    for (int j = size - 1; j >= 0 && values[j] > NO_FLEXIBILITY * values[size - 1]; j--) {
        double *shape = rv_vector_create(problem->pool, map);
        for (int i = 0; i < size; i++)
            rv_vector_add(map, flexibility[j * size + i], basis.items[i].shape, shape);
        rv_deflate(problem, pairs, shape); // rounding has left some of the softer modes in it
        *RV_APPEND(problem->pool, pairs.items, pairs.count) = rv_eigenpair_of(problem, shape);
    }
    return pairs;
}

rv_eigenpairs rv_all_eigenpairs(const rv_eigenproblem *problem, int most, rv_error *error) {
    const rv_unknowns *map = problem->system->unknowns;
    double masses = 0;
    for (int32_t i = 0; i < map->count; i++)
        masses += has_mass(problem, i) && rv_unknown_is_owned(map, i);
    if (rv_team_sum(&problem->domain->space->team, masses) > RV_MAX(MOST_MASSES, most))
        return (rv_eigenpairs){0};
    rv_pool *scratch = rv_pool_create();
    const rv_eigenpairs basis = span_masses(scratch, problem, most);
    const rv_eigenpairs pairs = basis.count && basis.count <= most
                                    ? solve(scratch, problem, basis, error)
                                    : (rv_eigenpairs){0};
    rv_pool_destroy(scratch);
    return pairs;
}
