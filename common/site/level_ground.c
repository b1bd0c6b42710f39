#include "common/site/level_ground.h"

#include "common/case/stages.h"
#include "common/model/places.h"
#include "common/signals/fourier.h"
#include "common/signals/measures.h"
#include "common/signals/stencil.h"

#include <string.h>

// A signal fades out from its highest frequency to this many times that.
static const double FRINGE = 1.25;

// A record's own step is as a rule one of these round ones.
double rv_harmonic_step(const rv_signal_band *band) {
    const double longest = fmin(1 / (2.5 * band->highest), 1 / (30 * band->typical));
    const double unit = pow(10, floor(log10(longest)));
    const double size = longest / unit * (1 + 1e-9);
    return unit * (size >= 5 ? 5 : size >= 4 ? 4 : size >= 2.5 ? 2.5 : size >= 2 ? 2 : 1);
}

rv_sampling rv_plan_samples(const rv_model *model, const rv_stage *stage) {
    const rv_signal_band band = rv_stage_band(stage);
    const double step = stage->time.step > 0 ? stage->time.step : rv_harmonic_step(&band);
    const double lead = ceil(fmax(rv_head_start(model, stage) - band.start, 0) / step);
    return (rv_sampling){(int64_t)(lead + ceil(stage->time.duration / step - 1e-6)) + 1,
                         -lead * step, step};
}

rv_spectral_grid rv_plan_shaking(const rv_model *model, const rv_stage *stage,
                                 rv_sampling samples) {
    rv_pool *scratch = rv_pool_create();
    const rv_signal_band band = rv_stage_band(stage);
    double start = fmin(samples.first, band.start);
    double highest = band.highest;
    double margin = band.typical > 0 ? 4 / band.typical : 0;
    for (const rv_wave *wave = stage->waves; wave < stage->waves + stage->wave_count; wave++) {
        const rv_signal_band own = rv_signal_measure(&wave->signal);
        const rv_soil_column soil = rv_soil_column_of_site(model, false);
        const rv_column site =
            rv_sliced_column_under(rv_slice_column(scratch, model, &soil, false), wave);
        const double reach = rv_distance(model->lower, model->upper) +
                             rv_distance(rv_bearing_of(model, wave).origin, model->ground.origin);
        margin = fmax(margin, 4 / own.typical + rv_column_travel_time(&site, reach));
        highest = fmax(highest, own.highest);
        start = fmin(start, own.start);
    }
    rv_pool_destroy(scratch);
    return rv_spectral_grid_plan(samples, start, margin, FRINGE * highest);
}

const rv_shaking *rv_shaking_create(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                                    const rv_spectral_grid *grid) {
    const int count = stage->wave_count;
    const rv_shaking shaking = {model,
                                count,
                                stage->waves,
                                *grid,
                                RV_NEW(pool, double complex *, count),
                                RV_NEW(pool, rv_bearing, count)};
    for (int w = 0; w < count; w++) {
        const rv_signal *signal = &stage->waves[w].signal;
        const double highest = 2 * RV_PI * rv_signal_measure(signal).highest;
        shaking.bearings[w] = rv_bearing_of(model, &stage->waves[w]);
        shaking.signals[w] = rv_signal_spectrum(pool, signal, grid);
        for (int k = (int)fmin(highest / rv_grid_spacing(grid), grid->terms); k < grid->terms; k++)
            shaking.signals[w][k] *=
                1 - rv_smooth_step((rv_grid_omega(grid, k) / highest - 1) / (FRINGE - 1));
    }
    return RV_COPY(pool, &shaking, 1);
}

rv_shaken_column rv_shake_column(rv_pool *pool, const rv_shaking *shaking, rv_sliced_column *slices,
                                 const rv_shaken_column *site) {
    const rv_shaken_column column = {shaking, slices,
                                     RV_NEW(pool, rv_column_waves *, shaking->wave_count)};
    for (int w = 0; w < shaking->wave_count; w++)
        column.waves[w] = rv_column_waves_create(pool, slices, &shaking->waves[w], &shaking->grid,
                                                 site ? site->waves[w] : NULL);
    return column;
}

void rv_add_wave_motion(const rv_shaken_column *column, int wave, double depth, const double x[3],
                        double share, int first, int count, double complex *const motion[3]) {
    enum { AT_ONCE = 256 };
    const rv_bearing *bearing = &column->shaking->bearings[wave];
    double complex own[2][AT_ONCE];
    for (int done = 0; done < count; done += AT_ONCE) {
        const int more = RV_MIN(AT_ONCE, count - done);
        rv_column_waves_motion(column->waves[wave], depth, rv_bearing_delay(bearing, x),
                               first + done, more, (double complex *[]){own[0], own[1]});
        for (int i = 0; i < 2 * 3; i++) {
            const double part = share * bearing->axes[i / 3][i % 3];
            if (part == 0 || !motion[i % 3] || !rv_column_waves_move(column->waves[wave], i / 3))
                continue;
            for (int k = 0; k < more; k++)
                motion[i % 3][done + k] += part * own[i / 3][k];
        }
    }
}

