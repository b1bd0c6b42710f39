// The hardening of a composed material. Moduli are slopes of uniaxial stress against plastic
// strain. The back stress is the sum of a linear one and Armstrong and Frederick's, which follows
// d back = 2/3 modulus d plastic strain - recall * back * d equivalent plastic strain.
// In rotational hardening that rule turns a cone about its apex: it moves a ratio, and the back
// stress is that ratio times the pressure above the apex.
#ifndef RAVINE_COMMON_MATERIALS_HARDENING_H
#define RAVINE_COMMON_MATERIALS_HARDENING_H

#include "common/text/section.h"

typedef struct {
    double isotropic, kinematic;
    double modulus, recall; // Armstrong-Frederick
    bool rotational;        // those two move the ratio
} rv_hardening;

// Reads the key `hardening` of `plasticity`.
rv_hardening rv_hardening_read(rv_section *owner);

// Moves Armstrong and Frederick's back stress by an equivalent plastic strain `slip` along the
// unit tensor `normal`, exactly, and returns the energy that this dissipates.
double rv_hardening_saturate(const rv_hardening *hardening, double slip, const double normal[6],
                             double back[6]);

#endif
