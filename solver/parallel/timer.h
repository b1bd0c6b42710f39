// Where a run's time goes. Each lap gives the time since the last one to a phase.
#ifndef RAVINE_SOLVER_PARALLEL_TIMER_H
#define RAVINE_SOLVER_PARALLEL_TIMER_H

#include "common/text/json.h"
#include "solver/parallel/team.h"

typedef enum {
    RV_PHASE_READING,
    RV_PHASE_SETTING_UP,
    RV_PHASE_STAGES,
    RV_PHASE_FACTORISING,
    RV_PHASE_LOADS,
    RV_PHASE_ELEMENTS,
    RV_PHASE_SUBSTEPS,
    RV_PHASE_SUBSTITUTING,
    RV_PHASE_REDUCING,
    RV_PHASE_STRAINS,
    RV_PHASE_BOUNDARIES, // with the wait for other ranks
    RV_PHASE_OUTPUT,
    RV_PHASE_COUNT
} rv_phase;

typedef struct {
    double last, seconds[RV_PHASE_COUNT];
} rv_timer;

static inline void rv_lap(rv_timer *timer, rv_phase phase) {
    double now = MPI_Wtime();
    timer->seconds[phase] += now - timer->last;
    timer->last = now;
}

// Collective. The seconds of each phase that took any, averaged over the ranks.
rv_json *rv_timer_summarise(rv_pool *pool, const rv_timer *timer, const rv_team *team);

#endif
