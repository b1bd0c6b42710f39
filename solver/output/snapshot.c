#include "solver/output/snapshot.h"

#include "solver/output/observer.h"
#include "solver/output/stress.h"
#include "solver/parallel/gather.h"

#include <string.h>

static void add_field(rv_snapshot *snapshot, rv_series field, rv_field_source source) {
    for (int f = 0; f < snapshot->count; f++)
        if (strcmp(snapshot->fields[f].name, field.name) == 0)
            return;
    int count = snapshot->count;
    *RV_APPEND(snapshot->job->pool, snapshot->sources, count) = source;
    *RV_APPEND(snapshot->job->pool, snapshot->fields, snapshot->count) = field;
}

// Returns whether there were any.
static bool add_cell_fields(rv_snapshot *snapshot, const rv_cell_fields *cells) {
    for (int f = 0, offset = 0; cells && f < cells->count; offset += cells->series[f++].width)
        if (cells->series[f].name)
            add_field(snapshot, cells->series[f], (rv_field_source){NULL, cells, offset});
    return cells;
}

rv_snapshot *rv_snapshot_create(const rv_job *job, const rv_analysis *analysis,
                                const rv_cell_fields *stress_peaks) {
    const rv_space *space = job->space;
    const unsigned rates = RV_FIELD_VELOCITY | RV_FIELD_ACCELERATION;
    const unsigned wanted =
        space->setup->output.fields & (rv_stage_is_dynamic(job->stage) ? ~0U : ~rates);
    rv_snapshot *snapshot = RV_NEW(job->pool, rv_snapshot, 1);
    snapshot->job = job;
    snapshot->analysis = analysis;
    snapshot->probe =
        rv_probe_create(job->pool, space, (rv_indices){space->node_count, NULL}, wanted);
    snapshot->total = rv_total_motion_create(job, &snapshot->probe, false);
    for (int order = 0; order < 3; order++)
        if (snapshot->probe.motion[order])
            add_field(snapshot, (rv_series){rv_motion_names[order], .width = space->components},
                      (rv_field_source){.nodal = snapshot->probe.motion[order]});
    bool jumps = add_cell_fields(snapshot, rv_stress_fields(job, snapshot->probe.motion[0]));
    if (job->domain->ground_displacement && !job->stage->folder)
        add_field(snapshot, (rv_series){"stage_displacement", space->components, .lasting = true},
                  (rv_field_source){.nodal = job->domain->ground_displacement});
    for (int k = 0; k < RV_PEAK_COUNT; k++)
        snapshot->peaks[k] = RV_NEW(job->pool, double, space->node_count);
    for (int k = 0; analysis->clock.peak_stride && k < rv_job_peak_count(job); k++)
        add_field(snapshot, (rv_series){rv_peak_names[k], 1, .lasting = true},
                  (rv_field_source){.nodal = snapshot->peaks[k]});
    jumps |= add_cell_fields(snapshot, analysis->fields);
    jumps |= add_cell_fields(snapshot, stress_peaks);
    snapshot->count *= space->model->node_total > 0;
    snapshot->rows = rv_field_rows_create(job->pool, space, jumps && !rv_job_has_old_results(job));
    return snapshot;
}

// The analysis knows only the scattered motion in the strip, so its peaks there are left blank.
static void find_peaks(const rv_snapshot *snapshot) {
    snapshot->analysis->read_peaks(snapshot->analysis, snapshot->peaks);
    for (int k = 0; k < RV_PEAK_COUNT; k++)
        for (int32_t i = 0; i < snapshot->total.entries.count; i++)
            snapshot->peaks[k][snapshot->total.entries.items[i]] = 0;
}

typedef struct {
    rv_results *results;
    const rv_series *field;
    int64_t snapshot;
} destination;

static bool write_rows(void *context, int64_t first, int64_t count, const double *values,
                       rv_error *error) {
    const destination *to = context;
    return rv_results_write_field(to->results, to->field->name, to->snapshot, first, count, values,
                                  error);
}

static bool write_field(const rv_field_rows *rows, destination to, const double *nodal,
                        const double *copies, rv_error *error) {
    const rv_space *space = rows->space;
    const rv_share nodes = {space->model->node_total, space->node_count, space->node_ids,
                            space->halo->owned};
    if (to.results && rows->copy_count)
        write_rows(&to, nodes.total, rows->copy_count, copies, error);
    return rv_gather(&space->team, &nodes, nodal, to.field->width, write_rows, &to, error);
}

// Those that share their cells follow one another, and are found together.
static bool write_cell_fields(const rv_snapshot *snapshot, destination to, bool last,
                              rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_field_rows *rows = &snapshot->rows;
    double *averages = NULL;
    for (int f = 0; f < snapshot->count && rv_ok(error); f++) {
        const rv_field_source *source = &snapshot->sources[f];
        to.field = &snapshot->fields[f];
        if (!source->cells || (to.field->lasting && !last))
            continue;
        const int64_t stride = source->cells->width;
        const int width = to.field->width;
        if (!averages || source->cells != source[-1].cells) {
            rv_release(averages);
            averages = RV_NEW(scratch, double, rows->count *stride);
            rv_average_cell_fields(rows, source->cells, averages);
        }
        double *own = RV_NEW(scratch, double, (int64_t)rows->count *width);
        for (int64_t row = 0; row < rows->count; row++)
            for (int k = 0; k < width; k++)
                own[row * width + k] = averages[row * stride + source->offset + k];
        write_field(rows, to, own, own + (int64_t)rows->space->node_count * width, error);
        rv_release(own);
    }
    rv_pool_destroy(scratch);
    return rv_ok(error);
}

static bool write_nodal_fields(const rv_snapshot *snapshot, destination to, bool last,
                               rv_error *error) {
    const rv_field_rows *rows = &snapshot->rows;
    double *copies = RV_NEW(snapshot->job->pool, double, 3 * (int64_t)rows->copy_count);
    for (int f = 0; f < snapshot->count && rv_ok(error); f++) {
        const double *nodal = snapshot->sources[f].nodal;
        to.field = &snapshot->fields[f];
        if (!nodal || (to.field->lasting && !last))
            continue;
        rv_copy_nodes(rows, nodal, to.field->width, copies);
        write_field(rows, to, nodal, copies, error);
    }
    rv_release(copies);
    return rv_ok(error);
}

bool rv_snapshot_write(const rv_snapshot *snapshot, rv_results *results, int64_t index, double time,
                       rv_error *error) {
    const bool last = index + 1 == snapshot->analysis->clock.snapshots;
    const destination to = {results, .snapshot = index};
    if (results)
        rv_results_write_snapshot_time(results, index, time, error);
    if (last && snapshot->analysis->clock.peak_stride)
        find_peaks(snapshot);
    rv_total_motion_restore(&snapshot->total, time, &snapshot->probe);
    if (!rv_team_agree(&snapshot->job->space->team, error) ||
        !write_cell_fields(snapshot, to, last, error))
        return false;
    rv_add_earlier_stages(snapshot->job, &snapshot->probe);
    return write_nodal_fields(snapshot, to, last, error);
}
