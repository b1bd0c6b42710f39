// Meshes whose soil varies from point to point, at rest and in time.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

#include <stdlib.h>
#include <string.h>

static void write_bar(const char *shape, const char *rest) {
    write_file("case.yaml",
               "problem: linear_elasticity\nmesh: {file: \"%s\", order: 4, parameters: {%s}}\n%s",
               project_path("tests/cases/geo/rectangle.geo"), shape, rest);
}

static double moved(const char *column) {
    return last_value("out/receivers/displacement.csv", column);
}

static void a_bar_that_stiffens_along_its_length_stretches_by_a_logarithm(NO_STATE) {
    write_bar("size: 0.5",
              "materials: {body: {E: 1e9 * (1 + x), nu: 0}}\n"
              "dirichlet: [{group: left, ux: 0, uy: 0}]\ntraction: [{group: right, tx: 1e6}]\n"
              "receivers: {inside: [2.2, 0.3], end: [5, 0.5]}\n");
    ravine("run case.yaml -o out");
    assert_below(fabs(moved("end_ux") / (1e-3 * log(6)) - 1), 1e-7);
    assert_below(fabs(moved("inside_ux") / (1e-3 * log(3.2)) - 1), 1e-7);
}

// The stress is g (1500 d + 25 d^2), and the settlement its integral over the modulus.
static void soil_that_grows_denser_settles_under_its_weight(NO_STATE) {
    write_bar("width: 2, height: 10, cells: 5",
              "materials: {body: {E: 1e8, nu: 0, rho: 1500 + 50 * depth}}\ngravity: [0, -10]\n"
              "dirichlet: [{group: bottom, ux: 0, uy: 0}]\nreceivers: {top: [1, 10]}\n");
    ravine("run case.yaml -o out");
    assert_below(fabs(moved("top_uy") / (-10 * (75000 + 25000 / 3.0) / 1e8) - 1), 1e-7);
}

// A ridge of unstructured triangles, with a valley beside it.
static const char RIDGE[] =
    "DefineConstant[element_size_soil = 5]; Mesh.MeshSizeMax = element_size_soil;\n"
    "Point(1) = {0, -30, 0}; Point(2) = {40, -30, 0}; Point(3) = {40, 15, 0};\n"
    "Point(4) = {20, 10, 0}; Point(5) = {10, 12.5, 0}; Point(6) = {0, 0, 0};\n"
    "For i In {1 : 6}\n Line(i) = {i, i % 6 + 1};\nEndFor\n"
    "Curve Loop(1) = {1 : 6}; Plane Surface(1) = {1};\n"
    "Physical Surface(\"soil\", 1) = {1}; Physical Curve(\"base\", 2) = {1};\n";

static void write_ridge(const char *speed) {
    write_file("ridge.geo", "%s", RIDGE);
    write_file("case.yaml",
               "mesh: {file: ridge.geo, fmax: 12, order: 2}\n"
               "materials: {soil: {vs: %s, nu: 0.3, rho: 2000}}\nabsorbing: {groups: []}\n"
               "dirichlet: [{group: base, ux: 1e-3, uy: 0, signal: {frequency: 4}}]\n"
               "time: {duration: 0.5}\nreceivers: {crest: [10, 12.5]}\n"
               "output: {snapshots: 0, profiles: {flank: [4], valley: [22]}}\n",
               speed);
}

static void depth_counts_from_the_ground_straight_above(NO_STATE) {
    write_ridge("100 + 10 * depth");
    ravine("run case.yaml -o out -np 1");
    const char *const names[] = {"flank", "valley"};
    const double grounds[] = {5, 10.5};
    for (int i = 0; i < 2; i++) {
        const table profile = read_table(rv_format(pool, "out/profiles/%s.csv", names[i]));
        const double *depths = profile.columns[0];
        assert_near(depths[profile.rows - 1], grounds[i] + 30, 2e-3);
        for (int r = 0; r < profile.rows; r++) {
            assert_near(table_column(&profile, "vs")[r], 100 + 10 * depths[r], 1e-3);
            assert_near(table_column(&profile, "effective_stress")[r], 2000 * 9.80665 * depths[r],
                        2);
        }
    }
    // Sizes that follow the speed carry mesh.fmax with far fewer elements than the slowest soil's.
    assert_true(json_number("out/summary.json", "soil") >= 12);
    const char *uniform = ravine("mesh case.yaml -o slow -set materials.soil.vs=100");
    assert_contains(uniform, "mesh: ");
    assert_below(json_number("out/summary.json", "elements") /
                     strtod(strstr(uniform, "mesh: ") + 6, NULL),
                 0.5);
}

