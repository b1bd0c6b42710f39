#include "tests/support/support.h"

#include "common/base/vector.h"
#include "common/fem/quadrature.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TEXT_SIZE = 1 << 16 };

rv_pool *pool;
const char *scratch;
static uint64_t random_state;

#define FORMAT_INTO(text, format)                                                                  \
    char *text = RV_NEW(pool, char, TEXT_SIZE);                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    assert_true(vsnprintf(text, TEXT_SIZE, format, arguments) < TEXT_SIZE);                        \
    va_end(arguments)

int test_begin(NO_STATE) {
    const char *temporary = getenv("TMPDIR");
    pool = rv_pool_create();
    scratch = mkdtemp(rv_format(pool, "%s/ravine-test-XXXXXX", temporary ? temporary : "/tmp"));
    random_state = 20240229;
    return scratch ? 0 : -1;
}

int test_end(NO_STATE) {
    int status = run_shell("rm -rf '%s'", scratch).status;
    rv_pool_destroy(pool);
    return status;
}

void check_near(double found, double expected, double tolerance, const char *file, int line) {
    if (!(fabs(found - expected) <= tolerance)) {
        print_error("%.12g is not within %g of %.12g\n", found, tolerance, expected);
        _fail(file, line);
    }
}

void check_below(double found, double limit, const char *file, int line) {
    if (!(found < limit)) {
        print_error("%.12g is not below %.12g\n", found, limit);
        _fail(file, line);
    }
}

void check_figure(const char *name, double error, double limit, const char *file, int line) {
    print_message("Figure %s: %.4g, allowed %g\n", name, error, limit);
    check_below(error, limit, file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in:\n%s\n", part, text);
        _fail(file, line);
    }
}

const char *scratch_path(const char *name) {
    return name[0] == '/' ? name : rv_format(pool, "%s/%s", scratch, name);
}

const char *project_path(const char *name) {
    return rv_format(pool, "%s/%s", RV_TEST_PROJECT, name);
}

const char *write_file(const char *name, const char *format, ...) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(file, format, arguments);
    va_end(arguments);
    assert_int_equal(fclose(file), 0);
    return path;
}

static char *read_stream(FILE *stream) {
    char *text = NULL;
    size_t length = 0;
    for (int c = getc(stream); c != EOF; c = getc(stream))
        *RV_APPEND(pool, text, length) = (char)c;
    *RV_APPEND(pool, text, length) = '\0';
    return text;
}

char *read_file(const char *name) {
    FILE *file = fopen(scratch_path(name), "r");
    if (!file) {
        fail_msg("cannot read %s", name);
        abort();
    }
    char *text = read_stream(file);
    fclose(file);
    return text;
}

bool file_exists(const char *name) {
    return access(scratch_path(name), F_OK) == 0;
}

double random_between(double low, double high) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(random_state >> 11) * 0x1p-53;
}

run_result run_shell(const char *format, ...) {
    FORMAT_INTO(command, format);
    FILE *stream = popen(rv_format(pool, "cd '%s' && { %s\n} 2>&1", scratch, command), "r");
    assert_non_null(stream);
    const char *output = read_stream(stream);
    int status = pclose(stream);
    return (run_result){WIFEXITED(status) ? WEXITSTATUS(status) : -1, output};
}

run_result run_ravine(const char *format, ...) {
    FORMAT_INTO(words, format);
    return run_shell("'%s' %s", RV_TEST_PROGRAM, words);
}

const char *ravine(const char *format, ...) {
    FORMAT_INTO(words, format);
    run_result result = run_ravine("%s", words);
    if (result.status)
        fail_msg("ravine %s ended with status %d:\n%s", words, result.status, result.output);
    return result.output;
}

void assert_run_refused(const char *command, const char *cause) {
    run_result result = run_ravine("%s", command);
    assert_contains(result.output, cause);
    assert_int_equal(result.status, 2);
}

