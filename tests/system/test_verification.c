// The script behind `make verification`, on the real page without its runs and on small pages.
#include "common/text/text.h"
#include "tests/support/support.h"

static const char *built_tests(void) {
    return rv_format(pool, "%s/../tests", rv_path_folder(pool, RV_TEST_PROGRAM));
}

static run_result rewrite(const char *folder, const char *page, const char *flags) {
    return run_shell("python3 -B '%s' '%s' '%s' %s", project_path("tests/verification/table.py"),
                     folder, page, flags);
}

static const char *page_with(const char *rows) {
    return rv_format(pool,
                     "# A page\n\n| Case | Name | Reference | Error |\n|---|---|---|---|\n%s\n"
                     "| Other | Table |\n|---|---|\n| `no-case` | 1 %% |\n",
                     rows);
}

static void every_published_row_has_its_case(NO_STATE) {
    run_result result = rewrite(built_tests(), project_path("docs/verification.md"), "--dry-run");
    assert_contains(result.output, "test_references solid-double-couple 2\n");
    assert_contains(result.output, "test_plasticity\n");
    assert_int_equal(result.status, 0);
}

static const char *bar_and_peer(const char *error) {
    return page_with(rv_format(pool,
                               "| A bar | `static-bar-weight` | Exact | %s |\n"
                               "| A force | `speed-2d` | Needs SPECFEM2D | 7 %% |\n",
                               error));
}

static void a_row_is_measured_unless_it_needs_a_peer(NO_STATE) {
    write_file("page.md", "%s", bar_and_peer("5 %"));
    run_result result = rewrite(built_tests(), "page.md", "");
    assert_contains(result.output, "speed-2d: left as it is");
    assert_int_equal(result.status, 0);
    assert_string_equal(read_file("page.md"), bar_and_peer("Rounding"));
}

// A script stands in for the test. Its error is `error` on one rank, and a tenth of that on two.
static run_result rewrite_with(const char *rows, const char *error, int status) {
    write_file("page.md", "%s", page_with(rows));
    run_shell("mkdir -p system");
    write_file("system/test_references",
               "#!/bin/sh\necho \"Figure $1: %se-$2, allowed 1e-6\"\nexit %d\n", error, status);
    run_shell("chmod +x system/test_references");
    return rewrite(".", "page.md", "");
}

static const char row[] = "| A force | `source-lamb` | Exact | |\n";

static void the_worse_rank_count_is_written_in_per_cent(NO_STATE) {
    assert_int_equal(rewrite_with(row, "0.00000456", 0).status, 0);
    assert_contains(read_file("page.md"), "| Exact | 0.000046 % |\n");
}

static void a_loose_tolerance_is_a_failure(NO_STATE) {
    run_result result = rewrite_with(row, "0.000003", 0);
    assert_contains(result.output, "source-lamb has an error of 3e-07 and allows 1e-06");
    assert_int_equal(result.status, 1);
}

static void a_failure_leaves_the_page_alone(NO_STATE) {
    static const char *const cases[][2] = {
        {row, "test_references source-lamb 1 failed"},
        {"| A force | | Exact | 1 % |\n", "line 5 names no case"},
        {"| A force | `source-lamb/unknown` | Exact | 1 % |\n", "nothing in tests/ measures"},
        {"| A force | `speed-2d` | SPECFEM2D | 1 % |\n", "say so under Reference"}};
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        run_result result = rewrite_with(cases[i][0], "0.000005", 1);
        assert_contains(result.output, cases[i][1]);
        assert_int_equal(result.status, 1);
        assert_string_equal(read_file("page.md"), page_with(cases[i][0]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_published_row_has_its_case),
        TEST(a_row_is_measured_unless_it_needs_a_peer),
        TEST(the_worse_rank_count_is_written_in_per_cent),
        TEST(a_loose_tolerance_is_a_failure),
        TEST(a_failure_leaves_the_page_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
