// However the programs are started, a second or a failing run leaves what is there alone.
#include "tests/support/support.h"

#include <string.h>

#define MPIRUN "timeout 60 mpirun --allow-run-as-root --oversubscribe"
#define PROGRAM(stage) "'" RV_TEST_PROGRAM stage "'"

static void solve_a_square(void) {
    write_file("case.yaml",
               "mesh: {file: \"%s\", order: 2, parameters: {width: 1, cells: 16}}\n"
               "materials: {1: {vp: 2, vs: 1, rho: 1}}\nabsorbing: {groups: [5]}\n"
               "sources: {at: [0.5, 1], force: [0, 1], signal: {frequency: 1}}\n"
               "time: {duration: 1}\noutput: {snapshots: 0}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    ravine("mesh case.yaml -o out");
    ravine("solve out -np 1");
    assert_int_equal(run_shell("cp -r out before").status, 0);
}

static void assert_one_refusal(run_result result, const char *cause) {
    assert_contains(result.output, cause);
    assert_int_equal(result.status, 2);
    assert_null(strstr(strstr(result.output, "ravine: error:") + 1, "ravine: error:"));
    assert_string_equal(run_shell("diff -r before out").output, "");
}

// flock(1) holds the folder as a run does.
static void no_program_writes_a_folder_that_is_held(NO_STATE) {
    solve_a_square();
    assert_int_equal(run_shell("for at in out before; do mkdir $at/unfinished; cp out/model.h5 "
                               "$at/unfinished; touch $at/unfinished/.ravine-work; done")
                         .status,
                     0);
    const char *const commands[] = {
        PROGRAM("") " run case.yaml -o out",
        PROGRAM("-mesh") " case.yaml -o out",
        PROGRAM("-solve") " out",
        PROGRAM("-solve") " out/unfinished",
        PROGRAM("-post") " out",
        MPIRUN " -np 2 " PROGRAM("") " solve out",
    };
    for (int i = 0; i < RV_LENGTH(commands); i++)
        assert_one_refusal(run_shell("flock out %s", commands[i]),
                           "another run is writing this folder");
}

static void a_failure_on_the_second_rank_alone_ends_both(NO_STATE) {
    solve_a_square();
    assert_one_refusal(
        run_shell(MPIRUN " -np 1 " PROGRAM("-solve") " out : -np 1 " PROGRAM("-solve") " absent"),
        "absent/model.h5: No such file");
}

static void results_too_large_for_the_disk_are_refused(NO_STATE) {
    solve_a_square();
    rv_strings receivers = {0};
    for (int i = 0; i < 2000; i++)
        rv_strings_add(pool, &receivers, "r%d: [0.5, 0.5]", i);
    write_file("case.yaml", "%sreceivers: {%s}\n", read_file("case.yaml"),
               rv_strings_join(pool, &receivers, ", "));
    assert_one_refusal(
        run_shell("timeout 20 " PROGRAM("") " run case.yaml -o out -np 1 -set time.duration=3e6"),
        "the results need about");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(no_program_writes_a_folder_that_is_held),
        TEST(a_failure_on_the_second_rank_alone_ends_both),
        TEST(results_too_large_for_the_disk_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
