#include "tests/soil/ground.h"

#include "common/base/vector.h"

// Odd about its middle, and smooth, so that it needs no correction of its baseline.
double burst_at(int record, double time) {
    static const double frequencies[3][2] = {{2.5, 6}, {2, 4.5}, {3, 5}};
    const double lag = time - 2;
    double sum = 0;
    for (int k = 0; k < 2; k++)
        sum += exp(-4 * lag * lag) * sin(2 * M_PI * frequencies[record][k] * lag) / 2;
    return sum;
}

void write_bursts(void) {
    for (int record = 0; record < 3; record++) {
        rv_strings rows = {0};
        for (int i = 0; i <= 600 + 50 * record; i++)
            rv_strings_add(pool, &rows, "%.2f,%.9g\n", i / 100.0, burst_at(record, i / 100.0));
        write_file(rv_format(pool, "%c.csv", 'a' + record), "time (s),acc (m/s2)\n%s",
                   rv_strings_join(pool, &rows, ""));
    }
}

double column_error(const table *found, const table *expected, const char *name) {
    assert_int_equal(found->rows, expected->rows);
    double miss = 0;
    for (int r = 0; r < found->rows; r++)
        miss =
            rv_larger(miss, fabs(table_column(found, name)[r] - table_column(expected, name)[r]));
    return miss / table_peak(expected, name);
}
