// Stages through the whole program: against closed forms, and against the same run without them.
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

#define BAR                                                                                        \
    "materials: {body: {E: 20 MPa, nu: 0, rho: 2000}}\ndirichlet: {group: left, ux: 0, uy: 0}\n"   \
    "receivers: {tip: [5, 0.5]}\n"
#define RICKER "signal: {type: ricker, frequency: 20}"

static double last(const char *folder, const char *file, const char *column) {
    return last_value(rv_format(pool, "out/%s/%s.csv", folder, file), column);
}

static double moved(const char *folder, const char *column) {
    return last(folder, "receivers/displacement", column);
}

static double difference(const char *found, const char *expected) {
    table tables[] = {read_table(found), read_table(expected)};
    return table_error(&tables[0], &tables[1]);
}

// Four squares of side 1, one on the other, which are the groups 1 to 4.
static void write_column(const char *rest) {
    write_file("column.geo",
               "Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Line(1) = {1, 2}; top = 1;\n"
               "Transfinite Curve{1} = 3; Physical Curve(\"base\", 9) = {1};\n"
               "For k In {1 : 4}\n"
               "  made[] = Extrude {0, 1, 0} {Curve{top}; Layers{2}; Recombine;};\n"
               "  top = made[0]; Physical Surface(k) = {made[1]};\nEndFor\n");
    write_file(
        "case.yaml",
        "problem: statics\nmesh: {file: column.geo}\ndirichlet: {group: base, ux: 0, uy: 0}\n"
        "receivers: {z1: [0.5, 1], z2: [0.5, 2], z3: [0.5, 3], z4: [0.5, 4]}\n"
        "materials: {1: &fill {E: 1e6, nu: 0, rho: 1000}, 2: *fill, 3: *fill}\n%s",
        rest);
}

static const char lifts[] =
    "stages: [{name: one, add: 1, gravity: [0, -10]}, {name: two, add: 2},\n"
    "  {name: three, add: 3}, {name: four, add: {4: {E: 2e6, nu: 0, rho: 1000}}}]\n";

// The top of a lift settles under that lift and those above it, but not under those below.
static void a_column_built_in_lifts_settles_most_below_its_top(NO_STATE) {
    write_column(lifts);
    ravine("run case.yaml -o out");
    for (int k = 1; k <= 4; k++) {
        double own = k == 4 ? 0.25 : 0.5;
        assert_near(moved("stages/four", rv_format(pool, "z%d_uy", k)),
                    -0.01 * (own + (k - 1) + (4 - k) * k), 1e-14);
    }
    assert_near(moved("stages/two", "z3_uy"), 0, 0);
    assert_near(last("stages/two", "reactions", "base_fy"), 2e4, 1e-8);
    assert_near(last(".", "reactions", "base_fy"), 4e4, 1e-8);
    assert_near(moved(".", "z4_uy"), 0, 1e-14);
}

static void each_stage_shows_what_stands_in_it(NO_STATE) {
    write_column(lifts);
    assert_contains(ravine("run case.yaml -o out"), "out/stages/*/report.html");
    assert_contains(read_file("out/report.html"), "<a href=\"stages/three/report.html\">three</a>");
    assert_contains(read_file("out/stages/two/summary.json"), "receiver z3, receiver z4");
    assert_contains(read_file("out/stages/two/paraview/view.pvsm"), "/out/stages/two/paraview/");
    assert_contains(run_shell("head -c 999 out/stages/two/paraview/fields_0000.vtu").output,
                    "NumberOfCells=\"32\"");
    assert_null(strstr(read_file("out/stages/three/report.html"), ">E\u00a02\u00a0MPa,"));
    assert_contains(read_file("out/stages/four/report.html"), ">E\u00a02\u00a0MPa,");
}

