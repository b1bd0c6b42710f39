#include "solver/output/recorder.h"

#include "common/text/text.h"
#include "solver/output/drm_recording.h"
#include "solver/output/observer.h"
#include "solver/output/snapshot.h"
#include "solver/output/structure/output.h"
#include "solver/parallel/gather.h"
#include "solver/parallel/resources.h"

struct rv_recorder {
    rv_job *job;
    const rv_clock *clock;
    rv_results_layout layout;
    rv_results *results; // on the first rank
    rv_histories histories;
    int time_series;
    rv_observer *observers;
    rv_probe **probes; // room for those of one step
    rv_drm_recording *drm;
    rv_snapshot *snapshot;
    rv_structure_output *structure;
    int64_t snapshots_taken;
};

// Returns the fields that one of them keeps, or NULL.
static const rv_cell_fields *add_observers(rv_recorder *recorder, const rv_analysis *analysis) {
    static const struct {
        rv_observer_maker *make;
        bool of_modes; // it means something for a mode too
    } makers[] = {{rv_observe_receivers, true},
                  {rv_observe_line, true},
                  {rv_observe_base, false},
                  {rv_observe_boundary, false},
                  {rv_observe_reactions, true},
                  {rv_observe_energy, false},
                  {rv_observe_gauges, false},
                  {rv_observe_plasticity, false},
                  {rv_observe_damage, false},
                  {rv_observe_strain, false},
                  {rv_observe_yielding_strain, false},
                  {rv_observe_uplift, false},
                  {rv_observe_profiles, false},
                  {rv_observe_stress_peaks, false},
                  {rv_observe_cuts, false},
                  {rv_observe_rigid_motion, true},
                  {rv_observe_columns, false}};
    for (int k = 0; k < RV_LENGTH(makers); k++)
        if (makers[k].of_modes || !recorder->job->stage->modal)
            rv_observer_join(&recorder->observers,
                             makers[k].make(recorder->job, analysis, &recorder->histories));
    recorder->structure =
        rv_structure_output_create(recorder->job, &analysis->clock, &recorder->histories);
    rv_observer_join(&recorder->observers, rv_structure_observer(recorder->structure));
    const rv_cell_fields *fields = NULL;
    int probes = 3; // a snapshot's, that for local models, and an extra one
    for (const rv_observer *each = recorder->observers; each; each = each->next, probes++)
        fields = each->fields ? each->fields : fields;
    recorder->probes = RV_NEW(recorder->job->pool, rv_probe *, probes);
    return fields;
}

rv_recorder *rv_recorder_create(rv_job *job, const rv_analysis *analysis) {
    const rv_space *space = job->space;
    rv_recorder *recorder = RV_NEW(job->pool, rv_recorder, 1);
    recorder->job = job;
    recorder->clock = &analysis->clock;
    recorder->histories.pool = job->pool;
    recorder->time_series = rv_histories_declare(&recorder->histories, "time", 1, (rv_strings){0});
    const rv_cell_fields *peaks = add_observers(recorder, analysis);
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
    recorder->snapshot = rv_snapshot_create(job, analysis, peaks);
    if (recorder->structure)
        rv_size_structure_fields(space->model, layout->structure_rows);
    layout->copy_count = recorder->snapshot->rows.copy_count;
    layout->copies = recorder->snapshot->rows.copies;
    layout->field_count = recorder->snapshot->count;
    layout->fields = recorder->snapshot->fields;
    return recorder;
}

rv_output_size rv_recorder_size(const rv_recorder *recorder) {
    rv_output_size size = rv_foresee_output(recorder->job->space->model, &recorder->layout);
    size.kept += rv_drm_recording_bytes(recorder->drm);
    return size;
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
    const rv_output_size size = rv_recorder_size(recorder);
    return rv_check_disk(recorder->job->domain->where, rv_path_folder(pool, path),
                         size.kept + size.passing, error)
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

static bool is_due(const rv_recorder *recorder, const rv_observer *observer, int64_t step) {
    return step % (recorder->clock->stride * (1 + observer->skipped)) == 0;
}

rv_probes rv_recorder_probes(rv_recorder *recorder, int64_t step, rv_probe *extra) {
    rv_probe **probes = recorder->probes;
    int count = 0;
    for (rv_observer *each = recorder->observers; each; each = each->next)
        if (is_due(recorder, each, step) ||
            (each == rv_structure_observer(recorder->structure) && is_snapshot(recorder, step)))
            probes[count++] = &each->probe;
    if (is_snapshot(recorder, step))
        probes[count++] = &recorder->snapshot->probe;
    if (rv_drm_recording_probe(recorder->drm, step))
        probes[count++] = rv_drm_recording_probe(recorder->drm, step);
    if (extra)
        probes[count++] = extra;
    return (rv_probes){count, probes};
}

static bool take_sample(rv_recorder *recorder, int64_t step, double time, rv_error *error) {
    const rv_team *team = &recorder->job->space->team;
    *rv_histories_row(&recorder->histories, recorder->time_series) = team->rank ? 0 : time;
    for (rv_observer *each = recorder->observers; each; each = each->next)
        if (is_due(recorder, each, step))
            each->sample(each, time, &recorder->histories);
    return !rv_histories_next(&recorder->histories) ||
           rv_histories_flush(&recorder->histories, team, recorder->results, error);
}

// The sample comes first, since the last snapshot has the observers' peaks.
bool rv_recorder_take(rv_recorder *recorder, int64_t step, rv_error *error) {
    const double time = rv_clock_time(recorder->clock, step);
    if ((step % recorder->clock->stride == 0 && !take_sample(recorder, step, time, error)) ||
        !rv_drm_recording_take(recorder->drm, step, error))
        return false;
    if (!is_snapshot(recorder, step))
        return true;
    const int64_t index = recorder->snapshots_taken++;
    return rv_snapshot_write(recorder->snapshot, recorder->results, index, time, error) &&
           (!recorder->structure ||
            rv_write_structure_fields(recorder->structure, recorder->results, index, time, error));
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
    for (rv_observer *each = recorder->observers; each; each = each->next)
        if (each->checkpoint)
            each->checkpoint(each, registry);
}

void rv_recorder_conclude(rv_recorder *recorder) {
    for (rv_observer *each = recorder->observers; each; each = each->next)
        if (each->conclude)
            each->conclude(each, recorder->job);
}

bool rv_recorder_publish(rv_recorder *recorder, rv_error *error) {
    return rv_drm_recording_publish(recorder->drm, error);
}
