// Real runs are stopped, killed and starved of disk, and must go on as if nothing had happened.
#include "tests/support/interrupt.h"
#include "tests/support/support.h"

#include <string.h>

static const char soil[] =
    "materials: {10000: &rock {vp: 1600, vs: 800, rho: 2200, Q: 30, frequency: 1}, 11000: *rock,\n"
    "  10001: {vp: 800, vs: 400, rho: 1800, damping: {mass: 0.5, stiffness: 1e-4}},\n"
    "  12000: {vp: 800, vs: 400, rho: 1800, iwan: {reference_strain: 0.001, surfaces: 4}}}\n"
    "absorbing: {type: pml, thickness: 100}\nstages: {gravity: [0, -9.81], steps: 2}\n";

// The wave is never over, so that every step matters to the end.
static void write_site(double duration, const char *rest) {
    write_file("case.yaml",
               "problem: soildynamics\nmesh: {file: \"%s\", order: 2, parameters: {halfwidth: 50, "
               "depth: 50, layer1: 25}}\n%swave: {type: SV, angle: 10, signal: {type: expression, "
               "value: 0.02 * sin(2 * t)^3}}\ntime: {duration: %g}\nreceivers: {top: [20, 0]}\n"
               "output: {snapshots: 6, energy: true, checkpoints: 0.02, line: {points: 2}}\n%s",
               project_path("tests/cases/geo/flat.geo"), soil, duration, rest);
}

static const char *const outputs[] = {"receivers/acceleration.csv", "receivers/stress.csv",
                                      "energy.csv", "plasticity.csv", "paraview/peaks.vtu"};

static void assert_same_bits(void) {
    for (int i = 0; i < RV_LENGTH(outputs); i++)
        assert_string_equal(run_shell("cmp out/%s whole/%s", outputs[i], outputs[i]).output, "");
    assert_near(json_number("out/summary.json", "boundary_motion"),
                json_number("whole/summary.json", "boundary_motion"), 0);
    assert_false(file_exists("out/unfinished") || file_exists("out/checkpoint.h5"));
}

static void assert_same_to(double tolerance) {
    for (int i = 0; i < RV_LENGTH(outputs) - 1; i++)
        assert_below(folder_error("whole", outputs[i]), tolerance);
}

// The stopped run goes on twice: on its own number of ranks, and on one more.
static void assert_resumes(int ranks, const char *flags, double tolerance) {
    assert_int_equal(run_shell("cp -r out copy").status, 0);
    assert_contains(ravine("run case.yaml -o out -np %d -resume %s", ranks, flags), "Resumes");
    assert_same_bits();
    assert_int_equal(run_shell("rm -r out; mv copy out").status, 0);
    ravine("run case.yaml -o out -np %d -resume %s", ranks + 1, flags);
    assert_same_to(tolerance);
}

static void assert_explicit_run_resumes(const char *solver, double tolerance) {
    write_site(100, solver);
    ravine("run case.yaml -o whole -np 2");
    run_result stopped = interrupt("-np 2", "kill -TERM $!");
    assert_int_equal(stopped.status, 1);
    assert_contains(stopped.output, "stopped as asked");
    assert_resumes(2, "", tolerance);
}

static void an_explicit_run_goes_on_after_a_signal(NO_STATE) {
    assert_explicit_run_resumes("", 1e-3); // in single precision
}

static void in_double_precision_more_ranks_change_only_the_rounding(NO_STATE) {
    assert_explicit_run_resumes("solver: {precision: double}\n", 1e-9);
}

static void an_implicit_run_goes_on_after_a_kill(NO_STATE) {
    write_site(4, "");
    const char *flags =
        "-timediscretization hht-alpha -set time.step=0.025 -set solver.tolerance=1e-11";
    ravine("run case.yaml -o whole -np 1 %s", flags);
    run_result killed = interrupt(rv_format(pool, "-np 1 %s", flags), "kill -KILL $solver $!");
    assert_int_equal(killed.status, 128 + 9);
    ravine("post out");
    assert_true(read_table("out/unfinished/receivers/velocity.csv").rows > 0);
    assert_resumes(1, flags, 1e-8);
}

static const char *const stage_names[] = {"weight", "dig", "drop", "swing"};

