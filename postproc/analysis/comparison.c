// The points' motion over that of the input and of their own soil columns.
#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/files/results_finish.h"
#include "common/model/bearing.h"
#include "common/model/strata.h"
#include "common/signals/measures.h"
#include "common/signals/resample.h"
#include "postproc/analysis/motions.h"

#include <stdlib.h>
#include <string.h>

// Drops the bands in which no component's input has energy, and sets the levels in the others.
// `amplitudes` are [component][incident, outcrop].
static void cut_bands(const rv_run_motions *run, rv_input *input, const rv_table *amplitudes) {
    rv_pool *pool = run->job->pool;
    const int components = run->components;
    bool *strong[3];
    for (int c = 0; c < components; c++)
        strong[c] =
            rv_find_strong_bands(pool, run, &input->bands, rv_table_column(amplitudes, 2 * c));
    int kept = 0;
    for (int b = 0; b < input->bands.count; b++) {
        bool any = false;
        for (int c = 0; c < components; c++)
            any |= strong[c][kept] = strong[c][b];
        input->bands.items[kept] = input->bands.items[b];
        input->bands.frequencies[kept] = input->bands.frequencies[b];
        kept += any;
    }
    input->bands.count = kept;
    for (int to = RV_TO_INCIDENT; to <= RV_TO_OUTCROP; to++) {
        input->levels[to] = RV_NEW(pool, double, components *kept);
        for (int c = 0; c < components; c++) {
            double *levels = input->levels[to] + c * kept;
            rv_gather_bands(&input->bands, rv_table_column(amplitudes, 2 * c + to), levels);
            for (int b = 0; b < kept; b++)
                levels[b] = strong[c][b] ? levels[b] : NAN;
        }
    }
}

// shares[wave] of a component's reference. A lone wave serves every component whole, and so does
// the first of several for a component that none of them drives.
static double *share_out(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                         int component) {
    double *shares = RV_NEW(pool, double, stage->wave_count);
    double total = 0;
    for (int w = 0; w < stage->wave_count; w++) {
        const rv_wave *wave = &stage->waves[w];
        bool upright = wave->type == RV_WAVE_P || wave->type == RV_WAVE_RAYLEIGH;
        shares[w] = rv_bearing_of(model, wave).axes[upright][rv_model_axis(model, component)];
        total += fabs(shares[w]);
    }
    for (int w = 0; w < stage->wave_count && (stage->wave_count == 1 || total < RV_FAINT); w++)
        shares[w] = w == 0;
    return shares;
}

static rv_table spectra_table(const rv_run_motions *run, int columns) {
    int terms = run->transform_length / 2 + 1;
    return (rv_table){.key = "frequency",
                      .rows = terms,
                      .keys = run->frequencies,
                      .values = RV_NEW(run->job->pool, double, columns *terms)};
}

// From each wave's histories: a component's incident or outcrop motion.
static double *combine_waves(const rv_run_motions *run, int component, rv_reference_motion to) {
    double *sum = RV_NEW(run->job->pool, double, run->clock.count);
    for (int w = 0; w < run->job->stage.wave_count; w++) {
        const double *own = rv_table_column(&run->input.histories, 2 * w + (int)to);
        for (int64_t i = 0; i < run->clock.count; i++)
            sum[i] += run->input.shares[component][w] * own[i];
    }
    return sum;
}

static rv_table find_component_spectra(const rv_run_motions *run) {
    rv_table table = spectra_table(run, 2 * run->components);
    for (int k = 0; k < 2 * run->components; k++)
        rv_motions_fourier(run, combine_waves(run, k / 2, k % 2 ? RV_TO_OUTCROP : RV_TO_INCIDENT),
                           rv_table_column(&table, k));
    return table;
}

// traces[motion][component][sample] has room for two.
static rv_1d_motion find_1d_motion(const rv_run_motions *run, const rv_soil_column *soil,
                                   const double x[3], double *traces) {
    const rv_1d_motion found = rv_reference_motions(run->input.reference, soil, x, traces);
    for (int k = 0; k < found.count * run->components; k++)
        rv_motions_filter(run, traces + k * run->clock.count);
    return found;
}

// The point that a column of the solver's histories is named for.
static rv_soil_column find_named_point(const rv_run_motions *run, const char *name) {
    const rv_post_job *job = run->job;
    const rv_stations *stations = *name == 'r' ? &run->receivers : &run->line;
    const long index = *name ? strtol(name + 1, NULL, 10) : -1;
    if (*name == 's' || index < 0 || index >= stations->count)
        return rv_soil_column_of_site(job->model, false);
    return rv_soil_column_at(job->pool, job->model, run->input.strata, job->index,
                             &stations->sites[index]);
}

