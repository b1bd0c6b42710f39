// Statics and structural dynamics, as a user runs them.
#include "common/base/vector.h"
#include "tests/support/support.h"

static void write_bar(const char *problem, const char *mesh, const char *rest) {
    write_file("case.yaml", "problem: %s\nmesh: {file: \"%s\", %s}\noutput: {snapshots: 0}\n%s",
               problem, project_path("tests/cases/geo/rectangle.geo"), mesh, rest);
}

static double last(const char *name, const char *column) {
    return last_value(rv_format(pool, "out/%s.csv", name), column);
}

static void reactions_balance_every_load(NO_STATE) {
    write_bar("linear-elasticity", "order: 2",
              "materials: {1: {E: 200 GPa, nu: 0.3, rho: 1000}}\ngravity: [0, -10]\n"
              "dirichlet: {group: left, ux: 0, uy: 0}\n"
              "traction: [{group: top, pressure: 2 kPa}, {group: right, tx: 600 * y},"
              " {group: left, ty: 70}]\n"
              "sources: {type: force, at: [3.03, 0.5], force: [0, 1 kN]}\n");
    for (int ranks = 1; ranks <= 2; ranks++) {
        ravine("run case.yaml -o out -np %d", ranks);
        assert_near(last("reactions", "left_fx"), -300, 1e-5);
        assert_near(last("reactions", "left_fy"), 50000 + 10000 - 70 - 1000, 1e-5);
        assert_near(last("reactions", "left_mz"), 60000 * 2.5 + 200 - 3030, 1e-4);
        assert_near(last("energy", "strain") / last("energy", "external_work"), 1, 1e-9);
    }
}

static void stress_based_reactions_are_exact_in_pure_bending(NO_STATE) {
    write_bar("linear-elasticity", "order: 2, parameters: {size: 0.3}",
              "materials: {1: {E: 1000, nu: 0.3}}\n"
              "dirichlet: [{group: left, ux: 0}, {point: [0, 0], uy: 0}]\n"
              "traction: {group: right, tx: 6 * y}\ntime: {steps: 4}\n");
    ravine("run case.yaml -o out -reactionforce stress-based");
    table reactions = read_table("out/reactions.csv");
    assert_int_equal(reactions.rows, 4);
    assert_near(table_at(&reactions, "left_fx", 0.25), -0.75, 1e-9);
    assert_near(table_at(&reactions, "left_mz", 1), 2, 1e-9);
    assert_near(table_at(&reactions, "point1_fy", 1), 0, 1e-9);
}

static void a_loose_body_is_refused(NO_STATE) {
    static const char *const supports[] = {"[]", "{group: left, ux: 0}",
                                           "{point: [0, 0], ux: 0, uy: 0}"};
    for (int i = 0; i < RV_LENGTH(supports); i++) {
        write_bar("linear-elasticity", "order: 2",
                  rv_format(pool,
                            "materials: {1: {E: 2e11, nu: 0.3}}\ndirichlet: %s\n"
                            "traction: [{group: right, tx: 1e6}, {group: left, tx: -1e6}]\n",
                            supports[i]));
        run_result result = run_ravine("run case.yaml -o out -np %d", 1 + i / 2);
        assert_int_equal(result.status, 2);
        assert_contains(result.output, "not held");
        assert_false(file_exists("out"));
    }
}

static void a_slender_beam_is_not_taken_for_loose(NO_STATE) {
    write_bar("linear-elasticity", "order: 3, parameters: {width: 500, cells: 1}",
              "materials: {1: {E: 12e9, nu: 0}}\ndirichlet: {group: left, ux: 0, uy: 0}\n"
              "traction: {group: right, ty: 3}\nreceivers: {tip: [500, 0.5]}\n");
    ravine("run case.yaml -o out");
    // The error is rounding, which grows as the fourth power of the slenderness.
    assert_near(last("receivers/displacement", "tip_uy"), 0.125, 1e-4);
}

static void write_cantilever(const char *damping, const char *rest) {
    write_bar("elastodynamics", "order: 3, parameters: {width: 40, cells: 1}",
              rv_format(pool,
                        "plane: stress\nmaterials: {1: {E: 12e6, nu: 0.2, rho: 1%s}}\n"
                        "dirichlet: {group: left, ux: 0, uy: 0}\nreceivers: {tip: [40, 0.5]}\n"
                        "time: {duration: 9, step: 0.01}\n%s",
                        damping, rest));
}

// Euler and Bernoulli: omega = 1.8751^2 sqrt(EI / (rho A L^4)).
static void a_cantilever_rings_at_its_first_frequency(NO_STATE) {
    write_cantilever(", damping: {stiffness: 0.02}", "gravity: [0, -1]\n");
    ravine("run case.yaml -o out");
    table motion = read_table("out/receivers/velocity.csv");
    const double *time = motion.columns[0];
    const double *v = table_column(&motion, "tip_vy");
    double crossings[16] = {0};
    int count = 0;
    for (int i = 200; i < motion.rows && count < 16; i++)
        if (v[i - 1] * v[i] < 0)
            crossings[count++] = time[i] - (time[i] - time[i - 1]) * v[i] / (v[i] - v[i - 1]);
    assert_int_equal(count, 5);
    double omega = 4 * RV_PI / (crossings[4] - crossings[0]);
    assert_near(omega / (1.8751 * 1.8751 * 1000 / 1600), 1, 0.001);
    double quarter = (crossings[1] - crossings[0]) / 2;
    double decay = table_at(&motion, "tip_vy", crossings[3] + quarter) /
                   table_at(&motion, "tip_vy", crossings[1] + quarter);
    assert_near(-log(decay) / (2 * RV_PI) / (0.02 * omega / 2), 1, 8e-4);
}

