#include "common/materials/yield.h"

#include <math.h>

enum { VON_MISES, DRUCKER_PRAGER, MOHR_COULOMB };
enum { PLANE_STRAIN, COMPRESSION, EXTENSION };

static const double STEEPEST_FRICTION = 60 * M_PI / 180;

static void refuse_keys(rv_section *section, const char *const *keys, const char *complaint) {
    for (; *keys; keys++)
        if (rv_get(section, *keys))
            rv_complain(section, *keys, complaint);
}

static rv_yield read_von_mises(rv_section *section) {
    refuse_keys(section, (const char *const[]){"friction", "dilation", "match", NULL},
                "von Mises yield does not depend on pressure; remove this, or use 'yield: "
                "drucker-prager' or 'mohr-coulomb'");
    if (!rv_get(section, "cohesion"))
        return (rv_yield){
            .strength = rv_get_positive(section, rv_need(section, "strength"), RV_UNIT_STRESS, 1)};
    if (rv_get(section, "strength"))
        rv_complain(section, NULL, "give strength (in tension) or cohesion (in shear), not both");
    return (rv_yield){.strength =
                          sqrt(3) * rv_get_positive(section, "cohesion", RV_UNIT_STRESS, 1)};
}

// The cone that collapses under the same stress as Mohr-Coulomb's pyramid, and dilates as fast.
static rv_yield match_mohr_coulomb(int match, double cohesion, double friction, double dilation) {
    double sine = sin(friction), flow = sin(dilation);
    rv_yield cone = {0};
    if (match == PLANE_STRAIN) {
        // At collapse no plastic strain leaves the plane, which fixes the stress across it.
        cone.dilatancy = 3 * flow / sqrt(3 + flow * flow);
        cone.friction = sine * sqrt(3 + flow * flow) * 3 / (3 + sine * flow);
    } else {
        double side = match == COMPRESSION ? -1 : 1;
        cone.dilatancy = 6 * flow / (3 + side * flow);
        cone.friction = 6 * sine / (3 + side * sine);
    }
    if (dilation == friction)
        cone.dilatancy = cone.friction;
    cone.strength = cone.friction * cohesion / tan(friction); // both have the same apex
    return cone;
}

typedef struct {
    double cohesion, friction, dilation;
} coulomb;

static coulomb read_coulomb(rv_section *section) {
    refuse_keys(section, (const char *const[]){"strength", NULL},
                "this strength comes from 'friction' and 'cohesion'; give those");
    coulomb soil;
    soil.friction = rv_get_number(section, rv_need(section, "friction"), RV_UNIT_ANGLE, 1);
    soil.cohesion = rv_get_number(section, rv_need(section, "cohesion"), RV_UNIT_STRESS, 0);
    soil.dilation = rv_get_number(section, "dilation", RV_UNIT_ANGLE, soil.friction);
    if (soil.friction < 0 || soil.friction > STEEPEST_FRICTION * (1 + 1e-12))
        rv_complain(section, "friction", "give an angle from 0 to 60 degrees");
    if (soil.cohesion < 0)
        rv_complain(section, "cohesion", "it cannot be negative; give 0 or more");
    if (soil.dilation < 0 || soil.dilation > soil.friction)
        rv_complain(section, "dilation", "give an angle from 0 to the friction angle");
    return soil;
}

static rv_yield read_drucker_prager(rv_section *section) {
    const coulomb soil = read_coulomb(section);
    int match = rv_get_choice(section, "match", "plane-strain|compression|extension", PLANE_STRAIN);
    if (soil.friction == 0)
        rv_complain(section, "friction",
                    "give an angle above 0 and up to 60 degrees; with no friction, use 'yield: "
                    "von-mises'");
    return match_mohr_coulomb(match, soil.cohesion, soil.friction, soil.dilation);
}

static rv_yield read_mohr_coulomb(rv_section *section) {
    refuse_keys(section, (const char *const[]){"match", NULL},
                "it fits Drucker-Prager's cone to Mohr-Coulomb's pyramid, which needs no fitting; "
                "remove this");
    const coulomb soil = read_coulomb(section);
    if (soil.friction == 0 && soil.cohesion == 0)
        rv_complain(section, "cohesion",
                    "with no friction either, there is no strength; raise one");
    return (rv_yield){.faceted = true,
                      .pyramid = {sin(soil.friction), sin(soil.dilation),
                                  2 * soil.cohesion * cos(soil.friction)}};
}

rv_yield rv_yield_read(rv_section *section) {
    int likely = rv_get(section, "friction") ? DRUCKER_PRAGER : VON_MISES;
    int surface = rv_get_choice(section, rv_need(section, "yield"),
                                "von-mises|drucker-prager|mohr-coulomb", likely);
    return surface == VON_MISES        ? read_von_mises(section)
           : surface == DRUCKER_PRAGER ? read_drucker_prager(section)
                                       : read_mohr_coulomb(section);
}
