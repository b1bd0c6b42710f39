// The files in tests/formats were written when their format was new, and must still be understood.
#include "common/files/checkpoint_file.h"
#include "common/files/results_file.h"
#include "common/model_file.h"
#include "common/text/text.h"
#include "common/version.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *kind;
    int32_t format;
    const char *command; // that reads it
} kinds[] = {{"model", RV_MODEL_FORMAT, "solve out -np 1"},
             {"results", RV_RESULTS_FORMAT, "post out"},
             {"checkpoint", RV_CHECKPOINT_FORMAT, "solve out -np 1 -resume"}};

static const char *first_case(void) {
    return project_path("tests/formats/1");
}

// The folders that hold a case and its files, in all formats.
static rv_strings stored_cases(void) {
    run_result found = run_shell("find '%s' -name case.yaml -printf '%%h\\n' | sort",
                                 project_path("tests/formats"));
    rv_strings folders = rv_text_split(pool, found.output, '\n');
    while (folders.count && !folders.items[folders.count - 1][0])
        folders.count--;
    assert_true(folders.count >= 4);
    return folders;
}

// `out` then holds these files alone, named without their ending.
static void unpack(const char *folder, const char *names) {
    run_result result = run_shell("rm -rf out; mkdir out; for name in %s; do "
                                  "gzip -cd '%s'/$name.h5.gz >out/$name.h5; done",
                                  names, folder);
    assert_string_equal(result.output, "");
}

static void assert_out_is_as(const char *other, double tolerance) {
    const char *const names[] = {"receivers/displacement.csv",
                                 "receivers/acceleration.csv",
                                 "receivers/stress.csv",
                                 "energy.csv",
                                 "plasticity.csv",
                                 "sections/deep/forces.csv",
                                 "rigid_motion/displacement.csv"};
    for (int i = 0; i < RV_LENGTH(names); i++) {
        if (i < 2 || file_exists(rv_format(pool, "%s/%s", other, names[i])))
            assert_below(folder_error(other, names[i]), tolerance);
    }
}

// A case that leaves the method to the defaults gets today's in a fresh run.
static double tolerance_of(const char *folder) {
    return strstr(read_file(rv_format(pool, "%s/case.yaml", folder)), "precision:") ? 1e-9 : 0.04;
}

static void every_stored_file_opens_whole(NO_STATE) {
    rv_strings folders = stored_cases();
    for (int i = 0; i < folders.count; i++) {
        const char *folder = folders.items[i];
        const double tolerance = tolerance_of(folder);
        print_message("%s\n", folder);
        unpack(folder, "results");
        ravine("post out");
        // Where soil yields, the accelerations depend on the step, which releases choose
        // differently.
        const char *step =
            tolerance > 1e-9 && file_exists("out/plasticity.csv")
                ? rv_format(pool, "-set time.step=%.17g", json_number("out/summary.json", "dt"))
                : "";
        ravine("run '%s' -o fresh -np 1 %s", folder, step);
        assert_out_is_as("fresh", tolerance);
        assert_true(file_exists("out/paraview/fields_0000.vtu"));
        assert_int_equal(run_shell("rm -rf stored; mv out stored").status, 0);

        unpack(folder, "model");
        ravine("solve out -np 1 %s", step);
        ravine("post out");
        assert_out_is_as("stored", tolerance);

        for (int ranks = 1; ranks <= 2; ranks++) {
            unpack(folder, "model checkpoint results.partial");
            assert_contains(ravine("solve out -np %d -resume", ranks), "Resumes    after step");
            ravine("post out");
            assert_out_is_as("stored", tolerance);
            // The method is the stored run's, and rounding hardly shows in the displacement.
            assert_below(folder_error("stored", "receivers/displacement.csv"), 2e-3);
        }
    }
}

// A format's number cannot rise without files of that format in tests/formats.
static void every_format_is_stored(NO_STATE) {
    rv_strings folders = stored_cases();
    for (int k = 0; k < RV_LENGTH(kinds); k++) {
        unsigned seen = 0;
        for (int i = 0; i < folders.count; i++) {
            unpack(folders.items[i], kinds[k].kind);
            rv_pool *own = rv_pool_create();
            rv_error error = {0};
            const rv_h5 *file =
                rv_h5_open(own, scratch_path(rv_format(own, "out/%s.h5", kinds[k].kind)), &error);
            assert_non_null(file);
            seen |= 1U << rv_h5_read_stamp(file, kinds[k].kind, kinds[k].format, &error);
            rv_pool_destroy(own);
        }
        assert_int_equal(seen, (2U << kinds[k].format) - 2);
    }
}

static void a_truncated_file_is_named(NO_STATE) {
    for (int k = 0; k < RV_LENGTH(kinds); k++) {
        unpack(first_case(), "model results checkpoint results.partial");
        assert_int_equal(run_shell("truncate -s -100 out/%s.h5", kinds[k].kind).status, 0);
        assert_run_refused(kinds[k].command,
                           rv_format(pool, "%s.h5: the file is truncated", kinds[k].kind));
    }
}

static void restamp(const char *kind, int32_t format) {
    rv_pool *own = rv_pool_create();
    rv_error error = {0};
    const rv_h5 *file =
        rv_h5_open_to_write(own, scratch_path(rv_format(own, "out/%s.h5", kind)), &error);
    rv_h5_write_part(file, rv_format(own, "%s/format", kind), H5T_NATIVE_INT32, rv_h5_rows(0, 1),
                     &format, &error);
    rv_pool_destroy(own);
    assert_string_equal(error.message, "");
}

static void a_newer_format_is_named(NO_STATE) {
    for (int k = 0; k < RV_LENGTH(kinds); k++) {
        unpack(first_case(), "model results checkpoint results.partial");
        restamp(kinds[k].kind, kinds[k].format + 1);
        assert_run_refused(
            kinds[k].command,
            rv_format(
                pool,
                "wrote %s format %d, and this is %s, which reads up to %d; use the newer Ravine",
                kinds[k].kind, kinds[k].format + 1, RV_VERSION, kinds[k].format));
    }
}

static void results_record_the_version_and_the_resolved_case(NO_STATE) {
    ravine("mesh '%s' -o out -lagrange 1", first_case());
    ravine("solve out -np 1 -set time.duration=0.05");
    rv_error error = {0};
    const rv_h5 *file = rv_h5_open(pool, scratch_path("out/results.h5"), &error);
    rv_strings version = rv_h5_read_texts(pool, file, "results/version", &error);
    rv_strings resolved = rv_h5_read_texts(pool, file, "model/case/resolved", &error);
    assert_string_equal(error.message, "");
    assert_string_equal(version.items[0], RV_VERSION);
    assert_contains(resolved.items[0], "order: 1");
    assert_contains(resolved.items[0], "duration: 0.05");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_stored_file_opens_whole),
        TEST(every_format_is_stored),
        TEST(a_truncated_file_is_named),
        TEST(a_newer_format_is_named),
        TEST(results_record_the_version_and_the_resolved_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
