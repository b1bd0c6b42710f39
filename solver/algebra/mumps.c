// The linear solver on MUMPS. Each rank hands over its own share of the matrix.
#include "common/machine.h"
#include "solver/algebra/linear_solver.h"
#include "solver/algebra/ordering.h"

#include <dmumps_c.h>

// MUMPS' manual counts from 1.
#define ICNTL(i) icntl[(i)-1]
#define INFOG(i) infog[(i)-1]
#define RINFOG(i) rinfog[(i)-1]
#define KEEP(i) keep[(i)-1]

enum { START = -1, END = -2, ANALYSE = 1, FACTORISE = 2, SOLVE = 3 };
enum { NO_MEMORY = -13, SINGULAR = -10, MOST_ATTEMPTS = 8 };

struct rv_linear_solver {
    const rv_space *space;
    const rv_graph *graph;
    int width;
    const bool *held;
    rv_numbering numbering;
    int *counts, *offsets; // of each rank's unknowns
    double *own;
    DMUMPS_STRUC_C mumps;
};

static int call(rv_linear_solver *solver, int job) {
    solver->mumps.job = job;
    dmumps_c(&solver->mumps);
    return solver->mumps.INFOG(1);
}

static void end(void *solver) {
    call(solver, END);
}

// Goes through the entries that MUMPS gets, always in the same order, and returns their count.
// It fills whichever of MUMPS' arrays there are: the indices, or with `blocks` the values.
static int64_t list_entries(rv_linear_solver *solver, const double *blocks, double shift) {
    const rv_graph *graph = solver->graph;
    const int32_t *number = solver->numbering.number;
    const int w = solver->width;
    DMUMPS_STRUC_C *mumps = &solver->mumps;
    int64_t count = 0;
    for (int32_t row = 0; row < graph->row_count * w; row++) {
        for (int64_t e = graph->first[row / w] * w; e < graph->first[row / w + 1] * w; e++) {
            int32_t column = graph->columns[e / w] * w + (int32_t)(e % w);
            bool held = solver->held[row] || solver->held[column];
            if ((held && row != column) || (mumps->sym && column > row))
                continue;
            if (blocks) {
                double value = blocks[(e / w * w + row % w) * w + e % w];
                mumps->a_loc[count] = held ? 1 : row == column ? (1 + shift) * value : value;
            } else if (mumps->irn_loc) {
                mumps->irn_loc[count] = number[row / w] * w + row % w + 1;
                mumps->jcn_loc[count] = number[column / w] * w + column % w + 1;
            }
            count++;
        }
    }
    return count;
}

static void configure(DMUMPS_STRUC_C *mumps) {
    mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = -1; // we report for it
    mumps->ICNTL(4) = 0;
    mumps->ICNTL(7) = 1;  // our ordering: Debian's MUMPS has no METIS of its own
    mumps->ICNTL(13) = 1; // ScaLAPACK would fail on a root that is not positive definite
    mumps->ICNTL(18) = 3; // distributed entries
    mumps->ICNTL(28) = 1;
}

static bool report(const rv_linear_solver *solver, rv_error *error) {
    const DMUMPS_STRUC_C *mumps = &solver->mumps;
    if (mumps->INFOG(1) == NO_MEMORY)
        return rv_fail(error,
                       "there is too little memory to factorise %d unknowns, which takes about "
                       "%.2g GB; use a coarser mesh, a lower degree or more machines",
                       mumps->n, rv_linear_bytes(solver) / 1e9);
    return mumps->INFOG(1) >= 0 ||
           rv_fail(error, "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d", mumps->INFOG(1),
                   mumps->INFOG(2));
}

