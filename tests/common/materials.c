#include "tests/common/materials.h"

#include "common/base/vector.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

const rv_case *try_material(const char *keys, const char *setting, rv_error *error) {
    const char *text = rv_format(pool,
                                 "problem: elastodynamics\nmesh: {file: a.geo}\n"
                                 "materials:\n  soil: {K: %g, G: %g, rho: 2000, %s}\n"
                                 "time: {duration: 1, step: 0.1}\ngravity: [0, -10]\n",
                                 TEST_BULK, TEST_SHEAR, keys);
    return rv_case_read_text(pool, scratch_path("case.yaml"), text,
                             &(rv_strings){setting != NULL, &setting}, error);
}

const rv_material *material_with(const char *keys) {
    rv_error error = {0};
    const rv_case *setup = try_material(keys, NULL, &error);
    assert_string_equal(error.message, "");
    return setup->materials;
}

void assert_material_refused(const char *keys, const char *setting, const char *cause) {
    rv_error error = {0};
    assert_null(try_material(keys, setting, &error));
    assert_int_equal(error.status, RV_BAD_INPUT);
    assert_contains(error.message, cause);
}

point point_with(const rv_constitutive *law) {
    return (point){.law = law,
                   .state = RV_NEW(pool, double, law->state_size),
                   .next = RV_NEW(pool, double, law->state_size)};
}

point point_of(const char *keys) {
    return point_with(material_with(keys)->nonlinear);
}

static void try_strain(const point *at, const double strain[6], double stress[6],
                       double (*tangent)[6]) {
    assert_true(at->law->update(at->law->parameters, strain, at->state, at->next, stress, tangent));
}

void strain_to(point *at, const double strain[6]) {
    double stress[6];
    try_strain(at, strain, stress, NULL);
    for (int i = 0; i < 6; i++) {
        at->work += (at->stress[i] + stress[i]) / 2 * (strain[i] - at->strain[i]);
        at->strain[i] = strain[i];
        at->stress[i] = stress[i];
    }
    double *spare = at->state;
    at->state = at->next;
    at->next = spare;
}

double pressure_of(const point *at) {
    return -(at->stress[0] + at->stress[1] + at->stress[2]) / 3;
}

double von_mises_of(const point *at) {
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += pow(at->stress[i] + pressure_of(at), 2) + 2 * pow(at->stress[3 + i], 2);
    return sqrt(1.5 * sum);
}

double elastic_energy_of(const point *at) {
    return pow(pressure_of(at), 2) / (2 * TEST_BULK) + pow(von_mises_of(at), 2) / (6 * TEST_SHEAR);
}

static void check_tangent(const point *at, const double strain[6], double nudge) {
    double tangent[6][6], stress[6];
    try_strain(at, strain, stress, tangent);
    double scale = rv_larger(TEST_SHEAR, tangent[0][0]);
    double rounding = 1e-12 * fabs(stress[0]) / nudge; // of a difference of stresses
    for (int j = 0; j < 6; j++) {
        double moved[6], ahead[6], behind[6];
        memcpy(moved, strain, sizeof moved);
        moved[j] = strain[j] + nudge;
        try_strain(at, moved, ahead, NULL);
        moved[j] = strain[j] - nudge;
        try_strain(at, moved, behind, NULL);
        for (int i = 0; i < 6; i++) {
            assert_near(tangent[i][j], (ahead[i] - behind[i]) / (2 * nudge),
                        3e-7 * scale + rounding);
            if (at->law->symmetric)
                assert_near(tangent[i][j], tangent[j][i], 1e-10 * scale);
        }
    }
}

int check_tangents(const char *keys, double size, int steps) {
    point at = point_of(keys);
    int yielded = 0;
    for (int step = 0; step < steps; step++) {
        double strain[6], reach = size * pow(10, random_between(-2, 0));
        // It stays about a mild pressure, so that cones yield both at the apex and away from it.
        double pull = 0.1 + (at.strain[0] + at.strain[1] + at.strain[2]) / (3 * size);
        for (int i = 0; i < 6; i++)
            strain[i] = at.strain[i] + reach * (random_between(-1, 1) - (i < 3 ? pull : 0));
        check_tangent(&at, strain, 1e-5 * reach);
        strain_to(&at, strain);
        assert_true(at.state[RV_STATE_DISSIPATED] >= at.next[RV_STATE_DISSIPATED] - 1e-9);
        yielded += at.state[RV_STATE_PLASTIC_STRAIN] > at.next[RV_STATE_PLASTIC_STRAIN];
    }
    return yielded;
}

rv_loops cycle(const char *keys, rv_cycling cycling) {
    rv_error error = {0};
    rv_loops loops = {0};
    rv_specimen_cycle(pool, material_with(keys), &cycling, &loops, &error);
    assert_string_equal(error.message, "");
    return loops;
}