// The largest imbalance, as a share of the largest energy.
static double imbalance(void) {
    table energy = read_table("out/energy.csv");
    double worst = 0;
    double start = energy.columns[1][0] + energy.columns[2][0];
    for (int i = 0; i < energy.rows; i++)
        worst = rv_larger(worst, fabs(table_column(&energy, "kinetic")[i] +
                                      table_column(&energy, "strain")[i] +
                                      table_column(&energy, "dissipated")[i] -
                                      table_column(&energy, "external_work")[i] - start));
    return worst / rv_larger(table_peak(&energy, "kinetic"), table_peak(&energy, "strain"));
}

static void newmark_conserves_energy(NO_STATE) {
    write_cantilever("", "initial: {vy: x^2 / 1600, ux: 1e-4 * sin(x)}\n");
    ravine("run case.yaml -o out -timediscretization newmark-beta");
    assert_below(imbalance(), 1e-8);
    assert_near(last("energy", "external_work"), 0, 0);
    ravine("run case.yaml -o out -timediscretization hht-alpha");
    assert_true(imbalance() > 1e-2);
}

// A rod driven at one end and absorbed at the other pushes back with its impedance, rho c v.
static void dynamic_reactions_include_inertia(NO_STATE) {
    static const char *const schemes[] = {"central-difference", "generalized-alpha"};
    write_bar(
        "elastodynamics", "order: 4, parameters: {width: 8, cells: 1}",
        "materials: {1: {E: 48, nu: 0, rho: 3}}\nabsorbing: {groups: [right]}\n"
        "dirichlet: {group: left, ux: exp(-4 * (t - 2)^2)}\ntime: {duration: 6, step: 0.004}\n");
    for (int s = 0; s < RV_LENGTH(schemes); s++) {
        ravine("run case.yaml -o out -np 2 -precision double -timediscretization %s", schemes[s]);
        table reactions = read_table("out/reactions.csv");
        for (int k = 0; k < 60; k++) {
            double late = 0.1 * k - 2;
            assert_near(table_at(&reactions, "left_fx", 0.1 * k),
                        12 * -8 * late * exp(-4 * late * late), 0.002);
        }
        assert_below(imbalance(), 1.2e-4);
        assert_near(last("energy", "dissipated") / (12 * sqrt(2 * RV_PI)), 1, 1e-4);
    }
}

// In a tied column and in a box, an SV wave that enters through the boundary doubles at the ground.
static void the_boundary_can_carry_the_wave(NO_STATE) {
    static const char *const sides[] = {"absorbing: {groups: [bottom]}\nties: [[left, right]]",
                                        "absorbing: {groups: [bottom, left, right]}"};
    static const char *const schemes[] = {"central-difference", "newmark-beta"};
    for (int i = 0; i < 4; i++) {
        write_bar("soildynamics", "order: 4, parameters: {width: 80, height: 120, cells: 3}",
                  rv_format(pool,
                            "materials: {1: {vp: 2000, vs: 1000, rho: 2000}}\n%s\n"
                            "wave: {type: SV, signal: {type: ricker, frequency: 4, delay: 0.5}}\n"
                            "time: {duration: 1}\nreceivers: {top: [80, 120]}\n",
                            sides[i / 2]));
        ravine("run case.yaml -o out -timediscretization %s", schemes[i % 2]);
        table found = read_table("out/receivers/displacement.csv");
        for (int k = 0; k < 100; k++) {
            double s = pow(4 * RV_PI * (0.01 * k - 0.5), 2);
            assert_near(table_at(&found, "top_ux", 0.01 * k), 2 * (1 - 2 * s) * exp(-s), 1.5e-3);
        }
        assert_below(json_number("out/summary.json", "boundary_motion"), 7e-4);
    }
}

static void too_little_memory_is_reported_with_the_need(NO_STATE) {
    write_file("case.yaml",
               "problem: linear-elasticity\nmaterials: {1: {E: 1, nu: 0.3}}\n"
               "mesh: {file: \"%s\", order: 1, parameters: {dimension: 3, size: 0.017}}\n"
               "dirichlet: {group: 2, ux: x, uy: 0, uz: 0}\n",
               project_path("tests/cases/geo/patch.geo"));
    ravine("mesh case.yaml -o out");
    run_result result = run_shell("ulimit -v 2000000; '%s' solve out", RV_TEST_PROGRAM);
    assert_int_equal(result.status, 2);
    assert_contains(result.output, "GB of memory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(reactions_balance_every_load),
        TEST(stress_based_reactions_are_exact_in_pure_bending),
        TEST(a_loose_body_is_refused),
        TEST(a_slender_beam_is_not_taken_for_loose),
        TEST(a_cantilever_rings_at_its_first_frequency),
        TEST(newmark_conserves_energy),
        TEST(dynamic_reactions_include_inertia),
        TEST(the_boundary_can_carry_the_wave),
        TEST(too_little_memory_is_reported_with_the_need),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
