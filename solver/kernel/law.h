// A linear material as the kernels see it: relaxed moduli, and mechanisms that each add a stress
// in proportion to how far the strain is ahead of their own lagging copy of it. That is a
// generalised Maxwell body with memory variables.
#ifndef RAVINE_SOLVER_KERNEL_LAW_H
#define RAVINE_SOLVER_KERNEL_LAW_H

#include "common/materials/material.h"

enum { RV_MAX_MECHANISMS = RV_MAX_RELAXATIONS + 2 };

// How an analysis treats time. Statics has no mechanisms. Explicit steps take
// stiffness-proportional damping into the law, and implicit ones have it in the damping matrix.
typedef enum { RV_REGIME_STATIC, RV_REGIME_EXPLICIT, RV_REGIME_IMPLICIT } rv_regime;

typedef struct {
    rv_regime regime;
    int mechanisms;
    double step; // of the PML's filters, which stand still when it is 0
    // lambda, mu, then for each mechanism: the share of its lag made up in a step, lambda, mu.
    double values[2 + 3 * RV_MAX_MECHANISMS];
} rv_law;

typedef enum {
    RV_LAW_STEPPING,
    RV_LAW_ELASTIC, // the relaxed moduli alone; the mechanisms keep their state
    RV_LAW_SETTLE,  // as elastic, and the mechanisms catch up with the strain
    // The rest are bounds. A sawtooth in time, the motion that decides stability, meets the
    // stiffness SAWTOOTH = FASTEST + VISCOUS / dt.
    RV_LAW_FASTEST,
    RV_LAW_VISCOUS,
    RV_LAW_SAWTOOTH,
} rv_law_purpose;

int rv_law_mechanisms(const rv_material *material, rv_regime regime);
rv_law rv_law_of(const rv_material *material, rv_regime regime, rv_law_purpose purpose,
                 double step);

// Stiffness-proportional damping grows with frequency without end, and so shortens an explicit
// step. This law's holds only up to `band` in Hz, within RV_VISCOUS_ERROR of critical, and then
// fades. Its bound FASTEST has the stiffness that this adds, and VISCOUS is 0. A band of 0 has no
// end.
rv_law rv_banded_law_of(const rv_material *material, rv_regime regime, rv_law_purpose purpose,
                        double step, double band);
#define RV_VISCOUS_ERROR 0.001

// What Q adds to a material's moduli, as shares of them, with bulk and shear in place of lambda and
// mu. See relaxation.h.
rv_law rv_relative_relaxation(const rv_material *material, double step);

// The independent components of a strain.
static inline int rv_strain_size(int dimension, int components) {
    return components == 1 ? dimension : dimension * (dimension + 1) / 2;
}

// With all its bulk moduli, and all its shear moduli, multiplied.
rv_law rv_law_scaled(rv_law law, double bulk, double shear);

#endif
