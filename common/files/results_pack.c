// Large series keep the samples and the digits that output.tolerance needs, and are then deflated.
// They stay plain numbers to any reader of HDF5.
#include "common/case/requests.h"
#include "common/files/results_finish.h"
#include "common/files/results_private.h"
#include "common/signals/resample.h"
#include "common/text/text.h"
#include "common/unroll.h"

#include <string.h>

enum { LARGE_SERIES = 4000000, VALUES_AT_ONCE = 1 << 21, FEWEST_SAMPLES = 64 };

// Shares of the tolerance: for rounding, and for thinning a history.
static const double ROUNDING_SHARE = 1.0 / 8, THINNING_SHARE = 3.0 / 4;
// For thinning the acceleration, whose weakest frequencies count in a transfer function.
static const double ACCELERATION_SHARE = 1.0 / 64;
// A reader who takes the largest sample for the peak loses at most this many tolerances.
static const double PEAK_TOLERANCES = 20;
// A point that moves less than this share of the most that any does counts as moving that much.
static const double FAINT = 1e-3;

// A series is a table of [row][point][component], whose points are taken a block at a time.
typedef struct {
    const rv_results *results;
    const rv_series *series;
    const char *dataset;
    bool is_field, has_spectra;
    const bool *physical; // of a field: see rv_packed_model
    double noisy_step;    // if the acceleration is to come from the displacement; otherwise 0
    int64_t rows, points, block;
    int width;                 // of a point
    double rounding, thinning; // the errors allowed, as shares of a point's peak
    double least_scale;
    double *values, *spare[2]; // each with room for a block
    double *scales;            // by column of the block: its point's peak
    rv_error *error;
} packing;

static bool is_large(const rv_case *setup, const rv_series *series, int64_t rows) {
    return setup->requests->tolerance > 0 && (double)rows * series->width >= LARGE_SERIES;
}

bool rv_history_is_large(const rv_case *setup, const rv_series *history, int64_t samples) {
    return rv_text_starts_with(history->name, "line/") && samples >= RV_TAPS &&
           is_large(setup, history, samples);
}

bool rv_fields_are_large(const rv_case *setup, const rv_results_layout *layout) {
    bool found = false;
    for (const rv_series *f = layout->fields; f < layout->fields + layout->field_count; f++)
        found =
            found || is_large(setup, f, rv_field_frames(layout, f) * rv_field_row_count(layout));
    return found;
}

static rv_h5_block part_of(const packing *self, int64_t rows, int64_t first, int64_t count) {
    return self->is_field ? (rv_h5_block){3, {rows, count, self->width}, {0, first}}
                          : (rv_h5_block){2, {rows, count * self->width}, {0, first * self->width}};
}

RV_VECTORISED static void find_peaks(const double *restrict values, int64_t rows, int columns,
                                     double *restrict peaks) {
    memset(peaks, 0, (size_t)columns * sizeof *peaks);
    for (int64_t row = 0; row < rows; row++)
        for (int k = 0; k < columns; k++)
            peaks[k] = RV_MAX(fabs(values[row * columns + k]), peaks[k]);
}

// Returns its number of columns.
static int load_block(const packing *self, int64_t first) {
    const int64_t count = RV_MIN(self->block, self->points - first);
    const int columns = (int)count * self->width;
    const rv_h5_block part = part_of(self, self->rows, first, count);
    const rv_h5 *file = self->results->file;
    rv_h5_read(file, self->dataset, H5T_NATIVE_DOUBLE, part, self->values, self->error);
    if (self->noisy_step > 0) {
        rv_h5_read(file, "results/histories/line/displacement", H5T_NATIVE_DOUBLE, part,
                   self->spare[0], self->error);
        rv_differentiate_twice(self->spare[0], self->rows, columns, self->noisy_step, self->values);
    }
    for (int k = 0; self->is_field && k < columns; k++) {
        const int64_t node = rv_field_row_node(&self->results->layout, first + k / self->width);
        for (int64_t row = 0; !self->physical[node] && row < self->rows; row++)
            self->values[row * columns + k] = 0;
    }
    find_peaks(self->values, self->rows, columns, self->scales);
    for (double *point = self->scales; point < self->scales + columns; point += self->width) {
        double peak = self->least_scale;
        for (int c = 0; c < self->width; c++)
            peak = fmax(peak, point[c]);
        for (int c = 0; c < self->width; c++)
            point[c] = peak;
    }
    return columns;
}

