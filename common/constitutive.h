// A nonlinear material as the solver sees it: a pure function of one point's strain and state.
//
// Tensors are (xx, yy, zz, xy, yz, xz), with tension positive. Strains hold engineering shears,
// twice the tensor's. A point's state is `state_size` numbers, which are all 0 before any load.
#ifndef RAVINE_COMMON_CONSTITUTIVE_H
#define RAVINE_COMMON_CONSTITUTIVE_H

#include <stdbool.h>

// Every state starts with these two, for output; the rest is the material's own.
enum {
    RV_STATE_PLASTIC_STRAIN, // equivalent and accumulated
    RV_STATE_DISSIPATED,     // energy a unit of volume, accumulated
    RV_STATE_OWN,
};

typedef struct {
    const void *parameters;
    int state_size;
    bool symmetric; // its tangent always is
    double cost;    // of an update, in updates of a von Mises material, for the partition

    // From the state `before`, at the end of the last step, to the total `strain`. Fills `after`,
    // which is not `before`, the stress and, unless it is NULL, the consistent tangent
    // d stress[i] / d strain[j]. False when no stress answers this strain.
    bool (*update)(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]);

    // The elastic moduli under this stress, over the material's lambda and mu. NULL: always 1.
    double (*stiffening)(const void *parameters, const double stress[6]);
} rv_constitutive;

#endif
