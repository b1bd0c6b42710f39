// The strains in a column's slices, and the equivalent-linear iteration on them.
#include "common/signals/peak_finder.h"
#include "common/site/level_ground.h"

#include <string.h>

// The iteration leaves out the frequencies that hold this share of the signal, by root mean square
// and with a weight between velocity's and acceleration's. The strains then move by under 0.05 %.
static const double FAINT_SHARE = 0.01;

typedef struct {
    const rv_shaken_column *column;
    rv_peak_finder *finder;
    double complex **signals; // as they come under the column
    float complex *gradient[2][2], *strains[6];
} strain_finder;

static strain_finder prepare(rv_pool *pool, const rv_shaken_column *column) {
    const rv_shaking *shaking = column->shaking;
    const int terms = shaking->grid.terms;
    strain_finder self = {column, rv_peak_finder_create(pool, terms),
                          .signals = RV_COPY(pool, shaking->signals, shaking->wave_count)};
    for (int i = 0; i < 4; i++)
        self.gradient[i / 2][i % 2] = RV_NEW(pool, float complex, terms);
    for (int i = 0; i < 6; i++)
        self.strains[i] = RV_NEW(pool, float complex, terms);
    for (int w = 0; w < shaking->wave_count && shaking->wave_count > 1; w++) {
        const double delay = rv_bearing_delay(&shaking->bearings[w], column->slices->soil.top.x);
        self.signals[w] = RV_COPY(pool, shaking->signals[w], terms);
        for (int k = 0; k < terms; k++)
            self.signals[w][k] *= cexp(-I * rv_grid_omega(&shaking->grid, k) * delay);
    }
    return self;
}

// Adds the strain of a motion along `axis` that changes along `direction`.
static void add_gradient(const strain_finder *self, const double axis[3], const double direction[3],
                         const float complex *gradient, const float complex *found[6]) {
    const int terms = self->column->shaking->grid.terms;
    for (int i = 0; i < 6; i++) {
        const int a = i < 3 ? i : i == 4;
        const int b = i < 3 ? i : 1 + (i > 3);
        const float share = (float)(axis[a] * direction[b] + (i >= 3) * axis[b] * direction[a]);
        if (share != 0 && !found[i])
            found[i] = memset(self->strains[i], 0, (size_t)terms * sizeof *gradient);
        for (int k = 0; share != 0 && k < terms; k++)
            self->strains[i][k] += share * gradient[k];
    }
}

static double find_peak(const strain_finder *self, int slice) {
    const rv_shaking *shaking = self->column->shaking;
    const float complex *found[6] = {NULL};
    for (int w = 0; w < shaking->wave_count; w++) {
        const rv_bearing *bearing = &shaking->bearings[w];
        const double slowness = rv_norm(bearing->slowness);
        float complex *gradient[2][2];
        memcpy(gradient, self->gradient, sizeof gradient);
        rv_column_waves_gradient(self->column->waves[w], slice, self->signals[w], gradient);
        if (shaking->wave_count == 1 && !gradient[0][0] && !gradient[1][1])
            return rv_peak_length(self->finder, (const float complex *[3]){gradient[1][0]});
        double along[3];
        for (int a = 0; a < 3; a++)
            along[a] = slowness > 0
                           ? copysign(1, shaking->waves[w].angle) * bearing->slowness[a] / slowness
                           : 0;
        for (int i = 0; i < 4; i++)
            if (gradient[i / 2][i % 2])
                add_gradient(self, bearing->axes[i % 2], i / 2 ? shaking->model->ground.up : along,
                             gradient[i / 2][i % 2], found);
    }
    return rv_peak_shear(self->finder, found);
}

void rv_find_column_strains(const rv_shaken_column *column, double *peaks) {
    rv_pool *scratch = rv_pool_create();
    const strain_finder finder = prepare(scratch, column);
    for (int j = 0; j < column->slices->count; j++)
        peaks[j] = find_peak(&finder, j);
    rv_pool_destroy(scratch);
}

// A record from within or on the soil can gain high frequencies on its way down, and keeps them.
static rv_shaking without_faint_terms(const rv_shaking *shaking) {
    rv_shaking fewer = *shaking;
    fewer.grid.terms = 0;
    for (int w = 0; w < shaking->wave_count; w++) {
        const bool keeps =
            shaking->waves[w].motion == RV_SURFACE || shaking->waves[w].motion == RV_WITHIN;
        const int own =
            rv_strong_terms(shaking->signals[w], shaking->grid.terms, 1.5, keeps ? 0 : FAINT_SHARE);
        fewer.grid.terms = RV_MAX(fewer.grid.terms, own);
    }
    return fewer;
}

double rv_guess_velocity(const rv_shaking *shaking) {
    rv_pool *scratch = rv_pool_create();
    const int terms = shaking->grid.terms;
    rv_peak_finder *finder = rv_peak_finder_create(scratch, terms);
    float complex *velocity = RV_NEW(scratch, float complex, terms);
    double square = 0;
    for (int w = 0; w < shaking->wave_count; w++) {
        for (int k = 0; k < terms; k++)
            velocity[k] = (float complex)(rv_grid_omega(&shaking->grid, k) *
                                          rv_times(I, shaking->signals[w][k]));
        const double peak = rv_peak_length(finder, (const float complex *[3]){velocity});
        square += pow(peak * (shaking->waves[w].motion == RV_INCIDENT ? 2 : 1), 2);
    }
    rv_pool_destroy(scratch);
    return sqrt(square);
}

void rv_soften_column(const rv_shaking *shaking, rv_sliced_column *slices,
                      const rv_shaken_column *site) {
    const rv_case *setup = shaking->model->setup;
    if (setup->method != RV_EQUIVALENT_LINEAR || !slices->soft_count)
        return;
    rv_pool *scratch = rv_pool_create();
    const rv_shaking fewer = without_faint_terms(shaking);
    const rv_slice *const end = slices->slices + slices->count;
    const double velocity = rv_guess_velocity(&fewer);
    for (const rv_slice *slice = slices->slices; slice < end; slice++)
        if (slice->soft)
            slice->soft->peak_strain = velocity / rv_shear_speed(&slice->intact);
    rv_soil_iteration softening =
        rv_soil_iteration_begin(scratch, setup->soil, slices->soft_count, slices->soft, NULL);
    rv_sliced_column_soften(slices);
    const rv_shaken_column column = rv_shake_column(scratch, &fewer, slices, site);
    const strain_finder finder = prepare(scratch, &column);
    for (bool again = true; again;) {
        for (const rv_slice *slice = slices->slices; slice < end; slice++)
            if (slice->soft)
                slice->soft->peak_strain = find_peak(&finder, (int)(slice - slices->slices));
        again = rv_soil_iteration_update(&softening);
        rv_sliced_column_soften(slices);
        for (int w = 0; again && w < shaking->wave_count; w++)
            rv_column_waves_update(column.waves[w]);
    }
    slices->outcome = softening.outcome;
    rv_pool_destroy(scratch);
}
