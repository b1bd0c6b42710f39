// The buildings of `output.storeys`: their periods, drifts, shears and floor spectra.
#include "common/case/structure/structure.h"
#include "common/signals/measures.h"
#include "common/text/text.h"
#include "postproc/analysis/motions.h"
#include "postproc/job/histories.h"
#include "postproc/report/parts.h"

#include <math.h>
#include <string.h>

enum { MOST_CURVES = 6 };
// The columns of the table of peaks, for each level axis.
enum { DRIFT, SHEAR, MOMENT, FLOOR_ACCELERATION, PEAK_COUNT };
// An axis with less than this share of the greatest drift is not shown.
static const double SLIGHT = 0.02;

typedef struct {
    const rv_run_motions *run;
    const rv_post_job *job;
    const rv_building *given;
    rv_report *report;
    int storeys, axis_count, axes[2];
    bool buried;             // its top is in the ground, which then carries much of its shear
    double *heights;         // of the floors, over the lowest
    rv_table forces, drifts; // [storey][resultant], and [storey][axis]
    rv_table peaks;          // the height, and then [axis][peak]
} building;

static const char *axis_name(const building *self, int k) {
    return rv_format(self->job->pool, "%c", 'x' + self->axes[k]);
}

static double *peaks_of(const building *self, int k, int peak) {
    return rv_table_column(&self->peaks, 1 + PEAK_COUNT * k + peak);
}

// NULL in a static run.
static const double *floor_acceleration(const building *self, int floor, int k) {
    const rv_run_motions *run = self->run;
    return run->receivers.count
               ? run->receivers.traces[RV_ACCELERATION] +
                     (self->given->floors[floor] * run->components + self->axes[k]) *
                         run->clock.count
               : NULL;
}

// The force along a level axis, or the moment that overturns along it.
static const double *storey_force(const building *self, int storey, int k, bool moment) {
    const int about = 3 - self->axes[k] - rv_model_upright_axis(self->job->model);
    const char *name = rv_format(self->job->pool, "storey%d_%c%c", storey + 1, moment ? 'm' : 'f',
                                 'x' + (moment ? about : self->axes[k]));
    return rv_table_column(&self->forces, rv_text_index(&self->forces.columns, name));
}

static void survey(building *self) {
    const rv_model *model = self->job->model;
    double up[3];
    rv_model_up(model, up);
    for (int a = 0; a < model->dimension; a++)
        if (up[a] == 0)
            self->axes[self->axis_count++] = a;
    for (int64_t i = 0; i < model->receivers.count; i++)
        self->buried |= model->receivers.items[i].item == self->given->floors[self->storeys];
    self->heights = RV_NEW(self->job->pool, double, self->storeys + 1);
    for (int floor = 0; floor <= self->storeys; floor++)
        self->heights[floor] =
            rv_dot(up, model->setup->receivers[self->given->floors[floor]].at.x) -
            rv_dot(up, model->setup->receivers[self->given->floors[0]].at.x);
}

static void find_drifts(building *self, const rv_table *paths) {
    rv_pool *pool = self->job->pool;
    const int w = self->run->components;
    self->drifts =
        (rv_table){"time", paths->rows, paths->keys,
                   .values = RV_NEW(pool, double, paths->rows * self->storeys * self->axis_count)};
    for (int column = 0; column < self->storeys * self->axis_count; column++) {
        const int storey = column / self->axis_count, k = column % self->axis_count;
        const double *under =
            rv_table_column(paths, self->given->floors[storey] * w + self->axes[k]);
        const double *over =
            rv_table_column(paths, self->given->floors[storey + 1] * w + self->axes[k]);
        for (int64_t i = 0; i < paths->rows; i++)
            rv_table_column(&self->drifts, column)[i] =
                (over[i] - under[i]) / (self->heights[storey + 1] - self->heights[storey]);
        rv_strings_add(pool, &self->drifts.columns, "storey%d_%s", storey + 1, axis_name(self, k));
    }
}

