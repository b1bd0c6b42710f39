// One stage, as an analysis meets it: the domain's blocks, constraints and loads, and where to
// report.
#ifndef RAVINE_SOLVER_ANALYSES_JOB_H
#define RAVINE_SOLVER_ANALYSES_JOB_H

#include "common/files/stored_tables.h"
#include "common/site/softening.h"
#include "solver/analyses/base.h"
#include "solver/domain/block.h"
#include "solver/domain/constraints.h"
#include "solver/loads/incoming_wave.h"
#include "solver/parallel/timer.h"
#include "solver/state/header.h"

typedef struct {
    rv_pool *pool; // lasts as long as the stage
    rv_domain *domain;
    const rv_space *space; // the domain's
    const rv_stage *stage;
    const rv_kernel *kernel;
    bool by_changes; // an explicit stage's sweep goes so; see rv_sweep. It must where soil yields.
    rv_blocks blocks;
    const rv_constraints *constraints;
    rv_loads loads;
    rv_incoming_wave wave;
    rv_base base;
    double *earlier_reactions; // by constraint: this rank's share of those that the stage inherits
    rv_signal_band band;       // of all the signals together; `highest` is 0 when one is unknown

    const char *folder;                  // of the output; may be NULL
    const rv_checkpoint_header *resumed; // NULL when the stage starts afresh
    const rv_stage *suite;               // in a linear study: has a wave for each record; else NULL
    bool without_columns; // it resumes a run that took its free field and 1D motions as linear
    rv_json *summary;
    rv_stored_tables tables;       // the same on all ranks
    rv_softening_report softening; // of an equivalent-linear analysis
    rv_timer timer;
    rv_strings warnings; // complete on the first rank
    bool speaks;         // this rank prints
    bool brief;          // and then only warnings and progress
} rv_job;

// Collective. Sets up the domain's present stage. The caller has set the members up to
// `by_changes`, and the second group of members.
bool rv_job_prepare(rv_job *job, rv_error *error);

// Collective. Hands the domain the state in which the stage ends. `motion` is the displacement and
// the velocity, and `reactions` are by constraint.
bool rv_job_finish(rv_job *job, double *const motion[2], const double *reactions, rv_error *error);

// Whether it goes on in results of format 1, which have room for no more than they then held.
static inline bool rv_job_has_old_results(const rv_job *job) {
    return job->resumed && job->resumed->format < 3;
}

// Prints how the stage is solved, and puts it in the summary.
void rv_describe_scheme(const rv_job *job, const char *kernel, bool single);
// Prints a line on the rank that speaks.
void rv_say(const rv_job *job, const char *format, ...) RV_PRINTF(2);
// Prints a warning and keeps it for the summary.
void rv_warn(rv_job *job, const char *text);

#endif
