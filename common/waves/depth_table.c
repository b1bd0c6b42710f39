#include "common/waves/depth_table.h"

#include "common/base/vector.h"
#include "common/signals/stencil.h"

#include <assert.h>
#include <fftw3.h>
#include <string.h>

enum {
    ROWS_PER_WAVELENGTH = 6,
    ROWS_ABOVE = RV_TAPS / 2, // beyond each end of a layer, so that stencils stay centred
    PADDING = RV_MAX_SERIES + RV_TAPS,
    MAX_TRANSFORM = 1 << 23,
    MAX_DOUBLINGS = 6,
};

typedef struct {
    double *motion[2]; // NULL until needed; PADDING zeros stand at each end
    double onset;
} row;

typedef struct {
    double spacing;
    int64_t count;
    row *rows;
} layer_rows;

struct rv_depth_table {
    rv_pool *pool;
    rv_column column;
    int components;
    double first_time, interval, ground_peak;
    double unmatched; // the share of the signal's acceleration that no incident wave gives
    int length;       // samples kept
    int rise_length;  // those over which it is faded in
    layer_rows *layers;

    rv_pool *transform_pool; // holds the rest
    int transform_length, frequency_count;
    double complex *input;   // the signal's spectrum
    rv_layer_waves *waves;   // [frequency][layer]
    double complex *spectra; // [component][frequency up to Nyquist's]
    double *samples;
    fftw_plan inverse;
};

static void destroy_plan(void *plan) {
    fftw_destroy_plan(plan);
}

static void destroy_transform(void *table) {
    rv_pool_destroy(((rv_depth_table *)table)->transform_pool);
}

// The layers have only a limit at zero frequency.
static double omega_of(const rv_depth_table *table, int k) {
    return 2 * RV_PI * fmax(k, 1e-6) / (table->transform_length * table->interval);
}

// A signal need not end, so it is faded out once the run can no longer feel it.
static void transform_signal(rv_depth_table *table, const rv_signal *signal, double fade_from,
                             double fade_time) {
    rv_pool_destroy(table->transform_pool);
    rv_pool *pool = table->transform_pool = rv_pool_create();
    int n = table->transform_length;
    table->samples = RV_NEW(pool, double, n);
    table->input = RV_NEW(pool, double complex, n / 2 + 1);
    table->spectra = RV_NEW(pool, double complex, 2 * (n / 2 + 1));
    fftw_plan forward = fftw_plan_dft_r2c_1d(n, table->samples, table->input, FFTW_ESTIMATE);
    table->inverse =
        fftw_plan_dft_c2r_1d(n, table->spectra, table->samples, FFTW_ESTIMATE | FFTW_UNALIGNED);
    rv_pool_defer(pool, destroy_plan, forward);
    rv_pool_defer(pool, destroy_plan, table->inverse);
    for (int k = 0; k < n; k++) {
        double time = table->first_time + k * table->interval;
        double share = 1 - rv_smooth_step((time - fade_from) / fade_time);
        table->samples[k] = share > 0 ? share * rv_signal_value(signal, time) / n : 0;
    }
    fftw_execute(forward);

    double highest = rv_signal_measure(signal).highest;
    int layers = table->column.layer_count;
    table->frequency_count = (int)fmin(1.25 * highest * n * table->interval + 1, n / 2.0);
    table->waves = RV_NEW(pool, rv_layer_waves, (int64_t)table->frequency_count * layers);
    double energies[2] = {1e-300, 0};
    for (int k = 0; k < table->frequency_count; k++) {
        double omega = omega_of(table, k);
        rv_layer_waves *waves = &table->waves[(int64_t)k * layers];
        rv_column_solve(&table->column, omega, waves);
        double kept = 0;
        double complex incident =
            rv_column_incident(&table->column, omega, 2 * RV_PI * highest, waves, &kept);
        double energy = pow(omega * omega * cabs(table->input[k]), 2);
        energies[0] += energy;
        energies[1] += energy * (1 - kept) * (1 - kept);
        table->input[k] *= incident;
    }
    table->unmatched = sqrt(energies[1] / energies[0]);
}

