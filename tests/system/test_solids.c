// Soil dynamics in 3D, as a user runs it.
#include "common/base/vector.h"
#include "tests/system/full_space.h"

#include <stdlib.h>
#include <string.h>

#define ROCK FULL_SPACE_ROCK

static const char *const layer = "{vp: 1300, vs: 600, rho: 1800}";
static const char *const oblique_wave =
    "{type: SV, angle: 25, azimuth: 35, signal: {frequency: 3, delay: 0.4}}";

static void write_block(const char *soil, const char *wave) {
    write_file("case.yaml",
               "mesh: {file: \"%s\"}\n"
               "materials: {10000: " ROCK ", 11000: " ROCK ", 10001: %s, 12000: %s}\n"
               "wave: %s\ntime: {duration: 0.9}\nreceivers: {r: [30, -20, 0]}\n"
               "output: {snapshots: 0, line: {points: 2}}\n",
               project_path("tests/cases/geo/solid.geo"), soil, soil, wave);
}

// Without the post-processor, which takes longer than these runs.
static double leak(const char *flags) {
    ravine("mesh case.yaml -o out %s", flags);
    return number_after(ravine("solve out"), "scattered motion reaches ") / 100;
}

static table displacement(const char *flags) {
    ravine("run case.yaml -o out %s", flags);
    return read_table("out/receivers/displacement.csv");
}

static double ricker(double frequency, double time) {
    double s = pow(RV_PI * frequency * time, 2);
    return (1 - 2 * s) * exp(-s);
}

static void layered_hexahedra_do_not_leak(NO_STATE) {
    write_block("{vp: 1300, vs: 600, rho: 1800, Qp: 40, Qs: 20, frequency: 3}", oblique_wave);
    assert_below(leak(""), 8e-5);
    write_block(layer, oblique_wave);
    assert_below(leak("-set wave.type=P -set wave.angle=-50 -set wave.azimuth=200"), 2e-4);
    write_block(ROCK, "{type: Rayleigh, azimuth: 120, signal: {frequency: 3, delay: 0.4}}");
    assert_below(leak(""), 2e-4);
}

static void layered_tetrahedra_do_not_leak(NO_STATE) {
    write_block(layer, oblique_wave);
    assert_below(leak("-set 'mesh.parameters={tetrahedra: 1, size: 33}'"), 0.01);
    assert_below(leak("-set 'mesh.parameters={tetrahedra: 1, size: 12}' -lagrange 1"), 0.02);
}

// On bare rock the ground moves twice as far as an SH wave, along h x v.
static void the_azimuth_turns_travel_and_motion(NO_STATE) {
    write_block(ROCK, "{type: SH, angle: 30, azimuth: 60, signal: {frequency: 3, delay: 0.4}}");
    table found = displacement("-np 2 -set output.line=");
    const double along[2] = {cos(RV_PI / 3), sin(RV_PI / 3)};
    double arrival = 0.4 + (30 * along[0] - 20 * along[1]) * sin(RV_PI / 6) / 1000;
    for (int k = 0; k < 90; k++) {
        double expected = 2 * ricker(3, 0.01 * k - arrival);
        assert_near(table_at(&found, "r_ux", 0.01 * k), expected * along[1], 3e-4);
        assert_near(table_at(&found, "r_uy", 0.01 * k), -expected * along[0], 2e-4);
        assert_near(table_at(&found, "r_uz", 0.01 * k), 0, 5e-5);
    }
    assert_int_equal(read_table("out/line/displacement.csv").names.count, 1 + 3 * 9 * 9);
}

static void the_ground_follows_a_record_of_three_components(NO_STATE) {
    static const double sizes[] = {1, -0.6, 0.4};
    static const double delays[] = {0.45, 0.5, 0.55};
    rv_strings rows = {0};
    for (int k = 0; k <= 200; k++) {
        rv_strings_add(pool, &rows, "\n%g", 0.005 * k);
        for (int c = 0; c < 3; c++)
            rv_strings_add(pool, &rows, ",%.9g", sizes[c] * ricker(3, 0.005 * k - delays[c]));
    }
    write_file("record.csv", "time,E,N,U%s\n", rv_strings_join(pool, &rows, ""));
    write_block(layer, "{motion: surface, components: {x: E, y: N, z: U}, "
                       "signal: {file: record.csv, unit: m, baseline: none, highpass: none}}");
    table found = displacement("");
    for (int c = 0; c < 3; c++)
        for (int k = 0; k < 90; k++)
            assert_near(table_at(&found, rv_format(pool, "r_u%c", "xyz"[c]), 0.01 * k),
                        sizes[c] * ricker(3, 0.01 * k - delays[c]), 2e-4);
    run_result turned = run_ravine("mesh case.yaml -o out -set 'wave.components={z: E, up: U}'");
    assert_int_equal(turned.status, 2);
    assert_contains(turned.output, "call the vertical component 'up'");
}

