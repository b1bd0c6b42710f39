// Cholesky factors of each rank's part by CHOLMOD, joined at their interface. The substitutions are
// done here: a mesh in 2D has mostly small supernodes, on which the calls to BLAS cost more than
// the arithmetic.
#include "common/unroll.h"
#include "solver/algebra/factors.h"
#include "solver/algebra/interface.h"
#include "solver/parallel/resources.h"

#include <assert.h>
#include <suitesparse/cholmod.h>

// Of OpenMP, with which CHOLMOD would start four threads on a rank's one core.
int omp_get_max_active_levels(void);
void omp_set_max_active_levels(int levels);

typedef struct {
    rv_factors base;
    rv_sparse_system system;
    cholmod_common common;
    cholmod_sparse matrix; // its upper triangle, by column
    cholmod_factor *factor;
    rv_interface interface;
    int32_t *shared;         // by the factor's column: its index in the interface, or -1
    int32_t *shared_columns; // the inverse
    double *permuted, *rows; // the vector, and one supernode's part of it
} cholesky;

static void end(void *context) {
    cholesky *solver = context;
    cholmod_l_free_factor(&solver->factor, &solver->common);
    cholmod_l_finish(&solver->common);
}

// Collective.
static bool report(const cholesky *solver, rv_error *error) {
    if (solver->common.status == CHOLMOD_OUT_OF_MEMORY)
        rv_lack_of_memory(&solver->base, solver->system.unknowns->count, error);
    else if (solver->common.status < CHOLMOD_OK)
        rv_fail(error, "CHOLMOD failed with status %d", solver->common.status);
    return rv_team_agree(solver->interface.team, error);
}

static void put_entry(void *context, int64_t k, int32_t row, int32_t column, double value,
                      double imaginary) {
    (void)imaginary;
    const cholmod_sparse *matrix = context;
    ((SuiteSparse_long *)matrix->p)[row + 1] = k + 1;
    ((SuiteSparse_long *)matrix->i)[k] = column;
    ((double *)matrix->x)[k] = value;
}

// Nested dissection of the nodes that this rank alone has, and then the shared ones.
static SuiteSparse_long *order_unknowns(rv_pool *pool, const rv_sparse_system *system,
                                        rv_error *error) {
    const rv_unknowns *map = system->unknowns;
    int32_t *number = RV_NEW(pool, int32_t, map->node_count);
    for (int32_t i = 0; i < map->halo->count; i++)
        number[map->halo->nodes[i]] = -1;
    int offsets[2] = {0};
    for (int32_t n = 0; n < map->node_count; n++)
        number[n] = number[n] < 0 ? -1 : offsets[1]++;
    const rv_team alone = rv_team_of(MPI_COMM_SELF);
    const int32_t *places = rv_order_nodes(
        pool, &alone, system->graph, &(rv_numbering){number, NULL, offsets}, system->where, error);
    SuiteSparse_long *order = places ? RV_NEW(pool, SuiteSparse_long, map->count) : NULL;
    for (int32_t n = 0, next = offsets[1]; order && n < map->node_count; n++) {
        const int32_t place = number[n] < 0 ? next++ : places[number[n]];
        for (int c = 0; c < map->width; c++)
            order[rv_unknown(map, place, c)] = rv_unknown(map, n, c);
    }
    return order;
}

static void start(rv_pool *pool, cholesky *solver) {
    cholmod_common *common = &solver->common;
    cholmod_l_start(common);
    rv_pool_defer(pool, end, solver);
    common->print = 0;
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
    common->supernodal = CHOLMOD_SUPERNODAL;
    common->quick_return_if_not_posdef = true;
}

// CHOLMOD changes the order, though only in ways that leave the factors' entries as they are.
static void find_shared_columns(rv_pool *pool, cholesky *solver) {
    const int32_t count = solver->system.unknowns->count;
    const SuiteSparse_long *order = solver->factor->Perm;
    int32_t *by_unknown = RV_NEW(pool, int32_t, count);
    for (int i = 0; i < solver->interface.count; i++)
        by_unknown[solver->interface.unknowns[i]] = i + 1;
    solver->shared = RV_NEW(pool, int32_t, count);
    solver->shared_columns = RV_NEW(pool, int32_t, solver->interface.count);
    for (int32_t k = 0; k < count; k++) {
        solver->shared[k] = by_unknown[order[k]] - 1;
        if (solver->shared[k] >= 0)
            solver->shared_columns[solver->shared[k]] = k;
    }
    rv_release(by_unknown);
}

