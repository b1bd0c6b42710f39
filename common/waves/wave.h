// A plane wave, and the horizontal layers through which it comes.
#ifndef RAVINE_COMMON_WAVES_WAVE_H
#define RAVINE_COMMON_WAVES_WAVE_H

#include "common/signal.h"
#include "common/text/items.h"

#include <stdint.h>

typedef enum { RV_WAVE_P, RV_WAVE_SV, RV_WAVE_SH, RV_WAVE_RAYLEIGH } rv_wave_type;
typedef enum { RV_INCIDENT, RV_OUTCROP, RV_SURFACE, RV_WITHIN, RV_RIGID_BASE } rv_wave_motion;

typedef struct {
    rv_wave_type type;
    rv_wave_motion motion; // what the signal is
    double angle;          // radians from the vertical
    double azimuth;        // radians from +x towards +y
    double axis[3];        // of a record's component: the way it moves, before the azimuth; or 0
    bool separate_sides;   // each side of the strip has its own ground level and layers
    rv_tuple origin;
    rv_signal signal;
    const char *where;
    double depth; // at which the signal was recorded, with RV_WITHIN
} rv_wave;

typedef struct {
    int32_t material;
    double depth; // of its top, below the ground
} rv_layer;

#endif
