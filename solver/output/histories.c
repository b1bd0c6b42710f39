#include "solver/output/histories.h"

#include <string.h>

enum { BLOCK_ROWS = 64 };

int rv_histories_declare(rv_histories *histories, const char *name, int width, rv_strings columns) {
    int index = histories->count;
    *RV_APPEND(histories->pool, histories->series, histories->count) =
        (rv_series){.name = name, .width = width, .columns = columns};
    histories->blocks =
        rv_reserve(histories->pool, histories->blocks, (size_t)index, sizeof *histories->blocks);
    histories->blocks[index] = RV_NEW(histories->pool, double, (int64_t)BLOCK_ROWS *width);
    return index;
}

double *rv_histories_row(const rv_histories *histories, int series) {
    return histories->blocks[series] + (int64_t)histories->held * histories->series[series].width;
}

bool rv_histories_next(rv_histories *histories) {
    return ++histories->held == BLOCK_ROWS;
}

bool rv_histories_flush(rv_histories *histories, const rv_team *team, rv_results *results,
                        rv_error *error) {
    for (int s = 0; s < histories->count && histories->held; s++) {
        double *block = histories->blocks[s];
        int length = histories->held * histories->series[s].width;
        MPI_Reduce(team->rank ? block : MPI_IN_PLACE, block, length, MPI_DOUBLE, MPI_SUM, 0,
                   team->comm);
        if (team->rank == 0 && rv_ok(error))
            rv_results_write_history(results, histories->series[s].name, histories->written,
                                     histories->held, block, error);
        memset(block, 0, (size_t)length * sizeof *block);
    }
    histories->written += histories->held;
    histories->held = 0;
    return rv_team_agree(team, error);
}
