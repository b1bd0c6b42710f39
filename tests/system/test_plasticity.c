// Whole models that yield: limit loads, convergence, stages, and the steppers against each other.
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static const double tube_limit = 2 / 1.7320508075688772 * 240e6 * 0.6931471805599453;

static void write_tube(const char *mesh, const char *hardening, const char *loads) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", %s}\noutput: {snapshots: 1}\nmaterials:\n"
               "  1: {E: 200 GPa, nu: 0.3, plasticity: {yield: von-mises, strength: 240 MPa%s}}\n"
               "receivers: {bore: [1, 0, 0]}\n%s",
               project_path("tests/cases/geo/tube.geo"), mesh, hardening, loads);
}

static const char *pressed_tube(double pressure, int steps) {
    return rv_format(pool,
                     "dirichlet: [{group: 3, uy: 0}, {group: 4, ux: 0}]\n"
                     "traction: {group: 2, pressure: %.9g}\ntime: {steps: %d}\n",
                     pressure, steps);
}

// The bore is opened far past the limit, where an element that locks would carry ever more.
static void no_element_locks_at_the_tubes_limit(NO_STATE) {
    static const char *const meshes[] = {"parameters: {cells: 3}",
                                         "order: 4, parameters: {cells: 1}",
                                         "order: 1, parameters: {cells: 8}",
                                         "parameters: {boxes: 0}",
                                         "parameters: {dimension: 3, cells: 2}",
                                         "parameters: {dimension: 3, boxes: 0, cells: 3}"};
    double worst = 0;
    for (int i = 0; i < RV_LENGTH(meshes); i++) {
        bool solid = strstr(meshes[i], "dimension") != NULL;
        write_tube(meshes[i], "",
                   rv_format(pool,
                             "time: {steps: 4}\ndirichlet: [{group: 2, ux: 0.05 * x, uy: 0.05 * y},"
                             " {group: 3, uy: 0}, {group: 4, ux: 0}%s]\n",
                             solid ? ", {group: 5, uz: 0}" : ""));
        ravine("run case.yaml -o out -np 1");
        double hoop = -last_value("out/reactions.csv", "3_fy") / (solid ? 0.25 : 1);
        print_message("%s: %.5f of the limit\n", meshes[i], hoop / tube_limit);
        worst = rv_larger(worst, fabs(hoop / tube_limit - 1));
    }
    assert_figure("yield-tube", worst, 0.003);
}

static void a_load_beyond_the_limit_stops_there_and_keeps_its_results(NO_STATE) {
    write_tube("parameters: {cells: 3}", "", pressed_tube(1.15 * tube_limit, 5));
    run_result result = run_ravine("run case.yaml -o out -np 2");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "the model collapses");
    assert_contains(result.output, "moves without bound");
    const char *time = strstr(result.output, "past t = ");
    assert_near(time ? 1.15 * strtod(time + strlen("past t = "), NULL) : 0, 1, 1e-4);
    ravine("post out/unfinished");
    assert_near(last_value("out/unfinished/reactions.csv", "3_fy"), -0.8 * 1.15 * tube_limit,
                1e-8 * tube_limit);
}

static double iterations_for(const char *flags) {
    ravine("run case.yaml -o out %s", flags);
    assert_near(json_number("out/summary.json", "cut_steps"), 0, 0);
    return json_number("out/summary.json", "iterations");
}

// Doubling the digits takes Newton one more iteration, and Picard about twice as many.
static void newton_converges_quadratically_and_picard_agrees(NO_STATE) {
    write_tube("parameters: {cells: 3}", ", hardening: {isotropic: 20 GPa}",
               pressed_tube(1.2 * tube_limit, 1));
    double rough = iterations_for("-set solver.tolerance=1e-6");
    assert_below(iterations_for("-set solver.tolerance=1e-12"), rough + 1.5);
    double bore = last_value("out/receivers/displacement.csv", "bore_ux");
    assert_true(last_value("out/receivers/strain.csv", "bore_plastic") > 1e-3);
    iterations_for("-np 3 -set solver.tolerance=1e-12");
    assert_near(last_value("out/receivers/displacement.csv", "bore_ux") / bore, 1, 1e-9);
    assert_true(iterations_for("-nonlinearmethod picard -set solver.tolerance=1e-9") > 2 * rough);
    assert_near(last_value("out/receivers/displacement.csv", "bore_ux") / bore, 1, 1e-8);
}

static void the_footing_bears_prandtls_load(NO_STATE) {
    ravine("run \"%s\" -o out -np 1 -set output.snapshots=1",
           project_path("examples/footing/case.yaml"));
    double share = -last_value("out/reactions.csv", "footing_fy") / ((2 + RV_PI) * 50e3);
    assert_figure("yield-footing", fabs(share - 1), 0.006);
}

// With linear kinematic hardening the loop is a parallelogram, whose area is known.
static void a_block_in_cyclic_shear_draws_the_materials_loop(NO_STATE) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", parameters: {width: 1, cells: 2}}\n"
               "materials: {1: {G: 1e7, K: 3e7, plasticity: {yield: von-mises, cohesion: 1e4,\n"
               "  hardening: {kinematic: 3e7}}}}\nreceivers: {p: [0.3, 0.6]}\ntime: {steps: 20}\n"
               "dirichlet: {group: [2, 3, 4, 5], uy: 0, ux: 0.003 * y * sin(2.5 * pi * t)}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    ravine("run case.yaml -o out -np 1");
    table stress = read_table("out/receivers/stress.csv");
    table strain = read_table("out/receivers/strain.csv");
    table loss = read_table("out/plasticity.csv");
    const double plastic = (0.003 - 0.001) / 2; // the tangent is G / 2
    assert_near(table_at(&strain, "p_exy", 0.6), -0.003 / 2, 1e-12);
    assert_near(table_at(&stress, "p_sxy", 0.6), -1e7 * (0.003 - plastic), 1e-6);
    assert_near(table_at(&loss, "dissipated", 1) - table_at(&loss, "dissipated", 0.2),
                4 * 1e4 * plastic, 1e-9 * 4 * 1e4 * plastic);
}

