// What drives a model in the frequency domain. Each wave is one input, for a unit of its signal.
// All other loads and the supports that move are one more, with their signals.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_DRIVE_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_DRIVE_H

#include "common/site/level_ground.h"
#include "solver/analyses/harmonic/reduced.h"
#include "solver/analyses/job.h"

typedef struct rv_drive rv_drive;

// Collective. `ground` is NULL with no wave.
rv_drive *rv_drive_create(rv_pool *pool, const rv_job *job, const rv_spectral_grid *grid,
                          const rv_level_ground *ground);
int rv_drive_inputs(const rv_drive *drive);
// spectrum[term]: how strong the last input is; NULL if there are only waves.
const double complex *rv_drive_strength(const rv_drive *drive);

// A model with no supports has no answer at rest, so the mean is taken at a frequency near it.
static inline double rv_solved_omega(const rv_spectral_grid *grid, int term) {
    return rv_grid_spacing(grid) * (term ? term : 0.125);
}

// Tunes the operator to these terms of the grid, and poses their problem.
rv_band_problem rv_drive_band(rv_pool *pool, const rv_drive *drive, rv_harmonic_operator *stiffness,
                              int first, int count, double tolerance);

#endif
