// Soil columns under a stage's plane waves, frequency by frequency: the site's own, which give the
// free field, and any others that share its incident waves.
#ifndef RAVINE_COMMON_SITE_LEVEL_GROUND_H
#define RAVINE_COMMON_SITE_LEVEL_GROUND_H

#include "common/model/bearing.h"
#include "common/site/column_waves.h"

// The waves of a stage, on a grid.
typedef struct {
    const rv_model *model;
    int wave_count;
    const rv_wave *waves;
    rv_spectral_grid grid;
    double complex **signals; // [wave][term], of the displacement
    rv_bearing *bearings;
} rv_shaking;

// The spacing of samples that hold such signals, and show their peaks.
double rv_harmonic_step(const rv_signal_band *band);
// How long before their signals start the waves can reach some part of the model.
double rv_head_start(const rv_model *model, const rv_stage *stage);
// From before the waves arrive to the end of the stage.
rv_sampling rv_plan_samples(const rv_model *model, const rv_stage *stage);
// A grid that holds these samples, and the time that the stage's waves take to cross the model.
rv_spectral_grid rv_plan_shaking(const rv_model *model, const rv_stage *stage, rv_sampling samples);
const rv_shaking *rv_shaking_create(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                                    const rv_spectral_grid *grid);

typedef struct {
    const rv_shaking *shaking;
    rv_sliced_column *slices;
    rv_column_waves **waves;
} rv_shaken_column;

// With the slices as they stand. `site` is the site's own column, or NULL if this is it.
rv_shaken_column rv_shake_column(rv_pool *pool, const rv_shaking *shaking, rv_sliced_column *slices,
                                 const rv_shaken_column *site);
// Adds to motion[axis][count], where not NULL, `share` of the displacement for a unit of one wave's
// signal, at a depth on the vertical through x.
void rv_add_wave_motion(const rv_shaken_column *column, int wave, double depth, const double x[3],
                        double share, int first, int count, double complex *const motion[3]);
// motion[axis][term]: the same for all the waves with their signals, or its rate of this order.
void rv_find_column_motion(const rv_shaken_column *column, double depth, const double x[3],
                           int order, double complex *const motion[3]);
// peaks[slice]: the greatest shear strain at the middle of each slice.
void rv_find_column_strains(const rv_shaken_column *column, double *peaks);

// The peak velocity of bare rock. Over a soil's shear speed, it is a first guess of its strain.
double rv_guess_velocity(const rv_shaking *shaking);
// In an equivalent-linear analysis, iterates until the slices agree with their strains.
void rv_soften_column(const rv_shaking *shaking, rv_sliced_column *slices,
                      const rv_shaken_column *site);

// The free field: one column, or one for each side.
typedef struct {
    int side_count;
    rv_shaken_column sides[2];
} rv_level_ground;

// Slices the site's columns, and softens them.
rv_level_ground rv_level_ground_create(rv_pool *pool, const rv_shaking *shaking, bool fine);
// The same soil on another grid, or under other signals.
rv_level_ground rv_level_ground_under(rv_pool *pool, const rv_level_ground *ground,
                                      const rv_shaking *shaking);
// As rv_add_wave_motion, for any point of the model.
void rv_add_free_motion(const rv_level_ground *ground, int wave, const double x[3], int first,
                        int count, double complex *const motion[3]);
// What is left of the ground's acceleration late in the grid's period, as a share of its peak.
// It also finds the peak displacement there.
double rv_column_ringing(const rv_shaken_column *column, double *displacement);

#endif
