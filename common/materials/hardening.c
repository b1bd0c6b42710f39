#include "common/materials/hardening.h"

#include "common/materials/tensor.h"

static double read_modulus(rv_section *section, const char *key) {
    double modulus = rv_get_number(section, key, RV_UNIT_STRESS, 0);
    if (modulus < 0)
        rv_complain(section, key,
                    "softening would make the result depend on the mesh; give 0 or more");
    return modulus;
}

rv_hardening rv_hardening_read(rv_section *owner) {
    rv_section section = rv_get_section(owner, "hardening");
    rv_hardening hardening = {0};
    hardening.isotropic = read_modulus(&section, "isotropic");
    hardening.kinematic = read_modulus(&section, "kinematic");
    hardening.rotational = rv_get(&section, "rotational") != NULL;
    if (hardening.rotational && (hardening.isotropic > 0 || hardening.kinematic > 0 ||
                                 rv_get(&section, "armstrong_frederick")))
        rv_complain(&section, "rotational",
                    "other hardening would move the apex about which the cone turns; remove "
                    "'isotropic', 'kinematic' and 'armstrong_frederick'");
    rv_section saturating =
        rv_get_section(&section, hardening.rotational ? "rotational" : "armstrong_frederick");
    hardening.modulus = rv_get_positive(&saturating, rv_need(&saturating, "modulus"),
                                        hardening.rotational ? RV_UNIT_NONE : RV_UNIT_STRESS, 0);
    hardening.recall =
        rv_get_positive(&saturating, rv_need(&saturating, "recall"), RV_UNIT_NONE, 0);
    rv_section_end(&saturating);
    rv_section_end(&section);
    return hardening;
}

// It stores 3 / (4 modulus) back : back, and dissipates the rest of the work done on it.
double rv_hardening_saturate(const rv_hardening *hardening, double slip, const double normal[6],
                             double back[6]) {
    double limit = sqrt(2.0 / 3) * hardening->modulus / hardening->recall;
    double share = -expm1(-hardening->recall * slip); // of the way to the limit
    double work = sqrt(1.5) * (limit * slip +
                               (rv_tensor_dot(back, normal) - limit) * share / hardening->recall);
    double stored = 0;
    for (int i = 0; i < 6; i++) {
        double change = share * (limit * normal[i] - back[i]);
        stored += change * (2 * back[i] + change);
        back[i] += change;
    }
    return work - 0.75 * stored / hardening->modulus;
}
