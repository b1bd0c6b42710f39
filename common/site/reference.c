// Each motion is the incident spectrum times a column's response, transformed back. What outlasts
// the transform's period returns at its start, so the period is doubled for a column that rings.
#include "common/site/reference.h"

#include "common/signals/fourier.h"
#include "common/signals/measures.h"
#include "common/site/level_ground.h"

#include <string.h>

typedef struct {
    rv_sliced_column *slices;
    int doublings;
} solution;

struct rv_reference {
    rv_pool *pool;
    const rv_stage *stage;
    rv_sampling sampling;
    rv_level_ground grounds[RV_MOST_DOUBLINGS + 1];
    int solution_count;
    solution *solutions;
    // The column that was last asked for. Its waves are too large to keep for all.
    rv_pool *latest_pool;
    rv_shaken_column latest;
    const rv_column_set *solved; // or NULL
    const double *accelerations; // of those
};

static void release_latest(void *reference) {
    rv_pool_destroy(((rv_reference *)reference)->latest_pool);
}

rv_reference *rv_reference_create(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                                  rv_sampling sampling, bool fine) {
    rv_reference *reference = RV_NEW(pool, rv_reference, 1);
    *reference = (rv_reference){.pool = pool, .stage = stage, .sampling = sampling};
    rv_pool_defer(pool, release_latest, reference);
    const rv_spectral_grid grid = rv_plan_shaking(model, stage, sampling);
    reference->grounds[0] =
        rv_level_ground_create(pool, rv_shaking_create(pool, model, stage, &grid), fine);
    for (int side = 0; side < reference->grounds->side_count; side++)
        RV_APPEND(pool, reference->solutions, reference->solution_count)->slices =
            reference->grounds->sides[side].slices;
    return reference;
}

static const rv_shaken_column *site_of(rv_reference *reference, int doublings) {
    rv_level_ground *ground = &reference->grounds[doublings];
    if (!ground->side_count) {
        const rv_shaking *shorter = ground[-1].sides->shaking;
        const rv_spectral_grid grid = rv_spectral_grid_doubled(shorter->grid);
        *ground = rv_level_ground_under(
            reference->pool, ground - 1,
            rv_shaking_create(reference->pool, shorter->model, reference->stage, &grid));
    }
    return ground->sides;
}

const rv_shaken_column *rv_reference_site(rv_reference *reference) {
    return site_of(reference, reference->solutions->doublings);
}

// Releases the spectrum, and returns the size of what is left late in the period.
static double invert(const rv_reference *reference, const rv_spectral_grid *grid,
                     double complex *spectrum, double *out) {
    double *samples = rv_fourier_inverse(reference->pool, spectrum, grid->length);
    memcpy(out, samples + rv_grid_lead(grid, reference->sampling.first),
           (size_t)reference->sampling.count * sizeof *out);
    const double late = rv_late_size(samples, grid->length);
    rv_release(samples);
    rv_release(spectrum);
    return late;
}

void rv_reference_input(rv_reference *reference, int wave, rv_wave_motion motion, double *out) {
    const rv_shaken_column *site = site_of(reference, 0);
    const rv_shaking *shaking = site->shaking;
    const rv_spectral_grid *grid = &shaking->grid;
    const double delay = rv_bearing_delay(&shaking->bearings[wave], shaking->model->ground.origin);
    double complex *spectrum = RV_NEW(reference->pool, double complex, grid->length / 2 + 1);
    if (shaking->waves[wave].motion != RV_RIGID_BASE)
        rv_column_waves_input(site->waves[wave], motion == RV_OUTCROP, spectrum);
    for (int k = 0; k < grid->terms; k++) {
        const double omega = rv_grid_omega(grid, k);
        if (shaking->waves[wave].motion == RV_RIGID_BASE) // it is rock that nothing can move
            spectrum[k] = motion == RV_OUTCROP ? 1 : 0.5;
        spectrum[k] *= -omega * omega * shaking->signals[wave][k] * cexp(-I * omega * delay);
    }
    invert(reference, grid, spectrum, out);
}

static solution *solution_for(rv_reference *reference, const rv_soil_column *soil) {
    const rv_shaken_column *site = site_of(reference, 0);
    const rv_model *model = site->shaking->model;
    for (int i = 0; i < reference->solution_count; i++)
        if (rv_soil_columns_match(model, &reference->solutions[i].slices->soil, soil))
            return &reference->solutions[i];
    solution *item = RV_APPEND(reference->pool, reference->solutions, reference->solution_count);
    item->slices = rv_slice_column(reference->pool, model, soil, false);
    rv_soften_column(site->shaking, item->slices, site);
    return item;
}

static const rv_shaken_column *shake(rv_reference *reference, const solution *item) {
    const rv_shaken_column *site = site_of(reference, item->doublings);
    if (item->slices == site->slices)
        return site;
    if (reference->latest.slices != item->slices || reference->latest.shaking != site->shaking) {
        release_latest(reference);
        reference->latest_pool = rv_pool_create();
        reference->latest =
            rv_shake_column(reference->latest_pool, site->shaking, item->slices, site);
    }
    return &reference->latest;
}

double rv_reference_column(rv_reference *reference, const rv_soil_column *soil, const double x[3],
                           double *out) {
    const int64_t count = reference->sampling.count;
    for (solution *item = solution_for(reference, soil);; item->doublings++) {
        const rv_shaken_column *column = shake(reference, item);
        const rv_model *model = column->shaking->model;
        const rv_spectral_grid *grid = &column->shaking->grid;
        double complex *spectra[3] = {NULL};
        for (int c = 0; c < model->components; c++)
            spectra[rv_model_axis(model, c)] =
                RV_NEW(reference->pool, double complex, grid->length / 2 + 1);
        rv_find_column_motion(column, soil->depth, x, 2, spectra);
        double late = 0;
        for (int c = 0; c < model->components; c++)
            late = rv_larger(
                late, invert(reference, grid, spectra[rv_model_axis(model, c)], out + c * count));
        const double peak = rv_peak(out, model->components * count);
        const double ringing = peak == 0 ? 0 : late / peak;
        if (!rv_grid_is_too_short(grid, item->doublings, ringing))
            return ringing;
    }
}

void rv_reference_take_columns(rv_reference *reference, const rv_column_set *set,
                               const double *accelerations) {
    reference->solved = set;
    reference->accelerations = accelerations;
}

rv_1d_motion rv_reference_motions(rv_reference *reference, const rv_soil_column *soil,
                                  const double x[3], double *out) {
    const rv_column_set *set = reference->solved;
    if (!set || !rv_soil_column_yields(set->model, soil))
        return (rv_1d_motion){1, {1}, true, rv_reference_column(reference, soil, x, out)};
    const rv_column_blend blend = rv_column_set_blend(set, soil);
    const int64_t w = set->model->components;
    const int64_t count = reference->sampling.count;
    for (int k = 0; k < blend.count; k++)
        for (int64_t i = 0; i < w * count; i++)
            out[k * w * count + i] =
                reference->accelerations[(i % count * set->count + blend.items[k]) * w + i / count];
    return (rv_1d_motion){blend.count,
                          {blend.weights[0], blend.weights[1]},
                          blend.exact,
                          isfinite(rv_peak(out, blend.count * w * count)) ? 0 : (double)NAN};
}

int rv_reference_unconverged(const rv_reference *reference) {
    int count = 0;
    for (int i = 0; i < reference->solution_count; i++) {
        const rv_convergence *outcome = &reference->solutions[i].slices->outcome;
        count += outcome->iterations && !outcome->converged;
    }
    return count;
}
