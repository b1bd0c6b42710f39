// Moves elements between ranks as yielding spreads. A move is a checkpoint from which the run is at
// once taken up again, on parts that are made from the measured cost of each cell.
#ifndef RAVINE_SOLVER_RUN_REBALANCE_H
#define RAVINE_SOLVER_RUN_REBALANCE_H

#include "solver/analyses/analysis.h"

// It outlives the sittings between moves.
typedef struct {
    rv_pool *pool;
    bool due;      // the sitting has ended for a move, or is being set up after one
    double *costs; // by cell of the whole model; NULL before the first move
    int count;     // of moves in this stage
    double began;  // the last move, by the wall clock
    double price;  // the seconds that it took
    rv_timer timer;
    rv_strings warnings;

    // Since the last look at the ranks' times:
    double busy; // this rank's, in all
    int64_t step;
    double lost; // by waiting for the slowest, since the last move
} rv_rebalancer;

bool rv_job_rebalances(const rv_job *job);

// Collective. Before the first step of a sitting, after `step`. Returns the seconds of the move
// that led to it, if one did.
double rv_rebalance_begin(rv_rebalancer *self, rv_job *job, int64_t step);

// Collective. Whether to move after this step. If so the costs are ready, and the move is due.
bool rv_rebalance_decide(rv_rebalancer *self, rv_job *job, const rv_analysis *analysis,
                         int64_t step);

#endif
