// With Z the dashpot's impedance and Z' the half-space's, which differs if that is damped, the
// force is (Z' + Z) v_up + (Z - Z') v_down. The wave going down is taken as that of the linear
// site. Its term is small, and makes weak motion exact.
#include "common/site/base_drive.h"

#include "common/model/places.h"
#include "common/signals/fourier.h"
#include "common/signals/measures.h"
#include "common/signals/stencil.h"
#include "common/site/level_ground.h"
#include "common/waves/harmonic.h"

enum { SAMPLES_PER_PERIOD = 12, FADE_SAMPLES = 24, MOST_SAMPLES = 1 << 22 };
static const double NOTICEABLE = 1e-4; // of the peak force

double rv_base_depth(const rv_model *model) {
    return fmax(rv_model_site_depth(model, false, model->lower),
                rv_model_site_depth(model, false, model->upper));
}

// A vertical wave in the half-space.
typedef struct {
    double complex impedance, rise; // the second is its motion at the base, over that at the ground
} rock_wave;

static rock_wave rock_wave_at(const rv_shaken_column *site, bool compression, double omega) {
    const rv_material *rock = &site->slices->materials[site->slices->count - 1];
    const double top = site->slices->layers[site->slices->count - 1].depth;
    const rv_harmonic_material damped = rv_material_at(rock, omega);
    const double complex modulus = compression ? damped.lambda + 2 * damped.mu : damped.mu;
    const double complex slowness = csqrt(damped.rho / modulus);
    const double undamped =
        sqrt(rock->rho / (compression ? rock->lambda + 2 * rock->mu : rock->mu));
    const double below = rv_base_depth(site->shaking->model) - top;
    return (rock_wave){modulus * slowness, cexp(I * omega * (undamped * top + slowness * below))};
}

// motion[level, upright] of bare rock, for a unit incident wave.
static void move_bare_rock(const rv_shaken_column *site, int wave, double omega,
                           double complex motion[2]) {
    const rv_column bare = rv_column_of(&site->slices->materials[site->slices->count - 1],
                                        &(rv_layer){0, 0}, 1, &site->shaking->waves[wave]);
    rv_layer_waves waves;
    rv_column_solve(&bare, omega, &waves);
    rv_column_motion(&bare, omega, &waves, 0, 0, motion);
}

// Adds to spectra[component][term].
static void add_wave(rv_pool *pool, const rv_shaken_column *site, int wave,
                     const double impedances[2], double complex *const spectra[3]) {
    const rv_shaking *shaking = site->shaking;
    const rv_model *model = shaking->model;
    const rv_bearing *bearing = &shaking->bearings[wave];
    const int terms = shaking->grid.terms;
    const double delay = rv_bearing_delay(bearing, model->ground.origin);
    const bool vertical = shaking->waves[wave].angle == 0;
    double complex *incident = RV_NEW(pool, double complex, terms);
    double complex *linear[] = {RV_NEW(pool, double complex, terms),
                                RV_NEW(pool, double complex, terms)};
    rv_column_waves_input(site->waves[wave], false, incident);
    rv_column_waves_motion(site->waves[wave], rv_base_depth(model), delay, 0, terms, linear);
    for (int k = 1; k < terms; k++) {
        const double omega = rv_grid_omega(&shaking->grid, k);
        double complex outcrop[2];
        move_bare_rock(site, wave, omega, outcrop);
        for (int kind = 0; kind < 2; kind++) {
            if (!rv_column_waves_move(site->waves[wave], kind))
                continue;
            const rock_wave rock = rock_wave_at(site, kind, omega);
            const double complex up =
                incident[k] * cexp(-I * omega * delay) * outcrop[kind] / 2 * rock.rise;
            const double complex down = vertical ? linear[kind][k] - up : 0;
            const double complex force = I * omega * shaking->signals[wave][k] *
                                         ((rock.impedance + impedances[kind]) * up +
                                          (impedances[kind] - rock.impedance) * down);
            for (int c = 0; c < 3 && c < model->components; c++)
                spectra[c][k] += bearing->axes[kind][rv_model_axis(model, c)] * force;
        }
    }
}

