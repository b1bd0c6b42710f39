#include "tests/common/materials.h"
#include "tests/support/support.h"

#include <math.h>

static const char *const ELASTICITIES[] = {
    "", "stiffening: {pressure: 100 kPa}, ",
    "stiffening: {pressure: 1 MPa, exponent: 1, floor: 0.2 MPa}, "};
static const char *const SURFACES[] = {
    "yield: von-mises, strength: 50 kPa",
    "yield: drucker-prager, friction: 30, cohesion: 10 kPa",
    "yield: drucker-prager, friction: 35, cohesion: 5 kPa, dilation: 10, match: compression",
    "yield: drucker-prager, friction: 25, cohesion: 0, dilation: 0, match: extension",
};

static const double SINE = 0.5, COSINE = 0.86602540378443865; // of 30 degrees

static const char *compose(int elasticity, int surface, int hardening) {
    return rv_format(pool, "%splasticity: {%s, hardening: {%s%s%s}}", ELASTICITIES[elasticity],
                     SURFACES[surface], hardening & 1 ? "isotropic: 2 MPa, " : "",
                     hardening & 2 ? "kinematic: 3 MPa, " : "",
                     hardening & 4 ? "armstrong_frederick: {modulus: 20 MPa, recall: 500}" : "");
}

static void every_combination_has_a_consistent_tangent(NO_STATE) {
    for (int e = 0; e < RV_LENGTH(ELASTICITIES); e++)
        for (int s = 0; s < RV_LENGTH(SURFACES); s++)
            for (int h = 0; h < 8; h++)
                assert_in_range(check_tangents(compose(e, s, h), 5e-3, 60), 3, 60);
    assert_int_equal(check_tangents("stiffening: {pressure: 100 kPa}", 1e-3, 60), 0);
}

static void the_apex_caps_tension(NO_STATE) {
    for (int elasticity = 0; elasticity < 2; elasticity++) {
        for (int shears = 0; shears < 2; shears++) {
            point at = point_of(compose(elasticity, 1, 0));
            strain_to(&at, (double[6]){0.01, 0.01, 0.01, shears * 1e-3});
            assert_near(pressure_of(&at), -10e3 * COSINE / SINE, 1e-6);
            assert_below(von_mises_of(&at), 1e-6);
        }
    }
    point at = point_of(compose(0, 1, 0));
    strain_to(&at, (double[6]){0.01, 0.01, 0.01});
    double tension = -pressure_of(&at);
    assert_near(at.state[RV_STATE_DISSIPATED], tension * (0.03 - tension / TEST_BULK), 1e-8);
    strain_to(&at, (double[6]){0.009, 0.009, 0.009});
    assert_near(pressure_of(&at), 0.003 * TEST_BULK - tension, 1e-6);
}

static void wild_steps_end_on_or_inside_the_cone(NO_STATE) {
    for (int elasticity = 0; elasticity < 2; elasticity++) {
        point at = point_of(compose(elasticity, 2, 0));
        double sine = sin(35 * M_PI / 180), cosine = cos(35 * M_PI / 180);
        for (int step = 0; step < 2000; step++) {
            double strain[6], reach = pow(10, random_between(-12, -1));
            for (int i = 0; i < 6; i++)
                strain[i] = at.strain[i] + reach * random_between(-1, 1);
            strain_to(&at, strain);
            double limit = 6 * (sine * pressure_of(&at) + 5e3 * cosine) / (3 - sine);
            assert_below(von_mises_of(&at), limit * (1 + 1e-9) + 1e-4);
        }
        assert_false(at.law->update(at.law->parameters, (double[6]){NAN}, at.state, at.next,
                                    at.stress, NULL));
    }
}

static const rv_reading *last_of(const rv_loops *loops) {
    return &loops->readings[loops->count - 1];
}

