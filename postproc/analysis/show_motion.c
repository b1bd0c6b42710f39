// The report's sections on histories and peaks.
#include "common/base/vector.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"
#include "postproc/report/parts.h"

enum { MOST_SEISMOGRAMS = 8, MOST_WIGGLES = 45, MOST_ROWS = 60 };

static const double QUIET = 0.03; // of the peak

static const char *const motion_labels[RV_MOTION_COUNT] = {"Displacement (m)", "Velocity (m/s)",
                                                           "Acceleration (g)"};
static const char *const motion_units[RV_MOTION_COUNT] = {"m", "m/s", "g"};
static const double motion_scales[RV_MOTION_COUNT] = {1, 1, 1 / RV_GRAVITY};
const rv_measure_label rv_measures[RV_MEASURE_COUNT] = {
    {RV_ACCELERATION, "PGA (g)", 1 / RV_GRAVITY},
    {RV_VELOCITY, "PGV (m/s)", 1},
    {RV_DISPLACEMENT, "PGD (m)", 1},
    {RV_ARIAS, "Arias intensity (m/s)", 1}};

// The first axis along which a line never turns back; -1 if there is none.
static int axis_followed(const rv_line *line) {
    if (line->surface >= 0)
        return line->axes[0];
    for (int a = 0; a < 3; a++) {
        double extent = line->sites[line->count - 1].x[a] - line->sites[0].x[a];
        bool rises = extent > 0.3 * line->distances[line->count - 1];
        for (int i = 1; i < line->count; i++)
            rises &= line->sites[i].x[a] > line->sites[i - 1].x[a];
        if (rises)
            return a;
    }
    return -1;
}

double *rv_line_places(const rv_run_motions *run, bool section, const char **label) {
    const rv_line *line = &run->job->line;
    int axis = axis_followed(line);
    *label =
        axis < 0 ? "Distance along the line (m)" : rv_format(run->job->pool, "%c (m)", 'x' + axis);
    int count = section ? line->section_count : line->count;
    double *places = RV_NEW(run->job->pool, double, count);
    for (int k = 0; k < count; k++) {
        int i = section ? line->kept[line->section[k]] : k;
        places[k] = axis < 0 ? line->distances[i] : line->sites[i].x[axis];
    }
    return places;
}

const char *rv_section_name(const rv_run_motions *run) {
    const rv_line *line = &run->job->line;
    if (line->surface < 0)
        return "the output line";
    const rv_site *middle = &line->sites[line->kept[line->section[line->section_count / 2]]];
    return rv_format(run->job->pool, "the middle of the output surface, near %c = %.7g m",
                     'x' + line->axes[1], round(10 * middle->x[line->axes[1]]) / 10 + 0.0);
}

static const char *axis_name(const rv_run_motions *run, int component) {
    return rv_format(run->job->pool, "%c", rv_motions_axis(run, component));
}

// The number of samples after which every trace stays under a small share of the largest.
static int64_t lively_samples(const rv_run_motions *run, const rv_stations *stations, int motion) {
    const int64_t count = run->clock.count;
    const int64_t size = count * stations->kept_count * run->components;
    const double *traces = stations->traces[motion];
    double peak = 0;
    for (int64_t i = 0; i < size; i++)
        peak = RV_MAX(peak, fabs(traces[i]));
    int64_t end = 0;
    for (const double *trace = traces; trace < traces + size; trace += count)
        for (int64_t i = count; i > end; i--)
            end = fabs(trace[i - 1]) > QUIET * peak ? i : end;
    return end > 1 && end < count * 3 / 4 ? end + end / 10 : count;
}

static const char *describe_cut(const rv_run_motions *run, int64_t shown) {
    if (shown == run->clock.count)
        return "";
    return rv_format(run->job->pool,
                     " The rest of the run, to %.4g s, stays under %g %% of the largest motion.",
                     run->times[run->clock.count - 1], 100 * QUIET);
}

static rv_curve trace_curve(const rv_run_motions *run, const rv_stations *stations, int motion,
                            int point, int component) {
    int64_t count = run->clock.count;
    return (rv_curve){.count = count,
                      .x = run->times,
                      .y =
                          stations->traces[motion] + (point * run->components + component) * count};
}

static void show_seismograms(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_stations *receivers = &run->receivers;
    rv_figure figure = {.columns = RV_MOTION_COUNT, .panel_height = 110};
    int shown = RV_MIN(receivers->count, MOST_SEISMOGRAMS);
    int64_t samples = 0;
    for (int motion = 0; motion < RV_MOTION_COUNT; motion++) {
        int64_t lively = lively_samples(run, receivers, motion);
        samples = RV_MAX(samples, lively);
    }
    for (int i = 0; i < shown * RV_MOTION_COUNT; i++) {
        int point = i / RV_MOTION_COUNT;
        int motion = RV_ACCELERATION - i % RV_MOTION_COUNT;
        rv_panel *panel = RV_APPEND(pool, figure.panels, figure.panel_count);
        *panel = (rv_panel){.title = receivers->names.items[point],
                            .x_label = point == shown - 1 ? "Time (s)" : NULL,
                            .y_label = motion_labels[motion]};
        for (int c = 0; c < run->components; c++) {
            rv_curve *curve = RV_APPEND(pool, panel->curves, panel->curve_count);
            *curve = trace_curve(run, receivers, motion, point, c);
            curve->name = axis_name(run, c);
            curve->count = samples;
        }
        rv_panel_scale(pool, panel, motion_scales[motion]);
    }
    const char *caption = "Total motion at the receivers.";
    if (shown < receivers->count)
        caption = rv_format(pool, "Total motion at the first %d of the %d receivers.", shown,
                            receivers->count);
    rv_report_figure(report, "seismograms", &figure,
                     rv_format(pool, "%s%s", caption, describe_cut(run, samples)));
}

