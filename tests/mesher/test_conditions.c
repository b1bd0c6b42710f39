// Supports, loads, ties, and waves in a mesh with no strip.
#include "tests/mesher/meshes.h"

#include "common/model_file.h"

#include <string.h>

#define BLOCK "materials: {1: " ROCK "}\n"
#define PULLED BLOCK "traction: [{group: right, tx: 1}]\n"
#define TWO_SOILS "materials: {1: " ROCK ", 11000: {vp: 4, vs: 2, rho: 1}}\n"
#define COLUMN WAVE "absorbing: {groups: [base]}\nties: [[left, right]]\n"

// Two columns and three rows, with named sides, a line inside and a corner.
static void write_sides(const char *rows) {
    write_map(
        rows,
        "Physical Curve(\"left\", 3) = {5001, 5101, 5201}; Physical Curve(\"base\", 4) = {301, "
        "302};\n"
        "Physical Curve(\"right\", 5) = {5003, 5103, 5203}; Physical Curve(\"seam\", 6) = {101};\n"
        "Physical Point(\"pin\", 7) = {1}; Physical Curve(\"short\", 8) = {5003};");
}

static void write_cube(void) {
    write_file(
        "cube.geo",
        "SetFactory(\"OpenCASCADE\"); DefineConstant[ boxes = 1 ]; Box(1) = {0, 0, 0, 1, 2, 3};\n"
        "Transfinite Curve{:} = 3; Physical Volume(1) = {1};\n"
        "If (boxes) Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{:}; EndIf\n"
        "For k In {1 : 6}\n Physical Surface(10 + k) = {k}; EndFor\n");
}

static double (*node_places(const rv_model *model))[3] {
    double(*places)[3] = rv_allocate(pool, (size_t)model->node_total, sizeof *places);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_basis *basis = model->bases[model->cells[c].shape];
        rv_geometry geometry = rv_model_geometry(model, c);
        for (int n = 0; n < basis->node_count; n++) {
            rv_frame frame = rv_geometry_frame(&geometry, basis->xi[n]);
            memcpy(places[model->nodes[model->cells[c].first_node + n]], frame.x, sizeof frame.x);
        }
    }
    return places;
}

static const rv_model *stored(const rv_model *model) {
    rv_error error = {0};
    rv_model_write(model, scratch_path("model.h5"), &error);
    model = rv_model_read(pool, scratch_path("model.h5"), NULL, &error);
    assert_string_equal(error.message, "");
    return model;
}

static void point_supports_stand_on_nodes(NO_STATE) {
#define PINNED PULLED "dirichlet: [{group: [left, pin], ux: 0}, {point: [0.50001, -3], uy: 0}]\n"
    write_sides("BB\nBB\nBB");
    const rv_model *model = stored(mesh_case("map.geo, order: 2", PINNED));
    assert_int_equal(model->supports.count, 1);
    const rv_site *site = model->supports.items;
    rv_geometry geometry = rv_model_geometry(model, site->cell);
    assert_int_equal(site->item, 1);
    assert_below(rv_distance(rv_geometry_frame(&geometry, site->xi).x, (double[3]){0.5, -3}), 1e-9);
    assert_contains(refusal("map.geo, order: 1", PINNED), "the nearest is (1, -3)");
    const char *setting = "dirichlet=[{group: right, ux: 0}]";
    rv_error error = {0};
    assert_null(rv_model_read(pool, scratch_path("model.h5"), &(rv_strings){1, &setting}, &error));
    assert_contains(error.message, "the flags change `dirichlet`");
}

static void conditions_must_fit_the_mesh(NO_STATE) {
    static const char *const faults[][2] = {
        {PULLED "dirichlet: [{group: lefy, ux: 0}]", "did you mean 'left'"},
        {PULLED "dirichlet: [{group: pim, ux: 0}]", "did you mean 'pin'"},
        {BLOCK "traction: [{group: pin, tx: 1}]", "pin is a Physical Point"},
        {BLOCK "traction: [{group: seam, pressure: 1}]", "inside the mesh at (0.5, -1)"},
        {BLOCK "bodyforce: [{group: left, fx: 1}]", "no Physical Surface left"},
        {PULLED "dirichlet: [{group: left, uz: 0}]", "acts along z"},
        {PULLED "initial: {vz: 1}", "acts along z"},
        {PULLED "gravity: [0, 0, -9.8]", "acts along z"},
        {PULLED "output: {moments_about: [0, 0, 1]}", "3 coordinates"},
        {BLOCK "plane: stress\ntraction: [{group: right, tz: 1}]", "plane stress"},
        {PULLED "ties: [[left, short]]", "has no partner"},
        {PULLED "ties: [[left, base]]", "has no partner"},
        {PULLED "ties: [[left, 3]]", "same nodes"},
        {PULLED "ties: [[left, rihgt]]", "did you mean 'right'"},
    };
    write_sides("BB\nBB\nBB");
    for (int i = 0; i < RV_LENGTH(faults); i++)
        assert_contains(refusal("map.geo", faults[i][0]), faults[i][1]);
    assert_int_equal(mesh_case("map.geo", BLOCK "traction: [{group: seam, tz: 1}]\n"
                                                "dirichlet: [{group: left, uz: 0}]")
                         ->components,
                     1);
    write_cube();
    assert_contains(refusal("cube.geo", SOLID "plane: stress"), "is 3D");
    assert_contains(refusal("cube.geo", SOLID "gravity: [0, -9.8]"), "2 coordinates");
}

