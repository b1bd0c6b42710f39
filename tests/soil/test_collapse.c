// Frictional ground in equilibrium and at collapse, by Newton's iteration and by relaxation.
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static double radians(double degrees) {
    return degrees * RV_PI / 180;
}

// Prandtl's bearing pressure of weightless soil, over its cohesion.
static double bearing_factor(double friction) {
    if (friction == 0)
        return 2 + RV_PI;
    return (exp(RV_PI * tan(friction)) * pow(tan(RV_PI / 4 + friction / 2), 2) - 1) / tan(friction);
}

// `pushed` adds to the supports. The half of the footing is 1 m wide.
static void write_footing(int cells, const char *soil, const char *pushed, const char *rest) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", parameters: {cells: %d, width: 15, depth: "
               "7}}\nmaterials: {soil: {E: 50 MPa, nu: 0.3, rho: 1800, %s}}\n"
               "dirichlet: [{group: base, ux: 0, uy: 0}, {group: sides, ux: 0}%s]\n"
               "receivers: {centre: [0, 0]}\noutput: {snapshots: 0}\n%s",
               project_path("examples/footing/footing.geo"), cells, soil, pushed, rest);
}

static void mohr_coulomb_soil_bears_prandtls_load(NO_STATE) {
    double worst = 0;
    for (int friction = 0; friction <= 20; friction += 20) {
        write_footing(8,
                      rv_format(pool,
                                "plasticity: {yield: mohr-coulomb, cohesion: 10 kPa, friction: %d}",
                                friction),
                      ", {group: footing, uy: -0.05}", "");
        ravine("run case.yaml -o out -np 1");
        const double factor = -last_value("out/reactions.csv", "footing_fy") / 10e3;
        worst = rv_larger(worst, fabs(factor / bearing_factor(radians(friction)) - 1));
    }
    assert_figure("yield-footing-mohr-coulomb", worst, 0.035);
}

// With one iteration allowed, Newton's method fails as soon as the soil yields.
static void relaxation_finds_what_newton_does(NO_STATE) {
    write_footing(3, "plasticity: {yield: von-mises, cohesion: 10 kPa}", "",
                  "traction: {group: footing, pressure: 48 kPa}\n");
    assert_null(strstr(ravine("run case.yaml -o out -np 1"), "relaxation"));
    assert_near(json_number("out/summary.json", "relaxed_steps"), 0, 0);
    const double settlement = last_value("out/receivers/displacement.csv", "centre_uy");
    assert_contains(ravine("run case.yaml -o out -np 2 -set solver.iterations=1"),
                    "by dynamic relaxation in");
    assert_true(json_number("out/summary.json", "relaxed_steps") > 0);
    assert_below(json_number("out/summary.json", "out_of_balance"), 1e-8);
    assert_near(last_value("out/receivers/displacement.csv", "centre_uy") / settlement, 1, 0.015);
}

// Its limit lies between Prandtl's with Davis's reduced strength, and that with the full strength.
static void soil_that_does_not_dilate_collapses_between_the_bounds(NO_STATE) {
    const double angle = radians(35), upper = bearing_factor(angle);
    const double lower = cos(angle) * bearing_factor(atan(sin(angle)));
    write_footing(
        4, "plasticity: {yield: drucker-prager, cohesion: 10 kPa, friction: 35, dilation: 0}", "",
        "traction: {group: footing, pressure: 600 kPa}\ntime: {steps: 12}\n");
    const run_result result = run_ravine("run case.yaml -o out -np 1");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "the model collapses");
    const double carried = 60 * number_after(result.output, "past t = ");
    assert_true(carried > lower && carried < upper);
}

static void a_failure_to_converge_is_not_called_a_collapse(NO_STATE) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", parameters: {width: 1, cells: 1}}\n"
               "materials: {1: {E: 50 MPa, nu: 0.3, plasticity: {yield: mohr-coulomb, cohesion: 10 "
               "kPa, friction: 30, dilation: 0}}}\ndirichlet: {group: bottom, ux: 0, uy: 0}\n"
               "traction: {group: top, pressure: 10 kPa}\nsolver: {tolerance: 1e-30}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    const run_result result = run_ravine("run case.yaml -o out -np 1");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "does not prove a limit load");
    assert_contains(result.output, "`dilation`");
    assert_null(strstr(result.output, "collapses"));
}

// In a small model each of these steps would take new factors.
static void a_large_model_spares_its_factors(NO_STATE) {
    write_file(
        "case.yaml",
        "problem: statics\nmesh: {file: \"%s\", order: 2, parameters: {width: 1, cells: 36}}\n"
        "materials: {1: {G: 10 MPa, K: 20 MPa, plasticity: {yield: von-mises, cohesion: 10 kPa, "
        "hardening: {kinematic: 150 MPa}}}}\nties: [[left, right]]\ntime: {steps: 3}\n"
        "dirichlet: {group: bottom, ux: 0, uy: 0}\ntraction: {group: top, tx: 30 kPa}\n"
        "receivers: {top: [0.5, 1]}\noutput: {snapshots: 0}\n",
        project_path("tests/cases/geo/rectangle.geo"));
    ravine("run case.yaml -o out -np 2");
    assert_near(json_number("out/summary.json", "factorisations"), 1, 0);
    assert_near(last_value("out/receivers/displacement.csv", "top_ux"), 30e3 / 10e6 + 20e3 / 50e6,
                1e-9);
}

