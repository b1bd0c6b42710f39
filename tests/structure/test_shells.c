// Shells against the standard benchmarks, on quadrilaterals and on triangles.
#include "common/base/vector.h"
#include "tests/structure/frames.h"

#define MESH "mesh: {file: patch.msh, order: 1}\n"
#define STATIC "problem: linear-elasticity\n" MESH
// Planes of symmetry, by their normals.
#define MIRROR_X "ux: 0, ry: 0, rz: 0"
#define MIRROR_Y "uy: 0, rx: 0, rz: 0"
#define MIRROR_Z "uz: 0, rx: 0, ry: 0"
#define CLAMPED "ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0"

static const double DEGREE = RV_PI / 180;

static void roof(double u, double v, double x[3]) {
    x[0] = 25 * u;
    x[1] = 25 * sin(40 * DEGREE * v);
    x[2] = 25 * cos(40 * DEGREE * v);
}

static void the_scordelis_lo_roof_sags(NO_STATE) {
    double worst = 0;
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){roof, 32, 32, triangles, 0.2});
        run_case(STATIC "materials: {body: {E: 4.32e8, nu: 0, rho: 360, shell: {thickness: "
                        "0.25}}}\ngravity: [0, 0, -1]\n"
                        "dirichlet: [{group: east, uy: 0, uz: 0}, {group: west, " MIRROR_X
                        "}, {group: south, " MIRROR_Y "}]\n"
                        "receivers: {edge: [0, 16.069690, 19.151111]}\n");
        worst =
            rv_larger(worst, relative_error(last("receivers/displacement", "edge_uz"), -0.3024));
    }
    assert_figure("roof", worst, 0.01);
}

static void cylinder(double u, double v, double x[3]) {
    x[0] = 300 * u;
    x[1] = 300 * sin(90 * DEGREE * v);
    x[2] = 300 * cos(90 * DEGREE * v);
}

static void the_pinched_cylinder_does_not_lock(NO_STATE) {
    double worst = 0;
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){cylinder, 32, 32, triangles, 0});
        run_case(STATIC
                 "materials: {body: {E: 3e6, nu: 0.3, shell: {thickness: 3, theory: thin}}}\n"
                 "dirichlet: [{group: east, uy: 0, uz: 0}, {group: west, " MIRROR_X
                 "}, {group: south, " MIRROR_Y "}, {group: north, " MIRROR_Z "}]\n"
                 "sources: {type: force, at: [0, 0, 300], force: [0, 0, -0.25]}\nreceivers: {load: "
                 "[0, 0, 300]}\n");
        worst =
            rv_larger(worst, relative_error(last("receivers/displacement", "load_uz"), -1.8248e-5));
    }
    assert_figure("pinched-cylinder", worst, 0.02);
}

static void twisted_strip(double u, double v, double x[3]) {
    x[0] = 12 * u;
    x[1] = 1.1 * (v - 0.5) * cos(90 * DEGREE * u);
    x[2] = 1.1 * (v - 0.5) * sin(90 * DEGREE * u);
}

static void warped_elements_make_a_twisted_beam(NO_STATE) {
    double worst = 0;
    static const struct {
        double thickness, force, along[2]; // the tip's thickness, and its width
    } strips[] = {{0.32, 1, {1.754e-3, 5.424e-3}}, {0.0032, 1e-6, {1.294e-3, 5.256e-3}}};
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){twisted_strip, 48 << triangles, 8 << triangles, triangles, 0});
        for (int k = 0; k < 4; k++) {
            run_case(STATIC "materials: {body: {E: 29e6, nu: 0.22, shell: {thickness: "
                            "%g}}}\ndirichlet: {group: west, " CLAMPED "}\n"
                            "traction: {group: east, t%c: %.12g}\nreceivers: {tip: [12, 0, 0]}\n",
                     strips[k / 2].thickness, 'y' + k % 2, strips[k / 2].force / 1.1);
            worst = rv_larger(
                worst, relative_error(last("receivers/displacement", k % 2 ? "tip_uz" : "tip_uy"),
                                      strips[k / 2].along[k % 2]));
        }
    }
    assert_figure("twisted-beam", worst, 0.005);
}

static void hemisphere(double u, double v, double x[3]) {
    x[0] = 10 * cos(72 * DEGREE * v) * cos(90 * DEGREE * u);
    x[1] = 10 * cos(72 * DEGREE * v) * sin(90 * DEGREE * u);
    x[2] = 10 * sin(72 * DEGREE * v);
}

static void the_hemisphere_bends_without_stretching(NO_STATE) {
    double worst = 0;
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){hemisphere, 32, 32, triangles, 0});
        run_case(STATIC "materials: {body: {E: 6.825e7, nu: 0.3, shell: {thickness: 0.04}}}\n"
                        "dirichlet: [{group: west, " MIRROR_Y "}, {group: east, " MIRROR_X
                        "}, {point: [10, 0, 0], uz: 0}]\n"
                        "sources: [{type: force, at: [10, 0, 0], force: [1, 0, 0]}, {type: force, "
                        "at: [0, 10, 0], force: [0, -1, 0]}]\nreceivers: {load: [10, 0, 0]}\n");
        worst = rv_larger(worst, relative_error(last("receivers/displacement", "load_ux"), 0.0940));
    }
    assert_figure("hemisphere", worst, 0.01);
}

static void square(double u, double v, double x[3]) {
    x[0] = 10 * u;
    x[1] = 10 * v;
}

static const char SIMPLE[] =
    "{group: [west, east], uz: 0, rx: 0}, {group: [south, north], uz: 0, ry: 0}";
static const char HELD[] = "{group: [west, east, south, north], uz: 0, rx: 0, ry: 0}";

