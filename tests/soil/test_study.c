// Studies of records, random profiles and sweeps, against their runs solved one by one.
#include "common/base/vector.h"
#include "common/model_file.h"
#include "tests/soil/ground.h"

#include <string.h>

#define HYSTERETIC "damping: {type: hysteretic, ratio: 5 %}"
#define PERIODS "output: {spectra: {periods: [0.1, 0.2, 0.4, 1]}}\n"

static void write_column(const char *soil, const char *motion, const char *rest) {
    write_bursts();
    write_file("case.yaml",
               "column: [{thickness: 8, material: soil}, {thickness: 12, material: soil}, "
               "{material: rock}]\n"
               "materials:\n  soil: {vs: 200, nu: 0.3, rho: 1800, %s}\n"
               "  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {type: SV, motion: %s}\nreceivers: {site: [0, 0]}\n%s",
               soil, motion, rest);
}

// Of one run's spectrum in the study in out/, against that run alone. `prefix` is a variant's.
static double run_error(const char *prefix, int run, const char *flags) {
    ravine("run case.yaml -o one -np 1 -set study.only=%d %s", run, flags);
    const table all = read_table(rv_format(pool, "out/%sruns/response.csv", prefix));
    const table one = read_table("one/spectra/response.csv");
    const double *found = table_column(&all, rv_format(pool, "site_ax_run%d", run));
    assert_int_equal(all.rows, one.rows);
    double error = 0;
    for (int r = 0; r < one.rows; r++)
        error = rv_larger(error, fabs(found[r] / table_column(&one, "site_ax")[r] - 1));
    return error;
}

// Over those of the first `count` runs that were solved.
static void assert_statistics(int count) {
    const table runs = read_table("out/runs/response.csv");
    const table found = read_table("out/statistics/response.csv");
    const table gains = read_table("out/statistics/amplification.csv");
    for (int r = 0; r < runs.rows; r++) {
        double solved = 0, sum = 0, squares = 0, gain = 0;
        for (int run = 1; run <= count; run++) {
            const double own = log(table_column(&runs, rv_format(pool, "site_ax_run%d", run))[r]);
            if (isnan(own))
                continue;
            solved++;
            sum += own;
            squares += own * own;
            gain += own - log(table_column(&runs, rv_format(pool, "input_run%d", run))[r]);
        }
        assert_near(log(table_column(&found, "site_ax_geomean")[r]), sum / solved, 1e-6);
        assert_near(table_column(&found, "site_ax_ln_sigma")[r],
                    sqrt((squares - sum * sum / solved) / (solved - 1)), 1e-6);
        assert_near(log(table_column(&gains, "site_ax_geomean")[r + 1]), gain / solved, 1e-6);
    }
}

static void assert_same_files(const char *other, const char *name) {
    assert_string_equal(run_shell("diff -r out/%s %s/%s", name, other, name).output, "");
}

static void records_are_scaled_and_give_their_statistics(NO_STATE) {
    write_column(
        "curves: darendeli", "outcrop",
        "analysis: equivalent-linear\n" PERIODS
        "study: {records: [a.csv, {file: a.csv, factor: 0.5}, {file: c.csv, peak: 0.1 g}]}\n");
    ravine("run case.yaml -o out -np 1");
    assert_statistics(3);
    const table summary = read_table("out/runs/summary.csv");
    const double *peaks = table_column(&summary, "input_pga");
    assert_near(peaks[1] / peaks[0], 0.5, 1e-6);
    assert_below(fabs(peaks[2] / 0.980665 - 1), 4e-3);
    assert_below(run_error("", 3, ""), 1e-6);
    assert_below(fabs(table_column(&summary, "peak_strain")[2] /
                          json_number("one/summary.json", "greatest_strain") -
                      1),
                 1e-6);
}

static void a_target_sets_the_mean_logarithm_of_each_spectrum(NO_STATE) {
    rv_strings periods = {0};
    for (int p = 0; p < 20; p++)
        rv_strings_add(pool, &periods, "%g", 0.2 * pow(2, (p + 0.5) / 20));
    write_column(
        HYSTERETIC, "outcrop",
        rv_format(pool,
                  "output: {spectra: {periods: [%s]}}\n"
                  "study:\n  records: [a.csv, {file: b.csv, factor: 3}]\n"
                  "  target: {code: eurocode-8, ag: 0.1 g, ground: A, periods: [0.2, 0.4]}\n",
                  rv_strings_join(pool, &periods, ", ")));
    ravine("run case.yaml -o out -np 1");
    const table runs = read_table("out/runs/response.csv");
    for (int run = 1; run <= 2; run++) {
        double mean = 0;
        for (int r = 0; r < runs.rows; r++)
            mean +=
                log(table_column(&runs, rv_format(pool, "input_run%d", run))[r] / (0.25 * 9.80665));
        assert_below(fabs(mean / runs.rows), 0.012);
    }
}

// No wave from below could bring so sharp a pulse through this soil.
static void one_run_that_fails_does_not_lose_the_rest(NO_STATE) {
    write_column("damping: {type: hysteretic, ratio: 30 %}", "surface",
                 PERIODS "study: {records: [a.csv, {frequency: 60}, b.csv]}\n");
    const char *output = ravine("run case.yaml -o out -np 1");
    assert_contains(output, "Solved     2 of 3 runs");
    assert_contains(output, "warning: run 2");
    assert_statistics(3);
    assert_check("Runs", "problem", "1 of the 3 failed");
}