static void doubly_tied_corners_have_one_leader(NO_STATE) {
    write_cube();
    const rv_model *model = stored(mesh_case(
        "cube.geo, order: 3", BLOCK WAVE "absorbing: {groups: [15]}\nties: [[11, 12], [13, 14]]"));
    assert_int_equal(model->tie_count, 7 * (7 * 7 - 6 * 6));
    double(*x)[3] = node_places(model);
    for (int64_t t = 0; t < model->tie_count; t++) {
        const double *follower = x[model->ties[t].follower];
        double wrapped[3] = {fmod(follower[0] + 1e-9, 1), fmod(follower[1] + 1e-9, 2), follower[2]};
        assert_below(rv_distance(x[model->ties[t].leader], wrapped), 1e-7);
    }
    assert_true(model->wave_on_boundary);
    assert_below(rv_distance(model->ground.origin, (double[3]){0.5, 1, 3}), 1e-9);
}

static void a_column_shows_its_layers_either_way_up(NO_STATE) {
    write_sides("BB\nII\nII");
    for (int up = -1; up <= 1; up += 2) {
        const char *mesh = rv_format(pool, "map.geo, parameters: {up: %d}", up);
        const rv_model *model = mesh_case(mesh, TWO_SOILS COLUMN);
        assert_int_equal(count_role(model, RV_ROLE_INTERIOR), 6);
        assert_near(model->ground.up[1], up, 0);
        assert_near(model->ground.origin[1], 0, 0);
        assert_int_equal(model->ground.layer_count, 2);
        assert_int_equal(model->ground.layers[1].material, 1);
        assert_near(model->ground.layers[1].depth, 1, 1e-9);
        assert_string_equal(warnings_of(model), "");
    }
    assert_contains(refusal("map.geo",
                            TWO_SOILS "wave: {type: SV, angle: 9, " PULSE "}\n"
                                      "absorbing: {groups: [base]}\nties: [[left, right]]"),
                    "inclined wave");
    assert_contains(refusal("map.geo", TWO_SOILS WAVE "absorbing: {groups: []}"), "no way in");
    assert_contains(warnings_of(mesh_case("map.geo", TWO_SOILS WAVE "absorbing: {groups: [base]}")),
                    "is free");
}

static void the_border_alone_gives_the_site(NO_STATE) {
    write_map(" B \nIBI\nIII", "");
    const rv_model *model = mesh_case("map.geo", TWO_SOILS WAVE);
    assert_int_equal(model->ground.layer_count, 1);
    assert_int_equal(model->ground.layers[0].material, 1);
    assert_near(model->ground.origin[1], -1, 1e-9);
    write_map("BII\nIII", "");
    assert_contains(refusal("map.geo", TWO_SOILS WAVE), "not in horizontal layers");
    write_map("III\nIBI", "");
    assert_contains(refusal("map.geo", TWO_SOILS WAVE), "not in horizontal layers");
    write_map("II \nIII", "");
    assert_contains(refusal("map.geo", TWO_SOILS WAVE), "different ground levels");
}

static void the_strip_holds_scattered_motion_only(NO_STATE) {
    write_map(
        "SIS\nSSS",
        "Physical Curve(3) = {5001}; Physical Curve(4) = {5002}; Physical Curve(5) = {5004};");
    assert_string_equal(warnings_of(mesh_case("map.geo", SITE "dirichlet: [{group: 4, ux: 0}]")),
                        "");
    assert_contains(warnings_of(mesh_case("map.geo", SITE "dirichlet: [{group: 3, ux: 0}]")),
                    "only the scattered");
    assert_contains(refusal("map.geo", SITE "dirichlet: [{point: [0, 0], ux: 1}]"),
                    "cannot prescribe");
    assert_contains(warnings_of(mesh_case("map.geo", SITE "ties: [[3, 5]]")), "only the scattered");
    assert_contains(refusal("map.geo", SITE "ties: [[3, 4]]"), "ties the strip");
}

static void implicit_schemes_keep_their_simplices(NO_STATE) {
    write_cube();
    write_disk("");
    static const struct {
        const char *mesh, *load;
        rv_shape shape;
        int degree, nodes;
    } kinds[] = {{"cube.geo, parameters: {boxes: 0}", "[0, 0, -1]", RV_TETRAHEDRON, 2, 10},
                 {"cube.geo, parameters: {boxes: 0}", "[0, 0, -1]", RV_TETRAHEDRON, 3, 20},
                 {"cube.geo", "[0, 0, -1]", RV_HEXAHEDRON, 8, 729},
                 {"disk.geo", "[0, -1]", RV_TRIANGLE, 3, 10}};
    for (int i = 0; i < RV_LENGTH(kinds); i++) {
        const char *path = write_file("case.yaml",
                                      "problem: elastodynamics\nmesh: {file: %s, order: %d}\n"
                                      "time: {duration: 1, step: 0.1}\n" BLOCK "gravity: %s\n",
                                      kinds[i].mesh, kinds[i].degree, kinds[i].load);
        rv_error error = {0};
        const rv_case *setup = rv_case_read(pool, path, NULL, &error);
        assert_string_equal(error.message, "");
        const rv_model *model = rv_mesh(pool, setup, 1, NULL, &error);
        assert_string_equal(error.message, "");
        assert_int_equal(count_shape(model, kinds[i].shape), model->cell_count);
        assert_int_equal(model->bases[kinds[i].shape]->node_count, kinds[i].nodes);
        assert_int_equal(model->line_total, 0);
        assert_string_equal(warnings_of(model), "");
        assert_numbering_is_sound(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(point_supports_stand_on_nodes),         TEST(conditions_must_fit_the_mesh),
        TEST(doubly_tied_corners_have_one_leader),   TEST(a_column_shows_its_layers_either_way_up),
        TEST(the_border_alone_gives_the_site),       TEST(the_strip_holds_scattered_motion_only),
        TEST(implicit_schemes_keep_their_simplices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
