// Where a rank solves its bands. As a rule each rank has the whole model and takes some of the
// bands. If there is too little memory for that, all ranks solve each band together.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_WORKSHOP_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_WORKSHOP_H

#include "solver/analyses/harmonic/reduced.h"
#include "solver/analyses/job.h"

typedef struct {
    rv_job *job; // on the whole model, or the analysis' own
    bool together;
    rv_harmonic_operator *stiffness;
    rv_band_solver *solver;
} rv_workshop;

// Collective. `whole` is the job's domain as one rank would have it. With few bands, the ranks
// work together anyway.
bool rv_workshop_create(rv_job *job, rv_domain *whole, int bands, rv_workshop *workshop,
                        rv_error *error);

#endif