static void an_extruded_canyon_reproduces_the_section(NO_STATE) {
    static const char *const ends[] = {"ties=[4,5]", "dirichlet={group: [4,5], uy: 0}"};
    write_file("case.yaml",
               "mesh: {file: \"%s\"}\nmaterials: {10000: " ROCK ", 11000: " ROCK "}\n"
               "wave: {type: SV, angle: 25, signal: {frequency: 4, delay: 0.3}}\n"
               "time: {duration: 0.8}\nreceivers: {r: [100, 0]}\noutput: {snapshots: 0}\n",
               project_path("tests/cases/geo/trench.geo"));
    table section = displacement("");
    assert_true(json_number("out/summary.json", "boundary_motion") > 0.2);
    section.names.items[2] = "r_uz";
    for (int i = 0; i < RV_LENGTH(ends); i++) {
        const char *slice = rv_format(
            pool, "-set mesh.parameters.length=50 -set receivers.r=[100,20,0] -set '%s'", ends[i]);
        table found = displacement(slice);
        assert_below(table_error(&found, &section), 3.8e-6);
        assert_below(table_peak(&found, "r_uy"), 1e-9);
        assert_contains(read_file("out/summary.json"), "\"warnings\": []");
        run_result across = run_ravine("mesh case.yaml -o out %s -set wave.azimuth=10", slice);
        assert_int_equal(across.status, 2);
        assert_contains(across.output, i ? "mirror the site" : "tied sides move together");
    }
}

static void write_box(const char *box, const char *meshing, const char *rest) {
    write_file("box.geo",
               "SetFactory(\"OpenCASCADE\");\nBox(1) = {%s};\nPhysical Volume(7) = {1};\n"
               "For s In {1 : 6}\nPhysical Surface(10 + s) = {s};\nEndFor\n%s\n",
               box, meshing);
    write_file("case.yaml",
               "mesh: {file: box.geo}\nmaterials: {7: " ROCK "}\noutput: {snapshots: 0}\n%s", rest);
}

// The three lie on a vertex, on a face and inside a cell. The receivers are next to the PML's face
// and corner, and the run lasts until its echoes would have come back.
static void a_fault_in_a_pml_matches_the_full_space(NO_STATE) {
    const double moment = 2e9 * 0.5 * 1000;
    const exact_source sources[] = {{{0, 0, 0}, {{0, moment, 0}, {moment, 0, 0}}, 0.3},
                                    {{-75, -30, -20}, {{-moment, 0, 0}, {0}, {0, 0, moment}}, 0.33},
                                    {{-40, -50, -25}, {{0}, {0, 0, moment}, {0, moment, 0}}, 0.36}};
    write_file("fault.csv", "x, y, z, start (ms), strike, dip, rake\n0, 0, 0, 0, 0, 90, 0\n"
                            "-75, -30, -20, 30, 0, 45, 90\n-40, -50, -25, 60, 270, 90, 90\n");
    write_box(
        "-150, -150, -150, 300, 300, 300",
        "Transfinite Curve{:} = 5;\nTransfinite Surface{:};\nRecombine Surface{:};\n"
        "Transfinite Volume{1};",
        "sources: {file: fault.csv, slip: 0.5, area: 1000, signal: {frequency: 4, delay: 0.3}}\n"
        "absorbing: {type: pml, thickness: 225, groups: [11, 12, 13, 14, 15, 16]}\n"
        "time: {duration: 1.1, step: 0.003}\n"
        "receivers: {face: [145, 20, 35], corner: [140, 145, 135]}\n");
    table found = displacement("");
    const full_space space = {3, 4, RV_LENGTH(sources), sources};
    assert_below(full_space_error(&space, &found, "face", (double[3]){145, 20, 35}), 0.02);
    assert_below(full_space_error(&space, &found, "corner", (double[3]){140, 145, 135}), 0.012);
}

// An eighth of the space, on rollers, holds an eighth of the moment.
static void a_moment_among_tetrahedra_matches_the_full_space(NO_STATE) {
    const exact_source source = {{0}, {{8e12}, {0, -16e12}, {0, 0, 24e12}}, 0.5};
    write_box("0, 0, 0, 200, 200, 200", "MeshSize{:} = 50;\nMeshSize{2} = 25;",
              "sources: {at: [0, 0, 0], tensor: {xx: 1e12, yy: -2e12, zz: 3e12}, "
              "signal: {frequency: 2, delay: 0.5}}\n"
              "dirichlet: [{group: 11, ux: 0}, {group: 13, uy: 0}, {group: 15, uz: 0}]\n"
              "absorbing: {type: pml, thickness: 200, groups: [12, 14, 16]}\n"
              "time: {duration: 1.2}\nreceivers: {r: [180, 130, 160]}\n");
    table found = displacement("");
    assert_below(
        full_space_error(&(full_space){3, 2, 1, &source}, &found, "r", (double[3]){180, 130, 160}),
        0.03);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(layered_hexahedra_do_not_leak),
        TEST(layered_tetrahedra_do_not_leak),
        TEST(the_azimuth_turns_travel_and_motion),
        TEST(the_ground_follows_a_record_of_three_components),
        TEST(an_extruded_canyon_reproduces_the_section),
        TEST(a_fault_in_a_pml_matches_the_full_space),
        TEST(a_moment_among_tetrahedra_matches_the_full_space),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