static void find_peaks(building *self) {
    static const char *const names[PEAK_COUNT] = {"drift", "shear", "moment", "acceleration"};
    rv_pool *pool = self->job->pool;
    const int64_t rows = self->forces.rows;
    double *numbers = RV_NEW(pool, double, self->storeys);
    self->peaks = (rv_table){
        "storey", self->storeys, numbers,
        .values = RV_NEW(pool, double, self->storeys *(1 + PEAK_COUNT * self->axis_count))};
    rv_strings_add(pool, &self->peaks.columns, "height");
    for (int c = 0; c < PEAK_COUNT * self->axis_count; c++)
        rv_strings_add(pool, &self->peaks.columns, "%s_%s", names[c % PEAK_COUNT],
                       axis_name(self, c / PEAK_COUNT));
    for (int storey = 0; storey < self->storeys; storey++) {
        numbers[storey] = storey + 1;
        self->peaks.values[storey] = self->heights[storey + 1];
        for (int k = 0; k < self->axis_count; k++) {
            const double *acceleration = floor_acceleration(self, storey + 1, k);
            peaks_of(self, k, DRIFT)[storey] =
                rv_peak(rv_table_column(&self->drifts, storey * self->axis_count + k), rows);
            peaks_of(self, k, SHEAR)[storey] = rv_peak(storey_force(self, storey, k, false), rows);
            peaks_of(self, k, MOMENT)[storey] = rv_peak(storey_force(self, storey, k, true), rows);
            peaks_of(self, k, FLOOR_ACCELERATION)[storey] =
                acceleration ? rv_peak(acceleration, rows) : (double)NAN;
        }
    }
}

// [floor][component]; it has no rows in a static run.
static rv_table gather_spectra(const building *self) {
    const rv_table *all = &self->run->receivers.response;
    const int w = self->run->components, count = all->rows ? (self->storeys + 1) * w : 0;
    rv_table own = {all->key, all->rows, all->keys,
                    .values = RV_NEW(self->job->pool, double, all->rows *count)};
    for (int c = 0; c < count; c++) {
        const int column = self->given->floors[c / w] * w + c % w;
        rv_strings_add(self->job->pool, &own.columns, "%s", all->columns.items[column]);
        memcpy(rv_table_column(&own, c), rv_table_column(all, column),
               (size_t)all->rows * sizeof(double));
    }
    return own;
}

static bool is_shaken(const building *self, int k) {
    return rv_peak(peaks_of(self, k, DRIFT), self->storeys) >=
           SLIGHT * rv_peak(peaks_of(self, self->axis_count - 1 - k, DRIFT), self->storeys);
}

static int find_strongest_axis(const building *self) {
    const int last = self->axis_count - 1;
    return rv_peak(peaks_of(self, last, DRIFT), self->storeys) >
                   rv_peak(peaks_of(self, 0, DRIFT), self->storeys)
               ? last
               : 0;
}

// That of the free field at the ground, or of the supports; NULL if neither is known.
static const double *find_ground_motion(const building *self, int k) {
    const rv_run_motions *run = self->run;
    if (run->input.free_field)
        return run->input.partner[self->axes[k]] == self->axes[k]
                   ? run->input.free_field + self->axes[k] * run->clock.count
                   : NULL;
    const rv_table base = rv_post_read_history(self->job, "base/acceleration");
    return base.columns.count == run->components ? rv_table_column(&base, self->axes[k]) : NULL;
}

// Keys and labels name the building only where there are several.
static void add_finding(const building *self, rv_finding finding) {
    rv_pool *pool = self->job->pool;
    if (self->job->model->setup->structure->building_count > 1) {
        finding.key = rv_format(pool, "%s_%s", self->given->name, finding.key);
        finding.label = rv_format(pool, "%s: %s", finding.label, self->given->name);
    }
    rv_report_finding(self->report, finding);
}