table read_table(const char *name) {
    table data = {0};
    char *text = read_file(name);
    char *body = text + strcspn(text, "\n");
    assert_int_equal(*body, '\n');
    *body++ = '\0';
    for (const char *word = strtok(text, ","); word; word = strtok(NULL, ","))
        rv_strings_add(pool, &data.names, "%s", word);
    for (const char *c = body; *c; c++)
        data.rows += *c == '\n';
    data.columns = RV_NEW(pool, double *, data.names.count);
    for (int c = 0; c < data.names.count; c++)
        data.columns[c] = RV_NEW(pool, double, data.rows);
    for (int row = 0; row < data.rows; row++) {
        for (int c = 0; c < data.names.count; c++) {
            bool empty = *body == ',' || *body == '\n'; // as the program writes a NaN
            data.columns[c][row] = empty ? (double)NAN : strtod(body, &body);
            assert_int_equal(*body++, c + 1 < data.names.count ? ',' : '\n');
        }
    }
    return data;
}

const double *table_column(const table *data, const char *name) {
    for (int c = 0; c < data->names.count; c++)
        if (strcmp(data->names.items[c], name) == 0)
            return data->columns[c];
    fail_msg("no column %s among %s", name, rv_strings_join(pool, &data->names, ","));
    abort();
}

double table_at(const table *data, const char *name, double position) {
    const double *axis = data->columns[0];
    const double *values = table_column(data, name);
    double reach = data->rows > 1 ? axis[1] - axis[0] : 1e-9;
    assert_true(position >= axis[0] - reach && position <= axis[data->rows - 1] + reach);
    int count = RV_MIN(4, data->rows);
    int first = 0;
    while (first + count < data->rows && axis[first + 2] <= position)
        first++;
    double weights[4];
    double sum = 0;
    rv_lagrange(count, axis + first, position, weights, NULL);
    for (int i = 0; i < count; i++)
        sum += weights[i] * values[first + i];
    return sum;
}

double table_peak(const table *data, const char *name) {
    const double *values = table_column(data, name);
    double peak = 0;
    for (int row = 0; row < data->rows; row++)
        peak = rv_larger(peak, fabs(values[row]));
    return peak;
}

double table_error(const table *found, const table *expected) {
    double miss = 0;
    double peak = 0;
    for (int c = 1; c < expected->names.count; c++) {
        const char *name = expected->names.items[c];
        peak = rv_larger(peak, table_peak(expected, name));
        for (int row = 0; row < expected->rows; row++) {
            if (expected->columns[0][row] < fmin(0, found->columns[0][0]))
                continue; // each run starts as early as it must
            double value = table_at(found, name, expected->columns[0][row]);
            miss = rv_larger(miss, fabs(value - expected->columns[c][row]));
        }
    }
    return miss / peak;
}

double last_value(const char *name, const char *column) {
    const table data = read_table(name);
    return table_column(&data, column)[data.rows - 1];
}

double number_after(const char *text, const char *words) {
    assert_contains(text, words);
    return strtod(strstr(text, words) + strlen(words), NULL);
}

double folder_error(const char *other, const char *name) {
    const table found = read_table(rv_format(pool, "out/%s", name));
    const table expected = read_table(rv_format(pool, "%s/%s", other, name));
    return table_error(&found, &expected);
}

double json_number(const char *name, const char *key) {
    const char *text = read_file(name);
    const char *label = rv_format(pool, "\"%s\":", key);
    const char *found = strstr(text, label);
    assert_contains(text, label);
    const char *start = found ? found + strlen(label) : "";
    char *end = NULL;
    double value = strtod(start, &end);
    return end > start ? value : (double)NAN;
}

void assert_check(const char *name, const char *grade, const char *part) {
    const char *summary = read_file("out/summary.json");
    const char *head = rv_format(pool, "\"name\": \"%s\",\n      \"grade\": \"%s\"", name, grade);
    assert_contains(summary, head);
    rv_strings texts = {0};
    for (const char *at = summary; (at = strstr(at, head)); at++)
        rv_strings_add(pool, &texts, "%.*s", (int)strcspn(at, "}"), at);
    assert_contains(rv_strings_join(pool, &texts, "\n"), part);
}
