// The dynamic stiffness A(omega) = K + i omega C - omega^2 M of a model, with complex moduli.
//
// Over one band of frequencies, omega = middle + reach x with x from -1 to 1, it is the quadratic
// A0 + x A1 + x^2 A2. The PML has the stretch of the band's middle throughout: any stretch is
// matched, and only its absorption changes a little. Moduli that vary with frequency are fitted.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_H

#include "common/signals/spectral_grid.h"
#include "solver/algebra/factors.h"
#include "solver/domain/block.h"
#include "solver/kernel/kernel.h"

enum { RV_POWERS = 3 };

typedef struct {
    double middle, reach;
} rv_band_range;

typedef struct rv_harmonic_operator rv_harmonic_operator;

// Collective. Refuses blocks that are not linear. `kernel` tells how wide the registers are.
rv_harmonic_operator *rv_harmonic_operator_create(rv_pool *pool, const rv_blocks *blocks,
                                                  const rv_kernel *kernel, const bool *held,
                                                  rv_error *error);
// Reads the materials again, as the space's softener has them.
void rv_harmonic_refresh(rv_harmonic_operator *self);
void rv_harmonic_tune(rv_harmonic_operator *self, rv_band_range range);

// Both set this rank's share of the forces. `cells` flags those whose stiffness counts, and leaves
// the structure out; NULL for all.
void rv_harmonic_apply_parts(const rv_harmonic_operator *self, const bool *cells,
                             const double complex *u, double complex *const forces[RV_POWERS]);
void rv_harmonic_apply(const rv_harmonic_operator *self, double x, const double complex *u,
                       double complex *forces);

#endif