static void plates_have_their_frequencies(NO_STATE) {
    double worst = 0;
    static const struct {
        const char *shell, *supports;
        int rigid;
        double frequencies[6];
    } plates[] = {
        {"0.05, theory: thin", "", 3, {1.6217, 2.3595, 2.9223, 4.1902, 4.1902, 7.3560}},
        {"0.05, theory: thin", SIMPLE, 0, {2.3767, 5.9418, 5.9418, 9.5069, 11.8836, 11.8836}},
        {"0.05",
         "{group: west, uz: 0, rx: 0, ry: 0}",
         0,
         {0.4179, 1.0242, 2.5627, 3.2749, 3.7271, 6.5241}},
        {"0.05", HELD, 0, {4.3328, 8.8371, 8.8371, 13.0299, 15.8431, 15.9183}},
        {"1", SIMPLE, 0, {45.911, 109.53, 109.53, 168.07, 204.78, 204.78}}};
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){square, 40, 40, triangles, 0.1});
        for (int i = 0; i < RV_LENGTH(plates); i++) {
            run_case("problem: modal\n" MESH
                     "materials: {body: {E: 200 GPa, nu: 0.3, rho: 8000, shell: {thickness: %s}}}\n"
                     "dirichlet: [{group: body, ux: 0, uy: 0, rz: 0}, %s]\nmodes: {count: 9}\n",
                     plates[i].shell, plates[i].supports);
            worst = rv_larger(worst, frequency_error(plates[i].rigid, 6, plates[i].frequencies));
        }
    }
    assert_figure("plate-modes", worst, 0.005);
}

static void plates_bear_a_pressure(NO_STATE) {
    double worst = 0;
    static const char text[] =
        STATIC "materials: {body: {E: 1.092e13, nu: 0.3, shell: {thickness: 0.001}}}\n"
               "dirichlet: [{group: body, ux: 0, uy: 0, rz: 0}, %s]\ntraction: {group: body, tz: "
               "-1}\nreceivers: {middle: [5, 5, 0], edge: [0, 5, 0]}\n";
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){square, 48, 48, triangles, 0});
        run_case(text, HELD); // D is 1000
        worst = rv_larger(worst,
                          relative_error(last("receivers/displacement", "middle_uz"), -0.0126532));
        assert_below(relative_error(last("receivers/section_forces", "middle_m1"), 2.2905), 0.005);
        assert_below(relative_error(last("receivers/section_forces", "edge_m1"), -5.133), 0.02);
        run_case(text, SIMPLE);
        assert_below(relative_error(last("receivers/displacement", "middle_uz"), -0.0406235),
                     0.003);
        assert_below(relative_error(last("receivers/section_forces", "middle_m2"), 4.7886), 0.005);
    }
    assert_figure("clamped-plate", worst, 0.003);
}

// Uniform stretching and bending, of a mesh whose nodes are scattered.
static void the_patch_test_is_passed(NO_STATE) {
    for (int triangles = 0; triangles < 2; triangles++) {
        write_patch((patch){square, 4, 4, triangles, 0.3});
        run_case(STATIC
                 "materials: {body: {E: 1.2e9, nu: 0, shell: {thickness: 0.1}}}\n"
                 "dirichlet: {group: [west, east, south, north], ux: 1e-4 * (x + y), uy: 2e-4 * y, "
                 "uz: 1e-3 * (x^2 + x * y), rx: 1e-3 * x, ry: -1e-3 * (2 * x + y), rz: -5e-5}\n"
                 "receivers: {a: [3.3, 6.1, 0]}\n");
        static const char *const names[] = {"a_n1", "a_n2",  "a_n12", "a_m1",
                                            "a_m2", "a_m12", "a_v1",  "a_v2"};
        static const double forces[] = {12000, 24000, 6000, 200, 0, 100, 0, 0};
        for (int k = 0; k < RV_LENGTH(names); k++)
            assert_near(last("receivers/section_forces", names[k]), forces[k], 1e-6);
    }
}

// One element, flat or warped, or two triangles.
static void no_mode_is_spurious(NO_STATE) {
    surface_map *const shapes[] = {square, twisted_strip};
    for (int k = 0; k < 4; k++) {
        write_patch((patch){shapes[k / 2], 1 + 3 * (k / 2), 1, k % 2, 0});
        run_case("problem: modal\n" MESH
                 "materials: {body: {E: 30 GPa, nu: 0.2, rho: 2500, shell: {thickness: 0.2}}}\n");
        const table modes = read_table("out/modes.csv");
        assert_near(table_column(&modes, "frequency")[5], 0, 0);
        assert_below(1, table_column(&modes, "frequency")[6]);
    }
}

static void wall(double u, double v, double x[3]) {
    x[0] = 10 * u;
    x[2] = v;
}

static void a_wall_one_element_deep_bends_in_its_plane(NO_STATE) {
    write_patch((patch){wall, 10, 1, false, 0});
    run_case(STATIC "materials: {body: {E: 1.2e9, nu: 0, shell: {thickness: 0.1}}}\ndirichlet: "
                    "{group: west, " CLAMPED "}\n"
                    "traction: {group: east, tz: 30}\nreceivers: {tip: [10, 0, 0]}\n");
    assert_below(relative_error(last("receivers/displacement", "tip_uz"), 1e-3 + 30 * 10 / 5e7),
                 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_scordelis_lo_roof_sags),
        TEST(the_pinched_cylinder_does_not_lock),
        TEST(warped_elements_make_a_twisted_beam),
        TEST(the_hemisphere_bends_without_stretching),
        TEST(plates_have_their_frequencies),
        TEST(plates_bear_a_pressure),
        TEST(the_patch_test_is_passed),
        TEST(no_mode_is_spurious),
        TEST(a_wall_one_element_deep_bends_in_its_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
