#include "tests/support/sites.h"

#include "tests/support/support.h"

#include <math.h>

void write_block(double width, double height, int cells, const char *mesh, const char *rest) {
    write_file(
        "case.yaml",
        "mesh: {file: \"%s\", parameters: {width: %g, height: %g, cells: %d, size: 2}, %s}\n%s",
        project_path("tests/cases/geo/rectangle.geo"), width, height, cells, mesh, rest);
}

void write_packets(double peak, int count, const double *frequencies) {
    rv_strings rows = {0};
    for (int i = 0; i <= 600; i++) {
        double time = i / 100.0;
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum += exp(-3 * pow(time - 3, 2)) * cos(2 * M_PI * frequencies[k] * (time - 3));
        rv_strings_add(pool, &rows, "%.2f,%.9g\n", time, peak * sum);
    }
    write_file("record.csv", "time (s),acc (m/s2)\n%s", rv_strings_join(pool, &rows, ""));
}
