// Perfectly plastic soil that yields on Mohr-Coulomb's pyramid, and may stiffen with pressure.
#ifndef RAVINE_COMMON_MATERIALS_MOHR_COULOMB_H
#define RAVINE_COMMON_MATERIALS_MOHR_COULOMB_H

#include "common/materials/elasticity.h"
#include "common/materials/pyramid.h"

typedef struct {
    rv_elasticity elasticity;
    rv_pyramid pyramid;
    double lame;   // lambda / (2 mu)
    double widest; // of the pyramid's excess at a pressure, for a unit of the deviator's norm
} rv_mohr_coulomb;

const rv_constitutive *rv_mohr_coulomb_create(rv_pool *pool, const rv_elasticity *elasticity,
                                              const rv_pyramid *pyramid);

// As those of composed.h.
const rv_mohr_coulomb *rv_mohr_coulomb_of(const rv_constitutive *law);
void rv_mohr_coulomb_impose(const rv_mohr_coulomb *soil, const double strain[6],
                            const double deviator[6], double pressure, double *state);

#endif