static void fill_spectra(rv_depth_table *table, int layer, double depth) {
    int bins = table->transform_length / 2 + 1;
    memset(table->spectra, 0, 2 * (size_t)bins * sizeof *table->spectra);
    for (int k = 0; k < table->frequency_count; k++) {
        double complex motion[2];
        rv_column_motion(&table->column, omega_of(table, k),
                         &table->waves[(int64_t)k * table->column.layer_count], layer, depth,
                         motion);
        table->spectra[k] = motion[0] * table->input[k];
        table->spectra[bins + k] = motion[1] * table->input[k];
    }
}

static const double *invert(rv_depth_table *table, int component) {
    double complex *spectrum = table->spectra + component * (table->transform_length / 2 + 1);
    fftw_execute_dft_c2r(table->inverse, spectrum, table->samples);
    return table->samples;
}

// What is left of the ground's motion late in the transform's period, as a share of its peak.
// Whatever outlasts the period comes back at its start.
static double measure_ringing(rv_depth_table *table) {
    int n = table->transform_length;
    double late = 0;
    table->ground_peak = 0;
    fill_spectra(table, 0, 0);
    for (int c = 0; c < table->components; c++) {
        const double *samples = invert(table, c);
        for (int k = 0; k < n; k++) {
            if (!isfinite(samples[k]))
                return NAN;
            if (k < table->length)
                table->ground_peak = fmax(table->ground_peak, fabs(samples[k]));
            if (k >= n / 8 * 6 && k < n / 8 * 7)
                late = fmax(late, fabs(samples[k]));
        }
    }
    return table->ground_peak > 0 ? late / table->ground_peak : 0;
}

static void lay_out_rows(rv_depth_table *table, double highest, double deepest) {
    const rv_column *column = &table->column;
    table->layers = RV_NEW(table->pool, layer_rows, column->layer_count);
    for (int j = 0; j < column->layer_count; j++) {
        const rv_material *material = &column->materials[column->layers[j].material];
        double slowness = fmax(sqrt(material->rho / material->mu), fabs(column->slowness));
        double bottom = j + 1 < column->layer_count ? column->layers[j + 1].depth : deepest;
        layer_rows *layer = &table->layers[j];
        layer->spacing = 1 / (ROWS_PER_WAVELENGTH * highest * slowness);
        layer->count =
            (int64_t)(fmax(bottom - column->layers[j].depth, 0) / layer->spacing) + RV_TAPS + 2;
        layer->rows = RV_NEW(table->pool, row, layer->count);
    }
}

rv_depth_table *rv_depth_table_create(rv_pool *pool, const rv_column *column,
                                      const rv_signal *signal, const rv_table_extent *extent,
                                      rv_strings *warnings, rv_error *error) {
    rv_signal_band band = rv_signal_measure(signal);
    rv_depth_table *table = RV_NEW(pool, rv_depth_table, 1);
    // Waves that decay with depth are felt long before they arrive, so the margins are wide.
    double margin = 16 / band.typical + rv_column_travel_time(column, extent->depth);
    double until = fmax(extent->until, band.start);
    double samples = (until - band.start + 3 * margin) / extent->interval;
    if (!(samples < MAX_TRANSFORM / 2.0)) {
        rv_refuse(error,
                  "%s: the wave needs %.3g samples, and %d is the limit; shorten time.duration or "
                  "lower the signal's frequencies",
                  extent->where, samples, MAX_TRANSFORM / 2);
        return NULL;
    }
    *table = (rv_depth_table){.pool = pool,
                              .column = *column,
                              .components = column->type == RV_WAVE_SH ? 1 : 2,
                              .first_time = band.start - margin,
                              .interval = extent->interval,
                              .length = (int)(samples - 1.5 * margin / extent->interval),
                              .rise_length = (int)(10 / band.typical / extent->interval),
                              .transform_length = 64};
    rv_pool_defer(pool, destroy_transform, table);
    while (table->transform_length < 1.4 * samples)
        table->transform_length *= 2;
    double ringing = 1;
    for (int doubling = 0; ringing > 1e-6; doubling++) {
        if (doubling > MAX_DOUBLINGS || (doubling && table->transform_length >= MAX_TRANSFORM))
            break;
        table->transform_length *= doubling ? 2 : 1;
        transform_signal(table, signal, until + margin, margin);
        ringing = measure_ringing(table);
    }
    if (isnan(ringing)) {
        rv_refuse(error, "%s: the wave's motion is not finite; check its signal and its angle",
                  extent->where);
        return NULL;
    }
    if (!rv_judge_unmatched(pool, table->unmatched, extent->where, warnings, error))
        return NULL;
    if (ringing > 1e-4)
        rv_strings_add(pool, warnings,
                       "%s: the free field hardly dies away, and is only good to %.2g %% of its "
                       "peak; give the layers some damping",
                       extent->where, 100 * ringing);
    lay_out_rows(table, band.highest, extent->depth);
    return table;
}

