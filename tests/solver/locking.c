#include "tests/solver/locking.h"

#include "common/materials/registry.h"
#include "common/materials/tensor.h"

typedef struct {
    double bulk, shear, cubic;
} locking;

static bool update(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]) {
    const locking *solid = parameters;
    double deviator[6], squeeze = rv_tensor_split(strain, deviator);
    for (int i = 0; i < 6; i++)
        deviator[i] *= 2 * solid->shear;
    rv_tensor_join(deviator, solid->bulk * squeeze + solid->cubic * pow(squeeze, 3), stress);
    if (tangent)
        rv_tangent_isotropic(solid->bulk + 3 * solid->cubic * squeeze * squeeze, solid->shear,
                             tangent);
    for (int i = 0; i < RV_STATE_OWN; i++)
        after[i] = before[i];
    return true;
}

static const rv_constitutive *read_locking(rv_section *section, const rv_material *material,
                                           rv_case *setup) {
    (void)setup;
    locking solid = {material->lambda + 2 * material->mu / 3, material->mu,
                     rv_get_positive(section, rv_need(section, "cubic"), RV_UNIT_STRESS, 0)};
    rv_constitutive law = {.parameters = RV_COPY(section->pool, &solid, 1),
                           .state_size = RV_STATE_OWN,
                           .symmetric = true,
                           .cost = 1,
                           .update = update};
    return RV_COPY(section->pool, &law, 1);
}

bool register_locking(rv_error *error) {
    return rv_material_register("locking", read_locking, error);
}
