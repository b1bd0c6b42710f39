// Mohr-Coulomb's pyramid, and the cone that turns about its apex.
#include "common/materials/principal.h"
#include "common/materials/pyramid.h"
#include "tests/common/materials.h"
#include "tests/support/support.h"

#include <math.h>

static const char *const STIFFENINGS[] = {
    "", "stiffening: {pressure: 100 kPa}, ",
    "stiffening: {pressure: 1 MPa, exponent: 1, floor: 0.2 MPa}, "};

typedef struct {
    double friction, cohesion, dilation;
} soil;

static const soil SOILS[] = {{30, 10e3, 30}, {35, 5e3, 10}, {32, 0, 0}, {0, 30e3, 0}, {60, 0, 60}};

static double radians(double degrees) {
    return degrees * M_PI / 180;
}

static const char *pyramid_of(int stiffening, soil one) {
    return rv_format(
        pool, "%splasticity: {yield: mohr-coulomb, friction: %g, cohesion: %g, dilation: %g}",
        STIFFENINGS[stiffening], one.friction, one.cohesion, one.dilation);
}

static const char *turning_cone(int stiffening, const char *keys) {
    return rv_format(pool,
                     "%splasticity: {yield: drucker-prager, friction: 5, match: compression, %s, "
                     "hardening: {rotational: {modulus: 1000, recall: 973}}}",
                     STIFFENINGS[stiffening], keys);
}

static void tangents_are_consistent(NO_STATE) {
    for (int e = 0; e < RV_LENGTH(STIFFENINGS); e++) {
        for (int s = 0; s < RV_LENGTH(SOILS); s++)
            assert_in_range(check_tangents(pyramid_of(e, SOILS[s]), 5e-3, 200), 10, 200);
        assert_in_range(check_tangents(turning_cone(e, "cohesion: 0, dilation: 0"), 2e-3, 200), 10,
                        200);
        assert_in_range(check_tangents(turning_cone(e, "cohesion: 1 kPa"), 2e-3, 200), 10, 200);
    }
}

static void triaxial_tests_fail_on_mohrs_circle(NO_STATE) {
    for (int e = 0; e < 2; e++) {
        for (int s = 0; s < 4; s++) {
            const double sine = sin(radians(SOILS[s].friction));
            const double flow = sin(radians(SOILS[s].dilation));
            const double radius = 100e3 * sine + SOILS[s].cohesion * sqrt(1 - sine * sine);
            const rv_loops loops =
                cycle(pyramid_of(e, SOILS[s]), (rv_cycling){RV_TRIAXIAL, 100e3, 0.02, 1});
            const rv_reading *end = &loops.readings[loops.count - 1];
            assert_near(end->deviator_stress, 2 * radius / (1 - sine), 1e-3);
            assert_near(end[-RV_READINGS_A_CYCLE / 2].deviator_stress, -2 * radius / (1 + sine),
                        1e-3);
            assert_near((end[-1].volume_strain - end->volume_strain) /
                            (end->axial_strain - end[-1].axial_strain),
                        2 * flow / (1 - flow), 1e-6);
        }
    }
}

static void simple_shear_reaches_davis_strength(NO_STATE) {
    for (int degrees = 0; degrees <= 30; degrees += 15) {
        const rv_loops loops = cycle(pyramid_of(0, (soil){30, 10e3, degrees}),
                                     (rv_cycling){RV_SIMPLE_SHEAR, 100e3, 0.1, 1});
        const double angle = radians(degrees), radius = 100e3 / 2 + 10e3 * sqrt(3) / 2;
        assert_near(loops.readings[loops.count - 1].shear_stress,
                    radius * cos(angle) / (1 - sin(angle) / 2), 1e-3);
    }
}

