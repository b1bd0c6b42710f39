#include "solver/parallel/team.h"

#include "common/base/vector.h"

#include <math.h>

rv_team rv_team_of(MPI_Comm comm) {
    rv_team team = {.comm = comm};
    MPI_Comm_rank(comm, &team.rank);
    MPI_Comm_size(comm, &team.size);
    return team;
}

bool rv_team_agree(const rv_team *team, rv_error *error) {
    int first = rv_ok(error) ? team->size : team->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, team->comm);
    if (first < team->size)
        MPI_Bcast(error, sizeof *error, MPI_BYTE, first, team->comm);
    return rv_ok(error);
}

void rv_team_reduce(const rv_team *team, MPI_Op operation, double *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, team->comm);
}

double rv_team_sum(const rv_team *team, double value) {
    rv_team_reduce(team, MPI_SUM, &value, 1);
    return value;
}

double rv_team_max(const rv_team *team, double value) {
    double found[2] = {value, isnan(value) ? 1 : 0}; // MPI_MAX may drop a NaN
    rv_team_reduce(team, MPI_MAX, found, 2);
    return found[1] > 0 ? NAN : found[0];
}

double rv_team_min(const rv_team *team, double value) {
    return -rv_team_max(team, -value);
}

double rv_team_peak(const rv_team *team, const double *values, int64_t count) {
    double peak = 0;
    for (int64_t i = 0; i < count; i++)
        peak = rv_larger(peak, fabs(values[i]));
    return rv_team_max(team, peak);
}

double rv_team_least(const rv_team *team, double value, void *data, int size) {
    struct {
        double value;
        int rank;
    } least = {isnan(value) ? -HUGE_VAL : value, team->rank};
    MPI_Allreduce(MPI_IN_PLACE, &least, 1, MPI_DOUBLE_INT, MPI_MINLOC, team->comm);
    MPI_Bcast(data, size, MPI_BYTE, least.rank, team->comm);
    return rv_team_min(team, value);
}

int *rv_team_offsets(rv_pool *pool, const rv_team *team, int count, int *counts) {
    int *offsets = RV_NEW(pool, int, team->size + 1);
    MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, team->comm);
    for (int r = 0; r < team->size; r++)
        offsets[r + 1] = offsets[r] + counts[r];
    return offsets;
}

void rv_team_bounds(const rv_team *team, int32_t count, double (*x)[3], double ends[2][3]) {
    for (int a = 0; a < 3; a++) {
        ends[0][a] = INFINITY;
        ends[1][a] = -INFINITY;
        for (int32_t i = 0; i < count; i++) {
            ends[0][a] = fmin(ends[0][a], x[i][a]);
            ends[1][a] = fmax(ends[1][a], x[i][a]);
        }
    }
    rv_team_reduce(team, MPI_MIN, ends[0], 3);
    rv_team_reduce(team, MPI_MAX, ends[1], 3);
}

static void sum_over_ranks(const void *team, double *values, int count) {
    rv_team_reduce(team, MPI_SUM, values, count);
}

rv_anderson rv_team_mixer(rv_pool *pool, const rv_team *team, int64_t count) {
    rv_anderson mixer = rv_anderson_create(pool, count);
    mixer.sum = sum_over_ranks;
    mixer.context = team;
    return mixer;
}