// The interior's soil varies sideways too, and so scatters the wave.
static void write_site(const char *duration) {
    write_file(
        "case.yaml",
        "mesh: {file: \"%s\", parameters: {layer1: 20, halfwidth: 20, depth: 40, size: 20}}\n"
        "materials:\n  10000: &rock {vs: 600 + 2 * depth, nu: 0.25, rho: 2200}\n  11000: *rock\n"
        "  10001: {vs: 250 + 5 * depth, nu: 0.3, rho: 1800}\n"
        "  12000: {vs: 250 + 5 * depth + x, nu: 0.3, rho: 1800 + 4 * depth, Q: 20, frequency: 3}\n"
        "wave: {type: SV, angle: 15, signal: {frequency: 3}}\ntime: {duration: %s}\n"
        "receivers: {middle: [0, 0], flank: [15, -5]}\n"
        "output: {snapshots: 0, profiles: {site: [5]}, line: {points: 2}, checkpoints: 0.02}\n",
        project_path("tests/cases/geo/flat.geo"), duration);
}

static void assert_same_motion(const char *other, double tolerance) {
    assert_below(folder_error(other, "receivers/displacement.csv"), tolerance);
    const table found = read_table("out/profiles/site.csv");
    const table expected = read_table(rv_format(pool, "%s/profiles/site.csv", other));
    assert_below(column_error(&found, &expected, "peak_strain"), tolerance);
}

static void every_route_in_time_has_the_same_soil(NO_STATE) {
    write_site("0.7");
    ravine("run case.yaml -o plain -np 1 -kernel reference -precision double -set "
           "solver.local_stepping=off");
    ravine("run case.yaml -o out -np 2 -precision double -set solver.local_stepping=off "
           "-set 'materials.10000.vs=[[0, 600], [100, 800]]'");
    assert_same_motion("plain", 1e-12);
    ravine("run case.yaml -o out -np 1 -timediscretization newmark-beta -set time.step=0.004");
    assert_same_motion("plain", 0.012);
}

// The peaks come early, so that only the checkpoint can carry them to the end.
static void a_resumed_run_keeps_the_peaks_of_its_profiles(NO_STATE) {
    write_site("15");
    ravine("run case.yaml -o whole -np 1");
    const run_result stopped =
        run_shell("\"%s\" run case.yaml -o out -np 1 & for i in $(seq 3000); do "
                  "[ -e out/unfinished/checkpoint.h5 ] && break; sleep 0.01; done; sleep 0.05; "
                  "kill $!; wait $!",
                  RV_TEST_PROGRAM);
    assert_contains(stopped.output, "stopped as asked");
    assert_contains(ravine("run case.yaml -o out -np 1 -resume"), "Resumes");
    assert_string_equal(read_file("out/profiles/site.csv"), read_file("whole/profiles/site.csv"));
}

static void soil_that_is_impossible_somewhere_is_refused_with_the_place(NO_STATE) {
    write_ridge("300 - 10 * depth");
    assert_run_refused("run case.yaml -o out", "case.yaml:2: material soil, at (");
    write_file("case.yaml",
               "column: [{thickness: 20, material: soil}, {material: rock}]\nmaterials:\n"
               "  soil: {vs: 200 - 300 * (abs(depth - 10.33) < 0.1), nu: 0.3, rho: 1800}\n"
               "  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {type: SV, signal: {frequency: 2}}\ntime: {duration: 2}\n");
    assert_run_refused("run case.yaml -o out",
                       "a depth of 10.25: vs is -100, and must be positive");
    assert_false(file_exists("out/results.h5"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_bar_that_stiffens_along_its_length_stretches_by_a_logarithm),
        TEST(soil_that_grows_denser_settles_under_its_weight),
        TEST(depth_counts_from_the_ground_straight_above),
        TEST(every_route_in_time_has_the_same_soil),
        TEST(a_resumed_run_keeps_the_peaks_of_its_profiles),
        TEST(soil_that_is_impossible_somewhere_is_refused_with_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
