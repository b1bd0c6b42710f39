#include "common/site/column_waves.h"

#include "common/unroll.h"
#include "common/waves/harmonic.h"

#include <assert.h>
#include <string.h>

// Complex numbers by term, with their parts apart so that loops over them are vectorised.
typedef struct {
    double *re, *im;
} split;

struct rv_column_waves {
    const rv_sliced_column *column;
    const rv_wave *wave;
    rv_column plain;
    rv_spectral_grid grid;
    const rv_column_waves *site;
    double complex *incident; // for a unit of signal
    double complex *scale;    // of the waves that are stored
    double *kept;

    rv_layer_waves *inclined; // [term][slice]; NULL for a vertical wave, which has instead
    split *up, *down;         // by slice: its two waves at its middle, if the ground moves by 2
    struct medium **media;    // by slice and term, where they vary with frequency
    split rise, fall, ratio;  // room for one slice's
};

static split split_create(rv_pool *pool, int count) {
    return (split){RV_NEW(pool, double, count), RV_NEW(pool, double, count)};
}

static double complex get(split values, int k) {
    return CMPLX(values.re[k], values.im[k]);
}

static void put(split values, int k, double complex value) {
    values.re[k] = creal(value);
    values.im[k] = cimag(value);
}

// values[k] = exp(k * exponent). Each pass doubles those that are known.
RV_VECTORISED static void fill_powers(double complex exponent, int count, split values) {
    double complex factor = cexp(exponent);
    put(values, 0, 1);
    for (int known = 1; known < count; known *= 2, factor = rv_times(factor, factor)) {
        const double *restrict re = values.re, *restrict im = values.im;
        double *restrict next_re = values.re + known, *restrict next_im = values.im + known;
        const int more = RV_MIN(known, count - known);
        for (int k = 0; k < more; k++) {
            next_re[k] = re[k] * creal(factor) - im[k] * cimag(factor);
            next_im[k] = re[k] * cimag(factor) + im[k] * creal(factor);
        }
    }
}

typedef struct medium {
    double complex slowness, impedance;
} medium;

static medium medium_at(const rv_column_waves *waves, int slice, int term) {
    if (waves->media[slice])
        return waves->media[slice][term];
    const rv_harmonic_material material =
        rv_material_at(&waves->column->materials[slice], rv_grid_omega(&waves->grid, term));
    const double complex modulus =
        waves->wave->type == RV_WAVE_P ? material.lambda + 2 * material.mu : material.mu;
    const double complex slowness = csqrt(material.rho / modulus);
    return (medium){slowness, slowness * modulus};
}

static bool disperses(const rv_column_waves *waves, int slice) {
    return rv_material_is_dispersive(&waves->column->materials[slice]);
}

// Over half of a slice: the growth of the wave that goes up, and of the one that goes down.
static void find_half_steps(const rv_column_waves *waves, int slice) {
    const double half = rv_slice_middle(waves->column, slice) - waves->column->layers[slice].depth;
    const double complex turn = I * rv_grid_spacing(&waves->grid) * half;
    for (int k = 0; disperses(waves, slice) && k < waves->grid.terms; k++) {
        const double complex rise = cexp(turn * k * medium_at(waves, slice, k).slowness);
        put(waves->rise, k, rise);
        put(waves->fall, k, 1 / rise);
    }
    if (disperses(waves, slice))
        return;
    const double complex exponent = turn * medium_at(waves, slice, 1).slowness;
    fill_powers(exponent, waves->grid.terms, waves->rise);
    fill_powers(-exponent, waves->grid.terms, waves->fall);
}

RV_VECTORISED static void multiply(int count, split by, split values) {
    const double *restrict a = by.re, *restrict b = by.im;
    double *restrict re = values.re, *restrict im = values.im;
    for (int k = 0; k < count; k++) {
        const double real = re[k];
        re[k] = real * a[k] - im[k] * b[k];
        im[k] = real * b[k] + im[k] * a[k];
    }
}