static void read_solved_columns(rv_run_motions *run) {
    const rv_post_job *job = run->job;
    const rv_series *history = rv_results_find_history(job->results, RV_COLUMN_ACCELERATION);
    if (!history || history->columns.count < run->components)
        return;
    rv_column_set *set = rv_column_set_create(job->pool, job->model);
    for (int i = 0; i < history->columns.count / run->components; i++) {
        const rv_soil_column soil =
            find_named_point(run, history->columns.items[i * run->components]);
        rv_column_set_add(set, &soil);
    }
    const int width = set->count * run->components;
    double *values = RV_NEW(job->pool, double, width * run->clock.count);
    // They are found as the site's own are, so that neither has noise that the other lacks.
    const bool noisy = rv_acceleration_is_noisy(job->model->setup, job->index, job->layout->single,
                                                run->clock.step);
    double *stored = noisy ? RV_NEW(job->pool, double, width * run->clock.count) : values;
    rv_results_read_history(job->results, noisy ? RV_COLUMN_DISPLACEMENT : RV_COLUMN_ACCELERATION,
                            0, run->clock.count, 0, width, stored, job->error);
    if (noisy)
        rv_differentiate_twice(stored, run->clock.count, width, run->clock.step, values);
    rv_reference_take_columns(run->input.reference, set, values);
    run->input.solved = set;
}

static void pair_components(const rv_run_motions *run, rv_input *input) {
    const rv_model *model = run->job->model;
    double *traces = RV_NEW(run->job->pool, double, 2 * run->components * run->clock.count);
    rv_soil_column site = rv_soil_column_of_site(model, false);
    input->free_field = traces;
    find_1d_motion(run, &site, model->ground.origin, traces);
    double peaks[3] = {0};
    for (int c = 0; c < run->components; c++) {
        peaks[c] = rv_peak(traces + c * run->clock.count, run->clock.count);
        input->principal = peaks[c] > peaks[input->principal] ? c : input->principal;
    }
    for (int c = 0; c < run->components; c++)
        input->partner[c] = peaks[c] > RV_FAINT * peaks[input->principal] ? c : input->principal;
}

void rv_motions_find_input(rv_run_motions *run) {
    rv_pool *pool = run->job->pool;
    const rv_model *model = run->job->model;
    int waves = run->job->stage.wave_count;
    rv_input *input = &run->input;
    input->reference = rv_reference_create(pool, model, &run->job->stage, run->clock, false);
    input->strata = model->strata ? model->strata : rv_strata_create(pool, model);
    read_solved_columns(run);
    input->fourier = spectra_table(run, 2 * waves);
    double *histories = RV_NEW(pool, double, 2 * waves * run->clock.count);
    for (int k = 0; k < 2 * waves; k++) {
        double *history = histories + k * run->clock.count;
        rv_reference_input(input->reference, k / 2, k % 2 ? RV_OUTCROP : RV_INCIDENT, history);
        rv_motions_filter(run, history);
        rv_motions_fourier(run, history, rv_table_column(&input->fourier, k));
        rv_strings_add(pool, &input->fourier.columns, "wave%d_%s", k / 2 + 1,
                       k % 2 ? "outcrop" : "incident");
    }
    input->histories = (rv_table){"time", run->clock.count, run->times,
                                  .columns = input->fourier.columns, .values = histories};
    for (int c = 0; c < run->components; c++)
        input->shares[c] = share_out(pool, model, &run->job->stage, c);
    input->bands = rv_lay_out_bands(run);
    rv_table spectra = find_component_spectra(run);
    cut_bands(run, input, &spectra);
    pair_components(run, input);
    input->outcrop = combine_waves(run, input->principal, RV_TO_OUTCROP);
}

// What a point is divided by, by component.
typedef struct {
    double peaks[3];
    double *levels[3]; // by band; only of components that are their own partners
} measures_1d;

