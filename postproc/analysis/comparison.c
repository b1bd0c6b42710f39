// The points' motion over that of the input and of their own soil columns.
#include "common/base/vector.h"
#include "common/model/bearing.h"
#include "common/model/strata.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"

// A row of a transfer function is this share of its frequency wide, or one term of the transform.
static const double BAND_WIDTH = 0.005;
// Under this share of its peak a spectrum has no energy, and a component no motion.
static const double FAINT = 0.01;
// A record's spectrum is ragged, so its energy is judged over this ratio of frequencies each way.
static const double NEIGHBOURHOOD = 1.05;

// Beyond its band a material's Q is not the one given. A band that the case gives is its own
// choice.
static double highest_true_frequency(const rv_model *model) {
    double highest = model->carried_frequency > 0 ? model->carried_frequency : HUGE_VAL;
    for (int m = 0; m < model->setup->material_count; m++) {
        const rv_quality *quality = &model->setup->materials[m].quality;
        if (quality->s > 0 && quality->default_band && model->setup->method == RV_TIME_DOMAIN &&
            !model->setup->first_format)
            highest = fmin(highest, quality->band[1]);
    }
    return highest;
}

static void lay_out_bands(const rv_run_motions *run, rv_input *input) {
    const double highest = highest_true_frequency(run->job->model);
    int terms = run->transform_length / 2 + 1;
    input->bands = RV_NEW(run->job->pool, rv_band, terms);
    input->frequencies = RV_NEW(run->job->pool, double, terms);
    for (rv_band band = {1, 1}; band.first + band.count <= terms;) {
        double frequency = run->frequencies[1] * (band.first + (band.count - 1) / 2.0);
        if (frequency > highest)
            break;
        input->frequencies[input->band_count] = frequency;
        input->bands[input->band_count++] = band;
        band.first += band.count;
        band.count = (int)fmax(1, BAND_WIDTH * band.first);
    }
}

// The root mean square of each band's amplitudes.
static void gather(const rv_input *input, const double *amplitudes, double *levels) {
    for (int b = 0; b < input->band_count; b++) {
        const rv_band *band = &input->bands[b];
        double sum = 0;
        for (int k = band->first; k < band->first + band->count; k++)
            sum += amplitudes[k] * amplitudes[k];
        levels[b] = sqrt(sum / band->count);
    }
}

static double *find_levels(rv_pool *pool, const rv_run_motions *run, const double *trace) {
    double *amplitudes = RV_NEW(pool, double, run->transform_length / 2 + 1);
    double *levels = RV_NEW(pool, double, run->input.band_count);
    rv_motions_fourier(run, trace, amplitudes);
    gather(&run->input, amplitudes, levels);
    return levels;
}

// Whether each band holds energy, in acceleration or in velocity.
static bool *find_energy(rv_pool *pool, const rv_input *input, const double *amplitudes,
                         const rv_run_motions *run) {
    int terms = run->transform_length / 2 + 1;
    double *sums = RV_NEW(pool, double, terms + 1);
    double *around = RV_NEW(pool, double, terms);
    for (int k = 0; k < terms; k++)
        sums[k + 1] = sums[k] + amplitudes[k] * amplitudes[k];
    double peaks[2] = {0};
    for (int k = 1; k < terms; k++) {
        int low = (int)ceil(k / NEIGHBOURHOOD);
        int end = (int)fmin(k * NEIGHBOURHOOD + 1, terms);
        around[k] = sqrt((sums[end] - sums[low]) / (end - low));
        peaks[0] = fmax(peaks[0], around[k]);
        peaks[1] = fmax(peaks[1], around[k] / k);
    }
    bool *strong = RV_NEW(pool, bool, input->band_count);
    for (int b = 0; b < input->band_count; b++) {
        int k = input->bands[b].first + input->bands[b].count / 2;
        bool whole_cycle = input->frequencies[b] * (double)run->clock.count * run->clock.step >= 1;
        strong[b] =
            whole_cycle && (around[k] > FAINT * peaks[0] || around[k] / k > FAINT * peaks[1]);
    }
    return strong;
}

