// Perfectly plastic soil that yields on Mohr-Coulomb's pyramid, and may stiffen with pressure.
#ifndef RAVINE_COMMON_MATERIALS_MOHR_COULOMB_H
#define RAVINE_COMMON_MATERIALS_MOHR_COULOMB_H

#include "common/materials/elasticity.h"
#include "common/materials/pyramid.h"

const rv_constitutive *rv_mohr_coulomb_create(rv_pool *pool, const rv_elasticity *elasticity,
                                              const rv_pyramid *pyramid);

#endif