// From the middle of a slice to the top of the next, where motion and stress are the same.
RV_VECTORISED static void cross(const rv_column_waves *waves, int slice, bool constant) {
    const split up = waves->up[slice], down = waves->down[slice];
    const split next_up = waves->up[slice + 1], next_down = waves->down[slice + 1];
    const split rise = waves->rise, fall = waves->fall, ratio = waves->ratio;
    const double complex first_ratio = get(ratio, 0);
    const int count = waves->grid.terms;
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (int k = 0; k < count; k++) {
        const double a_re = up.re[k] * rise.re[k] - up.im[k] * rise.im[k];
        const double a_im = up.re[k] * rise.im[k] + up.im[k] * rise.re[k];
        const double b_re = down.re[k] * fall.re[k] - down.im[k] * fall.im[k];
        const double b_im = down.re[k] * fall.im[k] + down.im[k] * fall.re[k];
        const double r_re = constant ? creal(first_ratio) : ratio.re[k];
        const double r_im = constant ? cimag(first_ratio) : ratio.im[k];
        const double s_re = r_re * (a_re - b_re) - r_im * (a_im - b_im);
        const double s_im = r_re * (a_im - b_im) + r_im * (a_re - b_re);
        next_up.re[k] = (a_re + b_re + s_re) / 2;
        next_up.im[k] = (a_im + b_im + s_im) / 2;
        next_down.re[k] = (a_re + b_re - s_re) / 2;
        next_down.im[k] = (a_im + b_im - s_im) / 2;
    }
}

// A term that the layers stop so wholly would overflow on its way down, and is dropped.
static void drop_term(const rv_column_waves *waves, int term) {
    for (int j = 0; j < waves->column->count; j++) {
        put(waves->up[j], term, 0);
        put(waves->down[j], term, 0);
    }
    waves->scale[term] = 0;
}

// From the ground down, as in SHAKE. Leaves `scale` for a unit incident wave.
static void solve_vertical(const rv_column_waves *waves) {
    assert(waves->up);
    const int terms = waves->grid.terms;
    const int last = waves->column->count - 1;
    for (int k = 0; k < terms; k++) {
        put(waves->up[0], k, 1);
        put(waves->down[0], k, 1);
    }
    for (int j = 0; j < last; j++) {
        find_half_steps(waves, j);
        multiply(terms, waves->rise, waves->up[j]);
        multiply(terms, waves->fall, waves->down[j]);
        const bool constant = !disperses(waves, j) && !disperses(waves, j + 1);
        for (int k = 0; k < (constant ? 1 : terms); k++)
            put(waves->ratio, k,
                medium_at(waves, j, k).impedance / medium_at(waves, j + 1, k).impedance);
        cross(waves, j, constant);
    }
    // The phase is as if the half-space reached the ground.
    fill_powers(I * rv_grid_spacing(&waves->grid) * waves->plain.vertical_slowness *
                    waves->column->layers[last].depth,
                terms, waves->rise);
    for (int k = 0; k < terms; k++) {
        const double complex arriving = get(waves->up[last], k);
        const double square = creal(arriving) * creal(arriving) + cimag(arriving) * cimag(arriving);
        waves->scale[k] = rv_times(get(waves->rise, k), conj(arriving)) * (1 / square);
        if (!(square < 1e200))
            drop_term(waves, k);
    }
}

static rv_layer_waves *inclined_at(const rv_column_waves *waves, int term) {
    return waves->inclined + (int64_t)term * waves->column->count;
}

static double complex bare_rock_motion(const rv_column_waves *waves, int term) {
    rv_column bare = waves->plain;
    bare.motion = RV_OUTCROP;
    return waves->inclined ? rv_column_signal_motion(&bare, rv_grid_omega(&waves->grid, term), NULL)
                           : 2;
}

// The signal's motion under a unit incident wave goes into `incident`, and is then inverted.
static void match_signal(const rv_column_waves *waves) {
    const int terms = waves->grid.terms;
    const rv_wave_motion motion =
        waves->wave->type == RV_WAVE_RAYLEIGH ? RV_INCIDENT : waves->wave->motion;
    if (motion >= RV_SURFACE) {
        double complex *wanted[2] = {NULL};
        wanted[waves->wave->type == RV_WAVE_P] = waves->incident;
        rv_column_waves_motion(waves, motion == RV_SURFACE ? 0 : waves->plain.signal_depth, 0, 0,
                               terms, wanted);
    }
    for (int k = 0; k < terms; k++) {
        const double complex response = motion >= RV_SURFACE   ? waves->incident[k]
                                        : motion == RV_OUTCROP ? bare_rock_motion(waves, k)
                                                               : 1;
        waves->incident[k] = rv_incident_for(response, &waves->kept[k]);
    }
}