static void show_section(const rv_run_motions *run, rv_report *report, int component) {
    rv_pool *pool = run->job->pool;
    const rv_stations *line = &run->line;
    rv_panel panel = {.style = RV_PLOT_WIGGLES, .x_label = "Time (s)"};
    const double *places = rv_line_places(run, true, &panel.y_label);
    const rv_line *shape = &run->job->line;
    int stride = (shape->section_count + MOST_WIGGLES - 1) / MOST_WIGGLES;
    int64_t samples = lively_samples(run, line, run->shown);
    double largest = 0;
    for (int s = 0; s < shape->section_count; s += stride) {
        int k = shape->section[s];
        rv_curve *curve = RV_APPEND(pool, panel.curves, panel.curve_count);
        *curve = trace_curve(run, line, run->shown, k, component);
        curve->offset = places[s];
        curve->count = samples;
        largest =
            fmax(largest, line->measures[run->shown][component * line->count + line->kept[k]]);
    }
    double overall = 0;
    for (int i = 0; i < run->components * line->count; i++)
        overall = fmax(overall, line->measures[run->shown][i]);
    if (largest < 1e-4 * overall) // on a plane of symmetry there is only rounding to show
        return;
    const char *axis = axis_name(run, component);
    panel.title = rv_format(pool, "%s along %s", motion_labels[run->shown], axis);
    rv_report_figure(
        report, rv_format(pool, "section_%s", axis),
        &(rv_figure){.panel_count = 1, .panels = &panel, .panel_height = 360},
        rv_format(pool, "Seismograms along %s, all to one scale: the largest swing is %.3g %s.%s",
                  rv_section_name(run), largest * motion_scales[run->shown],
                  motion_units[run->shown], describe_cut(run, samples)));
}

static void show_line_peaks(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_stations *line = &run->line;
    rv_panel panels[RV_MEASURE_COUNT];
    for (int m = 0; m < RV_MEASURE_COUNT; m++) {
        rv_panel *panel = &panels[m];
        *panel = (rv_panel){.y_label = rv_measures[m].label};
        const double *places = rv_line_places(run, false, &panel->x_label);
        for (int c = 0; c < run->components; c++)
            *RV_APPEND(pool, panel->curves, panel->curve_count) =
                (rv_curve){.name = axis_name(run, c),
                           .count = line->count,
                           .x = places,
                           .y = line->measures[rv_measures[m].measure] + c * line->count};
        rv_panel_scale(pool, panel, rv_measures[m].scale);
    }
    rv_report_figure(
        report, "peaks",
        &(rv_figure){.panel_count = RV_MEASURE_COUNT, .panels = panels, .columns = 2},
        "How the peaks and the Arias intensity of each component vary along the output line.");
}

// Of the length of the vector, as the maps of peaks have it. Arias intensities add up.
static double measure_whole(const rv_run_motions *run, int point, int measure) {
    const rv_stations *receivers = &run->receivers;
    const int64_t count = run->clock.count;
    double *lengths = RV_NEW(run->job->pool, double, count);
    double sum = 0, greatest = 0; // a component's peak may have noise that its trace has lost
    for (int c = 0; c < run->components; c++) {
        sum += receivers->measures[measure][c * receivers->count + point];
        greatest = rv_larger(greatest, receivers->measures[measure][c * receivers->count + point]);
        for (int64_t i = 0; measure != RV_ARIAS && i < count; i++)
            lengths[i] = hypot(lengths[i], trace_curve(run, receivers, measure, point, c).y[i]);
    }
    return measure == RV_ARIAS ? sum : rv_larger(greatest, rv_peak(lengths, count));
}

static void show_receiver_peaks(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_stations *receivers = &run->receivers;
    const int each = run->components + (run->components > 1);
    const int shown = RV_MIN(receivers->count, MOST_ROWS / each);
    rv_strings heads = {0};
    rv_strings cells = {0};
    rv_strings_add(pool, &heads, "Receiver");
    rv_strings_add(pool, &heads, "Along");
    for (int m = 0; m < RV_MEASURE_COUNT; m++)
        rv_strings_add(pool, &heads, "%s", rv_measures[m].label);
    for (int row = 0; row < shown * each; row++) {
        const int point = row / each;
        const int c = row % each;
        rv_strings_add(pool, &cells, "%s", c ? "" : receivers->names.items[point]);
        rv_strings_add(pool, &cells, "%s", c < run->components ? axis_name(run, c) : "any way");
        for (const rv_measure_label *m = rv_measures; m < rv_measures + RV_MEASURE_COUNT; m++)
            rv_add_number(pool, &cells,
                          m->scale *
                              (c < run->components
                                   ? receivers->measures[m->measure][c * receivers->count + point]
                                   : measure_whole(run, point, m->measure)));
    }
    rv_report_table(
        report,
        rv_format(pool, "Peak ground acceleration, velocity and displacement at the %sreceivers.",
                  shown < receivers->count ? "first " : ""),
        &heads, &cells);
}

void rv_motions_show_motion(const rv_run_motions *run, rv_report *report) {
    rv_report_section(report, "Peak motion");
    if (run->line.count > 1)
        (run->job->line.surface < 0 ? show_line_peaks : rv_motions_map_peaks)(run, report);
    if (run->receivers.count > 0)
        show_receiver_peaks(run, report);
    rv_report_section(report, "Seismograms");
    if (run->receivers.count > 0)
        show_seismograms(run, report);
    for (int c = 0; c < run->components && rv_motions_has_section(run); c++)
        show_section(run, report, c);
}