void rv_find_column_motion(const rv_shaken_column *column, double depth, const double x[3],
                           int order, double complex *const motion[3]) {
    rv_pool *scratch = rv_pool_create();
    const rv_shaking *shaking = column->shaking;
    const int terms = shaking->grid.terms;
    for (int w = 0; w < shaking->wave_count; w++) {
        double complex *unit[3];
        for (int a = 0; a < 3; a++)
            unit[a] = motion[a] ? RV_NEW(scratch, double complex, terms) : NULL;
        rv_add_wave_motion(column, w, depth, x, 1, 0, terms, unit);
        for (int a = 0; a < 3; a++)
            for (int k = 0; motion[a] && k < terms; k++)
                motion[a][k] = (w ? motion[a][k] : 0) +
                               rv_times(rv_times(unit[a][k], shaking->signals[w][k]),
                                        rv_rate_factor(rv_grid_omega(&shaking->grid, k), order));
    }
    rv_pool_destroy(scratch);
}

double rv_column_ringing(const rv_shaken_column *column, double *displacement) {
    rv_pool *scratch = rv_pool_create();
    const int length = column->shaking->grid.length;
    double late = 0;
    double peaks[2] = {0};
    for (int order = 0; order <= 2; order += 2) {
        double complex *spectra[3];
        for (int a = 0; a < 3; a++)
            spectra[a] = RV_NEW(scratch, double complex, length / 2 + 1);
        rv_find_column_motion(column, 0, column->slices->soil.top.x, order, spectra);
        for (int a = 0; a < 3; a++) {
            const double *samples = rv_fourier_inverse(scratch, spectra[a], length);
            late = order ? rv_larger(late, rv_late_size(samples, length)) : 0;
            peaks[order / 2] = rv_larger(peaks[order / 2], rv_peak(samples, length));
        }
    }
    rv_pool_destroy(scratch);
    *displacement = peaks[0];
    return peaks[1] == 0 ? 0 : late / peaks[1];
}

rv_level_ground rv_level_ground_create(rv_pool *pool, const rv_shaking *shaking, bool fine) {
    rv_level_ground ground = {.side_count = shaking->model->ground.right_layer_count ? 2 : 1};
    for (int side = 0; side < ground.side_count; side++) {
        const rv_soil_column soil = rv_soil_column_of_site(shaking->model, side);
        const rv_shaken_column *site = side ? &ground.sides[0] : NULL;
        rv_sliced_column *slices = rv_slice_column(pool, shaking->model, &soil, fine);
        rv_soften_column(shaking, slices, site);
        ground.sides[side] = rv_shake_column(pool, shaking, slices, site);
    }
    return ground;
}

rv_level_ground rv_level_ground_under(rv_pool *pool, const rv_level_ground *ground,
                                      const rv_shaking *shaking) {
    rv_level_ground other = {.side_count = ground->side_count};
    for (int side = 0; side < other.side_count; side++)
        other.sides[side] = rv_shake_column(pool, shaking, ground->sides[side].slices,
                                            side ? &other.sides[0] : NULL);
    return other;
}

void rv_add_free_motion(const rv_level_ground *ground, int wave, const double x[3], int first,
                        int count, double complex *const motion[3]) {
    const rv_model *model = ground->sides->shaking->model;
    for (int side = 0; side < ground->side_count; side++) {
        const double share = rv_model_side_share(model, side, x);
        if (share > 0)
            rv_add_wave_motion(&ground->sides[side], wave, rv_model_site_depth(model, side, x), x,
                               share, first, count, motion);
    }
}

double rv_head_start(const rv_model *model, const rv_stage *stage) {
    rv_pool *scratch = rv_pool_create();
    double time = 0;
    for (const rv_wave *wave = stage->waves; wave < stage->waves + stage->wave_count; wave++) {
        const rv_bearing bearing = rv_bearing_of(model, wave);
        const rv_soil_column soil = rv_soil_column_of_site(model, false);
        const rv_column site =
            rv_sliced_column_under(rv_slice_column(scratch, model, &soil, false), wave);
        for (int corner = 0; corner < 8; corner++) {
            double x[3];
            for (int a = 0; a < 3; a++)
                x[a] = corner >> a & 1 ? model->upper[a] : model->lower[a];
            time = fmax(time, rv_column_travel_time(&site, rv_model_site_depth(model, false, x)) -
                                  rv_bearing_delay(&bearing, x));
        }
    }
    rv_pool_destroy(scratch);
    return time;
}