static void cones_collapse_where_mohr_coulomb_does(NO_STATE) {
    const char *form = "plasticity: {yield: drucker-prager, friction: 30, cohesion: 10 kPa, ";
    double radius = 100e3 * SINE + 10e3 * COSINE; // of Mohr's circle about the confining pressure
    rv_cycling triaxial = {RV_TRIAXIAL, 100e3, 0.02, 1};
    rv_loops loops = cycle(rv_format(pool, "%smatch: compression}", form), triaxial);
    assert_near(last_of(&loops)->deviator_stress, 2 * radius / (1 - SINE), 1e-6);
    loops = cycle(rv_format(pool, "%smatch: extension}", form), triaxial);
    assert_near(last_of(&loops)[-RV_READINGS_A_CYCLE / 2].deviator_stress, -2 * radius / (1 + SINE),
                1e-6);
    // Davis's strength in simple shear, whose band dilates at the dilation angle.
    for (int degrees = 0; degrees <= 30; degrees += 15) {
        double angle = degrees * M_PI / 180;
        loops = cycle(rv_format(pool, "%sdilation: %d}", form, degrees),
                      (rv_cycling){RV_SIMPLE_SHEAR, 100e3, 0.1, 1});
        const rv_reading *end = last_of(&loops);
        assert_near(end->shear_stress, radius * cos(angle) / (1 - SINE * sin(angle)), 1e-6);
        assert_near((end[-1].volume_strain - end->volume_strain) /
                        (end->shear_strain - end[-1].shear_strain),
                    tan(angle), 1e-10);
    }
}

static void linear_hardening_gives_bilinear_loops(NO_STATE) {
    double strength = 30e3, slope = 6e6 / 3, amplitude = 4e-3; // in shear
    double tangent = TEST_SHEAR * slope / (TEST_SHEAR + slope);
    double peak = strength + tangent * (amplitude - strength / TEST_SHEAR);
    double plastic = amplitude - peak / TEST_SHEAR;
    rv_cycling shear = {RV_SIMPLE_SHEAR, 0, amplitude, 3};
    rv_loops loops = cycle(
        "plasticity: {yield: von-mises, cohesion: 30 kPa, hardening: {kinematic: 6 MPa}}", shear);
    assert_near(loops.stress, peak, 1e-6);
    assert_near(loops.damping, 4 * strength * plastic / (2 * M_PI * peak * amplitude), 2e-5);
    assert_near(last_of(&loops)->dissipated, 13 * strength * plastic, 1e-8);

    loops = cycle("plasticity: {yield: von-mises, cohesion: 30 kPa, hardening: {isotropic: 6 MPa}}",
                  shear);
    for (int reversal = 0; reversal < 6; reversal++)
        peak += 2 * tangent * (amplitude - peak / TEST_SHEAR);
    assert_near(last_of(&loops)->shear_stress, peak, 1e-6);
}

static void armstrong_frederick_saturates(NO_STATE) {
    const char *keys = compose(0, 0, 4);
    double limit = 20e6 / 500;
    const double shears[] = {2e-3, 5e-3, 0.2};
    for (int i = 0; i < RV_LENGTH(shears); i++) {
        point at = point_of(keys);
        strain_to(&at, (double[6]){[3] = shears[i]});
        double plastic = (shears[i] - at.stress[3] / TEST_SHEAR) / sqrt(3);
        assert_near(at.state[RV_STATE_PLASTIC_STRAIN], plastic, 1e-12);
        assert_near(von_mises_of(&at), 50e3 + limit * (1 - exp(-500 * plastic)), 1e-6);
    }
    rv_loops loops = cycle(keys, (rv_cycling){RV_TRIAXIAL, 0, 3e-3, 20});
    double plastic = (3e-3 - loops.stress / TEST_SHEAR) / sqrt(3);
    assert_near(sqrt(3) * loops.stress, 50e3 + limit * tanh(500 * plastic), 1e-6);
}

// Squeezed from rest with rigid sides, as ground is by its own weight.
static void stiffening_follows_its_power_law_at_any_step(NO_STATE) {
    double reference = 100e3, floor = 1e3, pressure = 400e3;
    double squeeze = sqrt(reference) / TEST_BULK * (2 * sqrt(pressure) - sqrt(floor));
    for (int steps = 1; steps <= 100; steps *= 10) {
        point at = point_of("stiffening: {pressure: 100 kPa}");
        assert_near(at.law->stiffening(at.law->parameters, at.stress), 0.1, 1e-12);
        for (int step = 1; step <= steps; step++)
            strain_to(&at, (double[6]){[1] = -squeeze * step / steps});
        assert_near(pressure_of(&at), pressure, 1e-6);
        assert_near(von_mises_of(&at), 2 * TEST_SHEAR / TEST_BULK * pressure, 1e-6);
        assert_near(at.law->stiffening(at.law->parameters, at.stress), 2, 1e-12);
        strain_to(&at, (double[6]){[1] = -squeeze, [3] = 1e-6});
        assert_near(at.stress[3], 2 * TEST_SHEAR * 1e-6, 1e-9);
    }
}

