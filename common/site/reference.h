// The accelerations that a site's own are compared with, on the run's clock.
#ifndef RAVINE_COMMON_SITE_REFERENCE_H
#define RAVINE_COMMON_SITE_REFERENCE_H

#include "common/signals/spectral_grid.h"
#include "common/site/column_set.h"
#include "common/site/level_ground.h"
#include "common/site/soil_column.h"

typedef struct rv_reference rv_reference;

// The stage must have a wave. `fine` is for the site's own slices; see rv_slice_column.
rv_reference *rv_reference_create(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                                  rv_sampling sampling, bool fine);
// The site's own column, on a grid that has been long enough for it so far.
const rv_shaken_column *rv_reference_site(rv_reference *reference);

// out[sample]: one wave as it arrives (RV_INCIDENT) or moves bare rock (RV_OUTCROP), at the site's
// origin.
void rv_reference_input(rv_reference *reference, int wave, rv_wave_motion motion, double *out);

// out[component][sample]: the point x of a column, under all the waves. The column must outlive
// the reference. Returns the error that its ringing leaves, as a share of the peak.
double rv_reference_column(rv_reference *reference, const rv_soil_column *soil, const double x[3],
                           double *out);

// Gives it the accelerations[sample][point][component] that the solver found for soil that yields.
// Without them such soil is taken as linear.
void rv_reference_take_columns(rv_reference *reference, const rv_column_set *set,
                               const double *accelerations);

// A point's spectra are the weighted sum of those of one or two motions.
typedef struct {
    int count;
    double weights[2];
    bool exact;     // the first is the point's own
    double ringing; // as above
} rv_1d_motion;

// As rv_reference_column, for any soil. out[motion][component][sample] has room for two.
rv_1d_motion rv_reference_motions(rv_reference *reference, const rv_soil_column *soil,
                                  const double x[3], double *out);

// How many of the columns so far have an equivalent-linear iteration that did not converge.
int rv_reference_unconverged(const rv_reference *reference);

#endif
