#include "common/base/attempt.h"
#include "common/files/results_finish.h"
#include "common/text/text.h"
#include "solver/analyses/modal/modes.h"
#include "solver/parallel/progress.h"
#include "solver/parallel/resources.h"
#include "solver/run/checks.h"
#include "solver/run/run.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool open_results(rv_run *run, const char *partial, rv_error *error) {
    rv_job *job = run->job;
    if (!run->resumed && run->domain->stage_index == 0)
        rv_checkpoint_remove(run); // its results are about to be written over
    if (job->resumed && !rv_checkpoint_restore_stage(run, error))
        return false;
    if (run->resumed && run->resumed->stage == run->domain->stage_index && job->speaks) {
        const char *stage =
            job->stage->folder ? rv_format(job->pool, "stage %s ", job->stage->name) : "";
        if (job->resumed)
            printf("Resumes    %safter step %lld, at time %g\n", stage, (long long)run->step,
                   rv_clock_time(&run->analysis->clock, run->step));
        else
            printf("Resumes    %safter the stage before\n", stage);
    }
    job->speaks = rv_run_speaks(run); // a move is set up in silence
    if (job->stage->folder && job->space->team.rank == 0)
        rv_path_make_folder(job->pool, job->folder, &(rv_strings){0}, error);
    return rv_team_agree(&job->space->team, error) &&
           rv_recorder_open(run->recorder, partial,
                            rv_path_join(job->pool, run->request->folder, "model.h5"), run->step,
                            error);
}

static void summarise(const rv_run *run) {
    rv_job *job = run->job;
    const rv_team *team = &job->space->team;
    double each =
        run->seconds / ((double)run->analysis->clock.steps * (double)job->space->model->cell_total);
    rv_say(job, "Solved     in %s on %d rank%s%s",
           rv_describe_duration(run->seconds +
                                (job->stage->modal ? job->timer.seconds[RV_PHASE_SUBSTITUTING] : 0))
               .text,
           team->size, team->size > 1 ? "s" : "",
           rv_stage_is_explicit(job->stage) && job->space->model->cell_total
               ? rv_format(job->pool, ", %.0f ns an element-step", 1e9 * each)
               : "");
    rv_json_number(job->summary, "loop_seconds", run->seconds);
    rv_lap(&job->timer, RV_PHASE_OUTPUT);
    rv_json_object(job->summary, "phase_seconds", rv_timer_summarise(job->pool, &job->timer, team));
    rv_json_number(job->summary, "memory_megabytes", round(rv_peak_megabytes(team)));
    if (run->analysis->conclude)
        run->analysis->conclude(run->analysis);
    rv_recorder_conclude(run->recorder);
    rv_check_handover(job, run->analysis, run->ending.motion[1]);
}

// False with no error if elements are to move.
static bool solve_stage(rv_run *run, rv_error *error) {
    rv_job *job = run->job;
    const rv_team *team = &job->space->team;
    const char *partial = rv_path_join(job->pool, job->folder, RV_PARTIAL_RESULTS_NAME);
    if (!rv_add_fixed_base_modes(job, error) || !open_results(run, partial, error))
        return false;
    rv_lap(&job->timer, RV_PHASE_SETTING_UP);
    if (!rv_time_loop(run, error)) {
        if (error->status == RV_BAD_INPUT && team->rank == 0 && run->step < 0)
            remove(partial);
        return false;
    }
    if (rv_run_is_moving(run)) {
        run->rebalancer->timer = job->timer;
        run->rebalancer->warnings = (rv_strings){0};
        for (int i = 0; i < run->warnings.count; i++)
            rv_strings_add(run->rebalancer->pool, &run->rebalancer->warnings, "%s",
                           run->warnings.items[i]);
        return false;
    }
    summarise(run);
    if (rv_recorder_commit(run->recorder, error) && team->rank == 0 &&
        rv_stored_tables_write(partial, &job->tables, error))
        rv_path_sync(job->folder, ".partial", error);
    return rv_team_agree(team, error) && rv_recorder_publish(run->recorder, error);
}

// Earlier results are replaced only once all the stages have succeeded, and the checkpoint goes
// only once the new ones are safe.
static bool publish(const rv_run *run, rv_error *error) {
    const rv_team *team = &run->domain->space->team;
    rv_strings warnings = {0};
    for (int s = 0; team->rank == 0 && rv_ok(error) && s <= run->domain->stage_index; s++) {
        const char *folder = rv_run_folder(run->pool, run, s);
        const char *partial = rv_path_join(run->pool, folder, RV_PARTIAL_RESULTS_NAME);
        const bool published = run->resumed && s < run->resumed->stage && !rv_path_exists(partial);
        if (!published &&
            rv_results_finish(run->pool, partial, rv_path_join(run->pool, folder, RV_RESULTS_NAME),
                              run->domain->space->setup, s, &warnings, error))
            rv_path_sync(folder, RV_RESULTS_NAME, error);
    }
    for (int i = 0; i < warnings.count; i++)
        fprintf(stderr, "ravine: warning: %s\n", warnings.items[i]);
    if (rv_ok(error))
        rv_checkpoint_remove(run);
    return rv_team_agree(team, error);
}

static bool run_stages(rv_run *run, rv_error *error) {
    rv_cost cost = {0};
    for (bool last = false; !last && rv_ok(error);) {
        rv_pool *pool = rv_pool_create();
        last = !run->domain->stage->folder;
        // The stages before a checkpoint of format 1 are solved again for their state alone.
        const bool unrecorded =
            run->request->check || (run->resumed && run->domain->stage_index < run->resumed->stage);
        bool done = rv_run_begin_stage(run, pool, error) &&
                    (unrecorded ? rv_estimate_stage(run, &cost, error) : solve_stage(run, error));
        if (done && last && run->request->check)
            rv_say_cost(run->job, &cost);
        done = done && (last || rv_run_end_stage(run, error));
        run->job = NULL;
        rv_pool_destroy(pool);
        if (done && last && !run->request->check)
            publish(run, error);
        else if (done && !unrecorded)
            rv_pause_between_stages(run, error);
        last = last || !done;
    }
    return rv_ok(error);
}

typedef struct {
    rv_run run;
    rv_team team;
    rv_error *error;
} solving;

static bool solve(void *context) {
    solving *call = context;
    const rv_team team = call->team;
    rv_model *model = rv_run_read(&call->run, &team, call->error);
    if (model && rv_case_is_study(model->setup) && !call->run.request->check)
        return rv_solve_study(call->run.pool, call->run.request, &team, model, call->error);
    return model && rv_run_load(&call->run, &team, model, call->error) &&
           run_stages(&call->run, call->error);
}

// A rank that runs out of memory cannot tell the others, so only a lone one comes back from that.
bool rv_solve(MPI_Comm comm, const rv_solve_request *request, rv_error *error) {
    rv_rebalancer rebalancer = {.pool = rv_pool_create()};
    unsigned long denormals = rv_flush_denormals();
    bool done = false;
    do {
        solving call = {{.pool = rv_pool_create(),
                         .request = request,
                         .timer = rebalancer.timer,
                         .rebalancer = &rebalancer},
                        rv_team_of(comm),
                        error};
        done = call.team.size == 1 ? rv_attempt(solve, &call, error) : solve(&call);
        rv_pool_destroy(call.run.pool);
    } while (done && rebalancer.due);
    rv_restore_denormals(denormals);
    rv_pool_destroy(rebalancer.pool);
    return done;
}
