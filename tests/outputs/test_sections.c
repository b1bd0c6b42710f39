// Sections and the rigid motion of groups, against equilibrium and closed forms.
#include "common/base/vector.h"
#include "tests/support/support.h"

static void write_tower(const char *problem, const char *mesh, const char *rest) {
    write_file("case.yaml",
               "problem: %s\nmesh: {file: \"%s\", %s}\nmaterials:\n"
               "  ground: {E: 1e6, nu: 0.3, rho: 2}\n  tower: {E: 3e7, nu: 0.2, rho: 3}\n%s",
               problem, project_path("tests/cases/geo/tower.geo"), mesh, rest);
}

static double last(const char *name, const char *column) {
    return last_value(rv_format(pool, "out/%s.csv", name), column);
}

static double across(const char *section, const char *column) {
    return last(rv_format(pool, "sections/%s/forces", section), column);
}

// The tower has its weight, a sideways push on its volume and one on its wall, and a load on top.
static double error_in_plane(const char *section, double level) {
    const double above = 10 - level;
    const double shear = (2 * 3 * 4 + 50) * above + 2 * 7;
    const double moment = -(2 * 3 * 4 + 50) * above * above / 2 - 2 * 7 * above;
    assert_near(across(section, "shear"), across(section, "fx"), 1e-9);
    assert_near(across(section, "normal"), across(section, "fy"), 1e-9);
    return fmax(
        fmax(fabs(across(section, "fx") / shear - 1), fabs(across(section, "mz") / moment - 1)),
        fabs(across(section, "fy") / (-2 * 3 * 10 * above) - 1));
}

static void a_section_balances_what_is_above_it(NO_STATE) {
    static const char *const meshes[] = {"order: 2", "order: 4",
                                         "order: 2, parameters: {boxes: 0}"};
    for (int m = 0; m < RV_LENGTH(meshes); m++) {
        write_tower("statics", meshes[m],
                    "dirichlet: {group: bottom, ux: 0, uy: 0}\ngravity: [4, -10]\n"
                    "traction: [{group: wall, pressure: 50}, {group: roof, tx: 7}]\noutput:\n"
                    "  sections: {foot: [[-1, 0], [1, 0]], wide: [[-9, 0], [9, 0]],\n"
                    "    inside: [[-3, 3.3], [3, 3.3]], turned: [[1, 0], [-1, 0]]}\n");
        ravine("run case.yaml -o out -np %d", 1 + m % 2);
        const double limits[][2] = {{1e-9, 2e-4}, {1e-9, 1e-4}, {4e-3, 5e-3}};
        assert_below(error_in_plane("foot", 0), limits[m][0]);
        assert_below(error_in_plane("wide", 0), limits[m][0]);
        if (m < 2)
            assert_figure("section-quadrilaterals", error_in_plane("inside", 3.3), limits[m][1]);
        else
            assert_figure("section-triangles", error_in_plane("inside", 3.3), limits[m][1]);
        assert_near(across("turned", "fx"), -across("foot", "fx"), 1e-6);
        assert_near(across("turned", "normal"), across("foot", "normal"), 1e-6);
    }
}

static void a_plane_gives_base_shear_overturning_and_torsion(NO_STATE) {
    for (int boxes = 0; boxes < 2; boxes++) {
        write_tower("statics",
                    rv_format(pool, "parameters: {dimension: 3, size: 2, boxes: %d}", boxes),
                    "dirichlet: {group: bottom, ux: 0, uy: 0, uz: 0}\ngravity: [4, 0, -10]\n"
                    "traction: {group: roof, ty: 5 + 30 * x}\noutput:\n  sections:\n"
                    "    foot: [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]\n"
                    "    slant: {through: [[0, 0, 4], [1, 0, 4.3], [0, 1, 4]], about: [0, 0, 0]}\n"
                    "    axis: [[0, 0, -4], [0, 0, 10]]\n");
        ravine("run case.yaml -o out -np %d", 1 + boxes);
        const double foot[] = {120 * 4, 20, -120 * 10, -20 * 10, 120 * 4 * 5, 40};
        static const char *const names[] = {"fx", "fy", "fz", "mx", "my", "mz"};
        static const char *const own[] = {"shear1",  "shear2",  "normal",
                                          "moment1", "moment2", "torsion"};
        for (int k = 0; k < 6; k++) {
            assert_near(across("foot", names[k]), foot[k], 1e-6);
            assert_near(across("foot", own[k]), across("foot", names[k]), 1e-9);
        }
        assert_near(across("slant", "fz"), -72 * 10, 1e-6);
        assert_near(across("slant", "mx"), -20 * 10, 2);
        assert_false(file_exists("out/sections/axis/forces.csv"));
        assert_int_equal(read_table("out/sections/axis/stress.csv").names.count, 1 + 21 * 6);
    }
}

