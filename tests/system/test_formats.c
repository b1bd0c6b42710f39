// The files in tests/formats were written when their format was new, and must still be understood.
#include "common/checkpoint_file.h"
#include "common/model_file.h"
#include "common/results_file.h"
#include "common/version.h"
#include "tests/support/support.h"

static const struct {
    const char *kind;
    int32_t format;
    const char *command; // that reads it
} kinds[] = {{"model", RV_MODEL_FORMAT, "solve out -np 1"},
             {"results", RV_RESULTS_FORMAT, "post out"},
             {"checkpoint", RV_CHECKPOINT_FORMAT, "solve out -np 1 -resume"}};

static const char *stored(int format, const char *name) {
    return project_path(rv_format(pool, "tests/formats/%d/%s", format, name));
}

// `out` then holds these files alone, named without their ending.
static void unpack(int format, const char *names) {
    run_result result = run_shell("rm -rf out; mkdir out; for name in %s; do "
                                  "gzip -cd '%s'$name.h5.gz >out/$name.h5; done",
                                  names, stored(format, ""));
    assert_string_equal(result.output, "");
}

static void run_afresh(int format) {
    ravine("run '%s' -o fresh -np 1", stored(format, "case.yaml"));
    table plasticity = read_table("fresh/plasticity.csv");
    assert_below(0, table_peak(&plasticity, plasticity.names.items[1]));
}

static void assert_as_afresh(void) {
    const char *const names[] = {"receivers/displacement.csv", "receivers/acceleration.csv",
                                 "receivers/stress.csv", "energy.csv", "plasticity.csv"};
    for (int i = 0; i < RV_LENGTH(names); i++) {
        table found = read_table(rv_format(pool, "out/%s", names[i]));
        table expected = read_table(rv_format(pool, "fresh/%s", names[i]));
        assert_int_equal(found.rows, expected.rows);
        assert_below(table_error(&found, &expected), 1e-6);
    }
}

static void a_stored_model_is_solved(NO_STATE) {
    run_afresh(RV_MODEL_FORMAT);
    unpack(RV_MODEL_FORMAT, "model");
    ravine("solve out -np 1");
    ravine("post out");
    assert_as_afresh();
}

static void stored_results_are_post_processed(NO_STATE) {
    run_afresh(RV_RESULTS_FORMAT);
    unpack(RV_RESULTS_FORMAT, "results");
    ravine("post out");
    assert_as_afresh();
    assert_true(file_exists("out/paraview/fields_0001.vtu"));
}

static void a_stored_checkpoint_is_resumed(NO_STATE) {
    run_afresh(RV_CHECKPOINT_FORMAT);
    for (int ranks = 1; ranks <= 2; ranks++) {
        unpack(RV_CHECKPOINT_FORMAT, "model checkpoint results.partial");
        assert_contains(ravine("solve out -np %d -resume", ranks), "Resumes    after step");
        ravine("post out");
        assert_as_afresh();
    }
}

static void a_truncated_file_is_named(NO_STATE) {
    for (int k = 0; k < RV_LENGTH(kinds); k++) {
        unpack(kinds[k].format, "model results checkpoint results.partial");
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
        unpack(kinds[k].format, "model results checkpoint results.partial");
        restamp(kinds[k].kind, kinds[k].format + 1);
        assert_run_refused(
            kinds[k].command,
            rv_format(pool,
                      "wrote %s format %d, and this is %s, which reads %d; use the newer Ravine",
                      kinds[k].kind, kinds[k].format + 1, RV_VERSION, kinds[k].format));
    }
}

static void results_record_the_version_and_the_resolved_case(NO_STATE) {
    ravine("mesh '%s' -o out -lagrange 1", stored(RV_RESULTS_FORMAT, "case.yaml"));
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
        TEST(a_stored_model_is_solved),
        TEST(stored_results_are_post_processed),
        TEST(a_stored_checkpoint_is_resumed),
        TEST(a_truncated_file_is_named),
        TEST(a_newer_format_is_named),
        TEST(results_record_the_version_and_the_resolved_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