// Also adds to the columns of `response` from `first`.
static measures_1d measure_1d(rv_pool *pool, const rv_run_motions *run, rv_1d_motion found,
                              const double *motions, const rv_table *response, int first) {
    const rv_bands *bands = &run->input.bands;
    double *spectrum = RV_NEW(pool, double, response->rows);
    measures_1d sums = {.peaks = {0}};
    for (int c = 0; c < run->components; c++) {
        sums.levels[c] = RV_NEW(pool, double, bands->count);
        for (int k = 0; k < found.count; k++) {
            const double *motion = motions + (k * run->components + c) * run->clock.count;
            const double peak = rv_peak(motion, run->clock.count);
            sums.peaks[c] += found.weights[k] * peak;
            if (!(peak > 0))
                continue;
            rv_motions_response(run, motion, run->clock, spectrum);
            for (int p = 0; p < response->rows; p++)
                rv_table_column(response, first + c)[p] += found.weights[k] * spectrum[p];
            const double *levels =
                run->input.partner[c] == c ? rv_band_levels(pool, run, bands, motion) : NULL;
            for (int b = 0; levels && b < bands->count; b++)
                sums.levels[c][b] += found.weights[k] * levels[b];
        }
    }
    return sums;
}

// `motions` make the 1D motion of kept point `point`.
static void compare_point(const rv_run_motions *run, rv_stations *stations, int point,
                          rv_1d_motion found, const double *motions) {
    rv_pool *pool = rv_pool_create();
    const rv_input *input = &run->input;
    const int64_t count = run->clock.count;
    const int first = point * run->components;
    const measures_1d level = measure_1d(pool, run, found, motions, &stations->response_1d, first);
    for (int c = 0; c < run->components; c++) {
        const int partner = input->partner[c];
        const double *trace = stations->traces[RV_ACCELERATION] + (first + c) * count;
        const double *response = rv_table_column(&stations->response, first + c);
        const double *response_1d = rv_table_column(&stations->response_1d, first + partner);
        double *factors = rv_table_column(&stations->aggravation, first + c);
        factors[0] = rv_quotient(rv_peak(trace, count), level.peaks[partner]);
        for (int p = 0; p < stations->response.rows; p++)
            factors[p + 1] = rv_quotient(response[p], response_1d[p]);

        const double *levels = rv_band_levels(pool, run, &input->bands, trace);
        int row = c * input->bands.count;
        const double *references[RV_REFERENCE_COUNT] = {input->levels[RV_TO_INCIDENT] + row,
                                                        input->levels[RV_TO_OUTCROP] + row,
                                                        level.levels[partner]};
        for (int to = 0; to < RV_REFERENCE_COUNT; to++)
            for (int b = 0; b < input->bands.count; b++)
                rv_table_column(&stations->transfer[to], first + c)[b] =
                    isnan(references[0][b]) ? NAN : rv_quotient(levels[b], references[to][b]);
    }
    rv_pool_destroy(pool);
}

void rv_stations_compare(const rv_run_motions *run, rv_stations *stations) {
    rv_pool *pool = run->job->pool;
    const rv_input *input = &run->input;
    const rv_table *response = &stations->response;
    stations->response_1d =
        rv_stations_table(run, stations, "period", response->rows, response->keys);
    stations->aggravation =
        rv_stations_table(run, stations, "period", response->rows + 1, run->periods);
    for (int to = 0; to < RV_REFERENCE_COUNT; to++)
        stations->transfer[to] = rv_stations_table(run, stations, "frequency", input->bands.count,
                                                   input->bands.frequencies);
    if (!stations->is_line)
        stations->motion_1d =
            rv_stations_table(run, stations, "time", run->clock.count, run->times);
    stations->soils = RV_NEW(pool, rv_soil_column, stations->kept_count);
    const rv_case *setup = run->job->model->setup;
    const bool own_column = rv_case_is_column(setup) && rv_case_is_nonlinear(setup);
    const int64_t length = run->components * run->clock.count;
    double *room = RV_NEW(pool, double, 2 * length);
    for (int k = 0; k < stations->kept_count; k++) {
        const rv_site *site = &stations->sites[stations->kept[k]];
        const rv_soil_column *soil = &stations->soils[k];
        stations->soils[k] =
            rv_soil_column_at(pool, run->job->model, input->strata, run->job->index, site);
        const double *motions = own_column ? stations->traces[RV_ACCELERATION] + k * length : room;
        const rv_1d_motion found =
            own_column ? (rv_1d_motion){1, {1}, true, 0} : find_1d_motion(run, soil, site->x, room);
        if (!stations->is_line)
            memcpy(rv_table_column(&stations->motion_1d, k * run->components), motions,
                   (size_t)length * sizeof *motions);
        stations->ringing = rv_larger(stations->ringing, found.ringing);
        stations->yielding += !own_column && rv_soil_column_yields(run->job->model, soil);
        stations->blended += !found.exact;
        compare_point(run, stations, k, found, motions);
    }
}
