// Geostatic stress: the weight above a point, and K0 times its effective part sideways. Ground that
// has a K0 holds it before the first stage, whose gravity then finds little left to do.
#ifndef RAVINE_COMMON_MODEL_GEOSTATIC_H
#define RAVINE_COMMON_MODEL_GEOSTATIC_H

#include "common/model/places.h"

// Under that much weight of ground, as rv_weight_above gives it. The material must have a K0.
void rv_geostatic_stress(const rv_model *model, const rv_material *material, const rv_place *place,
                         double weight, double stress[6]);

// The strain that takes fresh soil to such a stress. `soil` has the moduli at the place, and `law`
// is NULL if it is linear. False if the soil is too weak to hold the stress.
bool rv_geostatic_strain(const rv_model *model, const rv_material *soil, const rv_constitutive *law,
                         const double stress[6], double strain[6]);

#endif