static void the_folders_of_stages_follow_the_latest_run(NO_STATE) {
    write_column(lifts);
    ravine("run case.yaml -o out -verify");
    assert_below(json_number("out/stages/four/summary.json", "error"), 1e-12);
    write_file("out/stages/two/notes.txt", "mine");
    assert_run_refused("run case.yaml -o out -set stages.1.add=7", "group 7 is missing");
    assert_true(file_exists("out/stages/four/report.html"));

    const char *names = "-set stages.0.name=first -set stages.1.name=second";
    ravine("mesh case.yaml -o out %s", names);
    ravine("solve out -set stages.1.steps=3");
    ravine("post out");
    assert_int_equal(read_table("out/stages/second/reactions.csv").rows, 3);
    assert_false(file_exists("out/stages/one") || file_exists("out/stages/two/results.h5"));
    assert_true(file_exists("out/stages/two/notes.txt"));

    assert_int_equal(
        run_shell("mkdir own stage; cp out/results.h5 own; cp out/stages/four/results.h5 stage")
            .status,
        0);
    ravine("post own");
    assert_contains(read_file("own/report.html"), "No results");
    ravine("post stage");
    assert_contains(read_file("stage/report.html"), "This is stage 4 of 4");
}

static void a_support_holds_until_it_is_released(NO_STATE) {
    write_block(5, 1, 1, "order: 2",
                "problem: statics\n" BAR "stages:\n"
                "  - {name: jack, dirichlet: {group: right, ux: 0.01}}\n"
                "  - {name: load, bodyforce: {group: body, fx: 8000}}\n"
                "  - {name: free, release: jack, steps: 2}\nrelease: load\n");
    ravine("run case.yaml -o out -set output.snapshots=0");
    assert_near(moved("stages/load", "tip_ux"), 0.01, 1e-16);
    assert_near(last("stages/load", "reactions", "right_fx"), 40000 - 20000, 1e-8);
    table freed = read_table("out/stages/free/receivers/displacement.csv");
    assert_near(table_column(&freed, "tip_ux")[0], 0.0075, 1e-15);
    assert_near(table_column(&freed, "tip_ux")[1], 0.005, 1e-15);
    assert_near(moved(".", "tip_ux"), -0.005, 1e-15);
}

// Of the velocity at the end, as a share of its peak.
static double error_of_splitting(const char *scheme) {
    const char *push = "traction: {group: right, tx: 1e4, " RICKER "}";
    const char *rest = "problem: elastodynamics\n" BAR "output: {snapshots: 0}\n";
    const char *half = rv_format(pool, "time: {duration: 0.15, step: 5e-4, scheme: %s}", scheme);
    write_block(5, 1, 1, "order: 4", rv_format(pool, "%s%s\n%s\n", rest, push, half));
    ravine("run case.yaml -o whole -set time.duration=0.3");
    write_block(5, 1, 1, "order: 4",
                rv_format(pool, "%sstages: {%s, %s}\n%s\n", rest, push, half, half));
    ravine("run case.yaml -o out");
    table whole = read_table("whole/receivers/velocity.csv");
    double end = table_column(&whole, "tip_vx")[whole.rows - 1];
    return fabs(last(".", "receivers/velocity", "tip_vx") - end) / table_peak(&whole, "tip_vx");
}

static void a_run_in_two_stages_equals_the_whole(NO_STATE) {
    assert_below(error_of_splitting("central-difference"), 1e-12);
    assert_below(error_of_splitting("newmark-beta"), 1e-12);
}

// `loads` come once in the case's own run, and once in a stage before an idle run.
static void run_both_ways(const char *head, const char *loads) {
    write_file("case.yaml", "{%s, %s}", head, loads);
    ravine("run case.yaml -o whole");
    write_file("case.yaml", "{%s, stages: {name: first, %s}, time: {duration: 0.01}}", head, loads);
    ravine("run case.yaml -o out");
}

static void assert_same_in_stage(const char *name, double tolerance) {
    assert_below(difference(rv_format(pool, "out/stages/first/%s.csv", name),
                            rv_format(pool, "whole/%s.csv", name)),
                 tolerance);
}

static void a_wave_or_a_source_acts_in_a_stage_as_at_the_top(NO_STATE) {
    const char *site = rv_format(
        pool,
        "mesh: {file: \"%s\", parameters: {halfwidth: 50, depth: 50}}, receivers: {top: [20, 0]}, "
        "materials: {10000: &rock {vp: 1600, vs: 800, rho: 2200}, 11000: *rock}, "
        "solver: {precision: double}, output: {snapshots: 0, line: {points: 2}}",
        project_path("tests/cases/geo/flat.geo"));
    run_both_ways(
        site,
        "wave: {type: SV, signal: {type: ricker, frequency: 4, delay: 0.5}}, time: {duration: 1}");
    table motion = read_table("out/stages/first/receivers/displacement.csv");
    assert_near(table_at(&motion, "top_ux", 0.5), 2, 7e-5);
    assert_same_in_stage("receivers/displacement", 1e-12);
    assert_same_in_stage("spectra/transfer_outcrop", 1e-12);
    assert_false(file_exists("out/spectra/transfer_outcrop.csv"));
    run_both_ways(site, "sources: {at: [0, -30], force: [1e6, 0], signal: {type: ricker, "
                        "frequency: 4}}, time: {duration: 0.6}");
    assert_same_in_stage("receivers/displacement", 1e-12);
}