// The return is right if the stress is on the surface, and the plastic strain is a sum, with no
// negative part, of the flows of the faces that meet there.
static void every_return_obeys_the_flow_rule(NO_STATE) {
    int found[4] = {0}; // on a face, on each edge, and at the apex
    for (int k = 0; k < 20000; k++) {
        const double sine = random_between(0.01, 0.86), flow = random_between(0.01, 1) * sine;
        const rv_pyramid pyramid = {sine, flow, random_between(0, 1)};
        const double lame = random_between(0, 5), middle = random_between(-3, 1);
        const double trial[3] = {middle + random_between(0, 3), middle,
                                 middle - random_between(0, 3)};
        if (rv_pyramid_excess(&pyramid, trial) <= 0)
            continue;
        const rv_pyramid_return back = rv_return_to_pyramid(&pyramid, lame, trial);
        const double *s = back.stress;
        assert_near(rv_pyramid_excess(&pyramid, s), 0, 1e-13);
        assert_true(s[0] >= s[1] && s[1] >= s[2]);
        const double volume =
            (trial[0] + trial[1] + trial[2] - s[0] - s[1] - s[2]) / (1 + 3 * lame);
        double plastic[3], stretching = 0, shortening = 0;
        for (int i = 0; i < 3; i++) {
            plastic[i] = trial[i] - s[i] - lame * volume;
            stretching += fmax(plastic[i], 0) / (1 + flow);
            shortening += fmax(-plastic[i], 0) / (1 - flow);
        }
        const int place = (s[0] == s[1]) + 2 * (s[1] == s[2]);
        found[place]++;
        assert_below(shortening, stretching + 1e-12);
        if (place == 3)
            continue; // the apex may open further
        assert_near(shortening, stretching, 1e-12);
        assert_true(plastic[0] > 0 && plastic[2] < 0);
        assert_true(plastic[1] < 1e-12 || place == 1);
        assert_true(plastic[1] > -1e-12 || place == 2);
    }
    for (int place = 0; place < 4; place++)
        assert_true(found[place] > 100);
}

static void wild_steps_end_on_or_inside_the_pyramid(NO_STATE) {
    for (int k = 0; k < 2 * RV_LENGTH(SOILS); k++) {
        const soil one = SOILS[k / 2];
        point at = point_of(pyramid_of(k % 2, one));
        for (int step = 0; step < 2000; step++) {
            double strain[6], stress[6], reach = pow(10, random_between(-12, -1));
            for (int i = 0; i < 6; i++)
                strain[i] = at.strain[i] + reach * random_between(-1, 1);
            strain_to(&at, strain);
            for (int i = 0; i < 6; i++)
                stress[i] = at.stress[i] * (i < 3 ? 1 : M_SQRT2);
            const rv_principal axes = rv_principal_of(stress);
            const double *s = axes.values;
            assert_below(s[0] - s[2] + (s[0] + s[2]) * sin(radians(one.friction)),
                         2 * one.cohesion * cos(radians(one.friction)) + 1e-10 * fabs(s[2]) + 1e-4);
        }
        assert_false(at.law->update(at.law->parameters, (double[6]){NAN}, at.state, at.next,
                                    at.stress, NULL));
    }
}

// What is missing from the dissipated energy, as a share of it, after a path that turns.
static double energy_gap(soil one, int steps) {
    point at = point_of(pyramid_of(0, one));
    for (int step = 1; step <= steps; step++) {
        const double t = 5.0 * step / steps;
        strain_to(&at, (double[6]){-1e-3 * t, 2e-3 * sin(t), 0, 4e-3 * sin(2 * t), 1e-3 * t});
    }
    return fabs((at.work - elastic_energy_of(&at)) / at.state[RV_STATE_DISSIPATED] - 1);
}

static void the_pyramids_work_is_stored_or_dissipated(NO_STATE) {
    for (int s = 0; s < 4; s++) {
        const double fine = energy_gap(SOILS[s], 2000);
        assert_below(fine, 8e-5);
        assert_below(fine, energy_gap(SOILS[s], 250) / 20); // first order would give 8
    }
}

