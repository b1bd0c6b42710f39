#include "postproc/analysis/analysis.h"

#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/model/cell_measures.h"
#include "common/signals/fourier.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"
#include "postproc/report/parts.h"

#include <ctype.h>

enum { SHORTEST_TRANSFORM = 4096 };

// Shares of a point's peak acceleration.
static const double DIED_AWAY = 0.02, TRUSTED_RINGING = 0.005;

static bool begin(rv_run_motions *run) {
    const rv_post_job *job = run->job;
    int64_t count = job->layout->samples;
    run->components = job->model->components;
    if (count < 2 || !rv_stage_is_dynamic(&job->stage))
        return true;
    run->times = RV_NEW(job->pool, double, count);
    if (!rv_results_read_history(job->results, "time", 0, count, 0, 1, run->times, job->error))
        return false;
    double step = (run->times[count - 1] - run->times[0]) / (double)(count - 1);
    run->clock = (rv_sampling){count, run->times[0], step};
    run->transform_length = rv_fourier_length((int)RV_MAX(2 * count, SHORTEST_TRANSFORM));
    run->frequencies = RV_NEW(job->pool, double, run->transform_length / 2 + 1);
    for (int k = 0; k <= run->transform_length / 2; k++)
        run->frequencies[k] = k / (run->transform_length * step);
    const rv_output_case *output = &job->model->setup->output;
    run->periods = RV_NEW(job->pool, double, output->period_count + 1);
    for (int p = 0; p < output->period_count; p++)
        run->periods[p + 1] = output->periods[p];
    if (job->stage.wave_count == 0) // the offset that a fault leaves would hide the waves
        run->shown = RV_VELOCITY;
    for (int w = 0; w < job->stage.wave_count; w++)
        if (job->stage.waves[w].signal.type == RV_SIGNAL_RECORD)
            run->shown = RV_ACCELERATION;
    return true;
}

static void write_table(const rv_post_job *job, const char *folder, const char *name,
                        const rv_table *table) {
    rv_post_write_table(job, rv_format(job->pool, "%s/%s.csv", folder, name), table);
}

static void write_tables(const rv_post_job *job, const rv_stations *stations) {
    const char *spectra = stations->spectra_folder;
    write_table(job, stations->folder, "peaks", &stations->peaks);
    write_table(job, stations->folder, "acceleration_1d", &stations->motion_1d);
    write_table(job, spectra, "fourier", &stations->fourier);
    write_table(job, spectra, "response", &stations->response);
    write_table(job, spectra, "response_1d", &stations->response_1d);
    write_table(job, spectra, "aggravation", &stations->aggravation);
    write_table(job, spectra, "transfer_incident", &stations->transfer[RV_TO_INCIDENT]);
    write_table(job, spectra, "transfer_outcrop", &stations->transfer[RV_TO_OUTCROP]);
    write_table(job, spectra, "transfer_1d", &stations->transfer[RV_TO_1D]);
}

static void write_filtered(const rv_run_motions *run) {
    const rv_post_job *job = run->job;
    const bool filtered = rv_filter_is_on(&job->model->setup->requests->filter);
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        const char *name = rv_motions[m].name;
        const rv_series *history =
            rv_results_find_history(job->results, rv_format(job->pool, "receivers/%s", name));
        const bool wanted = filtered && run->receivers.count;
        write_table(job, "receivers", rv_format(job->pool, "%s_filtered", name),
                    &(rv_table){"time", run->clock.count, run->times,
                                .columns = wanted ? history->columns : (rv_strings){0},
                                .values = run->receivers.traces[m]});
    }
}

// Raises `worst` to the largest share of a point's peak acceleration that is left at the end.
static void find_lingering(const rv_run_motions *run, const rv_stations *stations, double *worst,
                           const char **name) {
    int64_t count = run->clock.count;
    int64_t tail = rv_tail_length(count) + 1;
    for (int k = 0; k < stations->kept_count; k++) {
        const double *traces = stations->traces[RV_ACCELERATION] + k * run->components * count;
        double peak = rv_peak(traces, run->components * count);
        for (int c = 1; c <= run->components; c++) {
            double late = rv_peak(traces + c * count - tail, tail);
            if (late > *worst * peak || !isfinite(peak)) {
                *worst = isfinite(peak) ? late / peak : (double)NAN;
                *name = rv_format(run->job->pool, "%s %s",
                                  stations->is_line ? "line point" : "receiver",
                                  stations->names.items[stations->kept[k]]);
            }
        }
    }
}

static void caution(const rv_run_motions *run, rv_report *report, rv_strings *warnings,
                    const char *topic, const char *text) {
    rv_report_verdict(report, RV_GRADE_CAUTION, topic, "%c%s.", toupper(*text), text + 1);
    rv_strings_add(run->job->pool, warnings, "%s", text);
}

