// A model's motion for a unit of each input, at every frequency: the reduced models of all the
// bands, as this rank's nodes have them, and the free field where they leave it out.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_TRANSFER_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_TRANSFER_H

#include "solver/analyses/harmonic/drive.h"
#include "solver/analyses/harmonic/workshop.h"

typedef struct {
    int first, count;         // terms
    int size;                 // vectors
    float complex *basis;     // [unknown][vector]
    float complex *mixes;     // [input][term][vector]
    float complex *reactions; // [input][term][constraint], this rank's shares
} rv_transfer_band;

typedef struct {
    const rv_job *job;
    const rv_level_ground *ground; // NULL with no wave
    int input_count, terms;
    int band_count; // none in a `column`, whose motion is the free field
    rv_transfer_band *bands;
    int width;                       // the vectors of all of them
    double error;                    // the greatest of the bands, over its tolerance
    double (*x)[3];                  // by node
    const bool *interior, *physical; // by node
} rv_transfer;

// Which terms to solve, and how well.
typedef struct {
    const rv_spectral_grid *grid;
    int terms;
    double tolerance;
    bool rough; // its bands may be wider than the PML is good for
    int signal_count;
    const double complex *
        *signals; // spectra; a band that is weak in all of them is solved less closely
} rv_transfer_plan;

// How many bands it would take, and the range of the costliest.
int rv_count_bands(const rv_model *model, const rv_transfer_plan *plan, bool only_waves,
                   rv_band_range *highest);

// Collective. With no workshop, it is that of a `column`.
rv_transfer *rv_transfer_solve(rv_pool *pool, rv_job *job, const rv_workshop *workshop,
                               const rv_drive *drive, const rv_level_ground *ground,
                               const rv_transfer_plan *plan, rv_error *error);

// The motion under given signals, up to some term.
typedef struct {
    const rv_transfer *transfer;
    int terms;
    const double complex *const *signals; // [input][term]; NULL for an input that is off
    float complex **mixes;                // [band][term][vector]
} rv_motion_spectra;

rv_motion_spectra rv_motion_spectra_create(rv_pool *pool, const rv_transfer *transfer, int terms,
                                           const double complex *const *signals);
// spectra[node of the list][component][term], of the displacement.
void rv_spectra_at(const rv_motion_spectra *motion, rv_indices nodes, bool scattered,
                   float complex *spectra);
// spectra[constraint][term]
void rv_reaction_spectra(const rv_motion_spectra *motion, int32_t first, int32_t count,
                         float complex *spectra);

#endif