// From a few of the rows.
static double guess_greatest(const packing *self) {
    const int64_t columns = self->points * self->width;
    double *values = RV_NEW(self->results->pool, double, columns);
    double greatest = 0;
    for (int64_t row = self->rows - 1; row >= 0; row -= self->rows / 32 + 1) {
        rv_h5_block one = part_of(self, 1, 0, self->points);
        one.first[0] = row;
        rv_h5_read(self->results->file, self->dataset, H5T_NATIVE_DOUBLE, one, values, self->error);
        for (int64_t k = 0; k < columns; k++)
            greatest = RV_MAX(fabs(values[k]), greatest);
    }
    rv_release(values);
    return greatest;
}

RV_VECTORISED static bool is_close(const double *restrict found, const double *restrict true_values,
                                   const double *restrict scales, int columns, double share) {
    int misses = 0;
    for (int k = 0; k < columns; k++)
        misses += !(fabs(found[k] - true_values[k]) <= share * scales[k]);
    return misses == 0;
}

static const double *thin(const packing *self, int columns, int64_t samples) {
    if (samples == self->rows)
        return self->values;
    rv_resample((rv_rows){self->rows, 0, self->rows}, self->values, columns,
                (rv_rows){samples, 0, samples}, self->spare[0]);
    return self->spare[0];
}

// Whether that many samples have the block's peaks, and give back all the others.
static bool are_enough(const packing *self, int columns, int64_t samples, double tolerance) {
    const double *few = thin(self, columns, samples);
    double *found = self->spare[1];
    find_peaks(few, samples, columns, found);
    find_peaks(self->values, self->rows, columns, found + columns);
    bool enough =
        is_close(found, found + columns, self->scales, columns, PEAK_TOLERANCES * tolerance);
    for (int64_t row = 0; enough && row < self->rows; row++) {
        rv_resample((rv_rows){samples, 0, samples}, few, columns, (rv_rows){self->rows, row, 1},
                    found);
        enough =
            is_close(found, self->values + row * columns, self->scales, columns, self->thinning);
    }
    return enough;
}

static int64_t count_samples(const packing *self, double tolerance) {
    int64_t samples = self->is_field ? self->rows : RV_MAX(FEWEST_SAMPLES, self->rows / 16);
    for (int64_t first = 0; samples < self->rows && first < self->points; first += self->block) {
        const int columns = load_block(self, first);
        while (samples < self->rows && !are_enough(self, columns, samples, tolerance))
            samples += samples / 12;
    }
    return RV_MIN(samples, self->rows);
}

// To a multiple of a power of two, which leaves a float's last bits at zero. With a `carry` of 1
// each sample makes up for the error in the one before, which keeps that error out of low
// frequencies.
RV_VECTORISED static void round_off(const double *restrict values, int64_t rows, int columns,
                                    const double *restrict units, double carry,
                                    double *restrict owed, float *restrict rounded) {
    for (int64_t i = 0; i < rows * columns; i += columns) {
        for (int k = 0; k < columns; k++) {
            const double wanted = values[i + k] + (i ? owed[k] : 0);
            const double kept = nearbyint(wanted / units[k]) * units[k] + 0.0;
            owed[k] = carry * (wanted - kept);
            rounded[i + k] = (float)kept;
        }
    }
}

static void write_times(const packing *self, const rv_h5 *file, int64_t samples) {
    double ends[2];
    double *times = RV_NEW(file->pool, double, samples);
    rv_results_read_history(self->results, "time", 0, 1, 0, 1, ends, self->error);
    rv_results_read_history(self->results, "time", self->rows - 1, 1, 0, 1, ends + 1, self->error);
    for (int64_t i = 0; i < samples; i++)
        times[i] = ends[0] + (ends[1] - ends[0]) * ((double)i / (double)(samples - 1));
    rv_h5_write(file, rv_format(file->pool, "results/times/%s", self->series->name), H5T_IEEE_F64LE,
                H5T_NATIVE_DOUBLE, rv_h5_rows(0, samples), times, self->error);
}

