#include "solver/output/recorder.h"

#include "common/files/output_size.h"
#include "common/text/text.h"
#include "solver/output/drm_recording.h"
#include "solver/output/observer.h"
#include "solver/output/snapshot.h"
#include "solver/parallel/gather.h"
#include "solver/parallel/resources.h"

struct rv_recorder {
    rv_job *job;
    const rv_clock *clock;
    rv_results_layout layout;
    rv_results *results; // on the first rank
    rv_histories histories;
    int time_series, observer_count;
    rv_observer *observers[RV_MAX_PROBES - 2];
    rv_drm_recording *drm;
    rv_snapshot *snapshot;
    int64_t snapshots_taken;
    const char *field; // the one being written
};

rv_recorder *rv_recorder_create(rv_job *job, const rv_analysis *analysis) {
    static rv_observer *(*const kinds[])(rv_job *, const rv_analysis *, rv_histories *) = {
        rv_observe_receivers, rv_observe_line,   rv_observe_boundary,   rv_observe_reactions,
        rv_observe_energy,    rv_observe_loops,  rv_observe_plasticity, rv_observe_damage,
        rv_observe_strain,    rv_observe_uplift, rv_observe_profiles};
    const rv_space *space = job->space;
    rv_recorder *recorder = RV_NEW(job->pool, rv_recorder, 1);
    recorder->job = job;
    recorder->clock = &analysis->clock;
    recorder->histories.pool = job->pool;
    recorder->time_series = rv_histories_declare(&recorder->histories, "time", 1, (rv_strings){0});
    for (int k = 0; k < RV_LENGTH(kinds); k++) {
        rv_observer *observer = kinds[k](job, analysis, &recorder->histories);
        if (observer)
            recorder->observers[recorder->observer_count++] = observer;
    }
    recorder->drm = rv_drm_recording_create(job, &analysis->clock);
    rv_results_layout *layout = &recorder->layout;
    *layout = (rv_results_layout){.samples = analysis->clock.steps / analysis->clock.stride + 1,
                                  .snapshots = analysis->clock.snapshots,
                                  .node_count = space->model->node_total,
                                  .single = job->kernel->single || rv_stage_is_harmonic(job->stage),
                                  .history_count = recorder->histories.count,
                                  .histories = recorder->histories.series,
                                  .setup = space->model->setup};
    if (layout->snapshots == 0)
        return recorder;
    recorder->snapshot = rv_snapshot_create(job, analysis);
    layout->field_count = recorder->snapshot->count;
    layout->fields = recorder->snapshot->fields;
    return recorder;
}

double rv_recorder_bytes(const rv_recorder *recorder) {
    const rv_results_layout *layout = &recorder->layout;
    return rv_results_bytes(layout) + rv_drm_recording_bytes(recorder->drm) +
           rv_postprocessed_bytes(recorder->job->space->model, layout);
}

static bool write_ranks(void *context, int64_t first, int64_t count, const double *values,
                        rv_error *error) {
    return rv_results_write_ranks(((rv_recorder *)context)->results, first, count, values, error);
}

static rv_results *open_results(const rv_recorder *recorder, const char *path,
                                const char *model_path, rv_error *error) {
    rv_pool *pool = recorder->job->pool;
    if (recorder->histories.written)
        return rv_results_reopen(pool, path, &recorder->layout, recorder->histories.written, error);
    return rv_check_disk(recorder->job->domain->where, rv_path_folder(pool, path),
                         rv_recorder_bytes(recorder), error)
               ? rv_results_create(pool, path, model_path, &recorder->layout, error)
               : NULL;
}

bool rv_recorder_open(rv_recorder *recorder, const char *path, const char *model_path, int64_t done,
                      rv_error *error) {
    rv_job *job = recorder->job;
    const rv_space *space = job->space;
    const rv_clock *clock = recorder->clock;
    recorder->histories.written = done < 0 ? 0 : done / clock->stride + 1;
    while (recorder->snapshots_taken < clock->snapshots &&
           rv_clock_snapshot_step(clock, recorder->snapshots_taken) <= done)
        recorder->snapshots_taken++;
    if (space->team.rank == 0)
        recorder->results = open_results(recorder, path, model_path, error);
    if (!rv_team_agree(&space->team, error) ||
        !rv_drm_recording_open(recorder->drm, rv_path_folder(job->pool, path), done + 1, error))
        return false;
    double *ranks = RV_NEW(job->pool, double, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++)
        ranks[c] = space->team.rank;
    rv_share cells = {space->model->cell_total, space->cell_count, space->model->cell_ids, NULL};
    bool written = rv_gather(&space->team, &cells, ranks, 1, write_ranks, recorder, error);
    rv_release(ranks);
    return written && rv_recorder_commit(recorder, error);
}