static void report_periods(const building *self) {
    rv_pool *pool = self->job->pool;
    const rv_entry *fixed = rv_document_find(
        rv_document_find(rv_read_summary(pool, self->job->results), "fixed_base_periods"),
        self->given->name);
    const rv_strings heads =
        rv_text_split(pool, "Along|On a fixed base (s)|On the ground (s)|Ratio", '|');
    rv_strings cells = {0};
    for (int k = 0; k < self->axis_count; k++) {
        const double *top = floor_acceleration(self, self->storeys, k);
        const double *ground = top && is_shaken(self, k) ? find_ground_motion(self, k) : NULL;
        const double on_base = rv_fact(fixed, axis_name(self, k));
        if (ground && self->buried && self->run->input.outcrop)
            ground = self->run->input.outcrop;
        const double frequency =
            ground ? rv_find_resonance_over(self->run, top, ground, self->buried ? 0 : 1 / on_base)
                         .frequency
                   : 0;
        const double periods[] = {on_base, frequency > 0 ? 1 / frequency : (double)NAN};
        if (isnan(periods[0]) && isnan(periods[1]))
            continue;
        rv_strings_add(pool, &cells, "%s", axis_name(self, k));
        for (int i = 0; i < 3; i++)
            rv_add_number(pool, &cells, i < 2 ? periods[i] : periods[1] / periods[0]);
        if (k == find_strongest_axis(self) && frequency > 0)
            add_finding(self, (rv_finding){"structure_period", periods[1], "Period on the ground",
                                           rv_format(pool, "%.3g s", periods[1]),
                                           isnan(periods[0])
                                               ? rv_format(pool, "along %s", axis_name(self, k))
                                               : rv_format(pool, "along %s; %.3g s on a fixed base",
                                                           axis_name(self, k), periods[0])});
    }
    rv_report_table(self->report,
                    self->buried ? "It is buried, and moves with the ground. Its period there is "
                                   "the lowest resonance of its top over the rock's motion."
                                 : "The period on the ground is that at which the top floor "
                                   "resonates over the ground's motion in this run.",
                    &heads, &cells);
}

static void report_peaks(const building *self) {
    rv_pool *pool = self->job->pool;
    const rv_model *model = self->job->model;
    const int k = find_strongest_axis(self);
    const double *drifts = peaks_of(self, k, DRIFT);
    int worst = 0;
    for (int storey = 1; storey < self->storeys; storey++)
        worst = drifts[storey] > drifts[worst] ? storey : worst;
    add_finding(
        self, (rv_finding){"storey_drift", drifts[worst], self->buried ? "Racking" : "Storey drift",
                           rv_percent(pool, drifts[worst]),
                           self->storeys > 1
                               ? rv_format(pool, "of the height of storey %d, along %s", worst + 1,
                                           axis_name(self, k))
                               : rv_format(pool, "of the height, along %s", axis_name(self, k))});
    if (self->buried)
        return;
    const double shear = *peaks_of(self, k, SHEAR);
    add_finding(self, (rv_finding){"base_shear", shear, "Base shear",
                                   rv_with_unit(pool, shear, rv_resultant_unit(model, false)),
                                   rv_format(pool, "along %s; %s overturns it", axis_name(self, k),
                                             rv_with_unit(pool, *peaks_of(self, k, MOMENT),
                                                          rv_resultant_unit(model, true)))});
}

typedef struct {
    const char *name;
    double size;
} force_unit;

static force_unit choose_unit(const building *self) {
    const bool large = *peaks_of(self, find_strongest_axis(self), SHEAR) >= 2e6;
    return (force_unit){rv_format(self->job->pool, "%c%s", large ? 'M' : 'k',
                                  rv_resultant_unit(self->job->model, false)),
                        large ? 1e6 : 1e3};
}

static void show_profiles(const building *self, const char *name) {
    rv_pool *pool = self->job->pool;
    const int points = 2 * self->storeys;
    rv_panel panels[] = {{.x_label = "Drift (%)", .y_label = "Height (m)"},
                         {.x_label = rv_format(pool, "Shear (%s)", choose_unit(self).name)},
                         {.x_label = "Acceleration (g)", .style = RV_PLOT_MARKED_LINES}};
    const rv_figure figure = {.panel_count = self->run->receivers.count ? 3 : 2,
                              .panels = panels,
                              .columns = self->run->receivers.count ? 3 : 2,
                              .panel_height = 260};
    for (int i = 0; i < self->axis_count * figure.panel_count; i++) {
        const int k = i / figure.panel_count, p = i % figure.panel_count;
        double *x = RV_NEW(pool, double, points), *y = RV_NEW(pool, double, points);
        const int count = p < 2 ? points : self->storeys + 1;
        for (int n = 0; n < count; n++) {
            y[n] = self->heights[p < 2 ? (n + 1) / 2 : n];
            x[n] = p == 0 ? 100 * peaks_of(self, k, DRIFT)[n / 2]
                   : p == 1
                       ? peaks_of(self, k, SHEAR)[n / 2] / choose_unit(self).size
                       : rv_peak(floor_acceleration(self, n, k), self->forces.rows) / RV_GRAVITY;
        }
        panels[p].x_range[1] = fmax(panels[p].x_range[1], 1.1 * rv_peak(x, count));
        if (is_shaken(self, k))
            *RV_APPEND(pool, panels[p].curves, panels[p].curve_count) = (rv_curve){
                p || self->axis_count == 1 ? NULL : rv_format(pool, "along %s", axis_name(self, k)),
                count, x, y, .colour = k + 1};
    }
    rv_report_figure(self->report, rv_format(pool, "%s_storeys", name), &figure,
                     "The peaks of each storey. Drift is the floors' relative sway over the "
                     "storey's height, and includes the rocking of the base.");
}