// Lets the force rise smoothly from nothing, just before it is first noticeable.
static bool fade_in(rv_base_drive *drive, int components) {
    const int64_t count = drive->sampling.count;
    double peak = 0;
    for (int c = 0; c < components; c++)
        peak = rv_larger(peak, rv_peak(drive->forces[c], count));
    int64_t first = count;
    for (int c = 0; c < components; c++)
        for (int64_t i = 0; i < first; i++)
            first = fabs(drive->forces[c][i]) > NOTICEABLE * peak ? i : first;
    first = RV_MAX(first - FADE_SAMPLES, 0);
    for (int c = 0; c < components; c++)
        for (int64_t i = 0; i < RV_MIN(first + FADE_SAMPLES, count); i++)
            drive->forces[c][i] *= rv_smooth_step((double)(i - first) / FADE_SAMPLES);
    drive->onset = drive->sampling.first + (double)first * drive->sampling.step;
    return isfinite(peak);
}

const rv_base_drive *rv_base_drive_create(rv_pool *pool, const rv_model *model,
                                          const rv_stage *stage, rv_error *error) {
    double step = INFINITY;
    for (int w = 0; w < stage->wave_count; w++)
        step = fmin(step,
                    1 / (SAMPLES_PER_PERIOD * rv_signal_measure(&stage->waves[w].signal).highest));
    const double samples = stage->time.duration / step + RV_TAPS;
    if (!(samples < MOST_SAMPLES)) {
        rv_refuse(error,
                  "%s: the wave needs %.3g samples, and %d is the limit; shorten time.duration or "
                  "lower the signal's frequencies",
                  stage->waves->where, samples, MOST_SAMPLES);
        return NULL;
    }
    rv_pool *scratch = rv_pool_create();
    const rv_spectral_grid grid =
        rv_plan_shaking(model, stage, (rv_sampling){(int64_t)samples, 0, step});
    const rv_soil_column soil = rv_soil_column_of_site(model, false);
    const rv_shaken_column site =
        rv_shake_column(scratch, rv_shaking_create(scratch, model, stage, &grid),
                        rv_slice_column(scratch, model, &soil, false), NULL);
    const rv_material *rock = &site.slices->materials[site.slices->count - 1];
    rv_base_drive drive = {
        {sqrt(rock->rho * rock->mu), sqrt(rock->rho * (rock->lambda + 2 * rock->mu))},
        .sampling = {grid.length, grid.first, step}};
    double complex *spectra[3];
    for (int c = 0; c < 3; c++)
        spectra[c] = RV_NEW(scratch, double complex, grid.length / 2 + 1);
    for (int w = 0; w < stage->wave_count; w++)
        add_wave(scratch, &site, w, drive.impedances, spectra);
    for (int c = 0; c < 3 && c < model->components; c++)
        drive.forces[c] = rv_fourier_inverse(pool, spectra[c], grid.length);
    rv_pool_destroy(scratch);
    if (fade_in(&drive, model->components))
        return RV_COPY(pool, &drive, 1);
    rv_refuse(error, "%s: the wave's motion is not finite; check its signal", stage->waves->where);
    return NULL;
}

void rv_base_force(const rv_base_drive *drive, double time, double force[3]) {
    const rv_stencil stencil = rv_stencil_at(time - drive->sampling.first, drive->sampling.step, 0);
    const bool inside = stencil.first >= 0 && stencil.first + RV_TAPS <= drive->sampling.count;
    for (int c = 0; c < 3; c++) {
        force[c] = 0;
        for (int k = 0; inside && drive->forces[c] && k < RV_TAPS; k++)
            force[c] += stencil.weights[k] * drive->forces[c][stencil.first + k];
    }
}
