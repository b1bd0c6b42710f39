// The solver: from a model file to a results file.
#ifndef RAVINE_SOLVER_SOLVER_H
#define RAVINE_SOLVER_SOLVER_H

#include "common/pool.h"

#include <mpi.h>
#include <signal.h>

// For a signal handler. The solver sets `heeded` once it is stepping; from then on, `raised` on any
// rank ends the run with a checkpoint.
typedef struct {
    volatile sig_atomic_t heeded, raised;
} rv_stop_flag;

typedef struct {
    const char *folder;  // holds model.h5, and receives results.h5
    rv_strings settings; // "KEY.PATH=VALUE", on top of the model's case
    bool check;          // only report the step, the resolution and the cost
    bool quiet;
    bool resume;        // from the checkpoint in the folder
    rv_stop_flag *stop; // or NULL
} rv_solve_request;

// Collective, after MPI_Init. Every rank returns the same answer and the same error.
// An earlier results.h5 is replaced only when the run succeeds.
bool rv_solve(MPI_Comm comm, const rv_solve_request *request, rv_error *error);

#endif