// The wave has its stated size at the top of the site's half-space. This column's is `rise` higher,
// and damped rock takes its toll on the way.
static void share_incident(const rv_column_waves *waves) {
    const rv_sliced_column *site = waves->site->column;
    const int last = waves->column->count - 1;
    const double deeper = waves->column->layers[last].depth - site->layers[site->count - 1].depth;
    const double rise = waves->column->soil.ground - site->soil.ground - deeper;
    double complex slowness = 0;
    for (int k = 0; k < waves->grid.terms; k++) {
        if (waves->inclined)
            slowness = inclined_at(waves, k)[last].slowness[waves->wave->type == RV_WAVE_P];
        else if (k == 0 || disperses(waves, last))
            slowness = medium_at(waves, last, k).slowness;
        const double complex delay = slowness * rise + waves->plain.vertical_slowness * deeper;
        waves->incident[k] =
            waves->site->incident[k] * cexp(-I * rv_grid_omega(&waves->grid, k) * delay);
    }
}

void rv_column_waves_update(rv_column_waves *waves) {
    for (int k = 0; waves->inclined && k < waves->grid.terms; k++) {
        rv_column_solve(&waves->plain, rv_grid_omega(&waves->grid, k), inclined_at(waves, k));
        waves->scale[k] = 1;
    }
    if (!waves->inclined)
        solve_vertical(waves);
    if (!waves->site && (waves->wave->motion >= RV_SURFACE || waves->kept[0] == 0))
        match_signal(waves);
    for (int k = 0; k < waves->grid.terms; k++)
        waves->scale[k] = rv_times(waves->scale[k], waves->incident[k]);
}

rv_column_waves *rv_column_waves_create(rv_pool *pool, const rv_sliced_column *column,
                                        const rv_wave *wave, const rv_spectral_grid *grid,
                                        const rv_column_waves *site) {
    const int terms = grid->terms;
    rv_column_waves *waves = RV_NEW(pool, rv_column_waves, 1);
    *waves = (rv_column_waves){column,
                               wave,
                               rv_sliced_column_under(column, wave),
                               *grid,
                               site,
                               RV_NEW(pool, double complex, terms),
                               RV_NEW(pool, double complex, terms),
                               .kept = RV_NEW(pool, double, terms)};
    waves->media = RV_NEW(pool, medium *, column->count);
    for (int j = 0; j < column->count; j++) { // such soil has no curves, and does not change
        medium *own = disperses(waves, j) ? RV_NEW(pool, medium, terms) : NULL;
        for (int k = 0; own && k < terms; k++)
            own[k] = medium_at(waves, j, k);
        waves->media[j] = own;
    }
    if (site) // Snell's law, where the rock varies
        waves->plain.slowness = site->plain.slowness;
    if (waves->plain.slowness != 0) {
        waves->inclined = RV_NEW(pool, rv_layer_waves, (int64_t)terms * column->count);
    } else {
        waves->up = RV_NEW(pool, split, column->count);
        waves->down = RV_NEW(pool, split, column->count);
        for (int j = 0; j < column->count; j++) {
            waves->up[j] = split_create(pool, terms);
            waves->down[j] = split_create(pool, terms);
        }
        waves->rise = split_create(pool, terms);
        waves->fall = split_create(pool, terms);
        waves->ratio = split_create(pool, terms);
    }
    if (site && waves->inclined)
        rv_column_waves_update(waves); // for the rock's slowness
    if (site)
        share_incident(waves);
    rv_column_waves_update(waves);
    return waves;
}

bool rv_column_waves_move(const rv_column_waves *waves, int component) {
    const rv_wave_type type = waves->wave->type;
    return component == (type == RV_WAVE_P) || (waves->inclined && type != RV_WAVE_SH);
}

static void find_inclined_motion(const rv_column_waves *waves, int slice, double depth,
                                 double delay, int first, int count,
                                 double complex *const motion[2]) {
    for (int k = first; k < first + count; k++) {
        const double omega = rv_grid_omega(&waves->grid, k);
        double complex both[2];
        rv_column_motion(&waves->plain, omega, inclined_at(waves, k), slice, depth, both);
        const double complex scale =
            delay == 0 ? waves->scale[k] : waves->scale[k] * cexp(-I * omega * delay);
        for (int c = 0; c < 2; c++)
            if (motion[c])
                motion[c][k - first] = scale * both[c];
    }
}