// In pure bending, the stress along x is 6 y.
static void a_section_that_ends_inside_integrates_the_stress(NO_STATE) {
    write_file("case.yaml",
               "problem: statics\nmesh: {file: \"%s\", parameters: {size: 0.3}}\n"
               "materials: {1: {E: 1000, nu: 0.3}}\ntraction: {group: right, tx: 6 * y}\n"
               "dirichlet: [{group: left, ux: 0}, {point: [0, 0], uy: 0}]\ntime: {steps: 2}\n"
               "output: {sections: {part: {through: [[2.1, 0.8], [2.1, 0.2]], points: 4}}}\n",
               project_path("tests/cases/geo/rectangle.geo"));
    ravine("run case.yaml -o out -np 2");
    assert_near(across("part", "normal"), 3 * (0.64 - 0.04), 1e-6);
    assert_near(across("part", "shear"), 0, 1e-9);
    assert_near(across("part", "mz"), -6 * 0.6 * 0.6 * 0.6 / 12, 1e-6);
    assert_near(json_number("out/summary.json", "severs"), 0, 0);
    assert_near(last("sections/part/stress", "p2_sxx"), 6 * 0.6, 1e-9);
    run_shell("cut -d, -f2- out/sections/part/envelope.csv >numbers.csv");
    const table envelope = read_table("numbers.csv");
    assert_near(table_column(&envelope, "distance")[3], 0.6, 1e-12);
    assert_near(table_column(&envelope, "sxx_max")[3], 1.2, 1e-9);
    assert_near(table_column(&envelope, "sxx_min")[3], 0.6, 1e-9);
}

// The tower's mass is 60, and its mean acceleration is that of the rigid fit at its centroid.
static void check_base_forces(const char *flags, double shear_limit, double moment_limit) {
    ravine("run case.yaml -o out %s", flags);
    const table forces = read_table("out/sections/foot/forces.csv");
    const table body = read_table("out/rigid_motion/acceleration.csv");
    double errors[2] = {0};
    for (int i = 0; i < body.rows; i++) {
        const double sway = table_column(&body, "tower_ax")[i];
        const double moment = 60 * 5 * sway - 60 * 104 / 12.0 * table_column(&body, "tower_arz")[i];
        errors[0] = rv_larger(errors[0], fabs(table_column(&forces, "fx")[i] + 60 * sway));
        errors[1] = rv_larger(errors[1], fabs(table_column(&forces, "mz")[i] - moment));
    }
    assert_figure("section-shear", errors[0] / table_peak(&forces, "fx"), shear_limit);
    assert_figure("section-moment", errors[1] / table_peak(&forces, "mz"), moment_limit);
    assert_near(json_number("out/summary.json", "foot_shear"), table_peak(&forces, "fx"),
                1e-6 * table_peak(&forces, "fx"));
}

static void base_shear_is_mass_times_acceleration(NO_STATE) {
    write_tower("elastodynamics", "order: 3",
                "dirichlet: {group: bottom, ux: 0.01, uy: 0, signal: {frequency: 5, delay: 0.3}}\n"
                "time: {duration: 0.8}\noutput:\n  snapshots: 0\n  rigid_motion: tower\n"
                "  sections: {foot: [[-1, 0], [1, 0]]}\n");
    check_base_forces("-np 1 -set materials.tower.damping.stiffness=2e-3", 0.012, 6e-4);
    check_base_forces("-np 1 -set time.scheme=central-difference", 0.012, 6e-4);
    const char *lossy = "-set materials.tower.Q=8 -set materials.tower.frequency=1 "
                        "-set materials.ground.Q=5 -set materials.ground.frequency=1";
    check_base_forces(rv_format(pool, "-np 2 %s", lossy), 0.012, 2e-3);
    check_base_forces(rv_format(pool, "-np 1 %s -set time.scheme=central-difference", lossy), 0.012,
                      2e-3);
    check_base_forces(rv_format(pool, "-np 2 %s -set analysis=frequency-domain", lossy), 0.015,
                      6e-3);
}

