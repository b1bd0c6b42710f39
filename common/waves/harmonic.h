// A material under motion that goes as exp(i omega t).
#ifndef RAVINE_COMMON_WAVES_HARMONIC_H
#define RAVINE_COMMON_WAVES_HARMONIC_H

#include "common/materials/material.h"

#include <complex.h>

typedef struct {
    double complex lambda, mu, rho;
} rv_harmonic_material;

rv_harmonic_material rv_material_at(const rv_material *material, double omega);

// On both moduli. It keeps their size, and the loss in a cycle is that of the damping ratio.
static inline double complex rv_hysteretic_factor(double ratio) {
    return sqrt(1 - 4 * ratio * ratio) + 2 * I * ratio;
}

// Whether its moduli and density change with frequency.
static inline bool rv_material_is_dispersive(const rv_material *material) {
    return material->quality.s > 0 || material->damping.mass > 0 || material->damping.stiffness > 0;
}

#endif
