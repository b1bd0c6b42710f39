// Soil that follows its measured curves in time. Iwan's springs give the modulus curve, but by
// Masing's rules they damp too much. So only a share F of the stress is theirs, and the rest is
// that of an elastic spring with the secant modulus (Phillips and Hashash 2009). Both go by the
// widest strain so far, at which F is the damping that is wanted over Masing's.
//
// The damping at small strain is not in this law: the material has it as its Q.
#ifndef RAVINE_COMMON_MATERIALS_MEASURED_H
#define RAVINE_COMMON_MATERIALS_MEASURED_H

#include "common/materials/curves.h"
#include "common/materials/iwan.h"

enum { RV_MEASURED_SPRINGS = 20 };

typedef struct {
    rv_iwan iwan;
    double first_share; // F is this plus the sum of each spring's fading * min(widest, reach)
    bool dormant;       // it is elastic, and its springs stay unstrained
} rv_measured;

// The state is Iwan's. Then come the strain at which the springs are unstrained, and the norm of
// the widest deviator that they have had.
enum {
    RV_MEASURED_ORIGIN = RV_IWAN_PLASTIC + 6 * RV_MEASURED_SPRINGS,
    RV_MEASURED_WIDEST = RV_MEASURED_ORIGIN + 6,
};

// The springs' share F and the secant's (1 - F) G/Gmax, and how they change with the widest strain.
typedef struct {
    double springs, secant, springs_slope, secant_slope;
} rv_mixture;

rv_mixture rv_measured_mix(const rv_measured *soil, double widest);

// Makes laws, and gives points whose curves have one shape the same springs.
typedef struct rv_curve_fitter rv_curve_fitter;
rv_curve_fitter *rv_curve_fitter_create(rv_pool *pool);

// With this material's moduli. With no `curves` it is dormant.
const rv_constitutive *rv_measured_create(rv_curve_fitter *fitter, const rv_material *material,
                                          const rv_point_curves *curves);
// NULL for any other material.
const rv_measured *rv_measured_of(const rv_constitutive *law);

// The law of a yielding material at a place, under this vertical effective stress. Until the
// ground is `shaken` measured soil is dormant, since its curves were measured from that state.
const rv_constitutive *rv_law_at_place(rv_curve_fitter *fitter, const rv_material *material,
                                       const rv_place *place, double stress, bool shaken);

// Whether that law may differ from the material's own.
static inline bool rv_law_varies(const rv_material *material) {
    return material->curves || material->grading;
}

#endif