static rv_factors *analyse(rv_pool *pool, const rv_sparse_system *system, rv_error *error) {
    assert(system->symmetric);
    const rv_unknowns *map = system->unknowns;
    const rv_team *team = &map->halo->team;
    const size_t size = (size_t)map->count;
    const int64_t entries = rv_list_entries(system, &(rv_entry_list){NULL, 0, NULL, NULL});
    cholesky *solver = RV_NEW(pool, cholesky, 1);
    *solver = (cholesky){.system = *system,
                         .interface = rv_interface_create(pool, map),
                         .permuted = rv_vector_create(pool, map),
                         .rows = rv_vector_create(pool, map)};
    solver->matrix = (cholmod_sparse){size,
                                      size,
                                      (size_t)entries,
                                      RV_NEW(pool, SuiteSparse_long, size + 1),
                                      RV_NEW(pool, SuiteSparse_long, entries),
                                      .x = RV_NEW(pool, double, entries),
                                      .stype = 1,
                                      .itype = CHOLMOD_LONG,
                                      .xtype = CHOLMOD_REAL,
                                      .dtype = CHOLMOD_DOUBLE,
                                      .sorted = true,
                                      .packed = true};
    rv_list_entries(system, &(rv_entry_list){NULL, 0, put_entry, &solver->matrix});
    start(pool, solver);
    SuiteSparse_long *order = order_unknowns(pool, system, error);
    if (order)
        solver->factor = cholmod_l_analyze_p(&solver->matrix, order, NULL, 0, &solver->common);
    rv_release(order);
    if (!report(solver, error))
        return NULL;
    find_shared_columns(pool, solver);
    const double bytes =
        8.0 * (double)(solver->factor->xsize + solver->factor->maxcsize + 2 * (size_t)entries);
    const double shared = solver->interface.total;
    solver->base =
        (rv_factors){"cholmod", rv_team_sum(team, bytes),
                     rv_team_sum(team, solver->common.fl) + shared * shared * shared / 3};
    const char *work = rv_format(pool, "factorising %.0f unknowns",
                                 rv_unknown_total(map, (rv_indices){map->node_count, NULL}));
    return rv_check_memory(team, system->where, bytes + 8 * shared * shared, work, error)
               ? &solver->base
               : NULL;
}

// Columns that share their pattern: values[column][row], whose first rows are the columns' own.
typedef struct {
    int64_t columns, count;
    const SuiteSparse_long *rows;
    double *values;
} supernode;

RV_INLINE supernode supernode_of(const cholmod_factor *factor, int64_t s) {
    const SuiteSparse_long *first = factor->super;
    const SuiteSparse_long *rows = factor->pi;
    return (supernode){first[s + 1] - first[s], rows[s + 1] - rows[s],
                       (const SuiteSparse_long *)factor->s + rows[s],
                       (double *)factor->x + ((const SuiteSparse_long *)factor->px)[s]};
}

// A rank's part may be free to move, so a spring as stiff as the diagonal holds each shared
// unknown.
static double *add_springs(rv_pool *pool, const cholesky *solver) {
    const SuiteSparse_long *ends = (const SuiteSparse_long *)solver->matrix.p + 1;
    const int32_t *shared = solver->interface.unknowns;
    double *values = solver->matrix.x;
    double *springs = rv_vector_create(pool, solver->system.unknowns);
    for (int i = 0; i < solver->interface.count; i++)
        springs[shared[i]] = values[ends[shared[i]] - 1];
    rv_vector_sum_shares(solver->system.unknowns, springs);
    for (int i = 0; i < solver->interface.count; i++)
        values[ends[shared[i]] - 1] += springs[shared[i]];
    return springs;
}

