// The implicitly restarted Lanczos method of ARPACK, on the unknowns that each rank owns.
#include "solver/analyses/modal/eigenproblem.h"

#include <arpack/parpack.h>

enum { MOST_RESTARTS = 300, LEAST_SPARE_VECTORS = 16, SHIFT_AND_INVERT = 3 };
// What ARPACK asks for.
enum { FIRST_INVERSE = -1, INVERSE = 1, MASS = 2 };

typedef struct {
    const rv_eigenproblem *problem;
    rv_eigenpairs known;
    rv_indices unknowns; // ARPACK's vectors have one entry more, so that none is empty
    double *whole, *share;
    rv_error *error;
} search;

static double *unpack(const search *self, const double *packed, double *vector) {
    rv_vector_clear(self->problem->system->unknowns, vector);
    for (int32_t k = 0; k < self->unknowns.count; k++)
        vector[self->unknowns.items[k]] = packed[k];
    return vector;
}

static void pack(const search *self, const double *whole, double *packed) {
    for (int32_t k = 0; k < self->unknowns.count; k++)
        packed[k] = whole[self->unknowns.items[k]];
    packed[self->unknowns.count] = 0;
}

static double *times_mass(const search *self, const double *packed) {
    rv_vector_sum_shares(self->problem->system->unknowns, unpack(self, packed, self->whole));
    return rv_times_mass(self->problem, self->whole, self->share);
}

static void invert(const search *self, double *forces) {
    rv_linear_solve(self->problem->solver, forces, self->error);
    rv_deflate(self->problem, self->known, forces);
}

// `at` has the places of the vector, its answer, and its product with the mass, counted from 1.
static void answer(const search *self, int request, const int *at, double *work) {
    double *vector = request == INVERSE ? unpack(self, work + at[2] - 1, self->share)
                                        : times_mass(self, work + at[0] - 1);
    if (request == MASS)
        rv_vector_sum_shares(self->problem->system->unknowns, vector);
    else
        invert(self, vector);
    pack(self, vector, work + at[1] - 1);
}

// Where there is no mass, a Lanczos vector can hold anything. One more inversion puts that right.
static rv_eigenpair finish(const search *self, const double *packed, double value) {
    const rv_unknowns *map = self->problem->system->unknowns;
    double *shape = unpack(self, packed, rv_vector_create(self->problem->pool, map));
    rv_vector_sum_shares(map, shape);
    const rv_eigenpair pair = rv_eigenpair_of(self->problem, shape);
    if (fabs(pair.value - value) <= 1e-9 * (value + self->problem->shift))
        return pair;
    invert(self, pair.force);
    rv_release(shape);
    return rv_eigenpair_of(self->problem, pair.force);
}

void rv_add_by_lanczos(const rv_eigenproblem *problem, int count, double tolerance,
                       rv_eigenpairs *pairs, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_unknowns *map = problem->system->unknowns;
    search self = {problem, *pairs, .whole = rv_vector_create(scratch, map),
                   .share = rv_vector_create(scratch, map), .error = error};
    self.known.items = pairs->count ? RV_COPY(scratch, pairs->items, pairs->count) : NULL;
    for (int32_t i = 0; i < map->count; i++)
        if (!problem->held[i] && rv_unknown_is_owned(map, i))
            *RV_APPEND(scratch, self.unknowns.items, self.unknowns.count) = i;
    const int size = self.unknowns.count + 1, vectors = count + RV_MAX(count, LEAST_SPARE_VECTORS),
              room = vectors * (vectors + 8);
    double *start = RV_NEW(scratch, double, size),
           *basis = RV_NEW(scratch, double, (int64_t)size *vectors);
    double *work = RV_NEW(scratch, double, 3 * (int64_t)size),
           *small = RV_NEW(scratch, double, room);
    // Each search starts from other noise, or it would have nothing of a mode that the last one
    // missed.
    for (int32_t k = 0; k < self.unknowns.count; k++)
        start[k] = rv_unknown_draw(map, self.unknowns.items[k], pairs->count + count);
    const MPI_Fint comm = MPI_Comm_c2f(problem->domain->space->team.comm);
    int options[11] = {[0] = 1, [2] = MOST_RESTARTS, [3] = 1, [6] = SHIFT_AND_INVERT}, at[14] = {0};
    int request = 0, status = 1;
    while (pdsaupd_c(comm, &request, "G", size, "LM", count, tolerance, start, vectors, basis, size,
                     options, at, work, small, room, &status),
           request >= FIRST_INVERSE && request <= MASS)
        answer(&self, request, at, work);
    double *values = RV_NEW(scratch, double, vectors);
    const int converged = status >= 0 ? RV_MIN(options[4], count) : 0;
    if (converged)
        pdseupd_c(comm, 1, "A", RV_NEW(scratch, int, vectors), values, basis, size, -problem->shift,
                  "G", size, "LM", count, tolerance, start, vectors, basis, size, options, at, work,
                  small, room, &status);
    if (status < 0)
        rv_fail(error, "%s: ARPACK failed with status %d; ask for fewer modes",
                problem->domain->where, status);
    for (int k = 0; k < converged && rv_ok(error); k++)
        *RV_APPEND(problem->pool, pairs->items, pairs->count) =
            finish(&self, basis + (int64_t)k * size, values[k]);
    rv_pool_destroy(scratch);
}