static void show_histories(const building *self, const rv_table *spectra, const char *name) {
    rv_pool *pool = self->job->pool;
    const rv_case *setup = self->job->model->setup;
    const int w = self->run->components, shown = RV_MIN(self->storeys + 1, MOST_CURVES);
    rv_panel shear = {.x_label = "Time (s)",
                      .y_label = rv_format(pool, "Base shear (%s)", choose_unit(self).name)};
    rv_panel floors[2];
    rv_figure figure = {.panels = floors, .panel_height = 220};
    for (int k = 0; k < self->axis_count; k++) {
        if (!is_shaken(self, k))
            continue;
        *RV_APPEND(pool, shear.curves, shear.curve_count) =
            (rv_curve){rv_format(pool, "along %s", axis_name(self, k)), self->forces.rows,
                       self->forces.keys, .y = storey_force(self, 0, k, false)};
        rv_panel *panel = &floors[figure.panel_count++];
        *panel = (rv_panel){.x_label = "Period (s)",
                            .y_label = rv_format(pool, "PSA along %s (g)", axis_name(self, k)),
                            .log_x = true};
        for (int i = 0; i < shown; i++) {
            const int floor = (int)lround((double)i * self->storeys / (shown - 1));
            *RV_APPEND(pool, panel->curves, panel->curve_count) =
                (rv_curve){setup->receivers[self->given->floors[floor]].name, spectra->rows,
                           spectra->keys, .y = rv_table_column(spectra, floor * w + self->axes[k])};
        }
        rv_panel_scale(pool, panel, 1 / RV_GRAVITY);
    }
    rv_panel_scale(pool, &shear, 1 / choose_unit(self).size);
    rv_report_figure(self->report, rv_format(pool, "%s_base_shear", name),
                     &(rv_figure){.panel_count = 1, .panels = &shear, .panel_height = 160},
                     "The force that the lowest storey puts on its base.");
    rv_report_figure(
        self->report, rv_format(pool, "%s_floor_spectra", name), &figure,
        rv_format(
            pool,
            "Floor response spectra at %g %% damping: what equipment on each floor must bear.",
            100 * setup->output.spectral_damping));
}

void rv_motions_show_buildings(const rv_run_motions *run, rv_report *report) {
    const rv_post_job *job = run->job;
    const rv_structure_case *setup = job->model->setup->structure;
    const rv_table paths =
        setup->building_count ? rv_post_read_history(job, "receivers/displacement") : (rv_table){0};
    for (int b = 0; paths.rows && b < setup->building_count; b++) {
        const char *folder = rv_format(job->pool, "storeys/%s", setup->buildings[b].name);
        building self = {run,
                         job,
                         &setup->buildings[b],
                         report,
                         setup->buildings[b].floor_count - 1,
                         .forces =
                             rv_post_read_history(job, rv_format(job->pool, "%s/forces", folder))};
        if (!self.forces.rows) // it was named after the run
            continue;
        survey(&self);
        find_drifts(&self, &paths);
        find_peaks(&self);
        const rv_table spectra = gather_spectra(&self);
        rv_post_write_table(job, rv_format(job->pool, "%s/drifts.csv", folder), &self.drifts);
        rv_post_write_table(job, rv_format(job->pool, "%s/peaks.csv", folder), &self.peaks);
        rv_post_write_table(job, rv_format(job->pool, "%s/floor_spectra.csv", folder), &spectra);
        rv_report_section(report, setup->building_count > 1
                                      ? rv_format(job->pool, "Storeys: %s", self.given->name)
                                      : "Storeys");
        report_periods(&self);
        report_peaks(&self);
        const char *name = rv_format(job->pool, "building%d", b + 1);
        if (self.storeys > 1)
            show_profiles(&self, name);
        if (spectra.rows && !self.buried)
            show_histories(&self, &spectra, name);
    }
}