// Takes the shared unknowns' block out of the factor. The identity is left in its place, so the
// substitutions pass over them.
static double *take_shared_block(rv_pool *pool, const cholesky *solver) {
    const int64_t count = solver->interface.count;
    double *lower = RV_NEW(pool, double, count *count);
    for (int64_t s = 0; s < (int64_t)solver->factor->nsuper; s++) {
        const supernode node = supernode_of(solver->factor, s);
        for (int64_t j = 0; j < node.columns; j++) {
            const int32_t column = solver->shared[node.rows[j]];
            for (int64_t i = j; column >= 0 && i < node.count; i++) {
                const int32_t row = solver->shared[node.rows[i]];
                if (row >= 0)
                    lower[column * count + row] = node.values[j * node.count + i];
                node.values[j * node.count + i] = i == j;
            }
        }
    }
    return lower;
}

static rv_factorisation factorise(rv_factors *base, const double *blocks, double shift,
                                  rv_error *error) {
    cholesky *solver = (cholesky *)base;
    rv_pool *scratch = rv_pool_create();
    rv_list_entries(&solver->system, &(rv_entry_list){blocks, shift, put_entry, &solver->matrix});
    const double *springs = add_springs(scratch, solver);
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    cholmod_l_factorize(&solver->matrix, solver->factor, &solver->common);
    omp_set_max_active_levels(levels);
    const bool definite =
        report(solver, error) &&
        rv_team_max(solver->interface.team, solver->common.status == CHOLMOD_NOT_POSDEF) == 0 &&
        rv_interface_factorise(&solver->interface, take_shared_block(scratch, solver), springs);
    rv_pool_destroy(scratch);
    return definite ? RV_FACTORISED : rv_ok(error) ? RV_SINGULAR : RV_NOT_FACTORISED;
}

// x = L^-1 x
RV_VECTORISED static void substitute_forward(const cholmod_factor *factor, double *x,
                                             double *restrict y) {
    for (int64_t s = 0; s < (int64_t)factor->nsuper; s++) {
        const supernode node = supernode_of(factor, s);
        for (int64_t i = 0; i < node.count; i++)
            y[i] = x[node.rows[i]];
        for (int64_t j = 0; j < node.columns; j++) {
            const double *column = node.values + j * node.count;
            const double known = y[j] /= column[j];
            for (int64_t i = j + 1; i < node.count; i++)
                y[i] -= known * column[i];
        }
        for (int64_t i = 0; i < node.count; i++)
            x[node.rows[i]] = y[i];
    }
}

typedef double quartet __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

// x = L^-T x. It walks down through memory, where the processor does not fetch ahead by itself.
RV_VECTORISED static void substitute_backward(const cholmod_factor *factor, double *x,
                                              double *restrict y) {
    enum { AHEAD = 512, A_LINE = 8 };
    const double *all = factor->x;
    int64_t fetched = (int64_t)factor->xsize;
    for (int64_t s = (int64_t)factor->nsuper - 1; s >= 0; s--) {
        const supernode node = supernode_of(factor, s);
        for (int64_t i = 0; i < node.count; i++)
            y[i] = x[node.rows[i]];
        for (int64_t j = node.columns - 1; j >= 0; j--) {
            const double *column = node.values + j * node.count;
            for (; fetched > RV_MAX(column - all - AHEAD, 0); fetched -= A_LINE)
                __builtin_prefetch(all + fetched);
            quartet sums = {0};
            int64_t i = node.count;
            for (; i > j + 4; i -= 4)
                sums += *(const quartet *)&column[i - 4] * *(const quartet *)&y[i - 4];
            double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
            while (--i > j)
                sum += column[i] * y[i];
            x[node.rows[j]] = y[j] = (y[j] - sum) / column[j];
        }
    }
}

static bool solve(rv_factors *base, double *vector, rv_error *error) {
    const cholesky *solver = (const cholesky *)base;
    const SuiteSparse_long *order = solver->factor->Perm;
    for (size_t i = 0; i < solver->factor->n; i++)
        solver->permuted[i] = solver->system.held[order[i]] ? 0 : vector[order[i]];
    substitute_forward(solver->factor, solver->permuted, solver->rows);
    rv_interface_solve(&solver->interface, solver->shared_columns, solver->permuted);
    substitute_backward(solver->factor, solver->permuted, solver->rows);
    for (size_t i = 0; i < solver->factor->n; i++)
        vector[order[i]] = solver->permuted[i];
    return rv_ok(error);
}

const rv_factor_method rv_cholmod = {analyse, factorise, solve};
