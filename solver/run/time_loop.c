// The loop over a stage's steps.
#include "solver/parallel/progress.h"
#include "solver/run/checks.h"
#include "solver/run/run.h"

#include <math.h>

enum { MOST_STEPS_BETWEEN_CHECKS = 32 };
static const double seconds_between_checks = 0.2, seconds_between_commits = 2;

// The ranks agree on these times, which count from the start of this sitting.
typedef struct {
    rv_run *run;
    rv_progress progress;
    double earlier; // the seconds of earlier sittings
    double checked, committed;
    int64_t checked_step, next_check;
    bool rebalances;
} schedule;

static bool check_finite(const rv_run *run, rv_error *error) {
    const rv_space *space = run->job->space;
    int32_t node =
        run->analysis->find_non_finite ? run->analysis->find_non_finite(run->analysis) : -1;
    if (rv_recorded_field_check(run->job->wave.recorded, error) && node >= 0)
        rv_fail(error,
                "the motion is no longer finite at time %g, near %s; try a shorter time.step, and "
                "check the loads' size and units%s",
                rv_clock_time(&run->analysis->clock, run->step),
                rv_describe_node(run->job->pool, space, node),
                run->job->kernel->single ? ", or use -precision double" : "");
    return rv_team_agree(&space->team, error);
}

static bool take_step(rv_run *run, rv_growth_watch *watch, rv_error *error) {
    const int64_t step = run->step + 1;
    rv_lap(&run->job->timer, RV_PHASE_OUTPUT);
    const bool ends = step == run->analysis->clock.steps && run->ending.motion[0];
    const rv_probes probes = rv_recorder_probes(run->recorder, step, ends ? &run->ending : NULL);
    if (!run->analysis->advance(run->analysis, step, probes, error) ||
        !rv_growth_check(watch, step, error)) {
        rv_recorder_commit(run->recorder, &(rv_error){0}); // what came before is worth reading
        return false;
    }
    run->step = step;
    return rv_recorder_take(run->recorder, step, error);
}

typedef struct {
    double now; // since `began`
    bool stops, saves;
} decision;

// Collective, so that all ranks decide alike.
static decision decide(const rv_run *run, double began) {
    const rv_space *space = run->domain->space;
    const double interval = space->setup->checkpoint_seconds;
    const double now = MPI_Wtime();
    double agreed[3] = {now - began, run->request->stop && run->request->stop->raised,
                        interval > 0 && now - run->last_saved > interval};
    rv_team_reduce(&space->team, MPI_MAX, agreed, RV_LENGTH(agreed));
    return (decision){agreed[0], agreed[1] > 0, agreed[1] + agreed[2] > 0};
}

static bool pause_if_due(schedule *plan, rv_error *error) {
    rv_run *run = plan->run;
    const rv_clock *clock = &run->analysis->clock;
    const decision due = decide(run, plan->progress.began);
    const double now = due.now;
    const double pace = (now - plan->checked) / (double)(run->step - plan->checked_step);
    plan->next_check = run->step + (int64_t)fmax(1, fmin(seconds_between_checks / pace,
                                                         MOST_STEPS_BETWEEN_CHECKS));
    plan->checked = now;
    plan->checked_step = run->step;
    run->seconds = plan->earlier + now;
    const bool moves = plan->rebalances && !due.stops && run->step < clock->steps &&
                       rv_rebalance_decide(run->rebalancer, run->job, run->analysis, run->step);
    const bool saves = (due.saves || moves) && run->analysis->checkpoint;
    if (run->step == clock->steps || (!saves && now - plan->committed < seconds_between_commits))
        return true;
    plan->committed = now;
    if (!rv_recorder_commit(run->recorder, error) || (saves && !rv_checkpoint_save(run, error)))
        return false;
    const rv_stage *stage = run->job->stage;
    return !saves || !due.stops ||
           rv_fail(error,
                   "stopped as asked%s%s at time %g, after step %lld of %lld, with a checkpoint "
                   "for -resume",
                   stage->folder ? " in stage " : "", stage->folder ? stage->name : "",
                   rv_clock_time(clock, run->step), (long long)run->step, (long long)clock->steps);
}

bool rv_time_loop(rv_run *run, rv_error *error) {
    const rv_clock *clock = &run->analysis->clock;
    const bool rebalances = run->rebalancer && rv_job_rebalances(run->job);
    if (rebalances)
        run->seconds += rv_rebalance_begin(run->rebalancer, run->job, run->step);
    schedule plan = {
        .run = run,
        .rebalances = rebalances,
        .progress = rv_progress_begin(run->job->speaks && !rv_stage_is_harmonic(run->job->stage),
                                      run->step < 0 ? 0 : run->step, clock->steps),
        .earlier = run->seconds,
        .checked_step = run->step,
        .next_check = run->step + 1};
    if (run->request->stop) // the frequency domain has no state worth a checkpoint
        run->request->stop->heeded = !rv_stage_is_harmonic(run->job->stage);
    rv_growth_watch *watch = rv_growth_watch_create(run->job, run->analysis);
    while (run->step < clock->steps && rv_ok(error) && !rv_run_is_moving(run) &&
           take_step(run, watch, error)) {
        rv_progress_update(&plan.progress, run->step, "at time %.4g",
                           rv_clock_time(clock, run->step));
        if ((run->step == plan.next_check || run->step == clock->steps) && check_finite(run, error))
            pause_if_due(&plan, error);
    }
    rv_progress_end(&plan.progress);
    return rv_ok(error);
}

bool rv_pause_between_stages(rv_run *run, rv_error *error) {
    const decision due = decide(run, 0);
    return (!due.saves || rv_checkpoint_save(run, error)) &&
           (!due.stops ||
            rv_fail(error, "stopped as asked after stage %s, with a checkpoint for -resume",
                    run->domain->stage[-1].name));
}
