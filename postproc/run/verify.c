#include "postproc/run/verify.h"

#include "common/base/vector.h"
#include "common/files/results_amend.h"
#include "common/files/stored_tables.h"
#include "common/model_file.h"
#include "common/text/json.h"
#include "common/text/text.h"
#include "postproc/job/job.h"

#include <stdlib.h>

enum { STENCIL = 6, ROWS_AT_ONCE = 128 };

typedef struct {
    const rv_model *model;
    const rv_results *results;
    int64_t samples;
    double *times;
    rv_stored_tables tables;
} run;

// A point that both runs record.
typedef struct {
    int items[2];
    const rv_site *site;
    double peaks[2], difference;
} pair;

typedef struct {
    rv_pool *pool;
    rv_error *error;
    run runs[2];
    int pair_count;
    pair *pairs;
    double worst; // NaN until something moves
} comparison;

static bool open_run(comparison *self, const char *path, run *opened) {
    opened->results = rv_results_open(self->pool, path, self->error);
    opened->model = opened->results ? rv_model_read(self->pool, path, NULL, self->error) : NULL;
    if (!opened->model)
        return false;
    opened->tables = rv_stored_tables_read(self->pool, path, self->error);
    opened->samples = rv_results_describe(opened->results)->samples;
    opened->times = RV_NEW(self->pool, double, opened->samples);
    return rv_results_read_history(opened->results, "time", 0, opened->samples, 0, 1, opened->times,
                                   self->error);
}

// A direction along which the points of a mesh are unlikely to coincide.
static double slant(const rv_site *site) {
    return rv_dot(site->x, (double[3]){0.7548, 0.5698, 0.3249});
}

static int compare_slants(const void *a, const void *b) {
    return RV_COMPARE(slant(a), slant(b));
}

static rv_site *sort_sites(rv_pool *pool, const rv_sites *sites) {
    rv_site *sorted = RV_COPY(pool, sites->items, sites->count);
    qsort(sorted, (size_t)sites->count, sizeof *sorted, compare_slants);
    return sorted;
}

// The nodes of two degrees meet at the elements' corners.
static void pair_line(comparison *self) {
    const rv_model *model = self->runs[0].model;
    const rv_sites *finer = &self->runs[1].model->line;
    if (!model->line.count || !finer->count)
        return;
    const rv_site *own = sort_sites(self->pool, &model->line);
    const rv_site *first = sort_sites(self->pool, finer);
    const rv_site *end = first + finer->count;
    double near = 1e-8 * rv_distance(model->lower, model->upper);
    for (const rv_site *site = own; site < own + model->line.count; site++) {
        while (first < end && slant(first) < slant(site) - near)
            first++;
        for (const rv_site *other = first; other < end && slant(other) < slant(site) + near;
             other++)
            if (rv_distance(site->x, other->x) < near)
                *RV_APPEND(self->pool, self->pairs, self->pair_count) =
                    (pair){.items = {site->item, other->item}, .site = site};
    }
}

// Sets Lagrange's weights for a time, and returns the first of the samples that they weigh.
static int64_t stencil(const run *finer, double time, double weights[STENCIL]) {
    int count = (int)RV_MIN(STENCIL, finer->samples);
    const double *t = finer->times;
    double place = count > 1 ? (time - t[0]) / (t[1] - t[0]) : 0;
    int64_t first = (int64_t)fmax(0, fmin(floor(place) - 2, (double)(finer->samples - count)));
    for (int i = 0; i < STENCIL; i++) {
        weights[i] = i < count;
        for (int k = 0; k < count && i < count; k++)
            weights[i] *= k == i ? 1 : (place - (double)(first + k)) / (i - k);
    }
    return first;
}

