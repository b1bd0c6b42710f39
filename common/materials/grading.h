// A graded material is one whose constants vary from place to place. Its own lambda, mu and rho are
// then only typical, and serve as the scale of its viscosity and relaxation.
#ifndef RAVINE_COMMON_MATERIALS_GRADING_H
#define RAVINE_COMMON_MATERIALS_GRADING_H

#include "common/materials/material.h"
#include "common/materials/property.h"

typedef enum {
    RV_GIVEN_VP,
    RV_GIVEN_VS,
    RV_GIVEN_YOUNG,
    RV_GIVEN_POISSON,
    RV_GIVEN_LAMBDA,
    RV_GIVEN_MU,
    RV_GIVEN_BULK,
    RV_GIVEN_SHEAR,
    RV_GIVEN_RHO,
    RV_GIVEN_DAMPING, // the hysteretic ratio
    RV_GIVEN_COUNT
} rv_given;

extern const char *const rv_given_names[RV_GIVEN_COUNT];

// NULL, or what the value must be and is not.
const char *rv_given_need(rv_given which, double value);

struct rv_grading {
    rv_property given[RV_GIVEN_COUNT]; // none in a uniform material that only has `speeds`
    bool plane_stress;
    rv_property speeds; // a factor on the shear speed, in a random profile
};

// Whether exactly one of the known pairs of elastic constants is given.
bool rv_grading_is_paired(const rv_grading *grading);

// Sets lambda, mu, rho and the hysteretic damping from the values at a place. Returns NULL, or why
// no material can have them; `pool` is for that, and without one the reason is empty.
const char *rv_grading_apply(rv_pool *pool, const rv_grading *grading, const rv_place *place,
                             rv_material *material);

// The uniform material that one is at a place.
rv_material rv_material_in(const rv_material *material, const rv_place *place);

static inline double rv_bulk_modulus(const rv_material *material) {
    return material->lambda + 2 * material->mu / 3;
}

// Multiplies the bulk and the shear modulus that lambda and mu stand for.
static inline void rv_scale_moduli(double bulk, double shear, double *lambda, double *mu) {
    *lambda = bulk * *lambda + (bulk - shear) * 2 * *mu / 3;
    *mu *= shear;
}

// The same for all of a material's moduli. Its Q stays.
void rv_material_scale(rv_material *material, double bulk, double shear);

#endif