static run_result kill_study(const char *flags) {
    return run_shell("\"%s\" run case.yaml -o out %s & for i in $(seq 3000); do "
                     "[ -n \"$(find out -name study.journal -size +100k)\" ] && break; sleep 0.01; "
                     "done 2>/dev/null; kill -KILL $(cat /proc/$!/task/$!/children) $!; wait $!",
                     RV_TEST_PROGRAM, flags);
}

static void random_profiles_are_the_same_after_a_kill_and_on_other_ranks(NO_STATE) {
    write_column("curves: darendeli", "outcrop",
                 "analysis: equivalent-linear\n" PERIODS
                 "study: {records: [a.csv, b.csv], profiles: {count: 60, seed: 5, sigma: 0.2}}\n");
    ravine("run case.yaml -o whole -np 1");
    assert_int_equal(kill_study("-np 1").status, 128 + 9);
    assert_run_refused("run case.yaml -o out -resume -set study.profiles.seed=6", "has changed");
    assert_int_equal(run_shell("cp a.csv kept.csv; cp c.csv a.csv").status, 0);
    assert_run_refused("run case.yaml -o out -resume", "has changed");
    assert_int_equal(run_shell("mv kept.csv a.csv").status, 0);
    const char *output = ravine("run case.yaml -o out -np 2 -resume");
    assert_contains(output, "resumes after");
    assert_null(strstr(output, "resumes after 0"));
    assert_same_files("whole", "statistics");
    assert_same_files("whole", "runs");
    assert_false(file_exists("out/study.journal"));
    assert_statistics(120);
    assert_below(run_error("", 77, ""), 1e-6);
}

// One mesh has to carry them all.
static void random_layers_agree_in_time_and_in_frequency(NO_STATE) {
    write_column("Q: 10, frequency: 2", "outcrop",
                 PERIODS "study: {records: [a.csv], profiles: {count: 2, layers: random}}\n");
    ravine("run case.yaml -o exact -np 1 -set analysis=frequency-domain");
    ravine("run case.yaml -o out -np 1");
    assert_below(folder_error("exact", "runs/response.csv"), 0.015);
}

// Two ranks take a run each, and then share the third.
static void a_study_in_time_repeats_its_stages_for_each_run(NO_STATE) {
    write_column("iwan: {reference_strain: 1e-3, surfaces: 6}, damping: {mass: 2}", "rigid-base",
                 PERIODS "stages: [{name: weight, gravity: [0, -9.81]}]\nmesh: {fmax: 12}\n"
                         "study: {records: [a.csv, b.csv, c.csv]}\n");
    ravine("run case.yaml -o out -np 2");
    assert_statistics(3);
    assert_below(run_error("", 2, ""), 1e-5);
    assert_below(run_error("", 3, ""), 1e-5);
}

// The mesher's cache has an entry, with the parameters in its key, for each time that Gmsh ran.
static void a_sweep_makes_each_mesh_once_and_solves_each_variant(NO_STATE) {
    write_bursts();
    write_file(
        "case.yaml",
        "mesh: {file: \"%s\", parameters: {layer1: 20, halfwidth: 10, depth: 30, size: 10}}\n"
        "materials:\n  10001: &soil {vs: 200, nu: 0.3, rho: 1800, %s}\n  12000: *soil\n"
        "  10000: &rock {vs: 800, nu: 0.25, rho: 2200}\n  11000: *rock\n"
        "wave: {type: SV, motion: outcrop}\nreceivers: {site: [0, 0]}\n" PERIODS
        "study:\n  records: [a.csv, b.csv]\n"
        "  sweep: {mesh.parameters.layer1: [20, 10], materials.10001.vs: [200, 300]}\n",
        project_path("tests/cases/geo/flat.geo"), HYSTERETIC);
    ravine("mesh case.yaml -o out -np 1");
    assert_string_equal(run_shell("grep -ac '^layer1 = ' out/" RV_MESH_CACHE_NAME).output, "2\n");
    ravine("solve out -np 1");
    ravine("post out");
    assert_below(run_error("sweep/4/", 2, "-set study.variant=4"), 3e-3);
    // Level ground is a column, if the sweep reached the alias too.
    write_column(HYSTERETIC, "outcrop", PERIODS "study: {records: [a.csv, b.csv]}\n");
    assert_below(run_error("sweep/2/", 2, "-set materials.soil.vs=300"), 3e-3);
}

static void a_bad_value_in_a_sweep_is_refused_before_any_solving(NO_STATE) {
    write_column(HYSTERETIC, "outcrop",
                 "study:\n  records: [a.csv]\n  sweep:\n    wave.angle: [0, 10, 100]\n");
    const char *const commands[] = {"run case.yaml -o out", "check case.yaml"};
    for (int i = 0; i < RV_LENGTH(commands); i++) {
        const run_result result = run_ravine("%s", commands[i]);
        assert_int_equal(result.status, 2);
        assert_contains(result.output, "case.yaml:10 (wave.angle=100): wave.angle: the wave must");
        assert_null(strstr(result.output, "Solv"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(records_are_scaled_and_give_their_statistics),
        TEST(a_target_sets_the_mean_logarithm_of_each_spectrum),
        TEST(one_run_that_fails_does_not_lose_the_rest),
        TEST(random_profiles_are_the_same_after_a_kill_and_on_other_ranks),
        TEST(random_layers_agree_in_time_and_in_frequency),
        TEST(a_study_in_time_repeats_its_stages_for_each_run),
        TEST(a_sweep_makes_each_mesh_once_and_solves_each_variant),
        TEST(a_bad_value_in_a_sweep_is_refused_before_any_solving),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
