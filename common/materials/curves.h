// Modulus-reduction and damping curves: how soil softens and damps as its shear strain grows.
#ifndef RAVINE_COMMON_MATERIALS_CURVES_H
#define RAVINE_COMMON_MATERIALS_CURVES_H

#include "common/materials/material.h"
#include "common/materials/property.h"
#include "common/materials/published_curves.h"

typedef enum {
    RV_DARENDELI,
    RV_MENQ,
    RV_SEED_IDRISS,
    RV_VUCETIC_DOBRY,
    RV_EPRI,
    RV_CONSTANT_CURVES,
    RV_OWN_CURVES,
} rv_curve_family;

// In that order, as a case names them.
#define RV_CURVE_FAMILIES "darendeli|menq|seed-idriss|vucetic-dobry|epri|constant|table"

typedef enum {
    RV_PLASTICITY_INDEX, // in per cent
    RV_OVERCONSOLIDATION,
    RV_LATERAL_RATIO, // K0
    RV_UNIFORMITY,    // D60 / D10
    RV_GRAIN_SIZE,    // D50
    RV_INDEX_COUNT
} rv_soil_index;

typedef struct {
    const char *key;
    double usual, range[2];
} rv_index_facts;

extern const rv_index_facts rv_soil_indices[RV_INDEX_COUNT];
// A bit for each index that the family takes.
extern const unsigned rv_family_indices[RV_OWN_CURVES + 1];

struct rv_curves {
    rv_curve_family family;
    rv_property indices[RV_INDEX_COUNT];
    double frequency, cycles; // of the loading
    rv_curve_table table;     // a constant, or the user's own
    const char *where;
    // The shear strength that the curve is to reach, if it has one, is `strength` plus the vertical
    // effective stress times the tangent of `friction`.
    rv_property strength;
    double friction;
};

static inline bool rv_curves_have_strength(const rv_curves *curves) {
    return curves->strength.value.given || curves->friction > 0;
}

static inline bool rv_curves_are_hyperbolic(const rv_curves *curves) {
    return curves->family == RV_DARENDELI || curves->family == RV_MENQ;
}

static inline bool rv_curves_feel_stress(const rv_curves *curves) {
    return rv_curves_are_hyperbolic(curves) || curves->friction > 0;
}

// The curves at one point.
typedef struct {
    // A modified hyperbola, unless the reference strain is 0:
    double reference, curvature, least_damping, masing_share;
    // Otherwise two tables, and the share of the second:
    const rv_curve_table *tables[2];
    double blend;
    // Beyond this strain, unless it is 0, the stress leaves the curve for the soil's strength.
    struct rv_transition {
        double strain, stress, slope, bend; // stresses are over Gmax
        double end;                         // the strain at which it gets there
    } transition;
} rv_point_curves;

// Those of a material that has curves. `stress` is the vertical effective one.
rv_point_curves rv_curves_at(const rv_material *material, const rv_place *place, double stress);

// NULL, or how the value is out of that index's range.
const char *rv_index_fault(rv_pool *pool, rv_soil_index which, double value);
// NULL, or which of the soil's indices is out of its range at this place.
const char *rv_curves_fault(rv_pool *pool, const rv_curves *curves, const rv_place *place);

// The same for all that a material has. And whether any of that is given by place.
const char *rv_soil_fault(rv_pool *pool, const rv_material *material, const rv_place *place);
bool rv_soil_varies(const rv_material *material);

typedef struct {
    double ratio;   // G / Gmax
    double damping; // as a share of critical
} rv_secant;

// At an engineering shear strain of 0 or more.
rv_secant rv_secant_at(const rv_point_curves *curves, double strain);

// The damping at small strain, where rv_curves_at would find the curves.
double rv_least_damping(const rv_material *material, const rv_place *place, double stress);
// The share of the material's Q that gives it.
double rv_share_of_q(const rv_material *material, const rv_place *place, double stress);

#endif
