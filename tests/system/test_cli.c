// The `ravine` command. Where a program must fail or hang on cue, a copy of the command runs beside
// shell scripts that stand in for the programs.
#include "tests/support/support.h"

#include <string.h>

static const char SMALL_CANYON[] = "new canyon site width=200 depth=50 fmax=4";
static const char QUICK[] =
    "-lagrange 2 -precision double -set time.duration=0.5 -set wave.signal.delay=0.4";

static void assert_ends(run_result result, int status, const char *message) {
    assert_contains(result.output, message);
    assert_int_equal(result.status, status);
}

static const char *fingerprint(const char *folder) {
    return run_shell("find %s | sort; find %s -type f | sort | xargs cksum", folder, folder).output;
}

// The scripts start in the program's folder.
static void fake_programs(const char *solve, const char *post) {
    assert_int_equal(run_shell("mkdir -p bin && cp '%s' bin/", RV_TEST_PROGRAM).status, 0);
    write_file("bin/ravine-mesh", "#!/bin/sh\necho $$ >\"$3/model.h5\"\n");
    write_file("bin/ravine-solve", "#!/bin/sh\ncd \"$1\"; echo $$ >results.h5; %s\n", solve);
    write_file("bin/ravine-post", "#!/bin/sh\ncd \"$1\"; %s\n", post);
    assert_int_equal(run_shell("chmod +x bin/*").status, 0);
    if (!file_exists("site"))
        ravine("%s", SMALL_CANYON);
}

static void mistakes_on_the_command_line_get_a_remedy(NO_STATE) {
    ravine("%s", SMALL_CANYON);
    const char *const cases[][2] = {
        {"rnu site", "did you mean 'run'?"},
        {"site/case.yaml", "did you mean `ravine run site/case.yaml`?"},
        {"run", "CASE is missing"},
        {"run absent.yaml", "absent.yaml: cannot read it"},
        {"run site wave.angle=5", "-set KEY.PATH=VALUE"},
        {"run site -set wave.angel=5", "did you mean 'angle'?"},
        {"run site -o site/case.yaml", "a file has that name"},
        {"check site -verify", "does not take -verify"},
        {"run site -check -verify", "solves nothing to verify"},
        {"run site -lagrange 8 -verify", "use -lagrange 7 -verify"},
        {"solve site", "no model.h5"},
        {"new canion other", "did you mean 'canyon'?"},
        {"new canyon depth=20", "the folder is missing"},
        {"new canyon other dept=20", "did you mean 'depth'?"},
        {"new canyon other depth=-1", "out of range"},
        {"new canyon other depth=1s", "wrong dimension"},
        {"new canyon other 20", "write NAME=VALUE"},
        {"new canyon -lagrange 2", "the folder is missing"},
        {"new canyon other -dimension 3", "does not go with a template"},
        {"new canyon other -set materials.10000.vs=900", "edit the new case"},
        {"new -problem elastodynamics", "the folder is missing"},
        {"new -model Mazar other", "belongs to `problem: damage`"},
        {"new -dimension 2 -lagrange 0 other", "from 1 to 8"},
        {"new valley site", "exists already"},
    };
    const char *before = fingerprint(".");
    for (int i = 0; i < RV_LENGTH(cases); i++)
        assert_ends(run_ravine("%s", cases[i][0]), 2, cases[i][1]);
    assert_string_equal(fingerprint("."), before);
    assert_contains(ravine("--help"), "-lagrange N");
    assert_contains(ravine("new"), "soil_vs=300");
}

static void templates_and_examples_pass_the_check(NO_STATE) {
    ravine("new canyon 'a b' depth=0.15km wave=sh angle=30");
    assert_contains(read_file("a b/case.yaml"), "bottom: [0, -150]");
    assert_contains(read_file("a b/case.yaml"), "angle: 30 ");
    ravine("new valley valley");
    const char *before = fingerprint("valley");
    assert_null(strstr(ravine("check 'a b'"), "warning"));
    assert_null(strstr(ravine("check valley/case.yaml -o ."), "warning"));
    assert_string_equal(fingerprint("valley"), before);
    assert_null(
        strstr(ravine("check '%s' -o .", project_path("examples/damian-canyon")), "warning"));
}

static void flags_of_new_are_written_into_the_case(NO_STATE) {
    ravine("new canyon site -lagrange 3 -set wave.signal.amplitude=2 -precision double");
    const char *text = read_file("site/case.yaml");
    assert_contains(text, "\n  order: 3  # degree");
    assert_contains(text, "\n    amplitude: 2\n");
    assert_contains(text, "\nsolver:\n  precision: double\n");
    assert_contains(ravine("new -tractionconditions 1 -useGFP bar"), "-useGFP is not needed");
    assert_contains(ravine("mesh bar -dimension 2"), "-dimension is not needed");
    assert_int_equal(run_shell("mv bar/box.geo \"it's: mine.geo\"").status, 0);
    ravine("mesh bar -mesh \"it's: mine.geo\"");
    ravine("new -tractionconditions 1 -mesh \"it's: mine.geo\" own");
    assert_false(file_exists("own/box.geo"));
    ravine("mesh own");
}