static bool is_snapshot(const rv_recorder *recorder, int64_t step) {
    return recorder->snapshots_taken < recorder->clock->snapshots &&
           step == rv_clock_snapshot_step(recorder->clock, recorder->snapshots_taken);
}

static bool is_due(const rv_recorder *recorder, int observer, int64_t step) {
    return step % (recorder->clock->stride * (1 + recorder->observers[observer]->skipped)) == 0;
}

int rv_recorder_probes(rv_recorder *recorder, int64_t step, rv_probe *probes[RV_MAX_PROBES]) {
    int count = 0;
    for (int i = 0; i < recorder->observer_count; i++)
        if (is_due(recorder, i, step))
            probes[count++] = &recorder->observers[i]->probe;
    if (is_snapshot(recorder, step))
        probes[count++] = &recorder->snapshot->probe;
    if (rv_drm_recording_probe(recorder->drm, step))
        probes[count++] = rv_drm_recording_probe(recorder->drm, step);
    return count;
}

static bool write_field(void *context, int64_t first, int64_t count, const double *values,
                        rv_error *error) {
    const rv_recorder *recorder = context;
    return rv_results_write_field(recorder->results, recorder->field, recorder->snapshots_taken,
                                  first, count, values, error);
}

static bool take_snapshot(rv_recorder *recorder, double time, rv_error *error) {
    const rv_space *space = recorder->job->space;
    rv_share nodes = {space->model->node_total, space->node_count, space->node_ids,
                      space->halo->owned};
    rv_snapshot *snapshot = recorder->snapshot;
    bool last = recorder->snapshots_taken + 1 == recorder->clock->snapshots;
    rv_snapshot_develop(snapshot, time, last);
    if (recorder->results)
        rv_results_write_snapshot_time(recorder->results, recorder->snapshots_taken, time, error);
    for (int f = 0; f < snapshot->count && (last || !snapshot->fields[f].lasting); f++) {
        recorder->field = snapshot->fields[f].name;
        if (!rv_gather(&space->team, &nodes, snapshot->values[f], snapshot->fields[f].width,
                       write_field, recorder, error))
            return false;
    }
    recorder->snapshots_taken++;
    return true;
}

bool rv_recorder_take(rv_recorder *recorder, int64_t step, rv_error *error) {
    const rv_team *team = &recorder->job->space->team;
    double time = rv_clock_time(recorder->clock, step);
    if (is_snapshot(recorder, step) && !take_snapshot(recorder, time, error))
        return false;
    if (!rv_drm_recording_take(recorder->drm, step, error))
        return false;
    if (step % recorder->clock->stride)
        return true;
    *rv_histories_row(&recorder->histories, recorder->time_series) = team->rank ? 0 : time;
    for (int i = 0; i < recorder->observer_count; i++)
        if (is_due(recorder, i, step))
            recorder->observers[i]->sample(recorder->observers[i], time, &recorder->histories);
    return !rv_histories_next(&recorder->histories) ||
           rv_histories_flush(&recorder->histories, team, recorder->results, error);
}

bool rv_recorder_commit(rv_recorder *recorder, rv_error *error) {
    rv_job *job = recorder->job;
    if (!rv_histories_flush(&recorder->histories, &job->space->team, recorder->results, error) ||
        !rv_drm_recording_commit(recorder->drm, error))
        return false;
    rv_json_texts(job->summary, "warnings", &job->warnings);
    if (recorder->results)
        rv_results_commit(recorder->results, recorder->histories.written, recorder->snapshots_taken,
                          rv_json_print(job->summary), error);
    return rv_team_agree(&job->space->team, error);
}

void rv_recorder_checkpoint(const rv_recorder *recorder, rv_registry *registry) {
    for (int i = 0; i < recorder->observer_count; i++)
        if (recorder->observers[i]->checkpoint)
            recorder->observers[i]->checkpoint(recorder->observers[i], registry);
}

void rv_recorder_conclude(rv_recorder *recorder) {
    for (int i = 0; i < recorder->observer_count; i++)
        if (recorder->observers[i]->conclude)
            recorder->observers[i]->conclude(recorder->observers[i], recorder->job);
}

bool rv_recorder_publish(rv_recorder *recorder, rv_error *error) {
    return rv_drm_recording_publish(recorder->drm, error);
}
