#include "solver/solver.h"

#include "solver/output/recorder.h"
#include "solver/progress.h"
#include "solver/resolution.h"
#include "solver/waves/recorded_field.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { STEPS_BETWEEN_CHECKS = 32, SECONDS_BETWEEN_COMMITS = 2 };

typedef struct {
    rv_job *job;
    rv_stepper *stepper;
    rv_recorder *recorder;
} run;

static double peak_megabytes(const rv_team *team) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return rv_team_sum(team, (double)usage.ru_maxrss * 1024 / 1e6);
}

static bool check_finite(const run *state, int64_t step, rv_error *error) {
    const rv_space *space = state->job->space;
    int32_t node = state->stepper->find_non_finite(state->stepper);
    if (rv_recorded_field_check(state->job->recorded, error) && node >= 0)
        rv_fail(
            error,
            "the motion is no longer finite at time %g, near %s; try a shorter time.step, and "
            "check the loads' size and units%s",
            rv_clock_time(&state->stepper->clock, step),
            rv_model_describe_cell(state->job->pool, space->model, rv_space_cell_at(space, node)),
            space->lumped && state->job->kernel->single ? ", or use -precision double" : "");
    return rv_team_agree(&space->team, error);
}

static bool march(const run *state, rv_progress *progress, rv_error *error) {
    const rv_team *team = &state->job->space->team;
    const rv_clock *clock = &state->stepper->clock;
    double committed = MPI_Wtime();
    for (int64_t step = 0; step <= clock->steps; step++) {
        rv_lap(&state->job->timer, RV_PHASE_OUTPUT);
        rv_probe *probes[RV_MAX_PROBES];
        int count = rv_recorder_probes(state->recorder, step, probes);
        if (!state->stepper->advance(state->stepper, step, probes, count, error) ||
            !rv_recorder_take(state->recorder, step, error))
            return false;
        rv_progress_update(progress, step, rv_clock_time(clock, step));
        if (step % STEPS_BETWEEN_CHECKS && step < clock->steps)
            continue;
        if (!check_finite(state, step, error))
            return false;
        if (rv_team_max(team, MPI_Wtime() - committed) > SECONDS_BETWEEN_COMMITS) {
            if (!rv_recorder_commit(state->recorder, error))
                return false;
            committed = MPI_Wtime();
        }
    }
    return true;
}

static bool solve(const run *state, const char *folder, const char *model_path, rv_error *error) {
    rv_job *job = state->job;
    const rv_team *team = &job->space->team;
    const rv_clock *clock = &state->stepper->clock;
    const char *partial = rv_format(job->pool, "%s/results.partial.h5", folder);
    if (!rv_recorder_open(state->recorder, partial, model_path, error))
        return false;
    rv_lap(&job->timer, RV_PHASE_SETTING_UP);
    rv_progress progress = rv_progress_begin(job->speaks, 0, clock->steps);
    bool done = march(state, &progress, error);
    rv_progress_end(&progress);
    if (!done && error->status == RV_BAD_INPUT && team->rank == 0)
        remove(partial);
    if (!done && error->status == RV_FAILED) // what came before the failure is worth reading
        rv_recorder_commit(state->recorder, &(rv_error){0});
    if (!done)
        return false;
    double seconds = rv_team_max(team, MPI_Wtime() - progress.began);
    double each = seconds / ((double)clock->steps * (double)job->space->model->cell_total);
    rv_say(job, "Solved     in %s on %d rank%s%s", rv_describe_duration(seconds).text, team->size,
           team->size > 1 ? "s" : "",
           job->space->lumped ? rv_format(job->pool, ", %.0f ns an element-step", 1e9 * each) : "");
    rv_json_number(job->summary, "loop_seconds", seconds);
    rv_lap(&job->timer, RV_PHASE_OUTPUT);
    rv_json_object(job->summary, "phase_seconds", rv_timer_summarise(job->pool, &job->timer, team));
    rv_json_number(job->summary, "memory_megabytes", round(peak_megabytes(team)));
    rv_recorder_conclude(state->recorder);
    if (!rv_recorder_commit(state->recorder, error) || !rv_recorder_publish(state->recorder, error))
        return false;
    const char *path = rv_format(job->pool, "%s/results.h5", folder);
    if (team->rank == 0 && rename(partial, path) != 0)
        rv_fail(error, "%s: cannot be written: %s", path, strerror(errno));
    return rv_team_agree(team, error);
}

// Times a few steps, with nothing recorded.
static bool estimate(const run *state, rv_error *error) {
    const rv_team *team = &state->job->space->team;
    const int64_t steps = state->stepper->clock.steps;
    double began = MPI_Wtime();
    if (!state->stepper->advance(state->stepper, 0, NULL, 0, error))
        return false;
    double first = rv_team_max(team, MPI_Wtime() - began); // an implicit run factorises here
    double seconds = 0;
    int64_t taken = 0;
    while (taken < steps && seconds < 0.2) {
        if (!state->stepper->advance(state->stepper, ++taken, NULL, 0, error))
            return false;
        seconds = rv_team_max(team, MPI_Wtime() - began) - first;
    }
    rv_say(state->job, "Cost       about %s on %d rank%s, %.0f MB of memory, %.0f MB of results",
           rv_describe_duration(first + (taken ? seconds * (double)steps / (double)taken : 0)).text,
           team->size, team->size > 1 ? "s" : "", peak_megabytes(team),
           ceil(rv_recorder_bytes(state->recorder) / 1e6));
    return true;
}

static bool prepare(run *state, rv_error *error) {
    rv_job *job = state->job;
    bool dynamic = job->space->setup->time.scheme != RV_STATIC;
    if (dynamic)
        rv_check_resolution(job);
    state->stepper = rv_stepper_create(job, error);
    if (!state->stepper)
        return false;
    const rv_clock *clock = &state->stepper->clock;
    if (dynamic)
        rv_say(job, "Time        %lld steps of %.3g s, from %.4g to %.4g s",
               (long long)clock->steps, clock->step, rv_clock_time(clock, 0),
               rv_clock_time(clock, clock->steps));
    rv_json_number(job->summary, "steps", (double)clock->steps + !dynamic);
    rv_json_number(job->summary, "dt", clock->step);
    rv_json_number(job->summary, "start_time", rv_clock_time(clock, 0));
    state->recorder = rv_recorder_create(job, state->stepper);
    return true;
}

bool rv_solve(MPI_Comm comm, const rv_solve_request *request, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    rv_team team = rv_team_of(comm);
    unsigned long denormals = rv_flush_denormals();
    const char *model_path = rv_format(pool, "%s/model.h5", request->folder);
    run state = {
        .job = rv_job_load(pool, &team, model_path, &request->settings, request->quiet, error)};
    if (state.job)
        state.job->folder = request->folder;
    bool done = state.job && prepare(&state, error) &&
                (request->check ? estimate(&state, error)
                                : solve(&state, request->folder, model_path, error));
    rv_restore_denormals(denormals);
    rv_pool_destroy(pool);
    return done;
}
