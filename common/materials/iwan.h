// Iwan's soil: perfectly plastic von Mises springs side by side, which share one strain. In shear
// it follows a modulus-reduction curve and Masing's rules; its change of volume is elastic.
#ifndef RAVINE_COMMON_MATERIALS_IWAN_H
#define RAVINE_COMMON_MATERIALS_IWAN_H

#include "common/materials/backbone.h"
#include "common/materials/material.h"
#include "common/pool.h"

enum { RV_MOST_SURFACES = 100 };

typedef struct {
    double share;  // of the shear modulus
    double onward; // the share of this spring and all later ones
    double reach;  // the norm of elastic strain at which it yields, in units of `scale`
    double fading; // see measured.h; 0 in plain Iwan soil
} rv_spring;

typedef struct {
    double bulk, shear;
    int count;
    const rv_spring *springs; // and after them one of no stiffness that never yields
    double scale;
} rv_iwan;

// Springs first yield in order. The state has how many have, and then their plastic strains as
// Mandel's vectors. The rest of it is neither read nor written, so weak shaking costs little.
enum { RV_IWAN_YIELDED = RV_STATE_OWN, RV_IWAN_PLASTIC };

// Each corner of the backbone is a spring, whose modulus is the slope that is lost there.
rv_spring *rv_springs_create(rv_pool *pool, const rv_backbone_corner *corners, int count);

// An rv_constitutive's update, whose parameters start with an rv_iwan.
bool rv_iwan_update(const void *parameters, const double strain[6], const double *before,
                    double *after, double stress[6], double (*tangent)[6]);

// corners[count] are those of the backbone that was fitted to `target`.
const rv_constitutive *rv_iwan_create(rv_pool *pool, const rv_material *material,
                                      const rv_reduction *target, const rv_backbone_corner *corners,
                                      int count);
// The same springs, with this material's moduli.
const rv_constitutive *rv_iwan_with_moduli(rv_pool *pool, const rv_constitutive *law,
                                           const rv_material *material);

// Both are NULL for any other material. The target is the curve to which it was fitted.
const rv_iwan *rv_iwan_of(const rv_constitutive *law);
const rv_reduction *rv_iwan_target(const rv_constitutive *law);

#endif