// Abell's soil at 250 kPa. In closed form, tau = p (k + h / c (1 - exp(-c plastic / sqrt 3))) /
// sqrt 3, with the plastic shear strain.
static void the_turning_cone_follows_its_first_shearing_at_any_step(NO_STATE) {
    static const double shears[] = {5e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2};
    static const double stresses[] = {25.00e3, 29.32e3, 42.75e3, 81.55e3, 142.00e3, 173.60e3};
    const rv_case *setup = try_material(turning_cone(0, "cohesion: 0, dilation: 0"),
                                        "materials.soil.G=500 MPa", &(rv_error){0});
    const double squeeze = -250e3 / (3 * TEST_BULK);
    for (int steps = 1; steps <= 100; steps *= 10) {
        for (int i = 0; i < RV_LENGTH(shears); i++) {
            point at = point_with(setup->materials->nonlinear);
            for (int step = 0; step <= steps; step++)
                strain_to(&at, (double[6]){squeeze, squeeze, squeeze, shears[i] * step / steps});
            assert_near(at.stress[3], stresses[i], 5); // the table's rounding
        }
    }
}

// Its strength is q / p = k + h / c at any pressure, and a cycle dissipates its loop's area.
static void the_turning_cone_scales_with_pressure(NO_STATE) {
    const double sine = sin(radians(5)), ratio = 6 * sine / (3 - sine) + 1000.0 / 973;
    const char *keys = turning_cone(0, "cohesion: 0, dilation: 0");
    for (int decade = 3; decade < 7; decade++) {
        const double pressure = pow(10, decade);
        const rv_loops loops = cycle(keys, (rv_cycling){RV_SIMPLE_SHEAR, pressure, 0.05, 2});
        const rv_reading *end = &loops.readings[loops.count - 1];
        assert_near(end->shear_stress / pressure, ratio / sqrt(3), 1e-8);
        const double area = 2 * M_PI * loops.damping * loops.stress * 0.05;
        assert_near((end->dissipated - end[-RV_READINGS_A_CYCLE].dissipated) / area, 1, 1e-3);
    }
}

static void mistakes_are_refused(NO_STATE) {
    const char *const cases[][2] = {
        {"mohr-coulomb, friction: 30", "cohesion is missing"},
        {"mohr-coulomb, friction: 0, cohesion: 0", "there is no strength"},
        {"mohr-coulomb, friction: 61, cohesion: 0", "from 0 to 60"},
        {"mohr-coulomb, friction: 30, cohesion: 0, dilation: 31", "to the friction angle"},
        {"mohr-coulomb, friction: 30, cohesion: 0, match: extension", "needs no fitting"},
        {"mohr-coulomb, friction: 30, cohesion: 0, hardening: {isotropic: 1}", "does not harden"},
        {"von-mises, strength: 1, hardening: {rotational: {modulus: 1, recall: 1}}",
         "turns a cone"},
        {"drucker-prager, friction: 5, cohesion: 0, hardening: {rotational: {modulus: 1}}",
         "recall is missing"},
        {"drucker-prager, friction: 5, cohesion: 0, hardening: {kinematic: 1, rotational: "
         "{modulus: 1, recall: 1}}",
         "would move the apex"}};
    for (int i = 0; i < RV_LENGTH(cases); i++)
        assert_material_refused(rv_format(pool, "plasticity: {yield: %s}", cases[i][0]), NULL,
                                cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(tangents_are_consistent),
        TEST(triaxial_tests_fail_on_mohrs_circle),
        TEST(simple_shear_reaches_davis_strength),
        TEST(every_return_obeys_the_flow_rule),
        TEST(wild_steps_end_on_or_inside_the_pyramid),
        TEST(the_pyramids_work_is_stored_or_dissipated),
        TEST(the_turning_cone_follows_its_first_shearing_at_any_step),
        TEST(the_turning_cone_scales_with_pressure),
        TEST(mistakes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
