// Local time stepping against the single step.
#include "common/base/vector.h"
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <string.h>

static void write_pinch(const char *problem, const char *parameters, const char *rest) {
    write_file("case.yaml",
               "problem: %s\nmesh: {file: \"%s\", order: 4, parameters: {%s}}\n"
               "materials: {1: {vp: 2000, vs: 1000, rho: 2000}}\noutput: {snapshots: 0}\n%s",
               problem, project_path("tests/cases/geo/pinch.geo"), parameters, rest);
}

static table run(const char *flags, bool local) {
    const char *output = ravine("run case.yaml -o out %s", flags);
    assert_int_equal(strstr(output, "Sub-steps") != NULL, local);
    return read_table("out/receivers/velocity.csv");
}

// The reference is in double precision: its many short steps would add more rounding than this
// error.
static double against_single_step(const char *flags) {
    table single =
        run(rv_format(pool, "%s -precision double -set solver.local_stepping=off", flags), false);
    double short_step = json_number("out/summary.json", "dt");
    table local = run(flags, true);
    assert_true(json_number("out/summary.json", "dt") > 2 * short_step);
    return table_error(&single, &local);
}

static const char *const force = "sources: {at: [185, -40], force: [3e9, 1e10], signal: {type: "
                                 "ricker, frequency: 5}}\nreceivers: {a: [30, 0], thin: [181, -20],"
                                 " b: [330, -100]}\n";

static void it_starts_by_itself_and_changes_little(NO_STATE) {
    write_pinch("soildynamics", "ratio: 11",
                rv_format(pool,
                          "%sabsorbing: {groups: [2, 4]}\ndirichlet: {group: 5, uy: 0}\n"
                          "time: {duration: 1}\n",
                          force));
    assert_below(against_single_step("-np 1"), 7e-4);
    table one = run("-np 1 -precision double", true);
    table three = run("-np 3 -precision double", true);
    assert_below(table_error(&three, &one), 1e-10);
}

// The thin column of elements would need hundreds of sub-steps, and then thousands. A prescribed
// motion, a support and dashpots all act on it.
static void a_sliver_is_solved_implicitly(NO_STATE) {
    const char *rest =
        rv_format(pool,
                  "%sabsorbing: {groups: [2, 4]}\ndirichlet: {group: 5, ux: 0, uy: 1e-2 * "
                  "sin(10 * t)^3}\ntime: {duration: 0.6}\n",
                  force);
    write_pinch("soildynamics", "ratio: 140", rest);
    assert_below(against_single_step("-np 1"), 1e-3);
    assert_contains(read_file("out/summary.json"), "solved implicitly");
    write_pinch("soildynamics", "ratio: 3000", rest);
    table one = run("-np 1 -precision double", true);
    table three = run("-np 3 -precision double", true);
    assert_below(table_error(&three, &one), 1e-9);
}

// A standing shear wave fades as its damping ratio says, though the step is that of no damping.
static void viscosity_costs_little_of_the_step(NO_STATE) {
    write_block(4, 40, 10, "order: 4",
                "problem: soildynamics\nmaterials: {body: {vs: 160, vp: 1600, rho: 1800}}\n"
                "ties: [[left, right]]\ndirichlet: {group: bottom, ux: 0, uy: 0}\n"
                "initial: {vx: sin(5 * pi * y / 80)}\ntime: {duration: 1.6}\n"
                "receivers: {top: [0, 40]}\noutput: {snapshots: 0}\n");
    run("", false);
    const double undamped = json_number("out/summary.json", "dt");
    const double omega = 10 * M_PI, ratio = 1e-4 * omega / 2;
    const table motion = run("-set materials.body.damping.stiffness=1e-4", false);
    assert_contains(read_file("out/summary.json"), "banded_damping");
    assert_below(0.85 * undamped, json_number("out/summary.json", "dt"));
    assert_below(fabs(-log(table_at(&motion, "top_vx", 1.6)) / (1.6 * omega) / ratio - 1), 0.006);
}

static void it_is_at_least_of_second_order(NO_STATE) {
    write_pinch("soildynamics", "cells: 19, ratio: 30",
                rv_format(pool, "%stime: {duration: 0.6}\nsolver: {precision: double}\n", force));
    table exact = run("-set time.step=4e-5", false);
    table coarse = run("-set time.step=6e-4 -set solver.local_stepping=on", true);
    table fine = run("-set time.step=3e-4 -set solver.local_stepping=on", true);
    assert_below(3.6 * table_error(&exact, &fine), table_error(&exact, &coarse));
    assert_below(table_error(&exact, &fine), 4e-4);
}

// A rough start fills every mode, and nothing drains them.
static void energy_holds_over_a_long_run(NO_STATE) {
    write_pinch("elastodynamics", "cells: 9, ratio: 16",
                "initial: {vx: sin(x * y), vy: cos(3 * x + y^2)}\nreceivers: {a: [0, 0]}\n"
                "time: {duration: 40, scheme: central-difference}\n");
    run("-set solver.local_stepping=on", true);
    table energy = read_table("out/energy.csv");
    double means[2] = {0};
    for (int i = 0; i < energy.rows / 4; i++) {
        means[0] += table_column(&energy, "strain")[i];
        means[1] += table_column(&energy, "strain")[energy.rows - 1 - i];
    }
    assert_true(energy.rows > 30000);
    assert_near(means[1] / means[0], 1, 1.4e-4);
}

// A thin layer runs through the interior, the strip and the PML, and a thinner one makes two
// levels.
static void it_works_with_waves_damping_and_the_pml(NO_STATE) {
    static const char *const dampings[] = {"{Q: 20, frequency: 3}", "{mass: 1, stiffness: 2e-5}"};
    for (int i = 0; i < RV_LENGTH(dampings); i++) {
        const char *crust =
            rv_format(pool, "{vp: 1200, vs: 600, rho: 1900, damping: %s}", dampings[i]);
        write_file(
            "case.yaml",
            "problem: soildynamics\nmesh: {file: \"%s\", order: 4, parameters: {halfwidth: "
            "60, depth: 300, size: 20, layer1: 0.3, layer2: 3}}\noutput: {snapshots: 0}\n"
            "materials: {10000: &rock {vp: 2000, vs: 1000, rho: 2000}, 11000: *rock, 10001: "
            "%s, 12000: %s, 10002: *rock, 13000: *rock}\nabsorbing: {type: pml}\n"
            "wave: {type: SV, angle: 20, signal: {type: ricker, frequency: 4}}\n"
            "sources: {at: [0, -9], force: [0, 1e10], signal: {type: ricker, frequency: 4}}\n"
            "time: {duration: 0.9}\nreceivers: {top: [30, 0], below: [0, -50]}\n",
            project_path("tests/cases/geo/flat.geo"), crust, crust);
        assert_below(against_single_step(i ? "-np 1" : "-np 2"), 1.2e-3);
        table late = run("-set time.duration=15", true);
        assert_near(table_at(&late, "top_vx", 14.9), 0, 1e-9 * table_peak(&late, "top_vx"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(it_starts_by_itself_and_changes_little), TEST(a_sliver_is_solved_implicitly),
        TEST(viscosity_costs_little_of_the_step),     TEST(it_is_at_least_of_second_order),
        TEST(energy_holds_over_a_long_run),           TEST(it_works_with_waves_damping_and_the_pml),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
