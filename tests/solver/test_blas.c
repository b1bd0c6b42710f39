// What stands in for a static BLAS agrees with the shared one.
#include "solver/algebra/blas.h"
#include "tests/support/support.h"

enum { STRIDE = 7, SIZE = STRIDE * STRIDE, ROWS = 5, COLUMNS = 3, INNER = 6 };

static double *random_matrix(void) {
    double *values = RV_NEW(pool, double, SIZE);
    for (int i = 0; i < SIZE; i++)
        values[i] = random_between(-1, 1) + 3 * (i % (STRIDE + 1) == 0);
    return values;
}

static void assert_same(const double *found, const double *expected) {
    for (int i = 0; i < SIZE; i++)
        assert_near(found[i], expected[i], 1e-12);
}

static void products_agree(NO_STATE) {
    const int stride = STRIDE;
    const int sizes[] = {ROWS, COLUMNS, INNER};
    for (int kind = 0; kind < 4; kind++) {
        const double *a = random_matrix();
        const double *b = random_matrix();
        double *expected = random_matrix();
        double *found = RV_COPY(pool, expected, SIZE);
        dgemm_(kind & 1 ? "T" : "N", kind & 2 ? "T" : "N", &sizes[0], &sizes[1], &sizes[2],
               &(double){2}, a, &stride, b, &stride, &(double){0.5}, expected, &stride);
        rv_multiply_by_columns(kind & 1, kind & 2, sizes, 2, (rv_dense){a, stride},
                               (rv_dense){b, stride}, 0.5, found, stride);
        assert_same(found, expected);
    }
}

static void substitutions_agree(NO_STATE) {
    const int stride = STRIDE;
    for (int kind = 0; kind < 16; kind++) {
        const char options[] = {"LR"[kind & 1], "UL"[kind >> 1 & 1], "NT"[kind >> 2 & 1],
                                "NU"[kind >> 3]};
        const double *a = random_matrix();
        double *expected = random_matrix();
        double *found = RV_COPY(pool, expected, SIZE);
        dtrsm_(options, options + 1, options + 2, options + 3, &(int){ROWS}, &(int){COLUMNS},
               &(double){2}, a, &stride, expected, &stride);
        rv_substitute_by_lines(options, ROWS, COLUMNS, 2, (rv_dense){a, stride}, found, stride);
        assert_same(found, expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(products_agree), TEST(substitutions_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
