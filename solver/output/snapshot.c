#include "solver/output/snapshot.h"

#include "solver/output/observer.h"

static void add_field(rv_snapshot *snapshot, rv_series field, double *values) {
    int count = snapshot->count;
    *RV_APPEND(snapshot->job->pool, snapshot->values, count) = values;
    *RV_APPEND(snapshot->job->pool, snapshot->fields, snapshot->count) = field;
}

static void add_element_fields(rv_snapshot *snapshot, unsigned wanted) {
    const rv_job *job = snapshot->job;
    bool needed = wanted & (RV_FIELD_STRAIN | RV_FIELD_STRESS);
    for (int b = 0; b < job->blocks.count; b++)
        needed = needed || job->blocks.items[b]->fields.count;
    if (!needed)
        return;
    snapshot->nodal = rv_nodal_output_create(job);
    if (wanted & RV_FIELD_STRAIN)
        add_field(snapshot, (rv_series){"strain", .width = 6}, snapshot->nodal.strain);
    if (wanted & RV_FIELD_STRESS) {
        snapshot->von_mises = RV_NEW(job->pool, double, job->space->node_count);
        add_field(snapshot, (rv_series){"stress", .width = 6}, snapshot->nodal.stress);
        add_field(snapshot, (rv_series){"von_mises", .width = 1}, snapshot->von_mises);
    }
    for (int b = 0; b < job->blocks.count; b++)
        for (int k = 0; k < job->blocks.items[b]->fields.count; k++)
            add_field(snapshot, (rv_series){job->blocks.items[b]->fields.items[k], .width = 1},
                      snapshot->nodal.fields[b][k]);
}

rv_snapshot *rv_snapshot_create(const rv_job *job, const rv_analysis *analysis) {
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
                      snapshot->probe.motion[order]);
    add_element_fields(snapshot, wanted);
    if (job->domain->ground_displacement && !job->stage->folder)
        add_field(snapshot, (rv_series){"stage_displacement", space->components, .lasting = true},
                  job->domain->ground_displacement);
    for (int order = 0; analysis->clock.peak_stride && order < 3; order++) {
        snapshot->peaks[order] = RV_NEW(job->pool, double, space->node_count);
        add_field(snapshot, (rv_series){rv_peak_names[order], 1, .lasting = true},
                  snapshot->peaks[order]);
    }
    for (int k = 0; k < analysis->field_count; k++)
        add_field(snapshot, (rv_series){analysis->field_names[k], 1, .lasting = true},
                  analysis->field_values[k]);
    return snapshot;
}

// The analysis knows only the scattered motion in the strip, so its peaks there are left blank.
static void find_peaks(const rv_snapshot *snapshot) {
    snapshot->analysis->read_peaks(snapshot->analysis, snapshot->peaks);
    for (int order = 0; order < 3; order++)
        for (int32_t i = 0; i < snapshot->total.entries.count; i++)
            snapshot->peaks[order][snapshot->total.entries.items[i]] = 0;
}

void rv_snapshot_develop(rv_snapshot *snapshot, double time, bool last) {
    if (last && snapshot->peaks[0])
        find_peaks(snapshot);
    rv_total_motion_restore(&snapshot->total, time, &snapshot->probe);
    if (snapshot->nodal.stress)
        rv_nodal_output_find(snapshot->job, snapshot->probe.motion[0], &snapshot->nodal);
    for (int32_t n = 0; snapshot->von_mises && n < snapshot->job->space->node_count; n++)
        snapshot->von_mises[n] = rv_von_mises(snapshot->nodal.stress + 6 * (int64_t)n);
    rv_add_earlier_stages(snapshot->job, &snapshot->probe);
}
