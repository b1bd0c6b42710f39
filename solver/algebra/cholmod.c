// Cholesky factors of each rank's part, joined at their interface. CHOLMOD finds their pattern.
#include "common/base/vector.h"
#include "solver/algebra/factors.h"
#include "solver/algebra/interface.h"
#include "solver/algebra/supernodes.h"
#include "solver/parallel/resources.h"

#include <assert.h>
#include <string.h>
#include <suitesparse/cholmod.h>

typedef struct {
    rv_factors base;
    rv_sparse_system system;
    cholmod_common common;
    cholmod_factor *pattern;
    rv_supernodes factor;
    int32_t *columns; // of the factor, by unknown
    uint16_t *places; // by entry of the matrix: where it is in its column, unless that is too far
    rv_interface interface;
    int32_t *shared;         // by the factor's column: its index in the interface, or -1
    int32_t *shared_columns; // the inverse
    double *permuted;
} cholesky;

static void end(void *context) {
    cholesky *solver = context;
    cholmod_l_free_factor(&solver->pattern, &solver->common);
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

static void put_index(void *context, int64_t k, int32_t row, int32_t column, double value,
                      double imaginary) {
    (void)value, (void)imaginary;
    const cholmod_sparse *matrix = context;
    ((SuiteSparse_long *)matrix->p)[row + 1] = k + 1;
    ((SuiteSparse_long *)matrix->i)[k] = column;
}

static void put_place(void *context, int64_t k, int32_t row, int32_t column, double value,
                      double imaginary) {
    (void)value, (void)imaginary;
    const cholesky *solver = context;
    const int32_t a = solver->columns[row];
    const int32_t b = solver->columns[column];
    const int32_t place = rv_supernodes_place(&solver->factor, RV_MAX(a, b), RV_MIN(a, b));
    solver->places[k] = (uint16_t)RV_MIN(place, UINT16_MAX);
}

static void put_value(void *context, int64_t k, int32_t row, int32_t column, double value,
                      double imaginary) {
    (void)imaginary;
    const cholesky *solver = context;
    const int32_t a = solver->columns[row];
    const int32_t b = solver->columns[column];
    const int32_t place = solver->places[k] < UINT16_MAX
                              ? solver->places[k]
                              : rv_supernodes_place(&solver->factor, RV_MAX(a, b), RV_MIN(a, b));
    rv_supernodes_column(&solver->factor, RV_MIN(a, b))[place] = value;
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
}

// Collective.
static bool find_pattern(cholesky *solver, int64_t entries, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const size_t size = (size_t)solver->system.unknowns->count;
    SuiteSparse_long *order = order_unknowns(scratch, &solver->system, error);
    cholmod_sparse upper = {size,
                            size,
                            (size_t)entries,
                            RV_NEW(scratch, SuiteSparse_long, size + 1),
                            RV_NEW(scratch, SuiteSparse_long, entries),
                            .stype = 1,
                            .itype = CHOLMOD_LONG,
                            .xtype = CHOLMOD_PATTERN,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
    rv_list_entries(&solver->system, &(rv_entry_list){NULL, 0, put_index, &upper});
    if (order)
        solver->pattern = cholmod_l_analyze_p(&upper, order, NULL, 0, &solver->common);
    cholmod_l_free_work(&solver->common);
    rv_pool_destroy(scratch);
    return report(solver, error);
}

// CHOLMOD changes the order, though only in ways that leave the factors' entries as they are.
static void lay_out(rv_pool *pool, cholesky *solver, int64_t entries) {
    const cholmod_factor *pattern = solver->pattern;
    solver->factor = (rv_supernodes){(int64_t)pattern->nsuper,
                                     pattern->super,
                                     pattern->pi,
                                     pattern->px,
                                     pattern->s,
                                     .largest_update = (int64_t)pattern->maxcsize};
    rv_supernodes_allocate(pool, &solver->factor);
    const int32_t count = solver->system.unknowns->count;
    solver->columns = RV_NEW(pool, int32_t, count);
    solver->shared = RV_NEW(pool, int32_t, count);
    for (int32_t k = 0; k < count; k++) {
        solver->columns[((const SuiteSparse_long *)pattern->Perm)[k]] = k;
        solver->shared[k] = -1;
    }
    solver->shared_columns = RV_NEW(pool, int32_t, solver->interface.count);
    for (int i = 0; i < solver->interface.count; i++) {
        solver->shared_columns[i] = solver->columns[solver->interface.unknowns[i]];
        solver->shared[solver->shared_columns[i]] = i;
    }
    solver->places = RV_NEW(pool, uint16_t, entries);
    rv_list_entries(&solver->system, &(rv_entry_list){NULL, 0, put_place, solver});
}

static rv_factors *analyse(rv_pool *pool, const rv_sparse_system *system, rv_error *error) {
    assert(system->symmetric);
    const rv_unknowns *map = system->unknowns;
    const rv_team *team = &map->halo->team;
    const int64_t entries = rv_list_entries(system, &(rv_entry_list){NULL, 0, NULL, NULL});
    cholesky *solver = RV_NEW(pool, cholesky, 1);
    *solver = (cholesky){.system = *system,
                         .interface = rv_interface_create(pool, map),
                         .permuted = rv_vector_create(pool, map)};
    start(pool, solver);
    if (!find_pattern(solver, entries, error))
        return NULL;
    const double bytes =
        8.0 * (double)(solver->pattern->xsize + solver->pattern->maxcsize) + 2.0 * (double)entries;
    const double shared = solver->interface.total;
    solver->base =
        (rv_factors){"cholmod", rv_team_sum(team, bytes),
                     rv_team_sum(team, solver->common.fl) + shared * shared * shared / 3};
    const char *work = rv_format(pool, "factorising %.0f unknowns",
                                 rv_unknown_total(map, (rv_indices){map->node_count, NULL}));
    if (!rv_check_memory(team, system->where, bytes + 8 * shared * shared, work, error))
        return NULL;
    lay_out(pool, solver, entries);
    return &solver->base;
}

static double *diagonal_of(const cholesky *solver, int32_t unknown) {
    const int32_t column = solver->columns[unknown];
    return rv_supernodes_column(&solver->factor, column) +
           rv_supernodes_place(&solver->factor, column, column);
}

// A rank's part may be free to move, so a spring as stiff as the diagonal holds each shared
// unknown.
static double *add_springs(rv_pool *pool, const cholesky *solver) {
    const int32_t *shared = solver->interface.unknowns;
    double *springs = rv_vector_create(pool, solver->system.unknowns);
    for (int i = 0; i < solver->interface.count; i++)
        springs[shared[i]] = *diagonal_of(solver, shared[i]);
    rv_vector_sum_shares(solver->system.unknowns, springs);
    for (int i = 0; i < solver->interface.count; i++)
        *diagonal_of(solver, shared[i]) += springs[shared[i]];
    return springs;
}

// Takes the shared unknowns' block out of the factor. The identity is left in its place, so the
// substitutions pass over them.
static double *take_shared_block(rv_pool *pool, const cholesky *solver) {
    const int64_t count = solver->interface.count;
    double *lower = RV_NEW(pool, double, count *count);
    for (int64_t s = 0; s < solver->factor.count; s++) {
        const rv_supernode node = rv_supernode_of(&solver->factor, s);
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
    (void)error;
    cholesky *solver = (cholesky *)base;
    rv_pool *scratch = rv_pool_create();
    memset(solver->factor.values, 0, solver->pattern->xsize * sizeof(double));
    rv_list_entries(&solver->system, &(rv_entry_list){blocks, shift, put_value, solver});
    const double *springs = add_springs(scratch, solver);
    const bool definite =
        rv_team_min(solver->interface.team, rv_supernodes_factorise(&solver->factor)) > 0 &&
        rv_interface_factorise(&solver->interface, take_shared_block(scratch, solver), springs);
    rv_pool_destroy(scratch);
    return definite ? RV_FACTORISED : RV_SINGULAR;
}

static bool solve(rv_factors *base, double *vector, rv_error *error) {
    const cholesky *solver = (const cholesky *)base;
    const int32_t count = solver->system.unknowns->count;
    for (int32_t i = 0; i < count; i++)
        solver->permuted[solver->columns[i]] = solver->system.held[i] ? 0 : vector[i];
    rv_substitute_forward(&solver->factor, solver->permuted);
    rv_interface_solve(&solver->interface, solver->shared_columns, solver->permuted);
    rv_substitute_backward(&solver->factor, solver->permuted);
    for (int32_t i = 0; i < count; i++)
        vector[i] = solver->permuted[solver->columns[i]];
    return rv_ok(error);
}

const rv_factor_method rv_cholmod = {analyse, factorise, solve};
