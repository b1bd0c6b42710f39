// The driver: it takes a case through its stages, with checkpoints, or estimates their cost.
#ifndef RAVINE_SOLVER_RUN_RUN_H
#define RAVINE_SOLVER_RUN_RUN_H

#include "solver/output/recorder.h"
#include "solver/run/rebalance.h"
#include "solver/solver.h"
#include "solver/study/digest.h"

// A case on its way through its stages.
typedef struct {
    rv_pool *pool;
    const rv_solve_request *request;
    rv_domain *domain;
    const rv_checkpoint_header *resumed; // NULL when the run starts afresh
    rv_timer timer;                      // before and between the stages
    rv_strings warnings;                 // of the stages so far
    const rv_stage *suite;               // see rv_job
    double last_saved;                   // by the wall clock

    rv_rebalancer *rebalancer; // NULL in a study

    // Of the stage under way:
    rv_job *job;
    rv_analysis *analysis;
    rv_recorder *recorder;
    rv_probe ending; // of all nodes, at a stage's last step
    int64_t step;    // the last that is done; -1 before the first
    double seconds;  // spent on its steps, in earlier sittings too
} rv_run;

static inline bool rv_run_speaks(const rv_run *run) {
    return !run->request->quiet && !run->domain->space->team.rank;
}

static inline bool rv_run_is_moving(const rv_run *run) {
    return run->rebalancer && run->rebalancer->due;
}

// All are collective.
// Reads this rank's part of the folder's model.
rv_model *rv_run_read(rv_run *run, const rv_team *team, rv_error *error);
// Enters the stage at which the run starts.
bool rv_run_load(rv_run *run, const rv_team *team, rv_model *model, rv_error *error);
void rv_summarise_model(rv_json *summary, const rv_model *model, const rv_team *team);
// Sets up the job, the analysis and the recorder of the domain's present stage, in `pool`.
bool rv_run_begin_stage(rv_run *run, rv_pool *pool, rv_error *error);
// Once `ending` is filled: hands the domain the stage's result, and enters the next.
bool rv_run_end_stage(rv_run *run, rv_error *error);

// The folder that receives a stage's results.
const char *rv_run_folder(rv_pool *pool, const rv_run *run, int stage_index);

// The loop over a run's steps, with its checks, commits and checkpoints.
// Collective. From the step after the stage's last one to its end, or to a move of elements.
bool rv_time_loop(rv_run *run, rv_error *error);
// Collective. Saves a checkpoint if one is due, and fails if the run has been asked to stop.
bool rv_pause_between_stages(rv_run *run, rv_error *error);

// Saves a run, and takes it up again there. A checkpoint holds the domain as the stage under way
// found it, and that stage's state after its last step, if it has taken one. All are collective.
// The results must just have been committed. An earlier checkpoint stays until this one is whole.
// With no job, the run stands between two stages.
bool rv_checkpoint_save(rv_run *run, rv_error *error);
// The first comes before the stage is set up, and the second after.
bool rv_checkpoint_restore_domain(rv_run *run, rv_error *error);
bool rv_checkpoint_restore_stage(rv_run *run, rv_error *error);
void rv_checkpoint_remove(const rv_run *run);

// What a run would cost, for `ravine check`.
typedef struct {
    double seconds; // of solving
    rv_output_size output;
    double memory; // bytes beyond those of the trial
} rv_cost;

// Collective. Takes steps with nothing recorded, and adds the whole stage's cost. A static stage is
// solved to its end, since the next one needs its state; of the others a few steps are timed.
bool rv_estimate_stage(rv_run *run, rv_cost *cost, rv_error *error);
// Collective.
void rv_say_cost(const rv_job *job, const rv_cost *cost);

// Collective. `first` is the model of the study's first variant.
bool rv_solve_study(rv_pool *pool, const rv_solve_request *request, const rv_team *team,
                    const rv_model *first, rv_error *error);

// One run of a study or, in a linear one, all that differ only in their records.
typedef struct {
    const rv_team *team;
    const rv_model *model; // this rank's part
    const char *folder, *model_path;
    const rv_digest_layout *layout;
    int first, count;
    // Is called for each run on every rank of the team, also for one that has failed.
    void (*take)(void *context, int run, rv_run_digest *digest);
    void *context;
} rv_study_task;

void rv_solve_study_runs(const rv_study_task *task);

#endif
