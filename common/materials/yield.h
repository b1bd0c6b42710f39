// The yield surface and flow rule of a composed material. With q von Mises' stress, taken from
// the back stress, it yields at  q = strength + friction * pressure: a cone, or a cylinder.
// Or it is Mohr-Coulomb's pyramid.
#ifndef RAVINE_COMMON_MATERIALS_YIELD_H
#define RAVINE_COMMON_MATERIALS_YIELD_H

#include "common/materials/pyramid.h"
#include "common/text/section.h"

typedef struct {
    double strength, friction;
    double dilatancy; // plastic gain of volume for a unit of equivalent plastic strain
    bool faceted;     // the pyramid holds, and not the numbers above
    rv_pyramid pyramid;
} rv_yield;

// From the keys of `plasticity`.
rv_yield rv_yield_read(rv_section *section);

#endif
