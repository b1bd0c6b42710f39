// Tables with a row for each sample. Each rank adds its share to a row, and rows are summed over
// the ranks and written a block at a time.
#ifndef RAVINE_SOLVER_OUTPUT_HISTORIES_H
#define RAVINE_SOLVER_OUTPUT_HISTORIES_H

#include "common/files/results_file.h"
#include "solver/analyses/clock.h"
#include "solver/parallel/team.h"

typedef struct {
    rv_pool *pool;
    int count;
    rv_series *series;
    double **blocks; // by series: [row][column]
    int64_t written;
    int held; // complete rows in the blocks
} rv_histories;

// Returns the new table's index. `columns` may be empty.
int rv_histories_declare(rv_histories *histories, const char *name, int width, rv_strings columns);

// The row being filled, which starts as zeros.
double *rv_histories_row(const rv_histories *histories, int series);
// From the last row to that one; 0 if it is the first.
static inline double rv_time_since_sample(const rv_histories *histories, const rv_clock *clock) {
    return histories->written + histories->held ? clock->step * (double)clock->stride : 0;
}
// Ends the row in all tables. True when they must be flushed before the next.
bool rv_histories_next(rv_histories *histories);

// Collective. `results` matters on the first rank only.
bool rv_histories_flush(rv_histories *histories, const rv_team *team, rv_results *results,
                        rv_error *error);

#endif
