// The cone and the pyramid, as the tuned kernel keeps them.
#include "common/materials/composed.h"
#include "common/materials/mohr_coulomb.h"
#include "common/materials/tensor.h"
#include "solver/blocks/yielding/swept.h"

static const double UNBREAKABLE = 1e18; // the strength of a material that only stiffens

static rv_flow_shape shape_of(rv_flow_kind kind, const rv_elasticity *elasticity, int components) {
    const double exponent = elasticity->exponent;
    return (rv_flow_shape){kind,
                           .features = (exponent > 0 ? RV_STIFFENS : 0) |
                                       (exponent > 0 && exponent != 0.5 ? RV_ANY_EXPONENT : 0),
                           .own_length = RV_PLASTIC_DEVIATOR + rv_part_count(components) - 1,
                           .constant_length = kind == RV_FLOW_CONE ? RV_CONE_END : RV_PYRAMID_END};
}

static void pack_stress(const rv_flow_point *point, const rv_elasticity *elasticity,
                        const double stress[6]) {
    const double pressure = -(stress[0] + stress[1] + stress[2]) / 3;
    double mandel[6];
    RV_FOR (k, 6)
        mandel[k] = k < 3 ? stress[k] : M_SQRT2 * stress[k];
    rv_deviator_to_parts(point->components, mandel, point->own + RV_PLASTIC_DEVIATOR);
    point->own[RV_PLASTIC_PRESSURE] = pressure;
    if (elasticity->exponent == 0)
        return;
    const double floor = pow(elasticity->floor_factor, 1 / elasticity->exponent);
    point->own[RV_PLASTIC_FACTOR] = rv_elasticity_factor(elasticity, pressure);
    point->constants[RV_EXPONENT] = elasticity->exponent;
    point->constants[RV_FLOOR] = floor;
    point->constants[RV_INVERSE_REFERENCE] = floor / elasticity->floor;
}

static void unpack_stress(const rv_flow_point *point, double deviator[6], double *pressure) {
    rv_parts_to_deviator(point->components, point->own + RV_PLASTIC_DEVIATOR, deviator);
    *pressure = point->own[RV_PLASTIC_PRESSURE];
}

static bool describe_cone(const rv_constitutive *law, int components, rv_flow_shape *shape) {
    const rv_composed *cone = rv_composed_of(law);
    if (!cone)
        return false;
    *shape = shape_of(RV_FLOW_CONE, &cone->elasticity, components);
    shape->features |=
        (cone->linear_back ? RV_MOVES : 0) | (cone->saturating_back ? RV_SATURATES : 0);
    if (cone->linear_back || cone->saturating_back)
        shape->own_length += 2 * (rv_part_count(components) - 1);
    return true;
}

// The linear back stress, or the saturating one.
static double *back_of(const rv_flow_point *point, bool saturating) {
    return point->own + RV_PLASTIC_DEVIATOR +
           (1 + saturating) * (rv_part_count(point->components) - 1);
}

static void pack_cone(const rv_flow_point *point, const double strain[6], const double *record) {
    (void)strain;
    const rv_composed *cone = rv_composed_of(point->law);
    const rv_hardening *hardening = &cone->hardening;
    const double friction = cone->yield.friction;
    double *constants = point->constants;
    pack_stress(point, &cone->elasticity, record);
    constants[RV_CONE_STRENGTH] = fmin(cone->yield.strength, UNBREAKABLE);
    constants[RV_CONE_FRICTION] = friction;
    constants[RV_CONE_INVERSE_FRICTION] = friction > 0 ? 1 / friction : 0;
    constants[RV_CONE_DILATANCY] = cone->yield.dilatancy;
    constants[RV_CONE_ISOTROPIC] = hardening->isotropic;
    constants[RV_CONE_KINEMATIC] = hardening->kinematic;
    constants[RV_CONE_LIMIT] = cone->saturating_back ? hardening->modulus / hardening->recall : 0;
    constants[RV_CONE_RECALL] = hardening->recall;
    constants[RV_CONE_TURNS] = hardening->rotational;
    const int places[2] = {cone->linear_back, cone->saturating_back};
    for (int k = 0; k < 2; k++)
        if (places[k])
            rv_deviator_to_parts(point->components, record + RV_RECORD_STATE + places[k],
                                 back_of(point, k));
}

static void unpack_cone(const rv_flow_point *point, const double strain[6], double *record) {
    const rv_composed *cone = rv_composed_of(point->law);
    double deviator[6], pressure = 0;
    unpack_stress(point, deviator, &pressure);
    rv_composed_impose(cone, strain, deviator, pressure, record + RV_RECORD_STATE);
    const int places[2] = {cone->linear_back, cone->saturating_back};
    for (int k = 0; k < 2; k++)
        if (places[k])
            rv_parts_to_deviator(point->components, back_of(point, k),
                                 record + RV_RECORD_STATE + places[k]);
}

// Antiplane shear would give it normal stresses, for which the kernel has no parts.
static bool describe_pyramid(const rv_constitutive *law, int components, rv_flow_shape *shape) {
    const rv_mohr_coulomb *soil = components > 1 ? rv_mohr_coulomb_of(law) : NULL;
    if (soil)
        *shape = shape_of(RV_FLOW_PYRAMID, &soil->elasticity, components);
    return soil;
}

static void pack_pyramid(const rv_flow_point *point, const double strain[6], const double *record) {
    (void)strain;
    const rv_mohr_coulomb *soil = rv_mohr_coulomb_of(point->law);
    const rv_pyramid *pyramid = &soil->pyramid;
    pack_stress(point, &soil->elasticity, record);
    point->constants[RV_PYRAMID_FRICTION] = pyramid->friction;
    point->constants[RV_PYRAMID_DILATION] = pyramid->dilation;
    point->constants[RV_PYRAMID_STRENGTH] = pyramid->strength;
    point->constants[RV_PYRAMID_WIDEST] = soil->widest;
    point->constants[RV_PYRAMID_APEX] =
        pyramid->friction > 0 ? pyramid->strength / (2 * pyramid->friction) : 0;
}

static void unpack_pyramid(const rv_flow_point *point, const double strain[6], double *record) {
    double deviator[6], pressure = 0;
    unpack_stress(point, deviator, &pressure);
    rv_mohr_coulomb_impose(rv_mohr_coulomb_of(point->law), strain, deviator, pressure,
                           record + RV_RECORD_STATE);
}

const rv_flow_family rv_cone_family = {describe_cone, pack_cone, unpack_cone};
const rv_flow_family rv_pyramid_family = {describe_pyramid, pack_pyramid, unpack_pyramid};
