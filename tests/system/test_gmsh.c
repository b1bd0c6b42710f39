// What Gmsh hides, runs or crashes on becomes a message about the file.
#include "tests/support/support.h"

#include <string.h>

static void write_square(const char *more) {
    write_file(
        "site.geo",
        "Point(1) = {0, 0, 0, 10}; Point(2) = {80, 0, 0, 10}; Point(3) = {80, 40, 0, 10};\n"
        "Point(4) = {0, 40, 0, 10}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; "
        "Line(4) = {4, 1};\n"
        "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
        "Physical Surface(\"soil\", 1) = {1}; Physical Curve(\"fixed_base\", 5) = {1};\n%s\n",
        more);
    write_file("case.yaml", "problem: statics\nmesh: {file: site.geo}\ngravity: [0, -10]\n"
                            "materials: {1: {E: 1e8, nu: 0.3, rho: 1000}}\n"
                            "dirichlet: {group: 5, ux: 0, uy: 0}\n");
}

static void a_quiet_script_hides_no_fault(NO_STATE) {
    write_square("General.Verbosity = 0;\nTransfinite Curve{1} = 5 Usng Bump 1;");
    assert_run_refused("mesh .", "site.geo', line 6: syntax error");
    write_square("General.Verbosity = 1; Include \"absent.geo\";");
    assert_run_refused("mesh .", "absent.geo");
}

static void a_hidden_command_does_not_run(NO_STATE) {
    const char *const ways[] = {"MergeWithBoundingBox \"part.geo\";",
                                "S2N[StrCat(\"System\", \"Call\")] \"touch marker\";",
                                "Include StrCat(\"pa\", \"rt.geo\");"};
    write_file("part.geo", "SystemCall \"touch marker\";\n");
    for (int i = 0; i < RV_LENGTH(ways); i++) {
        write_square(ways[i]);
        assert_run_refused("mesh .", "-allow-shell");
        assert_false(file_exists("marker"));
    }
    ravine("mesh . -allow-shell");
    assert_true(file_exists("marker"));
}

static void a_crash_names_the_script(NO_STATE) {
    write_square("Mesh.Algorithm = 8; Mesh.RecombineAll = 1;");
    run_result result = run_ravine("mesh .");
    if (result.status) { // later versions of Gmsh mesh it
        assert_int_equal(result.status, 2);
        assert_contains(result.output, "site.geo: Gmsh crashed while meshing it");
    }
    ravine("new ridge ridge shape=semicircle width=100");
    assert_run_refused("mesh ridge -set mesh.parameters.height=20",
                       "a semicircle is twice as wide");
    assert_run_refused("mesh ridge -set mesh.parameters.width=0", "width above 0");
}

static void save_square(const char *options) {
    write_square(rv_format(pool, "Mesh 2; %s Save \"saved.msh\";", options));
    ravine("mesh .");
}

static void a_partitioned_mesh_is_whole(NO_STATE) {
    save_square("PartitionMesh 3;");
    assert_contains(read_file("saved.msh"), "$PartitionedEntities");
    ravine("run . -o out -mesh saved.msh -set dirichlet.group=fixed_base");
    table found = read_table("out/reactions.csv");
    assert_near(table_peak(&found, "fixed_base_fy"), 80 * 40 * 1e4, 1e-3);
}

static void a_mesh_with_no_groups_gets_advice_that_works(NO_STATE) {
    save_square("Mesh.SaveAll = 1; Mesh.MshFileVersion = 2.2;");
    assert_run_refused("mesh . -mesh saved.msh", "Mesh.SaveAll");
    run_shell("sed -i '/PhysicalNames/,/EndPhysicalNames/d' saved.msh");
    const char *advice = strstr(run_ravine("mesh . -mesh saved.msh").output, "Merge \"");
    assert_non_null(advice);
    write_file("site.geo", "%s\nPhysical Curve(5) = {1};\n", advice);
    ravine("run . -set 'materials={11000: {E: 1e8, nu: 0.3, rho: 1000}}'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_quiet_script_hides_no_fault),
        TEST(a_hidden_command_does_not_run),
        TEST(a_crash_names_the_script),
        TEST(a_partitioned_mesh_is_whole),
        TEST(a_mesh_with_no_groups_gets_advice_that_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
