// A material composed of elasticity, a yield surface with its flow rule, and hardening.
#ifndef RAVINE_COMMON_MATERIALS_COMPOSED_H
#define RAVINE_COMMON_MATERIALS_COMPOSED_H

#include "common/materials/elasticity.h"
#include "common/materials/hardening.h"
#include "common/materials/yield.h"

typedef struct {
    rv_elasticity elasticity;
    rv_yield yield;
    rv_hardening hardening;
    int state_size;
    // Where the state keeps these; 0 for those that it does not need.
    int pressure, compression, deviator, linear_back, saturating_back;
} rv_composed;

// Reads a material's keys `stiffening` and `plasticity`; NULL when it has neither.
const rv_constitutive *rv_composed_read(rv_section *owner, const rv_material *material);

// NULL for any other material.
const rv_composed *rv_composed_of(const rv_constitutive *law);
// Changes a state so that it has this stress, with its deviator as in tensor.h, at this strain.
void rv_composed_impose(const rv_composed *material, const double strain[6],
                        const double deviator[6], double pressure, double *state);

#endif
