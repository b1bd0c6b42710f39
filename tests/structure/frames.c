#include "tests/structure/frames.h"

#include "common/base/vector.h"
#include "common/text/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void write_frame(int elements, const char *lines) {
    const rv_strings list = rv_text_split(pool, lines, ';');
    rv_strings script = {0}, groups = {0};
    for (int i = 0; i < list.count; i++) {
        const rv_strings words =
            rv_text_split(pool, list.items[i] + strspn(list.items[i], " "), ' ');
        assert_int_equal(words.count, 7);
        for (int end = 0; end < 2; end++)
            rv_strings_add(
                pool, &script, "Point(%d) = {%s};", 2 * i + 1 + end,
                rv_strings_join(pool, &(rv_strings){3, words.items + 1 + 3 * end}, ", "));
        rv_strings_add(pool, &script, "Line(%d) = {%d, %d}; Physical Curve(\"%s\") %s {%d};", i + 1,
                       2 * i + 1, 2 * i + 2, words.items[0],
                       rv_text_index(&groups, words.items[0]) < 0 ? "=" : "+=", i + 1);
        rv_strings_add(pool, &groups, "%s", words.items[0]);
    }
    write_file("frame.geo", "%s\nCoherence; Transfinite Curve{:} = %d;\n",
               rv_strings_join(pool, &script, "\n"), elements + 1);
}

static void write_nodes(FILE *file, patch shape) {
    const int row = shape.across + 1;
    fprintf(file, "$Nodes\n%d\n", row * (shape.along + 1));
    for (int n = 0; n < row * (shape.along + 1); n++) {
        const int i = n % row, j = n / row;
        const double jitter = i % shape.across && j % shape.along ? shape.jitter : 0;
        const double u = (i + jitter * random_between(-1, 1)) / shape.across;
        double x[3] = {0};
        shape.map(u, (j + jitter * random_between(-1, 1)) / shape.along, x);
        fprintf(file, "%d %.17g %.17g %.17g\n", n + 1, x[0], x[1], x[2]);
    }
    fputs("$EndNodes\n", file);
}

static void write_elements(FILE *file, patch shape) {
    const int row = shape.across + 1, cells = shape.across * shape.along;
    const struct {
        int first, step, count;
    } edges[] = {{1, 1, shape.across},
                 {row, row, shape.along},
                 {1 + row * shape.along, 1, shape.across},
                 {1, row, shape.along}};
    fprintf(file, "$Elements\n%d\n",
            2 * (shape.across + shape.along) + cells * (1 + shape.triangles));
    int tag = 0;
    for (int e = 0; e < 4; e++)
        for (int k = 0, n = edges[e].first; k < edges[e].count; k++, n += edges[e].step)
            fprintf(file, "%d 1 2 %d %d %d %d\n", ++tag, e + 2, e + 2, n, n + edges[e].step);
    for (int c = 0; c < cells; c++) {
        const int n = 1 + c % shape.across + row * (c / shape.across);
        if (shape.triangles)
            fprintf(file, "%d 2 2 1 1 %d %d %d\n%d 2 2 1 1 %d %d %d\n", tag + 2 * c + 1, n, n + 1,
                    n + row + 1, tag + 2 * c + 2, n, n + row + 1, n + row);
        else
            fprintf(file, "%d 3 2 1 1 %d %d %d %d\n", tag + c + 1, n, n + 1, n + row + 1, n + row);
    }
    fputs("$EndElements\n", file);
}

void write_patch(patch shape) {
    FILE *file = fopen(scratch_path("patch.msh"), "w");
    assert_non_null(file);
    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n5\n2 1 \"body\"\n1 2 \"south\"\n1 "
          "3 \"east\"\n1 4 \"north\"\n1 5 \"west\"\n$EndPhysicalNames\n",
          file);
    write_nodes(file, shape);
    write_elements(file, shape);
    fclose(file);
}

const char *run_case(const char *format, ...) {
    char text[8192];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    write_file("case.yaml", "%s", text);
    return ravine("run case.yaml -o out -np 1 -set output.snapshots=0");
}

double last(const char *name, const char *column) {
    return last_value(rv_format(pool, "out/%s.csv", name), column);
}

double frequency_error(int first, int count, const double *expected) {
    const table modes = read_table("out/modes.csv");
    assert_true(modes.rows >= first + count);
    double worst = 0;
    for (int m = 0; m < count; m++)
        worst = rv_larger(
            worst, relative_error(table_column(&modes, "frequency")[first + m], expected[m]));
    return worst;
}
