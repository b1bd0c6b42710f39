// The peak in time of the greatest shear strain at each point, from the spectra of its cell's
// nodes.
#include "common/model/places.h"
#include "common/signals/peak_finder.h"
#include "common/unroll.h"
#include "solver/analyses/harmonic/soil_state.h"
#include "solver/domain/element.h"

#include <string.h>

enum { CHUNK = 64 };

// One component of strain, as a sum over the cell's unknowns.
typedef struct {
    int count;
    float weights[2 * RV_MAX_NODES];
    const float *spectra[2 * RV_MAX_NODES];
} strain_sum;

// It works in whole chunks, so all the arrays have one to spare.
RV_VECTORISED static void add_up(const strain_sum *sum, int length, float *restrict strain) {
    for (int first = 0; first < length; first += CHUNK) {
        float own[CHUNK] = {0};
        for (int i = 0; i < sum->count; i++) {
            const float *restrict spectrum = sum->spectra[i] + first;
            RV_FOR (k, CHUNK)
                own[k] += sum->weights[i] * spectrum[k];
        }
        memcpy(strain + first, own, sizeof own);
    }
}

typedef struct {
    const rv_space *space;
    int terms;
    rv_peak_finder *finder;
    float complex *nodal, *strains[6];
    strain_sum *sums; // [6]
} strain_finder;

static double find_peak(const strain_finder *self, const rv_point *point) {
    const int w = self->space->components;
    for (int k = 0; k < 6; k++)
        self->sums[k].count = 0;
    for (const rv_term *term = point->terms; term < point->terms + point->term_count; term++) {
        for (int j = 0; j < self->space->dimension; j++) {
            double slope = 0;
            RV_FOR (a, 3)
                slope += term->slope[a] * point->frame.inverse[a][j];
            for (int c = 0; slope != 0 && c < w; c++) {
                strain_sum *sum =
                    &self->sums[rv_tensor_index(rv_model_axis(self->space->model, c), j)];
                sum->weights[sum->count] = (float)slope;
                sum->spectra[sum->count++] =
                    (const float *)(self->nodal + (term->node * w + c) * self->terms);
            }
        }
    }
    const float complex *found[6] = {NULL};
    for (int k = 0; k < 6; k++) {
        if (self->sums[k].count)
            add_up(&self->sums[k], 2 * self->terms, (float *)self->strains[k]);
        found[k] = self->sums[k].count ? self->strains[k] : NULL;
    }
    return w == 1 ? rv_peak_length(self->finder, found + 3) : rv_peak_shear(self->finder, found);
}

void rv_find_strains(const rv_soil_state *state, const rv_motion_spectra *motion) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = motion->transfer->job->space;
    const int terms = motion->terms;
    const int most_nodes = (int)pow(space->model->degree + 2, space->dimension);
    strain_finder self = {
        space, terms, rv_peak_finder_create(scratch, terms),
        RV_NEW(scratch, float complex, most_nodes * space->components * terms + CHUNK),
        .sums = RV_NEW(scratch, strain_sum, 6)};
    for (int k = 0; k < 6; k++)
        self.strains[k] = RV_NEW(scratch, float complex, terms + CHUNK);
    double *peaks = RV_NEW(scratch, double, state->count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const int64_t first = state->first_point[rv_model_cell_id(space->model, c)];
        const rv_element element = rv_space_element(space, c);
        if (first < 0 || element.role == RV_ROLE_PML)
            continue;
        rv_spectra_at(motion, rv_element_nodes(&element), false, self.nodal);
        for (int q = 0; q < element.tables->inside.rule.count; q++) {
            const rv_point point = rv_element_point(&element, &element.tables->inside, q);
            peaks[first + q] = find_peak(&self, &point);
        }
    }
    rv_team_reduce(&space->team, MPI_SUM, peaks, (int)state->count);
    for (int64_t i = 0; i < state->count; i++)
        state->points[i].peak_strain = peaks[i];
    rv_pool_destroy(scratch);
}
