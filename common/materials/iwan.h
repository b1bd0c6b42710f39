// Iwan's soil: perfectly plastic von Mises springs side by side, which share one strain. In shear
// it follows a modulus-reduction curve and Masing's rules; its change of volume is elastic.
#ifndef RAVINE_COMMON_MATERIALS_IWAN_H
#define RAVINE_COMMON_MATERIALS_IWAN_H

#include "common/materials/reduction.h"
#include "common/materials/registry.h"

rv_material_reader rv_iwan_read;

// The curve to which it was fitted; NULL for any other material.
const rv_reduction *rv_iwan_target(const rv_constitutive *law);

#endif
