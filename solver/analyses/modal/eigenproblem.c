#include "solver/analyses/modal/eigenproblem.h"

#include "solver/analyses/mechanism.h"

#include <stdlib.h>

// The first shift, as a share of the diagonals' ratio: clear of rounding, and under any true
// lambda.
static const double FIRST_SHIFT = 1e-11;
// Beside free motions, so small a shift costs the other modes their digits. It is then this share
// of the highest that is wanted.
static const double SECOND_SHIFT = 0.01;
// The energy of a free motion is under this share of that of the diagonal alone.
static const double NO_ENERGY = 1e-14;
// Of Lanczos' residuals. An eigenvalue's error is about their square.
static const double FINE = 1e-7, ROUGH = 1e-3;
enum { SPARE_VECTORS = 60 };

double rv_team_dot(const rv_eigenproblem *problem, const double *whole, const double *share) {
    return rv_team_sum(&problem->domain->space->team,
                       rv_vector_dot(problem->system->unknowns, whole, share));
}

double *rv_times_mass(const rv_eigenproblem *problem, const double *whole, double *share) {
    rv_system_multiply(problem->system, RV_MASS, whole,
                       rv_vector_clear(problem->system->unknowns, share));
    return share;
}

void rv_deflate(const rv_eigenproblem *problem, rv_eigenpairs known, double *whole) {
    for (const rv_eigenpair *pair = known.items; pair < known.items + known.count; pair++)
        rv_vector_add(problem->system->unknowns, -rv_team_dot(problem, whole, pair->force),
                      pair->shape, whole);
}

rv_eigenpair rv_eigenpair_of(const rv_eigenproblem *problem, double *shape) {
    const rv_unknowns *map = problem->system->unknowns;
    rv_eigenpair pair = {.shape = shape, .force = rv_vector_create(problem->pool, map)};
    rv_graph_multiply(&problem->system->graph, problem->stiffness, map->width, shape, pair.force);
    const double energy = rv_team_dot(problem, shape, pair.force);
    const double mass = rv_team_dot(problem, shape, rv_times_mass(problem, shape, pair.force));
    pair.value = energy / mass;
    for (int32_t i = 0; i < map->count; i++) {
        pair.shape[i] /= sqrt(mass);
        pair.force[i] /= sqrt(mass);
    }
    return pair;
}

bool rv_is_free_motion(const rv_eigenproblem *problem, const rv_eigenpair *pair) {
    const rv_unknowns *map = problem->system->unknowns;
    double energy = 0;
    for (int32_t i = 0; i < map->count; i++)
        energy +=
            rv_unknown_is_owned(map, i) * problem->stiffnesses[i] * pair->shape[i] * pair->shape[i];
    return pair->value <=
           NO_ENERGY * fmax(rv_team_sum(&problem->domain->space->team, energy), problem->shift);
}

static bool shift_to(rv_eigenproblem *problem, double shift, rv_error *error) {
    const rv_system *system = problem->system;
    rv_release(problem->matrix);
    problem->matrix = RV_COPY(problem->pool, problem->stiffness, rv_system_matrix_length(system));
    rv_system_add_mass(system, problem->shift = shift, problem->matrix);
    return rv_factorise_held_body(problem->solver, problem->domain, system, problem->matrix, error);
}

bool rv_eigenproblem_prepare(rv_eigenproblem *problem, rv_error *error) {
    const rv_system *system = problem->system;
    const rv_unknowns *map = system->unknowns;
    problem->matrix = rv_system_new_matrix(problem->pool, system);
    rv_system_add_mass(system, 1, problem->matrix);
    problem->masses = rv_diagonal_of(problem->pool, system, problem->matrix);
    problem->stiffnesses = rv_diagonal_of(problem->pool, system, problem->stiffness);
    rv_vector_sum_shares(map, problem->masses);
    rv_vector_sum_shares(map, problem->stiffnesses);
    double sums[2] = {0};
    for (int32_t i = 0; i < map->count; i++) {
        if (problem->held[i] || !rv_unknown_is_owned(map, i))
            continue;
        sums[0] += problem->stiffnesses[i];
        sums[1] += problem->masses[i];
    }
    rv_team_reduce(&problem->domain->space->team, MPI_SUM, sums, 2);
    if (!(sums[1] > 0))
        return rv_refuse(error,
                         "%s: nothing that can move has any mass, so there are no modes; give a "
                         "material its `rho`, add `masses`, "
                         "or hold less",
                         problem->domain->where);
    return shift_to(problem, sums[0] > 0 ? FIRST_SHIFT * sums[0] / sums[1] : 1, error);
}

