// The ranks that solve one model. Every call here is collective.
#ifndef RAVINE_SOLVER_PARALLEL_TEAM_H
#define RAVINE_SOLVER_PARALLEL_TEAM_H

#include "common/base/anderson.h"
#include "common/pool.h"

#include <mpi.h>
#include <stdint.h>

typedef struct {
    MPI_Comm comm;
    int rank, size;
} rv_team;

rv_team rv_team_of(MPI_Comm comm);

// True when no rank has an error. Otherwise every rank gets that of the lowest one that has.
bool rv_team_agree(const rv_team *team, rv_error *error);

void rv_team_reduce(const rv_team *team, MPI_Op operation, double *values, int count);
double rv_team_sum(const rv_team *team, double value);
// NaN if any rank's value is.
double rv_team_max(const rv_team *team, double value);
double rv_team_min(const rv_team *team, double value);
// The greatest magnitude among all ranks' values.
double rv_team_peak(const rv_team *team, const double *values, int64_t count);

// ends[least, greatest][axis] of all ranks' points.
void rv_team_bounds(const rv_team *team, int32_t count, double (*x)[3], double ends[2][3]);

// Gives every rank the `size` bytes at `data` of the rank with the least `value`; returns that.
double rv_team_least(const rv_team *team, double value, void *data, int size);

// Fills counts[rank] with each rank's `count`, and returns where each rank's start: [ranks + 1].
int *rv_team_offsets(rv_pool *pool, const rv_team *team, int count, int *counts);

// Anderson's mixing of a vector of which this rank has `count` values.
rv_anderson rv_team_mixer(rv_pool *pool, const rv_team *team, int64_t count);

#endif
