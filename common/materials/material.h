// The constants of one material, in SI.
#ifndef RAVINE_COMMON_MATERIALS_MATERIAL_H
#define RAVINE_COMMON_MATERIALS_MATERIAL_H

#include "common/constitutive.h"

#include "common/text/items.h"

#include <math.h>

typedef struct rv_damage_law rv_damage_law; // in damage_law.h
typedef struct rv_grading rv_grading;       // in grading.h
typedef struct rv_curves rv_curves;         // in curves.h

// Rayleigh damping is C = mass * M + stiffness * K.
typedef struct {
    double mass, stiffness;
} rv_damping;

// Quality factors, as asked for; all 0 with no Q.
typedef struct {
    double p, s;
    double frequency; // at which the material's speeds hold
    double band[2];   // over which Q is constant
    bool default_band;
} rv_quality;

enum { RV_MAX_RELAXATIONS = 5 };

// Nearly constant Q. Each modulus is  relaxed + the sum of  its part * i w time / (1 + i w time).
typedef struct {
    int count; // 0 with no Q
    double relaxed_lambda, relaxed_mu;
    double times[RV_MAX_RELAXATIONS], lambda[RV_MAX_RELAXATIONS], mu[RV_MAX_RELAXATIONS];
} rv_relaxation;

typedef struct {
    rv_group_name group; // its key in the case, which labels it in tables and in summary.json
    double lambda;       // in plane stress, the in-plane one: 2 lambda mu / (lambda + 2 mu)
    double mu;
    double rho; // 0 when a static case has no use for it
    rv_damping damping;
    rv_quality quality;
    rv_relaxation relaxation; // with Q, lambda and mu give the speeds at its reference frequency
    const rv_constitutive *nonlinear; // NULL for a linear material
    const rv_damage_law *damage;      // NULL unless it can crack
    double hysteretic;                // a damping ratio that is the same at all frequencies
    const rv_grading *grading;        // NULL where the constants above hold throughout
    const rv_curves *curves;          // NULL unless it softens by them
    bool measured_vp;                 // the case gives it, and not Poisson's ratio
    bool lists_groups;                // the case gives `groups`, so its key is only a name
    rv_group_names groups;            // those, or else its key, cut at any commas
    const char *name, *title;         // `name` is NULL if it has none; see the functions below
    const struct rv_entry *entry;     // its keys, as the case gives them
    const struct rv_property *lateral_ratio; // K0; NULL unless it starts from geostatic stress
    const struct rv_cross_section *section;  // NULL but for beams, trusses and shells
} rv_material;

// What a person calls it where the place is known: "silty clay", or with no name "12001".
static inline const char *rv_material_name(const rv_material *material) {
    return material->name ? material->name : material->group.name;
}

// How a sentence speaks of it: "silty clay (12001)", or with no name "material 12001".
static inline const char *rv_material_title(const rv_material *material) {
    return material->title;
}

static inline double rv_shear_speed(const rv_material *material) {
    return sqrt(material->mu / material->rho);
}

#endif
