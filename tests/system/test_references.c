// The cases of tests/cases against tables from closed forms or other programs.
#include "tests/support/support.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

// The next string value of this key in a check.json.
static const char *next_text(const char **cursor, const char *key) {
    const char *found = strstr(*cursor, rv_format(pool, "\"%s\"", key));
    if (!found)
        return NULL;
    const char *begin = strchr(strchr(found, ':'), '"') + 1;
    *cursor = strchr(begin, '"');
    return rv_format(pool, "%.*s", (int)(*cursor - begin), begin);
}

static void matches_its_tables(void **state) {
    const char *folder = *state;
    const char *checks = read_file(rv_format(pool, "%s/check.json", folder));
    ravine("run '%s/case.yaml' -o out -set output.snapshots=0", folder);
    const char *name = next_text(&checks, "table");
    assert_non_null(name);
    for (; name; name = next_text(&checks, "table")) {
        table found = read_table(rv_format(pool, "out/%s", name));
        table expected =
            read_table(rv_format(pool, "%s/%s", folder, next_text(&checks, "expected")));
        double tolerance = strtod(strchr(strstr(checks, "\"tolerance\""), ':') + 1, NULL);
        assert_below(table_error(&found, &expected), tolerance);
    }
}

int main(void) {
    glob_t cases;
    if (glob(RV_TEST_PROJECT "/tests/cases/*/check.json", 0, NULL, &cases) != 0)
        return 1;
    struct CMUnitTest *tests = calloc(cases.gl_pathc, sizeof *tests);
    for (size_t i = 0; tests && i < cases.gl_pathc; i++) {
        char *folder = cases.gl_pathv[i];
        *strrchr(folder, '/') = '\0';
        tests[i] = (struct CMUnitTest){strrchr(folder, '/') + 1, matches_its_tables, test_begin,
                                       test_end, folder};
    }
    int failed = tests ? _cmocka_run_group_tests("cases", tests, cases.gl_pathc, NULL, NULL) : 1;
    free(tests);
    globfree(&cases);
    return failed;
}