static void write_valley(const char *soil, double amplitude, const char *rest) {
    write_file("case.yaml",
               "problem: soildynamics\nmesh: {file: \"%s\", parameters: {%s}}\n"
               "materials: {10000: &rock {vp: 1600, vs: 800, rho: 2200}, 11000: *rock,\n"
               "  12000: {vp: 800, vs: 400, rho: 1800%s}}\noutput: {snapshots: 2, energy: true}\n"
               "wave: {type: SV, angle: 10, signal: {type: ricker, frequency: 1.5, delay: 0.7, "
               "amplitude: %g}}\ntime: {duration: 1.5}\n"
               "receivers: {top: [20, 0], deep: [0, -50], rock: [150, -100]}\n%s",
               project_path("tests/cases/geo/semicircle.geo"),
               "filled: 1, inner: 160, outer: 400, near: 42, far: 110", soil, amplitude, rest);
}

static const char clay[] =
    ", plasticity: {yield: von-mises, cohesion: 150 kPa, hardening: {kinematic: 300 MPa}}";
static const char self_weight[] = "stages: {name: self-weight, gravity: [0, -9.81], steps: 2}\n";

static table shake(const char *flags) {
    ravine("run case.yaml -o out %s", flags);
    return read_table("out/receivers/displacement.csv");
}

static void weak_shaking_gives_the_linear_answer(NO_STATE) {
    write_valley("", 1e-6, "");
    table linear = shake("-np 1");
    write_valley(", plasticity: {yield: drucker-prager, cohesion: 1 MPa, friction: 35}", 1e-6,
                 self_weight);
    table nonlinear = shake("-np 1");
    assert_figure("yield-valley-weak", table_error(&nonlinear, &linear), 1.5e-4);
}

static double energy_gap(void) {
    table energy = read_table("out/energy.csv");
    double gap = 0;
    for (int i = 0; i < energy.rows; i++)
        gap =
            rv_larger(gap, fabs(energy.columns[1][i] + energy.columns[2][i] + energy.columns[3][i] -
                                table_column(&energy, "external_work")[i]));
    return gap / table_peak(&energy, "external_work");
}

static void strong_shaking_is_the_same_explicit_and_implicit(NO_STATE) {
    write_valley("", 0.05, "");
    table linear = shake("-np 1");
    write_valley(clay, 0.05, self_weight);
    table by_differences = shake("-np 2");
    double loss = last_value("out/plasticity.csv", "dissipated");
    assert_true(table_error(&by_differences, &linear) > 0.2);
    assert_figure("yield-valley-energy", energy_gap(), 1e-4);
    table by_newmark = shake("-np 1 -timediscretization newmark-beta -set time.step=0.008");
    assert_below(energy_gap(), 1e-8); // the tolerance of Newton's iteration
    assert_figure("yield-valley-strong", table_error(&by_newmark, &by_differences), 0.02);
    assert_near(last_value("out/plasticity.csv", "dissipated") / loss, 1, 0.003);
}

// Level ground between rollers is in one-dimensional compression.
static void with_no_earthquake_the_second_stage_stays_at_rest(NO_STATE) {
    static const char *const flags[] = {
        "-np 2 -set absorbing.type=pml",
        "-np 1 -timediscretization newmark-beta -set time.step=0.05"};
    write_file("case.yaml",
               "problem: soildynamics\nmesh: {file: \"%s\", order: 2, parameters: {halfwidth: 50, "
               "depth: 50}}\nmaterials: {10000: &rock {vs: 300, nu: 0.25, rho: 2000}, 11000: {vs: "
               "300, nu: 0.25, rho: 2000,\n  plasticity: {yield: von-mises, cohesion: 1e5}}}\n"
               "stages: [{gravity: [0, -10]}, {traction: {group: 2, ty: -1e5}}]\n"
               "time: {duration: 1}\nreceivers: {p: [0, -25], q: [10, 0]}\n",
               project_path("tests/cases/geo/flat.geo"));
    for (int i = 0; i < RV_LENGTH(flags); i++) {
        table motion = shake(flags[i]);
        assert_below(table_peak(&motion, "q_uy"), 1e-12);
        assert_true(last_value("out/receivers/strain.csv", "p_plastic") > 1e-4);
    }
    shake("-np 1 -set 'stages={gravity: [0, -10]}' -set materials.11000.plasticity.cohesion=1e7");
    assert_near(last_value("out/receivers/stress.csv", "p_syy"), -2000 * 10 * 25, 5e-4);
    assert_near(last_value("out/receivers/stress.csv", "p_sxx"), -2000 * 10 * 25 / 3.0, 5e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(no_element_locks_at_the_tubes_limit),
        TEST(a_load_beyond_the_limit_stops_there_and_keeps_its_results),
        TEST(newton_converges_quadratically_and_picard_agrees),
        TEST(the_footing_bears_prandtls_load),
        TEST(a_block_in_cyclic_shear_draws_the_materials_loop),
        TEST(weak_shaking_gives_the_linear_answer),
        TEST(strong_shaking_is_the_same_explicit_and_implicit),
        TEST(with_no_earthquake_the_second_stage_stays_at_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
