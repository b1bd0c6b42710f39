// Factors by MUMPS, to which each rank hands its own share of the matrix. The includer names a
// precision: `real`, the PARTS of a number, `mumps_state`, CALL_MUMPS, and METHOD for the table
// that this defines.
#include "solver/algebra/factors.h"
#include "solver/parallel/resources.h"

#include <math.h>

// MUMPS' manual counts from 1.
#define ICNTL(i) icntl[(i)-1]
#define INFO(i) info[(i)-1]
#define INFOG(i) infog[(i)-1]
#define RINFOG(i) rinfog[(i)-1]

enum { START = -1, END = -2, ANALYSE = 1, FACTORISE = 2, SOLVE = 3 };
enum { NO_MEMORY = -13, SINGULAR = -10, MOST_ATTEMPTS = 8 };

typedef struct {
    rv_factors base;
    rv_pool *pool;
    rv_sparse_system system;
    rv_indices nodes; // that are not left out
    rv_numbering numbering;
    int *counts, *offsets; // of each rank's unknowns
    real *own;
    mumps_state mumps;
} mumps_factors;

static int call(mumps_factors *solver, int job) {
    solver->mumps.job = job;
    CALL_MUMPS(&solver->mumps);
    return solver->mumps.INFOG(1);
}

static void end(void *solver) {
    call(solver, END);
}

static MUMPS_INT global_number(const mumps_factors *solver, int32_t unknown) {
    const rv_unknowns *map = solver->system.unknowns;
    return 1 + rv_unknown(map, solver->numbering.number[rv_unknown_node(map, unknown)],
                          rv_unknown_component(map, unknown));
}

static void put_indices(void *context, int64_t k, int32_t row, int32_t column, double value,
                        double imaginary) {
    (void)imaginary;
    (void)value;
    const mumps_factors *solver = context;
    solver->mumps.irn_loc[k] = global_number(solver, row);
    solver->mumps.jcn_loc[k] = global_number(solver, column);
}

static void put_value(void *values, int64_t k, int32_t row, int32_t column, double value,
                      double imaginary) {
    (void)row, (void)column;
    for (int part = 0; part < PARTS; part++)
        ((real *)values)[PARTS * k + part] = (real)(part ? imaginary : value);
}

static void *numbers_create(rv_pool *pool, int64_t count) {
    return RV_NEW(pool, real, PARTS * count);
}

static void configure(mumps_state *mumps) {
    mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = -1; // we report for it
    mumps->ICNTL(4) = 0;
    mumps->ICNTL(7) = 1;  // our ordering: Debian's MUMPS has no METIS of its own
    mumps->ICNTL(13) = 1; // ScaLAPACK would fail on a root that is not positive definite
    mumps->ICNTL(18) = 3; // distributed entries
    mumps->ICNTL(28) = 1;
    if (PARTS == 2) { // damping keeps the pivots from zero
        mumps->cntl[0] = 0;
        mumps->ICNTL(6) = mumps->ICNTL(8) = 0;
    }
}

static bool report(const mumps_factors *solver, rv_error *error) {
    const mumps_state *mumps = &solver->mumps;
    if (mumps->INFOG(1) == NO_MEMORY)
        return rv_lack_of_memory(&solver->base, mumps->n, error);
    return mumps->INFOG(1) >= 0 ||
           rv_fail(error, "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d", mumps->INFOG(1),
                   mumps->INFOG(2));
}

static bool check_memory(const mumps_factors *solver, rv_error *error) {
    return rv_check_memory(
        &solver->system.unknowns->halo->team, solver->system.where, 1e6 * solver->mumps.INFO(15),
        rv_format(solver->pool, "factorising %d unknowns", solver->mumps.n), error);
}

