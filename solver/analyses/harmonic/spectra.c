// From the reduced models to the spectra of any nodes.
#include "solver/algebra/blas.h"
#include "solver/analyses/harmonic/transfer.h"

#include <string.h>

static int terms_in(const rv_motion_spectra *motion, const rv_transfer_band *band) {
    return RV_MAX(RV_MIN(band->count, motion->terms - band->first), 0);
}

rv_motion_spectra rv_motion_spectra_create(rv_pool *pool, const rv_transfer *transfer, int terms,
                                           const double complex *const *signals) {
    const rv_motion_spectra motion = {transfer, RV_MIN(terms, transfer->terms),
                                      RV_COPY(pool, signals, transfer->input_count),
                                      RV_NEW(pool, float complex *, transfer->band_count)};
    for (int b = 0; b < transfer->band_count; b++) {
        const rv_transfer_band *band = &transfer->bands[b];
        const int length = band->count * band->size;
        motion.mixes[b] = RV_NEW(pool, float complex, length);
        for (int input = 0; input < transfer->input_count; input++)
            for (int i = 0; signals[input] && i < terms_in(&motion, band) * band->size; i++)
                motion.mixes[b][i] += (float complex)rv_times(
                    signals[input][band->first + i / band->size], band->mixes[input * length + i]);
    }
    return motion;
}

static void add_free_field(const rv_motion_spectra *motion, int32_t node, double sign,
                           double complex *room, float complex *spectra) {
    const rv_transfer *transfer = motion->transfer;
    const rv_model *model = transfer->job->space->model;
    const int terms = motion->terms;
    for (int wave = 0; wave < transfer->job->stage->wave_count; wave++) {
        if (!motion->signals[wave])
            continue;
        double complex *unit[3] = {NULL};
        memset(room, 0, (size_t)(model->components * terms) * sizeof *room);
        for (int c = 0; c < model->components; c++)
            unit[rv_model_axis(model, c)] = room + c * terms;
        rv_add_free_motion(transfer->ground, wave, transfer->x[node], 0, terms, unit);
        for (int c = 0; c < model->components; c++)
            for (int k = 0; k < terms; k++)
                spectra[c * terms + k] +=
                    (float complex)(sign * rv_times(room[c * terms + k], motion->signals[wave][k]));
    }
}

void rv_spectra_at(const rv_motion_spectra *motion, rv_indices nodes, bool scattered,
                   float complex *spectra) {
    rv_pool *scratch = rv_pool_create();
    const rv_transfer *transfer = motion->transfer;
    const int w = transfer->job->space->components;
    const int rows = nodes.count * w;
    float complex *gathered = RV_NEW(scratch, float complex, (int64_t)rows * transfer->width);
    if (!transfer->band_count)
        memset(spectra, 0, (size_t)rows * (size_t)motion->terms * sizeof *spectra);
    for (int b = 0; rows && b < transfer->band_count; b++) {
        const rv_transfer_band *band = &transfer->bands[b];
        const int terms = terms_in(motion, band);
        if (!terms)
            continue;
        const int64_t length = w * band->size;
        for (int32_t i = 0; i < nodes.count; i++)
            memcpy(gathered + i * length, band->basis + nodes.items[i] * length,
                   (size_t)length * sizeof *gathered);
        const int stride = RV_MAX(band->size, 1);
        cgemm_("T", "N", &terms, &rows, &band->size, &(float complex){1}, motion->mixes[b], &stride,
               gathered, &stride, &(float complex){0}, spectra + band->first, &motion->terms);
    }
    double complex *room = NULL;
    for (int32_t i = 0; transfer->ground && i < nodes.count; i++) {
        const int32_t node = nodes.items[i];
        if (transfer->interior[node] != scattered || !transfer->physical[node])
            continue;
        room = room ? room : RV_NEW(scratch, double complex, w * motion->terms);
        add_free_field(motion, node, scattered ? -1 : 1, room,
                       spectra + (int64_t)i * w * motion->terms);
    }
    rv_pool_destroy(scratch);
}

void rv_reaction_spectra(const rv_motion_spectra *motion, int32_t first, int32_t count,
                         float complex *spectra) {
    const rv_transfer *transfer = motion->transfer;
    const int64_t all = transfer->job->constraints->count;
    memset(spectra, 0, (size_t)count * (size_t)motion->terms * sizeof *spectra);
    for (const rv_transfer_band *band = transfer->bands;
         band < transfer->bands + transfer->band_count; band++)
        for (int input = 0; input < transfer->input_count; input++)
            for (int i = 0; motion->signals[input] && i < terms_in(motion, band) * count; i++)
                spectra[i % count * motion->terms + band->first + i / count] +=
                    (float complex)rv_times(
                        motion->signals[input][band->first + i / count],
                        band->reactions[(input * band->count + i / count) * all + first +
                                        i % count]);
}