// Against what the fullest machine has, with the ranks that share it counted together.
static bool check_memory(const rv_linear_solver *solver, rv_error *error) {
    const rv_team *team = &solver->space->team;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(team->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    rv_team neighbours = rv_team_of(machine);
    double needed = rv_team_sum(&neighbours, 1e6 * solver->mumps.info[14]);
    double available = rv_available_memory();
    MPI_Comm_free(&machine);
    if (needed > available)
        rv_refuse(error,
                  "%s: factorising %d unknowns needs %.2g GB of memory, and %.2g GB is free; use a "
                  "coarser mesh, a lower degree or more machines",
                  solver->space->setup->path, solver->mumps.n, needed / 1e9, available / 1e9);
    return rv_team_agree(team, error);
}

rv_linear_solver *rv_linear_create(rv_pool *pool, const rv_space *space, const rv_graph *graph,
                                   int width, const bool *held, bool symmetric, rv_error *error) {
    const rv_team *team = &space->team;
    rv_linear_solver *solver = RV_NEW(pool, rv_linear_solver, 1);
    *solver = (rv_linear_solver){
        space,
        graph,
        width,
        held,
        rv_number_nodes(pool, space),
        RV_NEW(pool, int, team->size),
        RV_NEW(pool, int, team->size),
        RV_NEW(pool, double, space->node_count *width),
        {.sym = symmetric, .par = 1, .comm_fortran = (MUMPS_INT)MPI_Comm_c2f(team->comm)}};
    const int32_t *places = rv_order_nodes(pool, space, graph, &solver->numbering, error);
    if (!places)
        return NULL;
    for (int r = 0; r < team->size; r++) {
        solver->counts[r] = solver->numbering.counts[r] * width;
        solver->offsets[r] = solver->numbering.offsets[r] * width;
    }
    DMUMPS_STRUC_C *mumps = &solver->mumps;
    call(solver, START);
    if (!report(solver, error))
        return NULL;
    rv_pool_defer(pool, end, solver);
    configure(mumps);
    mumps->n = solver->numbering.offsets[team->size] * width;
    mumps->nnz_loc = list_entries(solver, NULL, 0);
    mumps->irn_loc = RV_NEW(pool, MUMPS_INT, mumps->nnz_loc);
    mumps->jcn_loc = RV_NEW(pool, MUMPS_INT, mumps->nnz_loc);
    mumps->a_loc = RV_NEW(pool, double, mumps->nnz_loc);
    list_entries(solver, NULL, 0);
    if (team->rank == 0) {
        mumps->rhs = RV_NEW(pool, double, mumps->n);
        mumps->perm_in = RV_NEW(pool, MUMPS_INT, mumps->n);
        for (int i = 0; i < mumps->n; i++)
            mumps->perm_in[i] = places[i / width] * width + i % width + 1;
    }
    call(solver, ANALYSE);
    return report(solver, error) && check_memory(solver, error) ? solver : NULL;
}

double rv_linear_bytes(const rv_linear_solver *solver) {
    return 1e6 * solver->mumps.INFOG(17);
}

double rv_linear_operations(const rv_linear_solver *solver) {
    return solver->mumps.RINFOG(1);
}

static bool wants_more_workspace(int status) {
    static const int codes[] = {-8, -9, -11, -12, -14, -15, -17, -20};
    for (int i = 0; i < RV_LENGTH(codes); i++)
        if (status == codes[i])
            return true;
    return false;
}

rv_factorisation rv_linear_factorise(rv_linear_solver *solver, const double *blocks, double shift,
                                     rv_error *error) {
    list_entries(solver, blocks, shift);
    int status = call(solver, FACTORISE);
    for (int attempt = 1; wants_more_workspace(status) && attempt < MOST_ATTEMPTS; attempt++) {
        solver->mumps.ICNTL(14) = 2 * solver->mumps.ICNTL(14) + 20;
        status = call(solver, FACTORISE);
    }
    if (status == SINGULAR)
        return RV_SINGULAR;
    return report(solver, error) ? RV_FACTORISED : RV_NOT_FACTORISED;
}

bool rv_linear_solve(rv_linear_solver *solver, double *vector, rv_error *error) {
    const rv_space *space = solver->space;
    const int w = solver->width;
    int count = 0;
    rv_halo_sum(space->halo, vector, w);
    for (int32_t n = 0; n < space->node_count; n++)
        for (int i = n * w; space->halo->owned[n] && i < (n + 1) * w; i++)
            solver->own[count++] = solver->held[i] ? 0 : vector[i];
    MPI_Gatherv(solver->own, count, MPI_DOUBLE, solver->mumps.rhs, solver->counts, solver->offsets,
                MPI_DOUBLE, 0, space->team.comm);
    call(solver, SOLVE);
    MPI_Scatterv(solver->mumps.rhs, solver->counts, solver->offsets, MPI_DOUBLE, solver->own, count,
                 MPI_DOUBLE, 0, space->team.comm);
    count = 0;
    for (int32_t n = 0; n < space->node_count; n++)
        for (int i = n * w; i < (n + 1) * w; i++)
            vector[i] = space->halo->owned[n] ? solver->own[count++] : 0;
    rv_halo_sum(space->halo, vector, w);
    return report(solver, error);
}