static rv_factors *analyse(rv_pool *pool, const rv_sparse_system *system, rv_error *error) {
    const rv_unknowns *map = system->unknowns;
    const rv_team *team = &map->halo->team;
    const int width = map->width;
    bool *kept = RV_NEW(pool, bool, map->node_count);
    for (int32_t n = 0; n < map->node_count; n++)
        kept[n] = !system->left_out || !system->left_out[n];
    const rv_indices nodes = rv_indices_of(pool, kept, map->node_count);
    const rv_numbering numbering = rv_number_nodes(pool, map, nodes);
    const int32_t *places =
        rv_order_nodes(pool, team, system->graph, &numbering, system->where, error);
    if (!places)
        return NULL;
    mumps_factors *solver = RV_NEW(pool, mumps_factors, 1);
    *solver = (mumps_factors){.pool = pool,
                              .system = *system,
                              .nodes = nodes,
                              .numbering = numbering,
                              .counts = RV_NEW(pool, int, team->size),
                              .offsets = RV_NEW(pool, int, team->size),
                              .own = numbers_create(pool, map->count),
                              .mumps = {.sym = system->symmetric,
                                        .par = 1,
                                        .comm_fortran = (MUMPS_INT)MPI_Comm_c2f(team->comm)}};
    for (int r = 0; r < team->size; r++) {
        solver->counts[r] = numbering.counts[r] * width * PARTS;
        solver->offsets[r] = numbering.offsets[r] * width * PARTS;
    }
    mumps_state *mumps = &solver->mumps;
    call(solver, START);
    if (!report(solver, error))
        return NULL;
    rv_pool_defer(pool, end, solver);
    configure(mumps);
    mumps->n = numbering.offsets[team->size] * width;
    mumps->nnz_loc = rv_list_entries(system, &(rv_entry_list){NULL, 0, NULL, NULL});
    mumps->irn_loc = RV_NEW(pool, MUMPS_INT, mumps->nnz_loc);
    mumps->jcn_loc = RV_NEW(pool, MUMPS_INT, mumps->nnz_loc);
    mumps->a_loc = numbers_create(pool, mumps->nnz_loc);
    rv_list_entries(system, &(rv_entry_list){NULL, 0, put_indices, solver});
    if (team->rank == 0) {
        mumps->rhs = numbers_create(pool, mumps->n);
        mumps->perm_in = RV_NEW(pool, MUMPS_INT, mumps->n);
        for (int i = 0; i < mumps->n; i++)
            mumps->perm_in[i] = places[i / width] * width + i % width + 1;
    }
    call(solver, ANALYSE);
    solver->base = (rv_factors){"mumps", 1e6 * mumps->INFOG(17), mumps->RINFOG(1)};
    return report(solver, error) && check_memory(solver, error) ? &solver->base : NULL;
}

static bool wants_more_workspace(int status) {
    static const int codes[] = {-8, -9, -11, -12, -14, -15, -17, -20};
    for (int i = 0; i < RV_LENGTH(codes); i++)
        if (status == codes[i])
            return true;
    return false;
}

// Our own allocation gets huge pages. Negative sizes are in millions.
static int factorise_in_workspace(mumps_factors *solver, double growth) {
    mumps_state *mumps = &solver->mumps;
    double estimate = mumps->INFO(8) < 0 ? -1e6 * mumps->INFO(8) : mumps->INFO(8);
    int millions = (int)ceil(growth * estimate / 1e6);
    if (millions > -mumps->lwk_user) {
        rv_release(mumps->wk_user);
        mumps->wk_user = numbers_create(solver->pool, 1000000 * (int64_t)millions);
        mumps->lwk_user = -millions;
    }
    return call(solver, FACTORISE);
}

static rv_factorisation factorise(rv_factors *base, const double *blocks, double shift,
                                  rv_error *error) {
    mumps_factors *solver = (mumps_factors *)base;
    rv_list_entries(&solver->system,
                    &(rv_entry_list){blocks, shift, put_value, solver->mumps.a_loc});
    int status = factorise_in_workspace(solver, 1);
    for (int attempt = 1; wants_more_workspace(status) && attempt < MOST_ATTEMPTS; attempt++) {
        solver->mumps.ICNTL(14) = 2 * solver->mumps.ICNTL(14) + 20;
        status = factorise_in_workspace(solver, pow(1.5, attempt));
    }
    if (status == SINGULAR)
        return RV_SINGULAR;
    return report(solver, error) ? RV_FACTORISED : RV_NOT_FACTORISED;
}

static bool solve(rv_factors *base, double *vector, rv_error *error) {
    mumps_factors *solver = (mumps_factors *)base;
    MPI_Datatype type = sizeof(real) == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE;
    const rv_unknowns parts =
        rv_unknowns_of_width(solver->system.unknowns, PARTS * solver->system.unknowns->width);
    const rv_unknowns *map = &parts;
    MPI_Comm comm = map->halo->team.comm;
    int count = 0;
    rv_vector_sum_shares(map, vector);
    const int32_t *const last = solver->nodes.items + solver->nodes.count;
    for (const int32_t *n = solver->nodes.items; n < last; n++)
        for (int32_t i = rv_unknown(map, *n, 0);
             map->halo->owned[*n] && i < rv_unknown(map, *n + 1, 0); i++)
            solver->own[count++] = solver->system.held[i / PARTS] ? 0 : (real)vector[i];
    MPI_Gatherv(solver->own, count, type, solver->mumps.rhs, solver->counts, solver->offsets, type,
                0, comm);
    call(solver, SOLVE);
    MPI_Scatterv(solver->mumps.rhs, solver->counts, solver->offsets, type, solver->own, count, type,
                 0, comm);
    count = 0;
    for (const int32_t *n = solver->nodes.items; n < last; n++)
        for (int c = 0; c < map->width; c++)
            vector[rv_unknown(map, *n, c)] = map->halo->owned[*n] ? solver->own[count++] : 0;
    rv_vector_sum_shares(map, vector);
    return report(solver, error);
}

const rv_factor_method METHOD = {analyse, factorise, solve};