static bool warns_after(double duration) {
    write_block(
        5, 1, 1, "order: 4",
        rv_format(
            pool,
            "problem: soildynamics\nmaterials: {body: {vs: 100, nu: 0.25, rho: 2000, Q: 3, "
            "frequency: 20}}\n"
            "absorbing: {groups: [left, bottom]}\noutput: {snapshots: 1}\ntime: {duration: 0.01}\n"
            "stages: {traction: {group: right, tx: 1e4, " RICKER "}, time: {duration: %g}}\n",
            duration));
    return strstr(ravine("run case.yaml -o out"), "still moves as this stage ends");
}

static void only_motion_that_passes_on_is_warned_of(NO_STATE) {
    assert_true(warns_after(0.1));
    assert_false(warns_after(0.6));
}

static void three_ranks_agree_with_one(NO_STATE) {
    write_column("stages:\n"
                 "  - {name: fill, add: [1, 2, 3], gravity: [0, -10]}\n"
                 "  - {name: pull, dirichlet: {point: [0, 3], ux: 0.01}, sources: {at: [0.3, 2], "
                 "force: [0, 500]}}\n"
                 "  - {name: drop, release: pull, remove: 3, time: {duration: 0.1, scheme: "
                 "central-difference}}\n"
                 "  - {name: swing, add: [3], time: {duration: 0.1, step: 0.005}}\n"
                 "  - {name: rest, add: {4: *fill}}\n");
    ravine("run case.yaml -o one -np 1 -set output.snapshots=0");
    ravine("run case.yaml -o out -np 3 -set output.snapshots=0");
    const char *const names[] = {"fill", "pull", "drop", "swing", "rest"};
    for (int s = 0; s < RV_LENGTH(names); s++)
        assert_below(
            difference(rv_format(pool, "out/stages/%s/receivers/displacement.csv", names[s]),
                       rv_format(pool, "one/stages/%s/receivers/displacement.csv", names[s])),
            1e-12);
}

// tests/mesher has the rest.
static void mistakes_are_refused_before_anything_is_written(NO_STATE) {
    write_column(lifts);
    assert_run_refused("run case.yaml -o out -set stages.2.add=2", "stands already");
    assert_run_refused("run case.yaml -o out -set release=tow", "did you mean 'two'");
    assert_run_refused("run case.yaml -o out -set 'stages.2.time={duration: 1, step: 0.5, scheme: "
                       "central-difference}'",
                       "stable");
    assert_false(file_exists("out"));
}

static void the_pit_heaves_and_then_leans_inward(NO_STATE) {
    const char *output =
        ravine("run '%s' -o out -np 1 -set output.snapshots=1", project_path("examples/pit"));
    assert_null(strstr(output, "warning"));
    assert_true(moved("stages/dig-4", "floor_uy") > moved("stages/dig-3", "floor_uy"));
    assert_true(last("stages/weight", "plasticity", "dissipated") == 0);
    assert_true(last("stages/dig-4", "receivers/strain", "foot_plastic") > 0);
    assert_true(moved(".", "rim_ux") < -0.001);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_column_built_in_lifts_settles_most_below_its_top),
        TEST(each_stage_shows_what_stands_in_it),
        TEST(the_folders_of_stages_follow_the_latest_run),
        TEST(a_support_holds_until_it_is_released),
        TEST(a_run_in_two_stages_equals_the_whole),
        TEST(a_wave_or_a_source_acts_in_a_stage_as_at_the_top),
        TEST(only_motion_that_passes_on_is_warned_of),
        TEST(three_ranks_agree_with_one),
        TEST(mistakes_are_refused_before_anything_is_written),
        TEST(the_pit_heaves_and_then_leans_inward),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