// Work less what is stored and dissipated, as a share of the work, after a path that turns.
static double energy_gap(int surface, int hardening, int steps) {
    point at = point_of(compose(0, surface, hardening));
    for (int step = 1; step <= steps; step++) {
        double t = 5.0 * step / steps;
        strain_to(&at, (double[6]){-1e-3 * t, 2e-3 * sin(t), 0, 4e-3 * sin(2 * t), 1e-3 * t});
    }
    // A long, straight end leaves the back stresses in line with the stress, where they are known.
    double start = at.strain[5];
    for (int step = 1; step <= 4 * steps; step++) {
        double strain[6] = {at.strain[0], at.strain[1], 0, at.strain[3], at.strain[4]};
        strain[5] = start + 0.05 * step / (4 * steps);
        strain_to(&at, strain);
    }
    double stored = elastic_energy_of(&at) + (hardening & 4 ? pow(20e6 / 500, 2) / (2 * 20e6) : 0);
    if (hardening & 2) {
        point plastic = at; // holds the linear back stress
        for (int i = 0; i < 6; i++)
            plastic.stress[i] =
                2 * 3e6 / 3 * (at.strain[i] * (i < 3 ? 1 : 0.5) - at.stress[i] / (2 * TEST_SHEAR));
        stored += pow(von_mises_of(&plastic), 2) / (2 * 3e6);
    }
    return fabs(1 - (stored + at.state[RV_STATE_DISSIPATED]) / at.work);
}

static void work_is_stored_or_dissipated_to_second_order(NO_STATE) {
    for (int surface = 0; surface < RV_LENGTH(SURFACES); surface++) {
        for (int hardening = 0; hardening < 8; hardening++) {
            double coarse = energy_gap(surface, hardening, 100);
            double fine = energy_gap(surface, hardening, 800);
            assert_below(fine, 1e-5);
            assert_below(fine, coarse / 20); // first order would give 8
        }
    }
}

static void mistakes_are_refused(NO_STATE) {
    const char *const cases[][2] = {
        {"plasticity: {strength: 1}", "materials.soil.plasticity.yield is missing"},
        {"plasticity: {yield: tresca}", "unknown value 'tresca'"},
        {"plasticity: {yield: von-mises}", "plasticity.strength is missing"},
        {"plasticity: {yield: von-mises, strength: 2 m}", "case.yaml:4"},
        {"plasticity: {yield: von-mises, strength: 1, cohesion: 1}", "not both"},
        {"plasticity: {yield: von-mises, strength: 1, friction: 30}", "drucker-prager"},
        {"plasticity: {yield: von-mises, strength: 1, hardening: {isotropic: -1}}", "softening"},
        {"plasticity: {yield: von-mises, strength: 1, hardening: {armstrong_frederick: {modulus: "
         "1}}}",
         "recall is missing"},
        {"plasticity: {yield: drucker-prager, friction: 30}", "cohesion is missing"},
        {"plasticity: {yield: drucker-prager, friction: 0, cohesion: 1}", "von-mises"},
        {"plasticity: {yield: drucker-prager, friction: 30, cohesion: 0, dilation: 31}",
         "from 0 to the friction angle"},
        {"plasticty: {yield: von-mises}", "did you mean 'plasticity'"},
        {"stiffening: {exponent: 0.5}", "pressure is missing"},
        {"stiffening: {pressure: 1, exponent: 2}", "at most 1"},
        {"stiffening: {pressure: 1, floor: 2}", "lower it"},

    };
    for (int i = 0; i < RV_LENGTH(cases); i++)
        assert_material_refused(cases[i][0], NULL, cases[i][1]);
    assert_material_refused(compose(0, 0, 0), "plane=stress", "plane stress");
    assert_non_null(material_with("stiffening: {pressure: 1}, damping: {mass: 1}")->nonlinear);
    assert_null(material_with("")->nonlinear);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_combination_has_a_consistent_tangent),
        TEST(the_apex_caps_tension),
        TEST(wild_steps_end_on_or_inside_the_cone),
        TEST(cones_collapse_where_mohr_coulomb_does),
        TEST(linear_hardening_gives_bilinear_loops),
        TEST(armstrong_frederick_saturates),
        TEST(stiffening_follows_its_power_law_at_any_step),
        TEST(work_is_stored_or_dissipated_to_second_order),
        TEST(mistakes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