void rv_column_waves_motion(const rv_column_waves *waves, double depth, double delay, int first,
                            int count, double complex *const motion[2]) {
    const int slice = rv_column_layer_at(&waves->plain, depth);
    if (waves->inclined) {
        find_inclined_motion(waves, slice, depth, delay, first, count, motion);
        return;
    }
    const int own = waves->wave->type == RV_WAVE_P;
    if (motion[!own])
        memset(motion[!own], 0, (size_t)count * sizeof(double complex));
    const double below = depth - rv_slice_middle(waves->column, slice);
    const double complex turn = I * rv_grid_spacing(&waves->grid);
    double complex phases[2] = {0}; // of the waves up and down
    double complex steps[2] = {0};
    for (int k = first; motion[own] && k < first + count; k++) {
        const bool anew = k == first || disperses(waves, slice);
        const double complex time = anew ? below * medium_at(waves, slice, k).slowness : 0;
        for (int i = 0; i < 2; i++) {
            const double complex exponent = turn * ((i ? -time : time) - delay);
            phases[i] = anew ? cexp(k * exponent) : rv_times(phases[i], steps[i]);
            steps[i] = k == first && count > 1 ? cexp(exponent) : steps[i];
        }
        motion[own][k - first] =
            rv_times(waves->scale[k], rv_times(get(waves->up[slice], k), phases[0]) +
                                          rv_times(get(waves->down[slice], k), phases[1]));
    }
}

// By differences over a small part of the slice, in which the motion is smooth.
static void find_inclined_gradient(const rv_column_waves *waves, int slice,
                                   const double complex *signal, float complex *gradient[2][2]) {
    const double reach = 1e-3;
    const double middle = rv_slice_middle(waves->column, slice);
    for (int k = 0; k < waves->grid.terms; k++) {
        const double omega = rv_grid_omega(&waves->grid, k);
        double complex ends[2][2];
        for (int end = 0; end < 2; end++)
            rv_column_motion(&waves->plain, omega, inclined_at(waves, k), slice,
                             middle + (end ? reach : -reach), ends[end]);
        const double complex scale = waves->scale[k] * signal[k] / 2;
        for (int c = 0; c < 2 && gradient[0][c]; c++) {
            gradient[0][c][k] = (float complex)(-I * omega * waves->plain.slowness * scale *
                                                (ends[0][c] + ends[1][c]));
            gradient[1][c][k] = (float complex)(scale * (ends[0][c] - ends[1][c]) / reach);
        }
    }
}

// out = k factor scale signal (up - down)
RV_VECTORISED static void find_slopes(const rv_column_waves *waves, int slice, int first, int end,
                                      double complex factor, const double complex *signal,
                                      float complex *out) {
    const split up = waves->up[slice], down = waves->down[slice];
    const double *restrict scale = (const double *)waves->scale;
    const double *restrict given = (const double *)signal;
    float *restrict parts = (float *)out;
    for (int k = first; k < end; k++) {
        const double a_re = scale[2 * k] * given[2 * k] - scale[2 * k + 1] * given[2 * k + 1];
        const double a_im = scale[2 * k] * given[2 * k + 1] + scale[2 * k + 1] * given[2 * k];
        const double b_re = k * (a_re * creal(factor) - a_im * cimag(factor));
        const double b_im = k * (a_re * cimag(factor) + a_im * creal(factor));
        const double re = up.re[k] - down.re[k], im = up.im[k] - down.im[k];
        parts[2 * k] = (float)(re * b_re - im * b_im);
        parts[2 * k + 1] = (float)(re * b_im + im * b_re);
    }
}

void rv_column_waves_gradient(const rv_column_waves *waves, int slice, const double complex *signal,
                              float complex *gradient[2][2]) {
    for (int c = 0; c < 2; c++) {
        gradient[0][c] = rv_column_waves_move(waves, c) && waves->inclined ? gradient[0][c] : NULL;
        gradient[1][c] = rv_column_waves_move(waves, c) ? gradient[1][c] : NULL;
    }
    if (waves->inclined) {
        find_inclined_gradient(waves, slice, signal, gradient);
        return;
    }
    const int together = disperses(waves, slice) ? 1 : waves->grid.terms;
    for (int k = 0; k < waves->grid.terms; k += together)
        find_slopes(waves, slice, k, k + together,
                    -I * rv_grid_spacing(&waves->grid) * medium_at(waves, slice, k).slowness,
                    signal, gradient[1][waves->wave->type == RV_WAVE_P]);
}

void rv_column_waves_input(const rv_column_waves *waves, bool outcrop, double complex *input) {
    for (int k = 0; k < waves->grid.terms; k++)
        input[k] = rv_times(waves->incident[k], outcrop ? bare_rock_motion(waves, k) : 1);
}

double rv_column_waves_unmatched(const rv_column_waves *waves, const double complex *signal) {
    double energies[2] = {1e-300, 0};
    for (int k = 0; k < waves->grid.terms; k++) {
        const double energy = pow(k, 4) * creal(rv_times(signal[k], conj(signal[k])));
        energies[0] += energy;
        energies[1] += energy * (1 - waves->kept[k]) * (1 - waves->kept[k]);
    }
    return sqrt(energies[1] / energies[0]);
}