// A stage must last some tenths of a second, or on a busy machine the signal to stop misses it.
static void write_stages(void) {
    write_file(
        "case.yaml",
        "problem: statics\nmesh: {file: \"%s\", parameters: {far: 6}, order: 1}\nmaterials:\n"
        "  ground: &soil {E: 300 MPa, nu: 0.3, rho: 2000,\n"
        "                 plasticity: {yield: von-mises, cohesion: 1.5 MPa}}\n"
        "  ring: *soil\n  core: *soil\n"
        "dirichlet: [{group: bottom, uy: 0}, {group: left, ux: 0}]\nstages:\n"
        "  - {name: weight, gravity: [0, -10], traction: {group: far, pressure: 2 MPa}, steps: 1}\n"
        "  - {name: dig, remove: core, steps: 400}\n"
        "  - {name: drop, remove: ring, time: {duration: 3, scheme: central-difference}}\n"
        "  - {name: swing, add: {ring: {E: 1 GPa, nu: 0.2, rho: 2400}},\n"
        "     time: {duration: 1.5, step: 5e-4}}\n"
        "release: weight\ntime: {steps: 2}\nreceivers: {wall: [3, 0]}\noutput: {snapshots: 2}\n",
        project_path("tests/cases/geo/shaft.geo"));
}

static void a_run_goes_on_in_each_kind_of_stage(NO_STATE) {
    write_stages();
    ravine("run case.yaml -o whole -np 1");
    for (int s = 1; s < RV_LENGTH(stage_names); s++) {
        const char *begun = rv_format(pool, "[ -e stages/%s/results.partial.h5 ]", stage_names[s]);
        assert_int_equal(run_shell("rm -rf out").status, 0);
        assert_int_equal(interrupt_when(begun, "-np 1", "kill -USR1 $solver").status, 1);
        ravine("post out");
        assert_contains(
            read_file(rv_format(pool, "out/unfinished/stages/%s/summary.json", stage_names[s])),
            "Unfinished");
        assert_contains(read_file("out/unfinished/report.html"), "stages/weight/report.html");
        assert_null(strstr(read_file("out/unfinished/stages/weight/summary.json"), "Unfinished"));
        assert_contains(ravine("run case.yaml -o out -np 1 -resume"), "Resumes");
        assert_string_equal(
            run_shell("diff -r -x '*.h5' -x '*.json' -x '*.html' -x '*.pvsm' -x '.*' out whole")
                .output,
            "");
    }
}

static void a_crack_goes_on_growing(NO_STATE) {
    write_file("case.yaml",
               "problem: damage\nmesh: {file: \"%s\", order: 1, parameters: {size: 0.1}}\n"
               "materials: {1: {E: 1000, nu: 0.2, damage: {Gc: 1, length: 0.2}}}\n"
               "dirichlet: [{group: 2, ux: 0, uy: 0}, {group: 4, ux: 0.3}]\ntime: {steps: 100}\n"
               "output: {snapshots: 2, checkpoints: 0.02}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    ravine("run case.yaml -o whole -np 1");
    assert_int_equal(interrupt("-np 1", "kill -USR1 $solver").status, 1);
    ravine("run case.yaml -o out -np 1 -resume");
    assert_string_equal(
        run_shell("cmp out/force_displacement.csv whole/force_displacement.csv").output, "");
    assert_near(json_number("out/summary.json", "peak_force"),
                json_number("whole/summary.json", "peak_force"), 0);
}

// A limit on the size of files stands in for the full disk.
static void a_checkpoint_outlives_a_full_disk_and_other_runs(NO_STATE) {
    write_site(100, "");
    ravine("run case.yaml -o whole -np 1");
    run_result starved = interrupt("-np 1", "prlimit --fsize=20000 --pid $solver");
    assert_int_equal(starved.status, 1);
    assert_contains(starved.output, "cannot write");
    assert_contains(starved.output, "-resume goes on");

    run_result other = run_ravine("run case.yaml -o out -resume -set wave.angle=11");
    assert_int_equal(other.status, 2);
    assert_contains(other.output, "the case or the flags have changed");
    assert_int_equal(run_ravine("run case.yaml -o out -set receivers.top=[0,900]").status, 2);
    write_file("out/unfinished/notes.txt", "mine");
    assert_contains(run_ravine("run case.yaml -o out").output, "did not make notes.txt");
    assert_int_equal(run_shell("rm out/unfinished/notes.txt; cp -r out cut; truncate -s -999 "
                               "cut/unfinished/checkpoint.h5")
                         .status,
                     0);
    assert_contains(run_ravine("run case.yaml -o cut -resume").output, "truncated");

    ravine("solve out -np 1 -resume");
    ravine("post out");
    assert_same_bits();
    assert_contains(run_ravine("run case.yaml -o out -resume").output, "no run was stopped");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_explicit_run_goes_on_after_a_signal),
        TEST(in_double_precision_more_ranks_change_only_the_rounding),
        TEST(an_implicit_run_goes_on_after_a_kill),
        TEST(a_run_goes_on_in_each_kind_of_stage),
        TEST(a_crack_goes_on_growing),
        TEST(a_checkpoint_outlives_a_full_disk_and_other_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
