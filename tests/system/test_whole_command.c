// What `ravine` does around the programs to save time: the kept mesh, the ranks and -timelog.
#include "common/base/machine.h"
#include "common/model_file.h"
#include "common/planning/cores.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static void write_square(int cells) {
    write_file("case.yaml",
               "problem: soildynamics\nmesh: {file: \"%s\", parameters: {cells: %d, ratio: 1}}\n"
               "materials: {1: {vp: 2000, vs: 1000, rho: 2000}}\nabsorbing: {groups: [5]}\n"
               "sources: {at: [30, -30], force: [0, 1e9], signal: {type: ricker, frequency: 8}}\n"
               "time: {duration: 0.05}\nreceivers: {a: [20, 0]}\noutput: {snapshots: 0}\n",
               project_path("tests/cases/geo/pinch.geo"), cells);
}

static bool reuses(const char *command) {
    return strstr(ravine("%s", command), "mesh: reused") != NULL;
}

static void an_unchanged_mesh_is_not_made_again(NO_STATE) {
    write_square(5);
    assert_false(reuses("mesh case.yaml -o out"));
    assert_true(reuses("run case.yaml -o out -set sources.signal.frequency=6"));
    assert_false(reuses("run case.yaml -o fresh -set sources.signal.frequency=6"));
    assert_string_equal(read_file("out/receivers/velocity.csv"),
                        read_file("fresh/receivers/velocity.csv"));
    // A refused run leaves the kept mesh alone.
    assert_int_equal(
        run_ravine("run case.yaml -o out -set mesh.parameters.cells=6 -set time.step=0.01").status,
        2);
    assert_true(reuses("mesh case.yaml -o out -set time.duration=1"));
    write_square(6);
    assert_false(reuses("mesh case.yaml -o out"));
    assert_true(reuses("mesh case.yaml -o out"));
}

static double logged(const char *output, const char *phase) {
    return number_after(output, rv_format(pool, "  %s  ", phase));
}

static void the_phases_add_up_to_the_command(NO_STATE) {
    write_square(5);
    const char *output = ravine("run case.yaml -timelog");
    assert_near(logged(output, "meshing") + logged(output, "solving") +
                    logged(output, "post-processing") + logged(output, "the command itself"),
                logged(output, "total"), 0.003);
    assert_near(logged(output, "setting up"), json_number("results/summary.json", "setting_up"),
                0.001);
    assert_near(json_number("results/summary.json", "ranks"), 1, 0);
    output = ravine("solve results -timelog");
    assert_contains(output, "element forces");
    assert_null(strstr(output, "meshing"));
    assert_contains(run_ravine("new -problem linear-elasticity -timelog box").output,
                    "-timelog is not needed");
}

static int ranks_for(const char *setting, int cores) {
    rv_error error = {0};
    const rv_model *model =
        rv_model_read(pool, scratch_path("out/model.h5"), &(rv_strings){1, &setting}, &error);
    assert_non_null(model);
    return rv_worthwhile_ranks(model, cores);
}

static void only_large_runs_take_more_cores(NO_STATE) {
    write_square(5);
    ravine("mesh case.yaml -o out");
    assert_int_equal(ranks_for("time.duration=1e4", 8), 1);
    write_square(40);
    ravine("mesh case.yaml -o out");
    assert_int_equal(ranks_for("time.duration=1", 8), 1);
    assert_int_equal(ranks_for("time.duration=100", 3), 3);
    assert_in_range(ranks_for("time.duration=100", 1000), 3, 16);

    const char *long_run = "solve out -check -set time.duration=100";
    int ranks = ranks_for("time.duration=100", rv_usable_cores("/"));
    assert_contains(ravine("%s", long_run), rv_format(pool, " on %d rank", ranks));
    assert_contains(ravine("%s -sequential", long_run), " on 1 rank");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_unchanged_mesh_is_not_made_again),
        TEST(the_phases_add_up_to_the_command),
        TEST(only_large_runs_take_more_cores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
