// One point of a material, read from a case, for the tests to strain.
#ifndef RAVINE_TESTS_COMMON_MATERIALS_H
#define RAVINE_TESTS_COMMON_MATERIALS_H

#include "common/case.h"
#include "common/materials/specimen.h"

#define TEST_SHEAR 60e6
#define TEST_BULK 100e6

typedef struct {
    const rv_constitutive *law;
    double *state, *next;
    double strain[6], stress[6];
    double work; // by the trapezoidal rule
} point;

// `keys` join the elastic constants above. NULL if refused.
const rv_case *try_material(const char *keys, const char *setting, rv_error *error);
const rv_material *material_with(const char *keys);
void assert_material_refused(const char *keys, const char *setting, const char *cause);

point point_with(const rv_constitutive *law);
point point_of(const char *keys);
void strain_to(point *at, const double strain[6]);
double pressure_of(const point *at);
double von_mises_of(const point *at);
// For linear elasticity.
double elastic_energy_of(const point *at);

// Along a random walk with steps of up to `size`; returns how many of its steps yielded.
int check_tangents(const char *keys, double size, int steps);
rv_loops cycle(const char *keys, rv_cycling cycling);

#endif