static const char *const SANDS[] = {
    "plasticity: {yield: drucker-prager, friction: 32, cohesion: 0, dilation: 0}",
    "stiffening: {pressure: 100 kPa}, plasticity: {yield: mohr-coulomb, friction: 32, cohesion: 0, "
    "dilation: 0}",
    "plasticity: {yield: drucker-prager, friction: 5, match: compression, cohesion: 0, dilation: "
    "0, "
    "hardening: {rotational: {modulus: 1000, recall: 973}}}"};

// The footing is held while the ground settles, so the sand under it starts at the apex.
static void clean_sand_stands_and_carries_a_footing(NO_STATE) {
    for (int s = 0; s < RV_LENGTH(SANDS); s++) {
        write_footing(3, SANDS[s], ", {group: footing, uy: -0.03}",
                      "stages: [{name: weight, gravity: [0, -10], steps: 2}]\ntime: {steps: 4}\n");
        ravine("run case.yaml -o out -np 1");
        const double footing = last_value("out/reactions.csv", "footing_fy");
        assert_true(footing < -1e4);
        assert_near((last_value("out/reactions.csv", "base_fy") + footing) / (18e3 * 15 * 7), 1,
                    1e-7);
    }
}

static void clean_sand_carries_a_footing_in_3d_on_two_ranks(NO_STATE) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", order: 1}\noutput: {snapshots: 0}\n"
               "materials: {11000: {E: 50 MPa, nu: 0.3, rho: 1800, %s}}\ntime: {steps: 1}\n"
               "dirichlet: [{group: [1, 3], ux: 0, uy: 0}, {group: 3, uz: 0}, {group: 5, ux: 0},\n"
               "  {group: 6, uy: 0}, {group: 4, uz: -0.01}]\n"
               "stages: [{name: weight, gravity: [0, 0, -10], steps: 1}]\n",
               project_path("tests/cases/geo/footing.geo"), SANDS[1]);
    assert_contains(ravine("run case.yaml -o out -np 1"), "by dynamic relaxation");
    const double force = last_value("out/reactions.csv", "4_fz");
    assert_true(force < 0);
    ravine("run case.yaml -o out -np 2");
    assert_near(last_value("out/reactions.csv", "4_fz") / force, 1, 1e-6);
}

// A level layer 5 m deep that goes on for ever.
static void write_layer(const char *problem, const char *soil, const char *rest) {
    write_file("case.yaml",
               "problem: %s\nmesh: {file: \"%s\", order: 2, parameters: {width: 1, height: 5, "
               "cells: 5}}\nmaterials: {1: {E: 50 MPa, nu: 0.3, rho: 1800, %s}}\n"
               "ties: [[left, right]]\nstages: [{name: weight, gravity: [0, -10], steps: 2}]\n"
               "receivers: {top: [0.5, 5]}\noutput: {snapshots: 0}\n%s",
               problem, project_path("tests/cases/geo/rectangle.geo"), soil, rest);
}

static void clean_sand_is_shaken_alike_by_both_schemes(NO_STATE) {
    for (int s = 0; s < RV_LENGTH(SANDS); s++) {
        write_layer("elastodynamics", SANDS[s],
                    "dirichlet: {group: bottom, uy: 0, ux: 0.01 * sin(2 * pi * t)^4}\n"
                    "time: {duration: 0.6, scheme: central-difference}\n");
        ravine("run case.yaml -o out -np 1");
        const table explicit = read_table("out/receivers/displacement.csv");
        assert_true(last_value("out/plasticity.csv", "dissipated") > 0);
        ravine("run case.yaml -o out -np 1 -set time.scheme=newmark-beta -set time.step=0.002");
        const table implicit = read_table("out/receivers/displacement.csv");
        assert_below(table_error(&implicit, &explicit), 0.006);
    }
}

// It slides on its base once the push passes tan(friction) + cohesion / (weight above).
static void a_sideways_acceleration_adds_to_the_weight(NO_STATE) {
    write_layer("statics", "plasticity: {yield: mohr-coulomb, friction: 20, cohesion: 9 kPa}",
                "dirichlet: {group: bottom, ux: 0, uy: 0}\ngravity: [3, 1]\n");
    ravine("run case.yaml -o out -np 1");
    assert_near(last_value("out/reactions.csv", "bottom_fx"), -1800 * 5 * 3, 1e-2);
    assert_near(last_value("out/reactions.csv", "bottom_fy"), 1800 * 5 * 9, 1e-2);
    const run_result result = run_ravine("run case.yaml -o out -np 1 -set 'gravity=[10, 0]'");
    assert_contains(result.output, "the model collapses");
    assert_near(number_after(result.output, "past t = "), tan(radians(20)) + 0.1, 0.012);
    assert_run_refused("run case.yaml -o out -set 'gravity=[3, -10]'", "would act twice");
    assert_contains(
        ravine("mesh case.yaml -o out -set 'stages=[{gravity: [0, -10]}, {gravity: [1, -10]}]'"),
        "the two weights add");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(mohr_coulomb_soil_bears_prandtls_load),
        TEST(relaxation_finds_what_newton_does),
        TEST(soil_that_does_not_dilate_collapses_between_the_bounds),
        TEST(a_failure_to_converge_is_not_called_a_collapse),
        TEST(a_large_model_spares_its_factors),
        TEST(clean_sand_stands_and_carries_a_footing),
        TEST(clean_sand_carries_a_footing_in_3d_on_two_ranks),
        TEST(clean_sand_is_shaken_alike_by_both_schemes),
        TEST(a_sideways_acceleration_adds_to_the_weight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
