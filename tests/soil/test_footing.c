// Rigid groups, and the impedance of a disc that is bonded to the ground. Its references are from
// 3D elasticity by Fourier series round the axis, for G = 1, a radius of 1 and Poisson's ratio 1/3.
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <complex.h>

// A quarter of the ground does for either kind of motion.
static const char VERTICAL[] = "{group: 5, ux: 0}, {group: 6, uy: 0}";
static const char SWAYING[] = "{group: 5, uy: 0, uz: 0}, {group: 6, uy: 0}";
static const char LAYER[] = ", {group: 3, ux: 0, uy: 0, uz: 0}";

static void write_ground(const char *sizes, const char *symmetry, const char *base,
                         const char *rest) {
    write_file("case.yaml",
               "mesh: {file: \"%s\", order: 3, parameters: {%s}}\nmaterials: {11000: {G: 1, K: "
               "2.66666666667, rho: 1}}\n"
               "dirichlet: [%s%s]\n%s",
               project_path("tests/cases/geo/footing.geo"), sizes, symmetry, base, rest);
}

// Of the whole disc.
static double complex impedance(const char *name) {
    const table found = read_table("out/impedance.csv");
    return 4 * CMPLX(table_column(&found, rv_format(pool, "k_%s_real", name))[0],
                     table_column(&found, rv_format(pool, "k_%s_imag", name))[0]);
}

static double miss(const char *name, double complex expected) {
    return cabs(impedance(name) / expected - 1);
}

static void a_disc_on_a_layer_has_its_static_stiffness(NO_STATE) {
    const char *rest = "impedance: {group: 4, about: [0, 0, 0], frequencies: [0]}\n";
    write_ground("depth: 2", VERTICAL, LAYER, rest);
    ravine("run case.yaml -o out -np 1");
    double worst = miss("z_z", 10.05);
    write_ground("depth: 2", SWAYING, LAYER, rest);
    ravine("run case.yaml -o out -np 2");
    worst = rv_larger(worst, rv_larger(miss("x_x", 6.089), miss("ry_ry", 4.348)));
    assert_figure("footing-layer", worst, 0.005);
    assert_near(cabs(impedance("x_ry")), 0.306, 0.02 * 0.306);
}

static void a_disc_on_a_half_space_radiates(NO_STATE) {
    const char *sizes = "width: 3.5, depth: 3, outward: 1, downward: 1";
    const char *rest = "absorbing: {type: pml, groups: [1, 3], thickness: 6}\n"
                       "impedance: {group: 4, about: [0, 0, 0], frequencies: [1 rad/s]}\n";
    write_ground(sizes, VERTICAL, "", rest);
    ravine("run case.yaml -o out -np 1 -set mesh.order=4");
    double worst = miss("z_z", 5.58 + 4.95 * I);
    write_ground(sizes, SWAYING, "", rest);
    ravine("run case.yaml -o out -np 1 -set mesh.order=4");
    worst =
        rv_larger(worst, rv_larger(miss("x_x", 4.71 + 2.85 * I), miss("ry_ry", 3.47 + 0.516 * I)));
    assert_figure("footing-half-space", worst, 0.003);
    assert_contains(read_file("out/report.html"), "its dashpot");
}

// Whatever the shape of the pressure on it, a rigid lid strains the ground under it evenly.
static void a_rigid_group_holds_in_statics(NO_STATE) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", parameters: {size: 0.5}}\n"
               "materials: {1: {lambda: 20, mu: 15}}\nrigid: 3\n"
               "dirichlet: [{group: [2, 4], ux: 0}, {group: 5, uy: 0}]\n"
               "traction: {group: 3, pressure: 12 * (x / 5 - 0.5)^2}\n"
               "receivers: {middle: [2.5, 1], inside: [0.7, 0.4]}\noutput: {snapshots: 0}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    for (int ranks = 1; ranks <= 2; ranks++) {
        ravine("run case.yaml -o out -np %d", ranks);
        const table moved = read_table("out/receivers/displacement.csv");
        assert_near(table_column(&moved, "middle_uy")[0], -1.0 / 50, 1e-9);
        assert_near(table_column(&moved, "inside_uy")[0], -0.4 / 50, 1e-9);
    }
}

static void what_cannot_be_rigid_is_refused(NO_STATE) {
    write_ground("depth: 2", VERTICAL, LAYER, "problem: statics\nrigid: 9\ngravity: [0, 0, -1]\n");
    assert_run_refused("run case.yaml -o out", "case.yaml:5: the mesh has no group '9'");
    assert_run_refused("run case.yaml -o out -set 'rigid=[4, 5]'", "touches another rigid group");
    assert_run_refused("run case.yaml -o out -set rigid=3 -set dirichlet.2.uz=1",
                       "a support that moves");
    assert_run_refused("run case.yaml -o out -set problem=elastodynamics -set time.duration=1",
                       "needs a linear static or a frequency-domain");
    write_ground("depth: 2", SWAYING, LAYER, "impedance: {group: 4, frequencies: [0.1]}\n");
    assert_run_refused("run case.yaml -o out", "put impedance.about on them");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_disc_on_a_layer_has_its_static_stiffness),
        TEST(a_disc_on_a_half_space_radiates),
        TEST(a_rigid_group_holds_in_statics),
        TEST(what_cannot_be_rigid_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
