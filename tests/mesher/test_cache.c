// A kept mesh serves exactly when Gmsh would make it again.
#include "tests/mesher/meshes.h"

static const char SCRIPT[] =
    "DefineConstant[ width = 2, element_size_1 = 0.5 ];\nInclude \"height.geo\";\n%s\n"
    "Point(1) = {0, 0, 0}; Point(2) = {width, 0, 0}; Point(3) = {0, height, 0};\n"
    "Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};\n"
    "Curve Loop(1) = {1 : 3}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = element_size_1;\n"
    "Physical Surface(\"body\", 1) = {1}; Physical Curve(\"base\", 7) = {1};\n"
    "Printf(\"note: a wedge\");\n";

static rv_mesh_report report;

static void write_wedge(const char *more) {
    write_file("height.geo", "height = 1;\n");
    write_file("wedge.geo", SCRIPT, more);
}

static const rv_model *mesh_wedge(const char *keys, const char *body, bool reused, double area) {
    rv_error error = {0};
    const rv_case *setup = rv_case_read(
        pool,
        write_file("case.yaml", "problem: soildynamics\ntime: {duration: 1}\n%s\nmesh: {%s, %s}\n",
                   body, "file: wedge.geo", keys),
        NULL, &error);
    assert_non_null(setup);
    rv_mesh_cache *cache = rv_mesh_cache_open(pool, scratch_path("cache"));
    const rv_model *model = rv_mesh_cached(pool, setup, 1, cache, &report, &error);
    assert_non_null(model);
    rv_mesh_cache_save(cache);
    assert_int_equal(rv_mesh_cache_sufficed(cache), reused);
    assert_near(model_volume(model), area, 1e-12);
    return model;
}

static void a_kept_mesh_gives_the_same_model(NO_STATE) {
    write_wedge("");
    const rv_model *made = mesh_wedge("order: 2, fmax: 2", BODY, false, 1);
    const rv_model *kept = mesh_wedge("order: 2, fmax: 2", BODY "receivers: {a: [0, 1]}", true, 1);
    assert_int_equal(kept->cell_node_count, made->cell_node_count);
    assert_memory_equal(kept->nodes, made->nodes, (size_t)made->cell_node_count * sizeof(int64_t));
    assert_memory_equal(kept->points, made->points, (size_t)made->point_count * sizeof(double[3]));
    assert_near(group_measure(kept, 7), 2, 1e-12);
    assert_true(rv_model_find_group(kept, 1, "base") >= 0);
    assert_int_equal(kept->receivers.count, 1);
    assert_string_equal(report.notes.items[0], "a wedge");
    const char *softer =
        "materials: {1: {vp: 2, vs: 0.7, rho: 1}}\nabsorbing: {groups: []}\n" FORCE;
    assert_true(mesh_wedge("order: 2, fmax: 2", softer, false, 1)->cell_count > made->cell_count);
}

static void settings_that_reach_gmsh_count(NO_STATE) {
    write_wedge("");
    mesh_wedge("order: 2", BODY, false, 1);
    assert_int_equal(mesh_wedge("order: 3", BODY, true, 1)->degree, 3);
    mesh_wedge("order: 1", BODY, false, 1);
    mesh_wedge("order: 1, scale: 2", BODY, false, 4);
    mesh_wedge("order: 1, scale: 2, parameters: {width: 3}", BODY, false, 6);
}

static void every_file_that_gmsh_reads_counts(NO_STATE) {
    write_wedge("name = Sprintf(\"part%g.geo\", 1); Include Str(name);");
    write_file("part1.geo", "height *= 2;\n");
    mesh_wedge("order: 2", BODY, false, 2);
    mesh_wedge("order: 2", BODY, true, 2);
    write_file("height.geo", "height = 2;\n");
    mesh_wedge("order: 2", BODY, false, 4);
    write_file("part1.geo", "height *= 3;\n");
    mesh_wedge("order: 2", BODY, false, 6);
    write_file("wedge.geo.opt", "Mesh.MeshSizeFactor = 2;\n");
    mesh_wedge("order: 2", BODY, false, 6);
}

static void a_script_that_reaches_further_is_not_kept(NO_STATE) {
    write_wedge("list[] = ListFromFile(\"list.txt\"); height = list[0];");
    for (int height = 2; height <= 3; height++) {
        write_file("list.txt", "%d\n", height);
        mesh_wedge("order: 2", BODY, false, height);
    }
}

static void a_damaged_file_is_passed_over(NO_STATE) {
    static const char *const harms[] = {"printf abcdefgh | dd of=cache bs=1 seek=2500 conv=notrunc",
                                        "truncate -s -1 cache",
                                        "echo no mesh is here at all >cache"};
    write_wedge("");
    mesh_wedge("order: 2", BODY, false, 1);
    for (int i = 0; i < RV_LENGTH(harms); i++) {
        assert_int_equal(run_shell("%s", harms[i]).status, 0);
        mesh_wedge("order: 2", BODY, false, 1);
    }
    mesh_wedge("order: 2", BODY, true, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_kept_mesh_gives_the_same_model),  TEST(settings_that_reach_gmsh_count),
        TEST(every_file_that_gmsh_reads_counts), TEST(a_script_that_reaches_further_is_not_kept),
        TEST(a_damaged_file_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
