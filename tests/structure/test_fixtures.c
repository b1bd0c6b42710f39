// Links, floors, springs and masses, and what is refused of a structure.
#include "common/base/vector.h"
#include "tests/structure/frames.h"

#define CLAMPED "ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0"

// Four cantilevers of 3 EI / L^3 = 1e6 N/m and GJ / L = 4e6 N m, at the corners of a 6 by 8 m
// floor.
static void a_rigid_floor_sways_and_twists(NO_STATE) {
    write_frame(
        2, "posts -3 -4 0 -3 -4 3; posts 3 -4 0 3 -4 3; posts 3 4 0 3 4 3; posts -3 4 0 -3 4 3");
    run_case("problem: modal\nmesh: {file: frame.geo}\nmaterials: {posts: {E: 9e9, nu: 0.125, rho: "
             "0, beam: {A: 1, I: 1e-3, I2: 1e-3, J: 3e-3, theory: bernoulli}}}\n"
             "dirichlet: [{point: [-3, -4, 0], " CLAMPED "}, {point: [3, -4, 0], " CLAMPED
             "}, {point: [3, 4, 0], " CLAMPED "}, {point: [-3, 4, 0], " CLAMPED "}]\n"
             "floors: {level: 3, leader: [0, 0, 3]}\nmasses: {at: [0, 0, 3], mass: 10 t, Iz: "
             "1e5}\nmodes: {count: 3}\n");
    assert_below(frequency_error(0, 3,
                                 (double[]){20 / (2 * RV_PI), 20 / (2 * RV_PI),
                                            sqrt(4 * (25e6 + 4e6) / 1e5) / (2 * RV_PI)}),
                 1e-9);
    const table modes = read_table("out/modes.csv");
    assert_near(table_column(&modes, "mass_x")[0] + table_column(&modes, "mass_y")[1], 2, 1e-9);
    assert_near(table_column(&modes, "mass_rz")[2], 1, 1e-9);
}

static void a_link_is_a_lever_and_a_spring_joins_two_nodes(NO_STATE) {
    write_frame(1, "bar 0 0 0 2 0 0; bar 0 -1 0 2 -1 0");
    static const char text[] =
        "problem: statics\nmesh: {file: frame.geo}\nmaterials: {bar: {E: 8e6, nu: 0, beam: {A: 1, "
        "I: 1, theory: bernoulli}}}\n"
        "dirichlet: [{point: [0, 0], ux: 0, uy: 0, rz: 0}, {point: [0, -1], ux: 0, uy: 0, rz: "
        "0}]\nreceivers: {upper: [2, 0], lower: [2, -1]}\n%s";
    run_case(text, "links: {at: [2, 5], leader: [2, 0]}\nsources: {type: force, at: [2, 5], force: "
                   "[-8, 0]}\n");
    assert_near(last("receivers/rotation", "upper_rz"), 40 * 2 / 8e6, 1e-15);
    run_case(text, "springs: {between: [[2, 0], [2, -1]], k: 3 MN/m}\nsources: {type: force, at: "
                   "[2, 0], force: [0, 9 MN]}\n");
    assert_near(last("receivers/displacement", "upper_uy"), 2, 1e-9);
    assert_near(last("receivers/displacement", "lower_uy"), 1, 1e-9);
}

static void what_cannot_stand_is_refused(NO_STATE) {
    static const char *const faults[][2] = {
        {"materials.bar.beam.width=0", "materials.bar.beam.width"},
        {"materials.bar.beam={A: 0, I: 1, I2: 1, J: 1}", "area"},
        {"materials.bar.beam.orientation=[2, 4, 4]", "of bar at"},
        {"materials.bar={E: 1e9, nu: 0.2, truss: {A: 1}}", "rotation"},
        {"receivers.lost=[5, 5, 0]", "is not on the structure"},
        {"springs={group: bar, kx: 3 kN/m}", "bar"},
        {"materials.bar.iwan={reference_strain: 0.001}", "iwan"}};
    write_frame(2, "bar 0 0 0 1 2 2");
    run_case("problem: statics\nmesh: {file: frame.geo}\nmaterials: {bar: {E: 1e9, nu: 0.2, beam: "
             "{width: 0.1, depth: 0.2}}}\n"
             "dirichlet: {point: [0, 0, 0], " CLAMPED
             "}\nsources: {type: force, at: [1, 2, 2], force: [1, 0, 0]}\n");
    for (int i = 0; i < RV_LENGTH(faults); i++)
        assert_run_refused(rv_format(pool, "run case.yaml -o out -set '%s'", faults[i][0]),
                           faults[i][1]);
    assert_true(file_exists("out/report.html"));
}

static void a_shell_may_not_meet_a_solid_in_one_node(NO_STATE) {
    write_file("tip.geo",
               "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, -1, 1, 1, 1}; Physical "
               "Volume(\"block\") = {1}; Physical Surface(\"base\") = {5};\n"
               "Point(101) = {0.5, 0.5, 0}; Point(102) = {0, 0.5, 1}; Point(103) = {1, 0.5, 1};\n"
               "Line(101) = {101, 102}; Line(102) = {102, 103}; Line(103) = {103, 101}; Curve "
               "Loop(101) = {101 : 103};\n"
               "Plane Surface(101) = {101}; Physical Surface(\"sail\") = {101}; Mesh.MeshSizeMin = "
               "0.5;\n");
    write_file("case.yaml",
               "problem: statics\nmesh: {file: tip.geo}\nmaterials: {block: {E: 1e9, nu: 0.2}, "
               "sail: {E: 1e9, nu: 0.2, shell: {thickness: 0.1}}}\n"
               "dirichlet: {group: base, ux: 0, uy: 0, uz: 0}\ntraction: {group: sail, ty: 1}\n");
    assert_run_refused("run case.yaml -o out",
                       "a shell meets the solid in the node at (0.5, 0.5, 0) of sail alone");
    assert_run_refused("run case.yaml -o out -set dirichlet.rx=0", "rotation");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_rigid_floor_sways_and_twists),
        TEST(a_link_is_a_lever_and_a_spring_joins_two_nodes),
        TEST(what_cannot_stand_is_refused),
        TEST(a_shell_may_not_meet_a_solid_in_one_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