// Drops the bands in which no component's input has energy, and sets the levels in the others.
// `amplitudes` are [component][incident, outcrop].
static void cut_bands(const rv_run_motions *run, rv_input *input, const rv_table *amplitudes) {
    rv_pool *pool = run->job->pool;
    const int components = run->components;
    bool *strong[3];
    for (int c = 0; c < components; c++)
        strong[c] = find_energy(pool, input, rv_table_column(amplitudes, 2 * c), run);
    int kept = 0;
    for (int b = 0; b < input->band_count; b++) {
        bool any = false;
        for (int c = 0; c < components; c++)
            any |= strong[c][kept] = strong[c][b];
        input->bands[kept] = input->bands[b];
        input->frequencies[kept] = input->frequencies[b];
        kept += any;
    }
    input->band_count = kept;
    for (int to = RV_TO_INCIDENT; to <= RV_TO_OUTCROP; to++) {
        input->levels[to] = RV_NEW(pool, double, components *kept);
        for (int c = 0; c < components; c++) {
            double *levels = input->levels[to] + c * kept;
            gather(input, rv_table_column(amplitudes, 2 * c + to), levels);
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
    for (int w = 0; w < stage->wave_count && (stage->wave_count == 1 || total < FAINT); w++)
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

// From each wave's histories, [wave][incident, outcrop][sample].
static rv_table find_component_spectra(const rv_run_motions *run, const double *histories) {
    const int64_t count = run->clock.count;
    rv_table table = spectra_table(run, 2 * run->components);
    for (int k = 0; k < 2 * run->components; k++) {
        double *sum = RV_NEW(run->job->pool, double, count);
        const double *shares = run->input.shares[k / 2];
        for (int w = 0; w < run->job->stage.wave_count; w++)
            for (int64_t i = 0; i < count; i++)
                sum[i] += shares[w] * histories[(2 * w + k % 2) * count + i];
        rv_motions_fourier(run, sum, rv_table_column(&table, k));
        rv_release(sum);
    }
    return table;
}

static void pair_components(const rv_run_motions *run, rv_input *input) {
    const rv_model *model = run->job->model;
    double *traces = RV_NEW(run->job->pool, double, run->components * run->clock.count);
    rv_soil_column site = rv_soil_column_of_site(model, false);
    rv_reference_column(input->reference, &site, model->ground.origin, traces);
    double peaks[3] = {0};
    for (int c = 0; c < run->components; c++) {
        peaks[c] = rv_peak(traces + c * run->clock.count, run->clock.count);
        input->principal = peaks[c] > peaks[input->principal] ? c : input->principal;
    }
    for (int c = 0; c < run->components; c++)
        input->partner[c] = peaks[c] > FAINT * peaks[input->principal] ? c : input->principal;
}

void rv_motions_find_input(rv_run_motions *run) {
    rv_pool *pool = run->job->pool;
    const rv_model *model = run->job->model;
    int waves = run->job->stage.wave_count;
    rv_input *input = &run->input;
    input->reference = rv_reference_create(pool, model, &run->job->stage, run->clock, false);
    input->strata = model->strata ? model->strata : rv_strata_create(pool, model);
    input->fourier = spectra_table(run, 2 * waves);
    double *histories = RV_NEW(pool, double, 2 * waves * run->clock.count);
    for (int k = 0; k < 2 * waves; k++) {
        double *history = histories + k * run->clock.count;
        rv_reference_input(input->reference, k / 2, k % 2 ? RV_OUTCROP : RV_INCIDENT, history);
        rv_motions_fourier(run, history, rv_table_column(&input->fourier, k));
        rv_strings_add(pool, &input->fourier.columns, "wave%d_%s", k / 2 + 1,
                       k % 2 ? "outcrop" : "incident");
    }
    input->histories = (rv_table){"time", run->clock.count, run->times,
                                  .columns = input->fourier.columns, .values = histories};
    for (int c = 0; c < run->components; c++)
        input->shares[c] = share_out(pool, model, &run->job->stage, c);
    lay_out_bands(run, input);
    rv_table spectra = find_component_spectra(run, histories);
    cut_bands(run, input, &spectra);
    pair_components(run, input);
}

static double ratio(double value, double reference) {
    return reference > 0 ? value / reference : NAN;
}

// `motion` is the 1D motion of kept point `point`, [component][sample].
static void compare_point(const rv_run_motions *run, rv_stations *stations, int point,
                          const double *motion) {
    rv_pool *pool = rv_pool_create();
    const rv_input *input = &run->input;
    const int64_t count = run->clock.count;
    const int first = point * run->components;
    const double *levels_1d[3] = {NULL};
    for (int c = 0; c < run->components; c++) {
        if (rv_peak(motion + c * count, count) > 0)
            rv_motions_response(run, motion + c * count, run->clock,
                                rv_table_column(&stations->response_1d, first + c));
        if (input->partner[c] == c)
            levels_1d[c] = find_levels(pool, run, motion + c * count);
    }
    for (int c = 0; c < run->components; c++) {
        const int partner = input->partner[c];
        const double *trace = stations->traces[RV_ACCELERATION] + (first + c) * count;
        const double *response = rv_table_column(&stations->response, first + c);
        const double *response_1d = rv_table_column(&stations->response_1d, first + partner);
        double *factors = rv_table_column(&stations->aggravation, first + c);
        factors[0] = ratio(rv_peak(trace, count), rv_peak(motion + partner * count, count));
        for (int p = 0; p < stations->response.rows; p++)
            factors[p + 1] = ratio(response[p], response_1d[p]);

        const double *levels = find_levels(pool, run, trace);
        int row = c * input->band_count;
        const double *references[RV_REFERENCE_COUNT] = {input->levels[RV_TO_INCIDENT] + row,
                                                        input->levels[RV_TO_OUTCROP] + row,
                                                        levels_1d[partner]};
        for (int to = 0; to < RV_REFERENCE_COUNT; to++)
            for (int b = 0; b < input->band_count; b++)
                rv_table_column(&stations->transfer[to], first + c)[b] =
                    isnan(references[0][b]) ? NAN : ratio(levels[b], references[to][b]);
    }
    rv_pool_destroy(pool);
}

void rv_stations_compare(const rv_run_motions *run, rv_stations *stations) {
    rv_pool *pool = run->job->pool;
    const rv_input *input = &run->input;
    const rv_table *response = &stations->response;
    double *periods =
        RV_NEW(pool, double, response->rows + 1); // 0 stands for the peak acceleration
    for (int p = 0; p < response->rows; p++)
        periods[p + 1] = response->keys[p];
    stations->response_1d = rv_stations_table(run, stations, "period", response->rows, periods + 1);
    stations->aggravation = rv_stations_table(run, stations, "period", response->rows + 1, periods);
    for (int to = 0; to < RV_REFERENCE_COUNT; to++)
        stations->transfer[to] =
            rv_stations_table(run, stations, "frequency", input->band_count, input->frequencies);
    if (!stations->is_line)
        stations->motion_1d =
            rv_stations_table(run, stations, "time", run->clock.count, run->times);
    stations->soils = RV_NEW(pool, rv_soil_column, stations->kept_count);
    double *room = RV_NEW(pool, double, run->components * run->clock.count);
    for (int k = 0; k < stations->kept_count; k++) {
        const rv_site *site = &stations->sites[stations->kept[k]];
        double *motion =
            stations->is_line ? room : rv_table_column(&stations->motion_1d, k * run->components);
        stations->soils[k] =
            rv_soil_column_at(pool, run->job->model, input->strata, run->job->index, site);
        double error = rv_reference_column(input->reference, &stations->soils[k], site->x, motion);
        stations->ringing = rv_larger(stations->ringing, error);
        compare_point(run, stations, k, motion);
    }
}