static void compare_row(comparison *self, const double *own, const double *finer, int width,
                        const double weights[STENCIL]) {
    int components = self->runs[0].model->components;
    for (pair *point = self->pairs; point < self->pairs + self->pair_count; point++) {
        double a[3] = {0};
        double b[3] = {0};
        for (int c = 0; c < components; c++) {
            a[c] = own[point->items[0] * components + c];
            for (int k = 0; k < STENCIL; k++)
                b[c] += weights[k] * finer[(int64_t)k * width + point->items[1] * components + c];
        }
        point->peaks[0] = rv_larger(point->peaks[0], rv_norm(a));
        point->peaks[1] = rv_larger(point->peaks[1], rv_norm(b));
        point->difference = rv_larger(point->difference, rv_distance(a, b));
    }
}

// With room for a stencil past the last sample.
static double *read_rows(const comparison *self, const run *from, const rv_series *history,
                         int64_t first, int64_t count) {
    double *rows = RV_NEW(self->pool, double, count * history->width);
    rv_results_read_history(from->results, history->name, first,
                            RV_MIN(count, from->samples - first), 0, history->width, rows,
                            self->error);
    return rows;
}

static void compare_histories(comparison *self, const rv_series *own, const rv_series *other) {
    const run *coarse = &self->runs[0];
    const run *finer = &self->runs[1];
    double weights[STENCIL];
    for (int64_t first = 0; first < coarse->samples; first += ROWS_AT_ONCE) {
        int64_t count = RV_MIN(ROWS_AT_ONCE, coarse->samples - first);
        int64_t from = stencil(finer, coarse->times[first], weights);
        int64_t to = stencil(finer, coarse->times[first + count - 1], weights) + STENCIL;
        double *rows = read_rows(self, coarse, own, first, count);
        double *finer_rows = read_rows(self, finer, other, from, to - from);
        for (int64_t row = 0; row < count; row++) {
            double time = coarse->times[first + row];
            int64_t start = stencil(finer, time, weights) - from;
            if (time >= finer->times[0] - 1e-9 && time <= finer->times[finer->samples - 1] + 1e-9)
                compare_row(self, rows + row * own->width, finer_rows + start * other->width,
                            other->width, weights);
        }
        rv_release(rows);
        rv_release(finer_rows);
    }
}

static bool all_finite(const comparison *self) {
    for (const pair *point = self->pairs; point < self->pairs + self->pair_count; point++)
        if (!isfinite(point->peaks[0] + point->peaks[1] + point->difference))
            return false;
    return true;
}

// A point that hardly moves is judged against a tenth of the greatest peak. NULL if none moves.
static rv_json *summarise(comparison *self) {
    const rv_model *model = self->runs[0].model;
    double least = 0;
    for (const pair *point = self->pairs; point < self->pairs + self->pair_count; point++)
        least = fmax(least, fmax(point->peaks[0], point->peaks[1]) / 10);
    const pair *where = NULL;
    double error = -1;
    double peak_error = 0;
    for (int i = 0; least > 0 && i < self->pair_count; i++) {
        const pair *point = &self->pairs[i];
        double scale = fmax(least, point->peaks[1]);
        where = point->difference / scale > error ? point : where;
        error = fmax(error, point->difference / scale);
        peak_error = fmax(peak_error, fabs(point->peaks[0] - point->peaks[1]) / scale);
    }
    if (!where)
        return NULL;
    self->worst = fmax(self->worst, error);
    rv_json *json = rv_json_create(self->pool);
    rv_json_number(json, "error", error);
    rv_json_number(json, "peak_error", peak_error);
    rv_json_text(json, "at",
                 where->site ? rv_model_describe_point(self->pool, model, where->site->x)
                             : model->setup->receivers[where->items[0]].name);
    return json;
}

