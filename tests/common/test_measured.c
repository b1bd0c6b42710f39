// One point of soil that follows its measured curves.
#include "common/base/vector.h"
#include "common/materials/measured.h"
#include "tests/common/materials.h"
#include "tests/support/support.h"

static const rv_place place = {.depth = 10};

static const rv_material *soil_with(const char *curves) {
    rv_error error = {0};
    const rv_case *setup =
        try_material(rv_format(pool, "curves: %s", curves), "analysis=nonlinear", &error);
    assert_string_equal(error.message, "");
    return setup->materials;
}

static const rv_constitutive *law_of(const rv_material *soil, double stress, bool shaken) {
    return rv_law_at_place(rv_curve_fitter_create(pool), soil, &place, stress, shaken);
}

// From 0.0001 to 1 %: the worst relative error of G/Gmax, and that of the damping ratio.
static rv_secant worst_errors(const char *curves, double stress) {
    rv_material sample = *soil_with(curves);
    const rv_point_curves target = rv_curves_at(&sample, &place, stress);
    sample.nonlinear = law_of(&sample, stress, true);
    rv_secant worst = {0};
    for (int i = 0; i <= 16; i++) {
        const rv_cycling cycling = {RV_SIMPLE_SHEAR, stress, pow(10, i / 4.0 - 6), 1};
        const rv_secant wanted = rv_secant_at(&target, cycling.amplitude);
        rv_loops loops;
        assert_true(rv_specimen_cycle(pool, &sample, &cycling, &loops, &(rv_error){0}));
        worst.ratio = rv_larger(worst.ratio, fabs(loops.ratio / wanted.ratio - 1));
        worst.damping = rv_larger(
            worst.damping, fabs(loops.damping + rv_secant_at(&target, 0).damping - wanted.damping));
    }
    return worst;
}

static void formulas_are_followed_at_any_pressure(NO_STATE) {
    static const char *const families[] = {"darendeli", "{type: darendeli, PI: 50, OCR: 3}", "menq",
                                           "{type: darendeli, friction: 33}",
                                           "{type: darendeli, PI: 20, strength: 8 kPa}"};
    rv_secant worst = {0};
    for (int i = 0; i < 2 * RV_LENGTH(families); i++) {
        const rv_secant own = worst_errors(families[i / 2], i % 2 ? 200e3 : 20e3);
        worst =
            (rv_secant){rv_larger(worst.ratio, own.ratio), rv_larger(worst.damping, own.damping)};
    }
    assert_figure("measured-modulus", worst.ratio, 0.02);
    assert_figure("measured-damping", worst.damping, 0.012);
}

static void tables_keep_their_damping(NO_STATE) {
    static const char *const families[] = {
        "seed-idriss",
        "vucetic-dobry",
        "{type: vucetic-dobry, PI: 22}",
        "{type: vucetic-dobry, PI: 200}",
        "epri",
        "{type: epri, PI: 50}",
        "{curve: [[0.0001 %, 1, 1 %], [0.01 %, 0.8, 4 %], [1 %, 0.1, 20 %]]}"};
    double worst = 0;
    for (int i = 0; i < RV_LENGTH(families); i++)
        worst = rv_larger(worst, worst_errors(families[i], 100e3).damping);
    assert_figure("measured-tables", worst, 0.02);
}

static double stress_at(const char *curves, double stress, double strain) {
    point at = point_with(law_of(soil_with(curves), stress, true));
    strain_to(&at, (double[6]){[3] = strain});
    return at.stress[3];
}

// Left to itself this curve stops near 35 kPa.
static void the_curve_reaches_its_strength_from_below_or_above(NO_STATE) {
    const char *frictional = "{type: darendeli, friction: 45, strength: 10 * depth}";
    assert_near(stress_at(frictional, 100e3, 0.1), 100.1e3, 10);
    assert_near(stress_at(frictional, 100e3, 0.5), 100.1e3, 10);
    assert_near(stress_at("{type: darendeli, strength: 9 kPa}", 100e3, 0.1), 9e3, 1);
    assert_near(stress_at(frictional, 100e3, 3e-5) / stress_at("darendeli", 100e3, 3e-5), 1, 0.01);
}

static void shear_from_before_the_shaking_leaves_the_curve_as_it_is(NO_STATE) {
    const rv_material *soil = soil_with("darendeli");
    const double settled[6] = {0, -4e-3, 0, 1e-3};
    point at = point_with(law_of(soil, 100e3, false));
    strain_to(&at, settled);
    assert_near(at.stress[3], 1e-3 * TEST_SHEAR, 1e-6);
    at.law = law_of(soil, 100e3, true);
    strain_to(&at, (double[6]){0, -4e-3, 0, 1.5e-3});
    assert_near(at.stress[3] - 1e-3 * TEST_SHEAR, stress_at("darendeli", 100e3, 5e-4), 1e-6);
}

// It is exact on a straight path, out and back.
static void the_tangent_is_the_slope_of_the_loop(NO_STATE) {
    point at = point_with(law_of(soil_with("darendeli"), 100e3, true));
    for (int i = 1; i < 60; i++) {
        const double strain = 1e-4 * i * sin(0.4 * i), nudge = 1e-9;
        double stress[2][6], tangent[6][6];
        for (int side = 0; side < 2; side++)
            assert_true(at.law->update(at.law->parameters, (double[6]){[3] = strain + side * nudge},
                                       at.state, at.next, stress[side], tangent));
        assert_near(tangent[3][3], (stress[1][3] - stress[0][3]) / nudge, 1e-5 * TEST_SHEAR);
        strain_to(&at, (double[6]){[3] = strain});
    }
}

static void impossible_soil_is_refused(NO_STATE) {
    const char *nonlinear = "analysis=nonlinear";
    assert_material_refused("curves: {type: menq, strength: -5}", nonlinear, "must be positive");
    assert_material_refused("curves: {type: menq, friction: 70}", nonlinear, "0 to 60");
    assert_material_refused("curves: menq, iwan: {reference_strain: 0.001}", nonlinear, "both");
    assert_material_refused("curves: {type: constant, damping: 0.02, ratio: 0.5}", nonlinear,
                            "do not yield");
    assert_material_refused("Q: 20, frequency: 1", nonlinear, "no material has curves");
    assert_material_refused("curves: menq", "analysis=time-domain", "'analysis: nonlinear'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(formulas_are_followed_at_any_pressure),
        TEST(tables_keep_their_damping),
        TEST(the_curve_reaches_its_strength_from_below_or_above),
        TEST(shear_from_before_the_shaking_leaves_the_curve_as_it_is),
        TEST(the_tangent_is_the_slope_of_the_loop),
        TEST(impossible_soil_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