static const row *row_at(rv_depth_table *table, int layer, int64_t index) {
    const layer_rows *rows = &table->layers[layer];
    row *item = &rows->rows[index];
    if (item->motion[0])
        return item;
    fill_spectra(table, layer,
                 table->column.layers[layer].depth + (double)(index - ROWS_ABOVE) * rows->spacing);
    item->onset = INFINITY;
    for (int c = 0; c < table->components; c++) {
        const double *samples = invert(table, c);
        item->motion[c] = RV_NEW(table->pool, double, table->length + 2 * PADDING) + PADDING;
        memcpy(item->motion[c], samples, (size_t)table->length * sizeof *samples);
        // Past a critical angle the motion never quite begins, and a jump would ring in the mesh.
        for (int k = 0; k < table->rise_length; k++)
            item->motion[c][k] *= rv_smooth_step((double)k / table->rise_length);
        int k = 0;
        while (k < table->length && fabs(item->motion[c][k]) <= 1e-4 * table->ground_peak)
            k++;
        if (k < table->length)
            item->onset = fmin(item->onset, table->first_time + k * table->interval);
    }
    return item;
}

static rv_stencil across_rows(const rv_depth_table *table, double depth, int *layer) {
    const rv_column *column = &table->column;
    *layer = rv_column_layer_at(column, depth);
    const layer_rows *rows = &table->layers[*layer];
    double position = (depth - column->layers[*layer].depth) / rows->spacing;
    position = fmin(fmax(position, -1), (double)(rows->count - RV_TAPS) - 0.5);
    return rv_stencil_at(position + ROWS_ABOVE, 1, 0);
}

void rv_depth_table_series(rv_depth_table *table, double depth, double time, int count, int order,
                           double motion[2][RV_MAX_SERIES]) {
    assert(count <= RV_MAX_SERIES);
    int layer = 0;
    rv_stencil in_depth = across_rows(table, depth, &layer);
    rv_stencil in_time = rv_stencil_at(time - table->first_time, table->interval, order);
    for (int c = 0; c < 2; c++) {
        if (c >= table->components || in_time.first < -PADDING || in_time.first > table->length) {
            memset(motion[c], 0, (size_t)count * sizeof motion[c][0]);
            continue;
        }
        double at_depth[RV_MAX_SERIES + RV_TAPS];
        const double *rows[RV_TAPS];
        for (int k = 0; k < RV_TAPS; k++)
            rows[k] = row_at(table, layer, in_depth.first + k)->motion[c] + in_time.first;
        rv_stencil_apply(&in_depth, rows, count + RV_TAPS - 1, at_depth);
        for (int k = 0; k < RV_TAPS; k++)
            rows[k] = at_depth + k;
        rv_stencil_apply(&in_time, rows, count, motion[c]);
    }
}

double rv_depth_table_onset(rv_depth_table *table, double depth) {
    int layer = 0;
    int64_t above = across_rows(table, depth, &layer).first + RV_TAPS / 2 - 1;
    return fmin(row_at(table, layer, above)->onset, row_at(table, layer, above + 1)->onset);
}

double rv_depth_table_ground_peak(const rv_depth_table *table) {
    return table->ground_peak;
}