static void compare_set(comparison *self, const char *set, rv_json *found) {
    rv_json *json = rv_json_create(self->pool);
    rv_json_number(json, "points", self->pair_count);
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        const char *name = rv_format(self->pool, "%s/%s", set, rv_motions[m].name);
        const rv_series *own = rv_results_find_history(self->runs[0].results, name);
        const rv_series *other = rv_results_find_history(self->runs[1].results, name);
        if (!own || !other)
            continue;
        for (pair *point = self->pairs; point < self->pairs + self->pair_count; point++)
            point->peaks[0] = point->peaks[1] = point->difference = 0;
        compare_histories(self, own, other);
        if (!all_finite(self))
            rv_fail(self->error,
                    "-verify cannot compare the runs: %s is not always a finite number; check the "
                    "sizes and units of the loads and materials",
                    name);
        const rv_json *motion = summarise(self);
        if (motion)
            rv_json_object(json, rv_motions[m].name, motion);
    }
    if (self->pair_count)
        rv_json_object(found, set, json);
    self->pair_count = 0;
}

// A shape has no sign, and repeated modes may mix, so only frequencies are compared.
static void compare_modes(comparison *self, rv_json *found) {
    const rv_stored_table *own = rv_stored_tables_find(&self->runs[0].tables, "modes");
    const rv_stored_table *other = rv_stored_tables_find(&self->runs[1].tables, "modes");
    const double *frequencies = rv_stored_column_named(own, "frequency");
    const double *finer = rv_stored_column_named(other, "frequency");
    for (int64_t m = 0; frequencies && finer && m < RV_MIN(own->rows, other->rows); m++) {
        const double error = finer[m] > 0 ? fabs(frequencies[m] / finer[m] - 1) : 0;
        if (!(error <= self->worst)) {
            self->worst = error;
            rv_json_number(found, "mode", (double)m + 1);
        }
    }
}

static void compare_motions(comparison *self, rv_json *found) {
    for (int i = 0; i < self->runs[0].model->setup->receiver_count; i++)
        *RV_APPEND(self->pool, self->pairs, self->pair_count) = (pair){.items = {i, i}};
    compare_set(self, "receivers", found);
    pair_line(self);
    compare_set(self, "line", found);
}

// Returns the first run's summary with the findings added.
static const char *compare_runs(comparison *self) {
    rv_json *found = rv_json_create(self->pool);
    rv_json_number(found, "degree", self->runs[1].model->degree);
    rv_json_number(found, "error", NAN);
    (rv_stored_tables_find(&self->runs[0].tables, "modes") ? compare_modes
                                                           : compare_motions)(self, found);
    rv_json_number(found, "error", self->worst);
    rv_json *addition = rv_json_create(self->pool);
    rv_json_object(addition, "verification", found);
    return rv_json_extend(rv_results_summary(self->runs[0].results), addition);
}

static bool verify_file(const char *path, const char *finer_path, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    comparison self = {.pool = rv_pool_create(), .error = error, .worst = NAN};
    const char *summary = NULL;
    if (open_run(&self, path, &self.runs[0]) && open_run(&self, finer_path, &self.runs[1]))
        summary = rv_format(pool, "%s", compare_runs(&self));
    rv_pool_destroy(self.pool); // closes the files
    bool done = rv_ok(error) && rv_results_amend_summary(path, summary, error);
    rv_pool_destroy(pool);
    return done;
}

bool rv_verify(const char *folder, const char *finer_folder, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    rv_pool *reading = rv_pool_create();
    rv_strings names = {0};
    const rv_model *model =
        rv_model_read(reading, rv_path_join(pool, folder, RV_RESULTS_NAME), NULL, error);
    for (int s = 0; model && s < model->setup->stage_count; s++)
        rv_strings_add(pool, &names, "%s/" RV_RESULTS_NAME, model->setup->stages[s].folder);
    rv_strings_add(pool, &names, RV_RESULTS_NAME);
    rv_pool_destroy(reading);
    for (int i = 0; i < names.count && rv_ok(error); i++)
        verify_file(rv_path_join(pool, folder, names.items[i]),
                    rv_path_join(pool, finer_folder, names.items[i]), error);
    rv_pool_destroy(pool);
    return rv_ok(error);
}