static void write_packed(const packing *self, const rv_h5 *file, double tolerance) {
    const int64_t samples = count_samples(self, tolerance);
    const int64_t side = self->is_field ? self->block : RV_PACKED_COLUMNS / self->width;
    rv_h5_create_deflated(file, self->dataset, H5T_IEEE_F32LE,
                          part_of(self, samples, 0, self->points),
                          part_of(self, self->is_field ? 1 : RV_MIN(RV_PACKED_ROWS, samples), 0,
                                  RV_MIN(side, self->block)),
                          self->error);
    float *errors = RV_NEW(file->pool, float, self->points);
    double *owed = RV_NEW(file->pool, double, self->block * self->width);
    for (int64_t first = 0; first < self->points && rv_ok(self->error); first += self->block) {
        const int columns = load_block(self, first);
        for (int k = 0; k < columns; k++) {
            errors[first + k / self->width] = (float)(tolerance * self->scales[k]);
            const double unit = 2 * self->rounding * self->scales[k];
            self->scales[k] = isnormal(unit) ? ldexp(1, ilogb(unit)) : 1;
        }
        round_off(thin(self, columns, samples), samples, columns, self->scales, self->has_spectra,
                  owed, (float *)self->spare[1]);
        rv_h5_write_part(file, self->dataset, H5T_NATIVE_FLOAT,
                         part_of(self, samples, first, columns / self->width), self->spare[1],
                         self->error);
    }
    if (self->is_field)
        return;
    write_times(self, file, samples);
    rv_h5_write(file, rv_format(file->pool, "results/tolerances/%s", self->series->name),
                H5T_IEEE_F32LE, H5T_NATIVE_FLOAT, rv_h5_rows(0, self->points), errors, self->error);
}

static void pack_series(packing self, const rv_h5 *file, double tolerance) {
    rv_pool *pool = rv_pool_create();
    const int64_t whole = self.is_field ? 1 : RV_PACKED_COLUMNS / self.width;
    self.block = RV_MAX(1, VALUES_AT_ONCE / (self.rows * self.width));
    self.block = RV_MIN(self.block > whole ? self.block / whole * whole : self.block, self.points);
    const int64_t room = RV_MAX(self.rows, 2) * self.block * self.width;
    self.values = RV_NEW(pool, double, room);
    self.spare[0] = RV_NEW(pool, double, room);
    self.spare[1] = RV_NEW(pool, double, room);
    self.scales = RV_NEW(pool, double, self.block *self.width);
    self.least_scale = FAINT * guess_greatest(&self);
    write_packed(&self, file, tolerance);
    rv_pool_destroy(pool);
}

static packing plan_history(const rv_results *results, const rv_series *history,
                            const rv_case *setup, int analysis, int components, rv_error *error) {
    packing self = {results,
                    history,
                    rv_format(results->pool, "results/histories/%s", history->name),
                    .rows = results->layout.samples,
                    .points = history->width / components,
                    .width = components,
                    .rounding = ROUNDING_SHARE * setup->requests->tolerance,
                    .thinning = THINNING_SHARE * setup->requests->tolerance,
                    .error = error};
    double times[2] = {0};
    if (strcmp(history->name, "line/acceleration") != 0)
        return self;
    self.has_spectra = true;
    self.thinning = ACCELERATION_SHARE * setup->requests->tolerance;
    self.rounding /= 2;
    rv_results_read_history(results, "time", 0, 2, 0, 1, times, error);
    if (rv_acceleration_is_noisy(setup, analysis, results->layout.single, times[1] - times[0]))
        self.noisy_step = times[1] - times[0];
    return self;
}

bool rv_results_pack(const rv_results *results, const char *path, const rv_case *setup,
                     int analysis, rv_packed_model model, rv_error *error) {
    rv_pool *pool = results->pool;
    const rv_results_layout *layout = &results->layout;
    packing *plans = NULL;
    int count = 0;
    for (const rv_series *h = layout->histories; h < layout->histories + layout->history_count; h++)
        if (rv_history_is_large(setup, h, layout->samples))
            *RV_APPEND(pool, plans, count) =
                plan_history(results, h, setup, analysis, model.components, error);
    const int fields = rv_fields_are_large(setup, layout) ? layout->field_count : 0;
    for (const rv_series *f = layout->fields; f < layout->fields + fields; f++)
        *RV_APPEND(pool, plans, count) =
            (packing){results,
                      f,
                      rv_format(pool, "results/fields/%s", f->name),
                      .is_field = true,
                      .physical = model.physical,
                      .rows = rv_field_frames(layout, f),
                      .points = rv_field_row_count(layout),
                      .width = f->width,
                      .rounding = ROUNDING_SHARE * setup->requests->tolerance,
                      .error = error};
    rv_h5 *file = count ? rv_h5_create(pool, path, error) : NULL;
    if (!file)
        return false;
    rv_strings datasets = {0};
    rv_strings names = {0};
    for (int i = 0; i < count; i++) {
        rv_strings_add(pool, &datasets, "%s", plans[i].dataset);
        rv_strings_add(pool, &names, "%s", plans[i].series->name);
    }
    rv_h5_copy_datasets(results->file, file, &datasets, error);
    for (int i = 0; i < count && rv_ok(error); i++)
        pack_series(plans[i], file, setup->requests->tolerance);
    return rv_h5_write_texts(file, "results/packed_names", names, error) &&
           rv_results_label(file, error) && rv_h5_publish(file, error);
}