static void the_programs_one_by_one_equal_a_run(NO_STATE) {
    ravine("%s", SMALL_CANYON);
    assert_contains(ravine("run site/case.yaml %s -set output.snapshots=2", QUICK),
                    "paraview site/results/paraview/view.pvsm");
    ravine("mesh site %s -o steps", QUICK);
    assert_ends(run_ravine("solve steps -lagrange 3"), 2, "cannot change mesh.order");
    assert_ends(run_shell("mpirun --allow-run-as-root --oversubscribe -np 2 '%s' solve steps -set "
                          "output.snapshots=0",
                          RV_TEST_PROGRAM),
                0, "");
    ravine("post steps");
    assert_near(json_number("steps/summary.json", "ranks"), 2, 0);
    table whole = read_table("site/results/receivers/displacement.csv");
    table stepwise = read_table("steps/receivers/displacement.csv");
    assert_below(table_error(&stepwise, &whole), 1e-9);
}

static void a_refusal_on_two_ranks_is_one_message(NO_STATE) {
    ravine("%s", SMALL_CANYON);
    run_result result = run_ravine("run site -np 2 -lagrange 1 -set time.step=1 -o new/out");
    assert_ends(result, 2, "ravine: error:");
    assert_null(strstr(strstr(result.output, "error:") + 1, "error:"));
    assert_null(strstr(result.output, "mpirun"));
    assert_false(file_exists("new"));
}

static void only_stale_files_of_our_own_are_removed(NO_STATE) {
    fake_programs(":", "mkdir film line; touch film/1 film/2 line/u");
    assert_ends(run_shell("bin/ravine run site -o out && touch out/film/mine out/notes"), 0, "");
    fake_programs(":", "mkdir film; cp results.h5 film/1");
    assert_ends(run_shell("bin/ravine post out"), 0, "Results are in out");
    assert_string_equal(run_shell("cd out; echo * */*").output,
                        "film model.h5 notes results.h5 film/1 film/mine\n");
    assert_string_equal(read_file("out/film/1"), read_file("out/results.h5"));
    assert_ends(run_shell("mkdir out/unfinished; touch out/unfinished/mine; bin/ravine post out"),
                2, "move it away");
    assert_true(file_exists("out/unfinished/mine"));
}

static void a_failed_run_leaves_earlier_results(NO_STATE) {
    fake_programs(":", "echo $$ >summary.json");
    assert_ends(run_shell("bin/ravine run site -o out"), 0, "");
    const char *before = fingerprint("out");
    fake_programs("exit 1", ":");
    assert_ends(run_shell("bin/ravine run site -o out"), 1, "are in out/unfinished");
    assert_true(file_exists("out/unfinished/results.h5"));
    fake_programs("kill -KILL $$", ":");
    assert_ends(run_shell("bin/ravine solve out"), 1, "ravine-solve was killed by signal 9");
    fake_programs(":", "touch summary.json; exit 2");
    assert_ends(run_shell("bin/ravine run site -o out"), 2, "");
    assert_int_equal(run_shell("rm -r out/unfinished out/.ravine-stopped").status,
                     0); // both solved
    assert_string_equal(fingerprint("out"), before);
}

static void a_run_holds_its_folder_and_passes_signals_on(NO_STATE) {
    fake_programs(
        "trap 'echo told to stop; kill $!; exit 143' TERM; sleep 60 & echo >../../ready; wait",
        ":");
    run_result result = run_shell("mkfifo ready; bin/ravine run site -o out & first=$!\n"
                                  "timeout 60 cat ready; bin/ravine run site -o out\n"
                                  "echo second: $?; kill $first; wait $first");
    assert_contains(result.output, "another run is writing this folder");
    assert_contains(result.output, "second: 2");
    assert_contains(result.output, "told to stop");
    assert_ends(result, 1, "stopped by signal 15");
    assert_true(file_exists("out/unfinished/results.h5"));
}

static void post_changes_the_spectra_and_reads_a_stopped_run(NO_STATE) {
    ravine("%s", SMALL_CANYON);
    ravine("run site %s -o out -set 'receivers={a: [90, 0]}'", QUICK);
    ravine("post out -set 'output.spectra.periods=[1e-5, 1]'");
    table spectra = read_table("out/spectra/response.csv");
    table motion = read_table("out/receivers/acceleration.csv");
    assert_int_equal(spectra.rows, 2);
    assert_near(table_column(&spectra, "period")[1], 1, 0);
    assert_near(table_column(&spectra, "a_ax")[0] / table_peak(&motion, "a_ax"), 1, 0.01);
    run_shell(
        "mkdir -p stopped/unfinished; mv out/results.h5 stopped/unfinished/results.partial.h5");
    assert_contains(ravine("post stopped"), "results.partial.h5 was read");
    assert_true(file_exists("stopped/unfinished/results.partial.h5"));
    assert_true(file_exists("stopped/unfinished/spectra/response.csv"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(post_changes_the_spectra_and_reads_a_stopped_run),
        TEST(mistakes_on_the_command_line_get_a_remedy),
        TEST(templates_and_examples_pass_the_check),
        TEST(flags_of_new_are_written_into_the_case),
        TEST(the_programs_one_by_one_equal_a_run),
        TEST(a_refusal_on_two_ranks_is_one_message),
        TEST(only_stale_files_of_our_own_are_removed),
        TEST(a_failed_run_leaves_earlier_results),
        TEST(a_run_holds_its_folder_and_passes_signals_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
