// results.h5 as a script meets it, and large output against the same run kept whole.
#include "common/base/vector.h"
#include "tests/outputs/fields.h"
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

// Debian's own, which has its h5py.
#define PYTHON "/usr/bin/python3"

static void the_manuals_script_reads_the_results(NO_STATE) {
    const char *page = strstr(read_file(project_path("docs/output.md")), "```python\nimport h5py");
    assert_non_null(page);
    page += strlen("```python\n");
    write_file("read.py", "%.*s", (int)(strstr(page, "```") - page), page);
    write_block(4, 2, 2, "order: 2",
                "problem: statics\nmaterials: {body: {E: 1000, nu: 0}}\nreceivers: {end: [4, 1]}\n"
                "dirichlet: {group: left, ux: 0, uy: 0}\ntraction: {group: right, tx: 5 * y}\n");
    ravine("run case.yaml -o results");
    const run_result script = run_shell(PYTHON " read.py");
    assert_int_equal(script.status, 0);
    assert_contains(script.output, "end_ux 0.02 m");
    assert_contains(script.output, "[4. 2. 0.]");
}

static void every_series_has_a_name_and_units(NO_STATE) {
    write_block(
        4, 2, 2, "order: 2",
        "problem: elastodynamics\nreceivers: {end: [4, 1]}\ntime: {duration: 1}\n"
        "materials: {body: {E: 1000, nu: 0, rho: 1, plasticity: {yield: von-mises, strength: 9}}}\n"
        "dirichlet: {group: left, ux: 0, uy: 0}\n"
        "traction: {group: right, tx: 5, signal: {frequency: 2}}\n"
        "output: {snapshots: 2, rigid_motion: right, sections: {a: [[1, 0], [1, 2]]}}\n");
    ravine("run case.yaml -o out");
    write_file("list.py", "import h5py\nresults = h5py.File('out/results.h5')['results']\n"
                          "def show(name, item):\n    if isinstance(item, h5py.Dataset):\n"
                          "        print(name, item.attrs['long_name'], item.attrs['units'])\n"
                          "for group in ('histories', 'fields', 'coordinates'):\n"
                          "    results[group].visititems(show)\n");
    const run_result script = run_shell(PYTHON " list.py");
    assert_int_equal(script.status, 0);
    assert_contains(script.output, "['N/m' 'N/m' 'N m/m' 'N/m' 'N/m']");
    assert_contains(script.output, "['m/s' 'm/s' 'rad/s']");
    assert_contains(script.output, "peak_von_mises Peak von Mises stress Pa");
}

static double megabytes(const char *folder) {
    return strtod(run_shell("du -sb %s", folder).output, NULL) / 1e6;
}

// The largest difference between two tables of the same shape, each column's over its own peak.
// A peak counts as at least `floor`.
static double compare(const char *name, int first_column, double floor) {
    run_shell("for run in out whole; do cut -d, -f%d- $run/%s.csv >$run.csv; done", first_column,
              name);
    const table found = read_table("out.csv");
    const table expected = read_table("whole.csv");
    assert_int_equal(found.rows, expected.rows);
    assert_int_equal(found.names.count, expected.names.count);
    double error = 0;
    for (int c = 1; c < found.names.count; c++) {
        double peak = floor;
        for (int i = 0; i < found.rows; i++)
            peak = fmax(peak, fabs(expected.columns[c][i]));
        for (int i = 0; i < found.rows; i++)
            error = fmax(error, fabs(found.columns[c][i] - expected.columns[c][i]) / peak);
    }
    return error;
}

static table read_in(const char *folder, const char *name) {
    return read_table(rv_format(pool, "%s/%s.csv", folder, name));
}

// 1,601 nodes on top of a slab, for enough samples and snapshots to be packed.
static void run_packed_and_whole(const char *loads) {
    write_block(2000, 10, 2, "order: 4",
                rv_format(pool,
                          "materials: {body: {vs: 500, nu: 0.3, rho: 1800}}\n%s"
                          "absorbing: {groups: bottom}\nsolver: {precision: single}\n"
                          "output: {snapshots: 140, line: {group: top, points: 3, tables: none}}\n",
                          loads));
    ravine("run case.yaml -o out -np 1");
    ravine("run case.yaml -o whole -np 1 -set output.tolerance=0 -set output.snapshots=1");
    for (int turn = 0; turn < 2; turn++)
        ravine("post %s -set output.line.points=9 -set output.line.tables=v",
               turn ? "out" : "whole");
}

static void packed_results_keep_their_tolerance(NO_STATE) {
    run_packed_and_whole(
        "sources: {at: [900, 10], force: [1e6, 1e6], signal: {frequency: 10, delay: 0.2}}\n"
        "time: {duration: 3.6}\n");
    const table found = read_in("out", "line/velocity");
    const table whole = read_in("whole", "line/velocity");
    assert_int_equal(found.names.count, 1 + 2 * 1601);
    double error = 0;
    const double faint = 1e-3 * table_peak(&whole, "p721_vy"); // at the source
    for (int c = 1; c < found.names.count; c += 40) {
        const char *const *names = found.names.items + c;
        const double peak =
            fmax(faint, fmax(table_peak(&whole, names[0]), table_peak(&whole, names[1])));
        for (int i = 0; i < found.rows; i++)
            error = fmax(error,
                         fabs(found.columns[c][i] - table_at(&whole, *names, found.columns[0][i])) /
                             peak);
    }
    assert_below(error, 1.3e-3);
    assert_below(megabytes("out/line"), megabytes("whole/line") / 5);
    assert_below(compare("line/peaks", 4, 0), 2e-4);
    const table spectra = read_in("whole", "spectra/line/response");
    assert_below(compare("spectra/line/response", 1, 1e-3 * table_peak(&spectra, "p801_ax")), 0.01);
    const field packed = read_field("displacement");
    run_shell("cp whole/results.h5 out");
    const field exact = read_field("displacement");
    const field peaks = read_field("peak_displacement");
    error = 0;
    for (int64_t i = 0; i < 2 * exact.rows; i++)
        error = fmax(error, fabs(packed.values[i] - exact.values[i]) /
                                fmax(peaks.values[i / 2], 1e-3 * *field_at(&peaks, 900, 10)));
    assert_below(error, 1e-3 / 8);
    assert_below(1e-6, error);
}

// Single precision's noise must not reach the weak frequencies.
static void a_packed_line_keeps_its_transfer_functions(NO_STATE) {
    run_packed_and_whole("ties: [[left, right]]\ntime: {duration: 3.6}\n"
                         "wave: {type: SV, signal: {frequency: 10}}\n");
    const table ratios = read_in("out", "spectra/line/transfer_outcrop");
    const table whole = read_in("whole", "spectra/line/transfer_outcrop");
    assert_int_equal(ratios.rows, whole.rows);
    double error = 0;
    for (int i = 0; i < ratios.rows; i++)
        error = rv_larger(error, fabs(ratios.columns[9][i] - whole.columns[9][i]));
    assert_below(error, 2e-3);
    assert_true(error > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_manuals_script_reads_the_results),
        TEST(every_series_has_a_name_and_units),
        TEST(packed_results_keep_their_tolerance),
        TEST(a_packed_line_keeps_its_transfer_functions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