static int compare_pairs(const void *left, const void *right) {
    return RV_COMPARE(((const rv_eigenpair *)left)->value, ((const rv_eigenpair *)right)->value);
}

static void sort(rv_eigenpairs pairs) {
    if (pairs.count)
        qsort(pairs.items, (size_t)pairs.count, sizeof *pairs.items, compare_pairs);
}

static void keep_first(rv_eigenpairs *pairs, int count) {
    for (; pairs->count > count; pairs->count--) {
        rv_release(pairs->items[pairs->count - 1].shape);
        rv_release(pairs->items[pairs->count - 1].force);
    }
}

// Lanczos' method may find only one of several modes that have the same frequency. So it is asked
// for the lowest of the rest, until that is no lower than the last one wanted.
static void add_missed(const rv_eigenproblem *problem, int count, rv_eigenpairs *pairs,
                       rv_error *error) {
    for (int round = 0; round < count && rv_ok(error); round++) {
        sort(*pairs);
        const int known = pairs->count;
        if (known >= count) {
            keep_first(pairs, count);
            rv_add_by_lanczos(problem, 1, ROUGH, pairs, error);
            const bool complete =
                pairs->count == count || rv_is_free_motion(problem, &pairs->items[count - 1]) ||
                pairs->items[count].value > (1 - FINE) * pairs->items[count - 1].value;
            keep_first(pairs, count);
            if (complete)
                return;
        }
        rv_add_by_lanczos(problem, RV_MAX(count - known, (count + 3) / 4), FINE, pairs, error);
    }
    sort(*pairs);
}

static rv_eigenpairs find(const rv_eigenproblem *problem, int count, bool rough, rv_error *error) {
    rv_eigenpairs pairs = rv_all_eigenpairs(problem, 3 * count + SPARE_VECTORS, error);
    if (!pairs.count && rv_ok(error)) {
        rv_add_by_lanczos(problem, count, rough ? ROUGH : FINE, &pairs, error);
        if (!rough)
            add_missed(problem, count, &pairs, error);
        if (pairs.count < count && !rough)
            rv_fail(error,
                    "%s: only %d of the %d modes converged; ask for fewer, and check the units of "
                    "the materials",
                    problem->domain->where, pairs.count, count);
    }
    sort(pairs);
    keep_first(&pairs, count);
    return pairs;
}

// A step of inverse iteration leaves little else than the free motions, if there are any.
static bool has_free_motion(const rv_eigenproblem *problem, rv_error *error) {
    const rv_unknowns *map = problem->system->unknowns;
    double *shape = rv_vector_create(problem->pool, map);
    for (int32_t i = 0; i < map->count; i++)
        shape[i] =
            rv_unknown_is_owned(map, i) * problem->masses[i] * (0.5 + rv_unknown_noise(map, i));
    rv_linear_solve(problem->solver, shape, error);
    rv_eigenpair pair = rv_eigenpair_of(problem, shape);
    keep_first(&(rv_eigenpairs){1, &pair}, 0);
    return pair.value < 10 * problem->shift;
}

rv_eigenpairs rv_lowest_eigenpairs(rv_eigenproblem *problem, int count, rv_error *error) {
    if (has_free_motion(problem, error)) {
        rv_eigenpairs rough = find(problem, count, true, error);
        const double shift = rough.count ? SECOND_SHIFT * rough.items[rough.count - 1].value : 0;
        keep_first(&rough, 0);
        if (shift > problem->shift && rv_ok(error))
            shift_to(problem, shift, error);
    }
    return rv_ok(error) ? find(problem, count, false, error) : (rv_eigenpairs){0};
}
