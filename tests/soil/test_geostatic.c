// Ground that starts from geostatic stress.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

#define WEIGHT "stages: [{name: weight, gravity: [0, -1 g]}]\n"
#define SAND "plasticity: {yield: mohr-coulomb, friction: 30, cohesion: 0, dilation: 0}"

static const char *const LAWS[] = {"Q: 30, frequency: 2", SAND, "iwan: {reference_strain: 0.2 %}",
                                   SAND ", stiffening: {pressure: 100 kPa}"};

// A layer 20 m deep on rock, with water 3 m under the ground.
static void write_site(const char *ratio, const char *law, const char *rest) {
    write_file("case.yaml",
               "mesh: {file: \"%s\", parameters: {size: 20}}\nwater_table: {depth: 3}\n"
               "materials:\n  soil: &soil {vs: 250, nu: 0.25, rho: 1800, K0: %s, %s}\n"
               "  outer: *soil\n  rock: {vs: 800, nu: 0.25, rho: 2200, K0: 1}\n"
               "wave: {type: SV, motion: outcrop, signal: {type: ricker, frequency: 3, "
               "delay: 0.45, amplitude: 1 cm}}\ntime: {duration: 1}\n"
               "receivers: {ground: [0, 0], deep: [3, -7.5]}\n"
               "output: {snapshots: 0, fields: [u, stress]}\n%s",
               project_path("tests/cases/geo/layer.geo"), ratio, law, rest);
}

static void level_ground_holds_it_and_does_not_move(NO_STATE) {
    const double vertical = 7.5 * 1800 * RV_GRAVITY, water = 4.5 * 1000 * RV_GRAVITY;
    const char *file = "out/stages/weight/receivers/stress.csv";
    for (int i = 0; i < RV_LENGTH(LAWS); i++) {
        write_site("0.7", LAWS[i], WEIGHT);
        ravine("run case.yaml -o out -np %d", 1 + i % 2);
        // The water table crosses an element, which rounds off its corner.
        assert_near(last_value(file, "deep_syy") / -vertical, 1, 1e-3);
        assert_near(last_value(file, "deep_sxx") / -(0.7 * (vertical - water) + water), 1, 5e-3);
        assert_near(last_value(file, "deep_szz") / last_value(file, "deep_sxx"), 1, 1e-6);
        assert_near(last_value("out/stages/weight/receivers/displacement.csv", "ground_uy"), 0,
                    1e-6);
        // The columns at the sides start from the same stress, or the boundary would move.
        assert_below(json_number("out/summary.json", "boundary_motion"), 2e-3);
    }
}

// With K0 = 1 Mohr's circle starts as a point, and with 1/3 sand is about to fail.
static void it_decides_how_much_more_the_ground_can_bear(NO_STATE) {
    double plastic[2];
    for (int i = 0; i < 2; i++) {
        write_site(i ? "0.34" : "1", SAND, WEIGHT);
        ravine("run case.yaml -o out -set water_table.depth=100 -set wave.signal.amplitude=2mm");
        plastic[i] = last_value("out/plasticity.csv", "dissipated");
    }
    assert_below(20 * plastic[0], plastic[1]);
}

// The supports bear the weight, whatever the stress that the ground was given.
static void under_a_free_face_it_finds_equilibrium(NO_STATE) {
    write_file("case.yaml",
               "problem: linear-elasticity\ngravity: [0, -10]\n"
               "mesh: {file: \"%s\", order: 3, parameters: {width: 2, height: 20, cells: 2}}\n"
               "materials: {body: {E: 100 MPa, nu: 0, rho: 2000, K0: 0.5 + depth / 40}}\n"
               "dirichlet: [{group: bottom, uy: 0}, {group: left, ux: 0}]\n"
               "receivers: {face: [2, 10]}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    ravine("run case.yaml -o out");
    // Freed of 150 kPa at that depth, the pillar swells by about that over E.
    assert_near(last_value("out/receivers/displacement.csv", "face_ux"), 2 * 150e3 / 100e6, 5e-5);
    assert_near(last_value("out/receivers/stress.csv", "face_sxx"), 0, 300);
    assert_near(last_value("out/reactions.csv", "bottom_fy"), 2 * 20 * 2000 * 10, 1e-3);
}

static void what_cannot_be_is_refused(NO_STATE) {
    write_site("0.2", SAND, WEIGHT);
    assert_run_refused("run case.yaml -o out", "too weak for the stress that this K0 gives");
    write_site("0.5", SAND, "");
    assert_run_refused("run case.yaml -o out", "geostatic stress needs the weight");
    write_site("-1", SAND, WEIGHT);
    assert_run_refused("run case.yaml -o out", "K0 is -1, and must be from 0.1 to 4");
    write_site("1 - depth", SAND, WEIGHT);
    assert_run_refused("run case.yaml -o out", "and must be from 0.1 to 4");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(level_ground_holds_it_and_does_not_move),
        TEST(it_decides_how_much_more_the_ground_can_bear),
        TEST(under_a_free_face_it_finds_equilibrium),
        TEST(what_cannot_be_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
