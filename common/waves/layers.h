// A plane wave in horizontal layers over a half-space, at one frequency.
// Time goes as exp(i omega t). Vectors are (along the ground, up), or one antiplane component.
#ifndef RAVINE_COMMON_WAVES_LAYERS_H
#define RAVINE_COMMON_WAVES_LAYERS_H

#include "common/error.h"
#include "common/materials/material.h"
#include "common/pool.h"
#include "common/waves/wave.h"

#include <complex.h>

typedef struct rv_column {
    const rv_material *materials;
    const rv_layer *layers;
    int layer_count; // with the half-space
    rv_wave_type type;
    rv_wave_motion motion;
    double slowness;          // along the ground
    double vertical_slowness; // of the incident wave
    // A column may take its incident wave from another, whose motion the signal then describes.
    const struct rv_column *leader;
    double rise;         // of this one's half-space above the leader's
    double signal_depth; // of a motion that was recorded in the ground, or of a rigid base
} rv_column;

// The waves of one layer: S, then P unless the motion is antiplane. Those going down are measured
// at its top and those going up at its bottom, so that no exponential ever grows.
typedef struct {
    double complex slowness[2]; // vertical
    double complex speed[2], rho;
    double complex up[2], down[2];
} rv_layer_waves;

rv_column rv_column_of(const rv_material *materials, const rv_layer *layers, int layer_count,
                       const rv_wave *wave);

// The layer that holds a depth.
int rv_column_layer_at(const rv_column *column, double depth);

// The time from the top of the half-space to the ground at the slowest.
double rv_column_travel_time(const rv_column *column, double depth);

// waves[layer_count], for an incident wave, or a Rayleigh wave's upward motion, of unit amplitude.
void rv_column_solve(const rv_column *column, double omega, rv_layer_waves *waves);

// What an incident wave of unit amplitude gives for the motion that the wave's signal describes:
// the vertical one for P, and the horizontal one for S. `waves` are the column's at this frequency.
double complex rv_column_signal_motion(const rv_column *column, double omega,
                                       const rv_layer_waves *waves);

// The incident wave that gives a unit of a motion, of which a unit wave gives `response`. What the
// layers all but stop cannot be recovered, so only the share `kept` of the motion is matched.
double complex rv_incident_for(double complex response, double *kept);
// The same for a unit of signal. It fades out from the signal's `highest` omega to 1.25 times that.
double complex rv_column_incident(const rv_column *column, double omega, double highest,
                                  const rv_layer_waves *waves, double *kept);

// Warns of, or refuses, a signal of whose acceleration this share is not matched.
bool rv_judge_unmatched(rv_pool *pool, double share, const char *where, rv_strings *warnings,
                        rv_error *error);

// The displacement at a depth below the ground, continuing the layer's waves if it lies outside.
void rv_column_motion(const rv_column *column, double omega, const rv_layer_waves *waves, int layer,
                      double depth, double complex motion[2]);

#endif