static void the_fit_gives_back_a_rigid_motion(NO_STATE) {
    write_tower("statics", "parameters: {dimension: 3, size: 2, boxes: 0}",
                "dirichlet: {group: bottom, ux: 1 + 0.2 * z - 0.3 * y, uy: 2 + 0.3 * x - 0.1 * z,"
                " uz: 3 + 0.1 * y - 0.2 * x}\n"
                "output: {snapshots: 0, rigid_motion: {tower: [0, 0, 0], wall: [0, 0, 1]}}\n");
    ravine("run case.yaml -o out -np 2");
    static const char *const names[] = {"ux", "uy", "uz", "rx", "ry", "rz"};
    const double expected[2][6] = {{1, 2, 3, 0.1, 0.2, 0.3}, {1.2, 1.9, 3, 0.1, 0.2, 0.3}};
    for (int k = 0; k < 12; k++)
        assert_near(last("rigid_motion/displacement",
                         rv_format(pool, "%s_%s", k < 6 ? "tower" : "wall", names[k % 6])),
                    expected[k / 6][k % 6], 1e-8);
}

// Trifunac (1972): under an SH wave at any angle, a rigid half-cylinder with no mass moves by
// 2 / (pi k a |H1(k a)|) of the free field.
static void a_massless_foundation_has_trifunacs_input_motion(NO_STATE) {
    write_file(
        "case.yaml",
        "mesh: {file: \"%s\", parameters: {filled: 1, inner: 200, outer: 300, near: 40}}\n"
        "materials: {10000: &rock {vs: 1000, nu: 0.3, rho: 2000}, 11000: *rock, 12000: *rock}\n"
        "wave: {type: SH, angle: 30, signal: {frequency: 2}}\nabsorbing: {type: pml}\n"
        "time: {duration: 3}\nrigid: 12000\nmassless: 12000\noutput: {snapshots: 0}\n",
        project_path("tests/cases/geo/semicircle.geo"));
    ravine("run case.yaml -o out -np 1");
    const table ratios = read_table("out/rigid_motion/transfer.csv");
    double error = 0;
    for (int i = 1; i <= 8; i++) {
        const double ka = 2 * RV_PI * 0.5 * i / 10;
        error = rv_larger(error, fabs(table_at(&ratios, "12000_az", 0.5 * i) -
                                      2 / (RV_PI * ka * hypot(j1(ka), y1(ka)))));
    }
    assert_figure("input-motion", error, 0.006);
}

static void faulty_requests_are_refused(NO_STATE) {
    static const char *const faults[][2] = {
        {"output.sections.a=[[0, 20], [1, 20]]", "no point of section \"a\" is in the mesh"},
        {"output.sections.a=[[0, 1, 0], [1, 1, 0]]", "the mesh is 2D"},
        {"output.sections.a=[0, 1]", "two ends of a line"},
        {"output.sections.a=[[0, 1], [0, 1]]", "are the same"},
        {"output.sections.a=[[0, 0, 0], [1, 1, 1], [2, 2, 2]]", "on one line"},
        {"output.sections.a=[[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]", "convex"},
        {"output.sections.a=[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 1]]", "one plane"},
        {"output.sections={a/b: [[0, 1], [1, 1]]}", "no slash"},
        {"output.rigid_motion=towr", "tower"},
        {"output.rigid_motion={tower: [0, 0, 0]}", "2 coordinates"},
        {"massless=tower", "frequency domain"}};
    write_tower("statics", "order: 1",
                "dirichlet: {group: bottom, ux: 0, uy: 0}\ngravity: [0, -1]\n");
    for (int i = 0; i < RV_LENGTH(faults); i++)
        assert_run_refused(rv_format(pool, "run case.yaml -o out -set '%s'", faults[i][0]),
                           faults[i][1]);
    ravine("run case.yaml -o out");
    assert_run_refused("post out -set 'output.sections.a=[[0, 1], [1, 1]]'", "output.sections");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_section_balances_what_is_above_it),
        TEST(a_plane_gives_base_shear_overturning_and_torsion),
        TEST(a_section_that_ends_inside_integrates_the_stress),
        TEST(base_shear_is_mass_times_acceleration),
        TEST(the_fit_gives_back_a_rigid_motion),
        TEST(a_massless_foundation_has_trifunacs_input_motion),
        TEST(faulty_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
