// What the tests share: cmocka, a scratch folder, the program and its tables.
#ifndef RAVINE_TESTS_SUPPORT_H
#define RAVINE_TESTS_SUPPORT_H

#include "common/pool.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// Both live as long as one test declared with TEST().
extern rv_pool *pool;
extern const char *scratch;

int test_begin(void **state);
int test_end(void **state);
#define TEST(function) cmocka_unit_test_setup_teardown(function, test_begin, test_end)
#define NO_STATE void **state __attribute__((unused)) // NOLINT(bugprone-macro-parentheses)

#define assert_near(found, expected, tolerance)                                                    \
    check_near(found, expected, tolerance, __FILE__, __LINE__)
#define assert_below(found, limit) check_below(found, limit, __FILE__, __LINE__)
// assert_below for an error that docs/verification.md publishes under this name. It prints both
// numbers for `make verification`.
#define assert_figure(name, error, limit) check_figure(name, error, limit, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_near(double found, double expected, double tolerance, const char *file, int line);
void check_below(double found, double limit, const char *file, int line);
void check_figure(const char *name, double error, double limit, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

const char *scratch_path(const char *name);
const char *project_path(const char *name);
// Writes a file in the scratch folder and returns its path.
const char *write_file(const char *name, const char *format, ...) RV_PRINTF(2);
// `name` is absolute or in the scratch folder.
char *read_file(const char *name);
bool file_exists(const char *name);

// Uniform in [low, high); the same sequence in every run of a test.
double random_between(double low, double high);

typedef struct {
    int status;
    const char *output; // both streams
} run_result;

// Run in the scratch folder, through the shell.
run_result run_shell(const char *format, ...) RV_PRINTF(1);
run_result run_ravine(const char *format, ...) RV_PRINTF(1);
// Fails the test, showing the output, unless the program succeeds.
const char *ravine(const char *format, ...) RV_PRINTF(1);
// Fails the test unless the program ends with status 2 and names the cause.
void assert_run_refused(const char *command, const char *cause);

typedef struct {
    rv_strings names;
    int rows;
    double **columns;
} table;

// An empty cell is NaN, and so is any peak or error taken over it.
table read_table(const char *name);
const double *table_column(const table *data, const char *name);
// Cubic interpolation along the first column.
double table_at(const table *data, const char *name, double position);
// In the last row of a file.
double last_value(const char *name, const char *column);
double table_peak(const table *data, const char *name);
// The largest difference over all of `expected`, as a share of its peak.
double table_error(const table *found, const table *expected);
// The same of out/`name` against `other`/`name`.
double folder_error(const char *other, const char *name);
// Fails the test unless `text` holds `words`.
double number_after(const char *text, const char *words);
// The number that follows "key": in a JSON file. NaN if that is null, as the program writes a NaN.
double json_number(const char *name, const char *key);
// Fails the test unless out/summary.json gives the check this grade, and its text holds `part`.
void assert_check(const char *name, const char *grade, const char *part);

#endif