static void judge_duration(const rv_run_motions *run, rv_report *report, rv_strings *warnings) {
    rv_pool *pool = run->job->pool;

    double late = 0;
    const char *name = "";
    find_lingering(run, &run->receivers, &late, &name);
    find_lingering(run, &run->line, &late, &name);
    if (isnan(late))
        rv_report_not_finite(report, "Duration", "acceleration");
    else if (late > DIED_AWAY)
        caution(run, report, warnings, "Duration",
                rv_format(pool,
                          "the motion has not died away: at the end, %s still has %.0f %% of its "
                          "peak acceleration, which blurs the transfer functions and can lower the "
                          "spectra; lengthen time.duration",
                          name, 100 * late));
    else
        rv_report_verdict(report, RV_GRADE_GOOD, "Duration",
                          "The acceleration has died away to %.2g %% of its peak by the end.",
                          100 * late);
}

static void judge_columns(const rv_run_motions *run, rv_report *report, rv_strings *warnings) {
    rv_pool *pool = run->job->pool;
    const rv_case *setup = run->job->model->setup;
    if (run->receivers.yielding + run->line.yielding && !run->input.solved)
        rv_report_verdict(report, RV_GRADE_CAUTION, "1D motion",
                          "These results have no 1D columns that yield, so linear ones stand in. "
                          "Run the case again before you use the aggravation factors or the ratios "
                          "to the 1D motion.");
    if (rv_reference_unconverged(run->input.reference) && !rv_case_is_column(setup))
        rv_report_verdict(report, RV_GRADE_CAUTION, "1D motion",
                          "The iteration did not converge in %d of the 1D columns, so their "
                          "aggravation factors are rough. Raise equivalent_linear.iterations.",
                          rv_reference_unconverged(run->input.reference));
    double ringing = rv_larger(run->receivers.ringing, run->line.ringing);
    if (isnan(ringing))
        rv_report_not_finite(report, "1D motion", "1D motion");
    else if (ringing > TRUSTED_RINGING && !rv_case_find_void(setup)) // which has its own warning
        caution(run, report, warnings, "1D motion",
                rv_format(pool,
                          "a soil column hardly dies away, so the 1D motion is only good to %.2g "
                          "%% of its peak; give the soils some damping",
                          100 * ringing));
}

static int find_strongest_component(const rv_run_motions *run) {
    const rv_stations *stations = run->receivers.count ? &run->receivers : &run->line;
    const double *peaks = stations->measures[RV_ACCELERATION];
    int best = 0;
    for (int i = 1; i < stations->count * run->components; i++)
        best = peaks[i] > peaks[best] ? i : best;
    return best / stations->count;
}

bool rv_post_analyse(const rv_post_job *job, rv_report *report, rv_strings *warnings) {
    rv_run_motions run = {.job = job};
    rv_stations *sets[] = {&run.line, &run.receivers}; // a folder empties from the inside out
    if (!begin(&run) || !rv_stations_read(&run, false, &run.receivers) ||
        !rv_stations_read(&run, true, &run.line))
        return false;
    bool any = run.receivers.count + run.line.count > 0;
    bool compared = job->stage.wave_count > 0 && run.clock.count > 0 &&
                    (any || job->model->setup->requests->body_count);
    if (run.clock.count > 0)
        rv_motions_find_input_response(&run);
    if (compared)
        rv_motions_find_input(&run);
    else if (any)
        run.input.principal = find_strongest_component(&run);
    for (int i = 0; i < RV_LENGTH(sets); i++) {
        if (sets[i]->count > 0)
            rv_stations_find_spectra(&run, sets[i]);
        if (sets[i]->count > 0 && compared)
            rv_stations_compare(&run, sets[i]);
        write_tables(job, sets[i]);
    }
    if (run.receivers.count > 0) {
        rv_motions_find_ratios(&run);
        rv_motions_find_horizontal(&run);
    }
    write_filtered(&run);
    write_table(job, "spectra", "ratios_fourier", &run.fourier_ratios);
    write_table(job, "spectra", "ratios_response", &run.response_ratios);
    write_table(job, "spectra", "horizontal", &run.horizontal);
    write_table(job, "spectra", "input_response", &run.input_response);
    write_table(job, "receivers", "input_acceleration", &run.input.histories);
    write_table(job, "spectra", "input_fourier", &run.input.fourier);
    if (compared && any) {
        judge_duration(&run, report, warnings);
        judge_columns(&run, report, warnings);
    }
    if (any) {
        rv_motions_judge_noise(&run, report);
        rv_motions_show_findings(&run, report);
        rv_motions_show_spectra(&run, report);
        rv_motions_show_motion(&run, report);
    }
    rv_motions_show_buildings(&run, report);
    rv_motions_show_bodies(&run, report);
    return rv_ok(job->error);
}
