// The elastic part of a composed material. Both moduli are multiplied by
// (max(pressure, floor) / reference)^exponent, so Poisson's ratio is constant.
// "Compression" is the elastic loss of volume, of which pressure is a function.
#ifndef RAVINE_COMMON_MATERIALS_ELASTICITY_H
#define RAVINE_COMMON_MATERIALS_ELASTICITY_H

#include "common/materials/material.h"
#include "common/text/section.h"

typedef struct {
    double bulk, shear; // at or below the floor
    double exponent;    // 0: linear
    double floor;
    double floor_factor; // the moduli there, over those at the reference pressure
} rv_elasticity;

typedef struct {
    double pressure;
    double bulk;        // d pressure / d compression
    double shear;       // the mean over the step
    double shear_slope; // d shear / d compression
} rv_elastic_response;

// Reads the key `stiffening` of a material.
rv_elasticity rv_elasticity_read(rv_section *owner, const rv_material *material);

// At the end of a step along a straight path of elastic strain, for which it is exact.
rv_elastic_response rv_elasticity_stiffened(const rv_elasticity *elasticity, double compression,
                                            double compression_before, double pressure_before);
// That at which it has this pressure.
double rv_elasticity_compression(const rv_elasticity *elasticity, double pressure);
// The moduli at this pressure, over those at the reference pressure.
double rv_elasticity_factor(const rv_elasticity *elasticity, double pressure);

#endif
