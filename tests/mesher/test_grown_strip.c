// The strip that is grown round a site, and the keys that name groups in place of their numbers.
#include "tests/mesher/meshes.h"

#define PML "absorbing: {type: pml}\n"
#define SOFT "{vp: 1, vs: 0.5, rho: 1}"
#define CLAY "{vp: 2, vs: 1, rho: 1, iwan: {reference_strain: 1e-3}}"
// For the letters I and B of a map.
#define SOILS(b) "materials: {11000: " ROCK ", 1: " b "}\n"
#define GROWN SOILS(SOFT) WAVE PML
#define NAMED_SOILS                                                                                \
    "materials: {rock: {vp: 200, vs: 100, rho: 1}, soil: {vp: 160, vs: 80, rho: 1}}\n"

static int strip_cells(const rv_model *model) {
    return (int)model->cell_count - count_role(model, RV_ROLE_INTERIOR) -
           count_role(model, RV_ROLE_PML);
}

static const char *named(const char *parameters) {
    return rv_format(pool, "\"%s\", up: y, parameters: {%s}",
                     project_path("tests/cases/geo/named.geo"), parameters);
}

// The map's group 1 shows which way is up.
static void the_strip_continues_the_layers_either_way_up(NO_STATE) {
    write_map(" B  \nBB B\nIIII\nIIII", "");
    for (int up = -1; up <= 1; up += 2) {
        const rv_model *model =
            mesh_case(rv_format(pool, "map.geo, scale: 2, parameters: {up: %d}", up), GROWN);
        assert_int_equal(count_role(model, RV_ROLE_INTERIOR), 12);
        assert_int_equal(count_role(model, RV_ROLE_INCOMING_FACE), 3 + 4 + 3);
        assert_int_equal(count_role(model, RV_ROLE_INCOMING_NODE), 2);
        assert_int_equal(strip_cells(model), 12);
        assert_false(model->wave_on_boundary);
        assert_near(rv_distance(model->ground.up, (double[3]){0, up, 0}), 0, 0);
        assert_near(rv_distance(model->ground.origin, (double[3]){4, -2 * up, 0}), 0, 1e-9);
        assert_int_equal(model->ground.layer_count, 2);
        assert_int_equal(model->ground.layers[0].material, 1);
        assert_near(model->ground.layers[1].depth, 2, 1e-9);
        assert_near(model->strip_thickness[1][up < 0], 2, 1e-9);
        assert_near(model->strip_thickness[1][up > 0], 0, 0);
        assert_near(model->pml_planes[0][1], 10, 1e-9);
        assert_string_equal(warnings_of(model), "");
    }
}

static void layers_go_by_soil_and_not_by_group(NO_STATE) {
    write_map("BB\nII\nBB\nII", "");
    assert_int_equal(mesh_case("map.geo", GROWN)->ground.layer_count, 4);
    write_map("BI\nBI", "");
    assert_int_equal(mesh_case("map.geo", SOILS(ROCK) WAVE PML)->ground.layer_count, 1);
}

#define TWO_SIDES SOILS(SOFT) PML "wave: {type: SV, sides: separate, " PULSE "}\n"

static void each_side_may_have_its_own_level_and_layers(NO_STATE) {
    write_map("BB  \nBBII\nIIII", "");
    const rv_ground *ground = &mesh_case("map.geo", TWO_SIDES)->ground;
    assert_int_equal(ground->layer_count, 2);
    assert_int_equal(ground->right_layer_count, 1);
    assert_near(ground->right_drop, 1, 1e-9);
    write_map("BBII\nBBII", "");
    assert_contains(refusal("map.geo", TWO_SIDES), "material 1 on the left and 11000 on the right");
}

// The ground has the number 1, and the left side 2.
static void numbers_that_gmsh_gave_mean_nothing(NO_STATE) {
    const char *bodies[] = {NAMED_SOILS WAVE PML,
                            NAMED_SOILS WAVE "absorbing: {type: pml, groups: [left, right, base]}"};
    for (int i = 0; i < 2; i++) {
        const rv_model *model = mesh_case(named(""), bodies[i]);
        assert_int_equal(strip_cells(model), 4 + 12 + 4);
        assert_int_equal(model->line_total, 0);
        assert_near(group_measure(model, 1), 200, 1e-9);
        assert_string_equal(warnings_of(model), "");
    }
}

static void the_case_names_the_output_line(NO_STATE) {
#define LINE(group) NAMED_SOILS WAVE PML "output: {line: {group: " group "}}\n"
    const rv_model *model = mesh_case(named(""), LINE("ground"));
    assert_int_equal(model->line_total, 10 * 4 + 1);
    assert_near(model->line.items[40].x[0], 100, 1e-9);
    assert_int_equal(mesh_case(named(""), LINE("2"))->line_total, 4 * 4 + 1);
    const char *solid = named("solid: 1, half: 20");
    assert_int_equal(mesh_case(solid, LINE("ground"))->line_total, 9 * 9);
    assert_contains(refusal(named(""), LINE("gruond")), "did you mean 'ground'");
    assert_contains(refusal(named(""), LINE("soil")), "soil is a Physical Surface");
    assert_contains(refusal(named(""),
                            NAMED_SOILS WAVE "absorbing: {type: pml, groups: [left, right, base]}\n"
                                             "output: {line: {group: left}}"),
                    "absorbs and also is the output line");
}

static void the_case_names_a_drawn_strip_whatever_its_numbers(NO_STATE) {
    const char *soils = "materials: {1: " ROCK ", 11000: " ROCK ", 10000: " SOFT "}\n" WAVE;
    write_map("BSI\nBII", "");
    const rv_model *model = mesh_case("map.geo, strip: [1, 11000]", soils);
    assert_int_equal(count_role(model, RV_ROLE_INTERIOR), 1);
    assert_int_equal(model->ground.layer_count, 1);
    assert_true(mesh_case("map.geo, strip: []", soils)->wave_on_boundary);
    assert_contains(refusal("map.geo, strip: 1", soils), "carry the strip (mesh.strip) round");
    assert_contains(refusal("map.geo, strip: [1, 10000, 11000]", soils), "no interior");
    assert_contains(refusal(rv_format(pool, "%s, strip: rok", named("")), NAMED_SOILS WAVE),
                    "did you mean 'rock'");
}

static void solids_grow_edges_and_corners_but_not_across_cuts(NO_STATE) {
    const char *cubes = named("solid: 1, half: 20"); // 2 by 2, and 4 deep
    const rv_model *model = mesh_case(cubes, NAMED_SOILS WAVE PML);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_FACE), 4 * 8 + 4);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_EDGE), 4 * 4 + 4 * 2);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_NODE), 4);
    model = mesh_case(cubes, NAMED_SOILS WAVE PML "ties: [front, back]");
    assert_int_equal(strip_cells(model), 2 * (4 + 4 + 4));
    assert_string_equal(warnings_of(model), "");
    model = mesh_case(cubes, NAMED_SOILS WAVE PML "dirichlet: {group: front, uz: 0}");
    assert_int_equal(strip_cells(model), 4 * 3 * 5 - 16);
    assert_string_equal(warnings_of(model), "");
}

static void tetrahedra_of_the_strip_are_no_coarser_than_the_sites(NO_STATE) {
    const rv_model *model = mesh_case(named("solid: 1, half: 40, size: 40, quads: 0"),
                                      NAMED_SOILS WAVE "absorbing: {type: pml, thickness: 40}");
    double longest[RV_ROLE_COUNT] = {0};
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_geometry geometry = rv_model_geometry(model, c);
        double *own = &longest[model->cells[c].role];
        *own = fmax(*own, rv_geometry_longest_edge(&geometry));
    }
    for (int role = RV_ROLE_INCOMING_FACE; role <= RV_ROLE_INCOMING_NODE; role++)
        assert_true(longest[role] > 0 && longest[role] <= longest[RV_ROLE_INTERIOR]);
}

static void faulty_sites_are_refused(NO_STATE) {
    static const char *const faults[][4] = {
        {"III\nII ", GROWN, "not a box, which a PML needs: at (2.5, -1)", "level base"},
        {"III\nI I", GROWN, "it leaves the base", "paraxial"},
        {"III\n II\nIII", GROWN, "at (0.5, -1) a side overhangs", "upright sides"},
        {"II \nIII", GROWN, "different ground levels, (0, 0) and (3, -1)", "wave.sides"},
        {"BII\nIII", GROWN, "group 1 at (0, -0.5) and group 11000 at (3, -0.5)", "wave.sides"},
        {"III\nIBI", GROWN, "not in horizontal layers", "away from the boundary"},
        {"BB\nII", SOILS(CLAY) INCLINED PML, "group 1 at (0, -0.5) reaches the edge", "margin"},
        {"BB\nII", GROWN "stages: [{remove: 1}]", "cannot be dug or built", "stop short"},
        {"BB\nII", SOILS(SOFT) PML "wave: {type: Rayleigh, " PULSE "}", "differ", "away from"},
        {"II\nII", GROWN "dirichlet: {group: 1, uy: 0}", "held or tied", "paraxial"},
    };
    for (int i = 0; i < RV_LENGTH(faults); i++) {
        write_map(faults[i][0], "");
        const char *message = refusal("map.geo", faults[i][1]);
        assert_contains(message, faults[i][2]);
        assert_contains(message, faults[i][3]);
    }
    write_disk("");
    assert_contains(refusal("disk.geo", "materials: {1: " ROCK "}\n" WAVE PML), "not a box");
    assert_contains(
        refusal(named(""), NAMED_SOILS WAVE "absorbing: {type: pml, groups: [left, right]}"),
        "-80), but the strip is grown from the base and from every side");
}

static void the_inside_may_yield_be_dug_and_have_holes(NO_STATE) {
    write_map("IBBI\nI  I\nIIII", "");
    assert_string_equal(warnings_of(mesh_case("map.geo", SOILS(CLAY) WAVE PML)), "");
    assert_string_equal(warnings_of(mesh_case("map.geo", GROWN "stages: [{remove: 1}]")), "");
}

// A structure that is faster than the rock makes the rock look like soil.
static void a_study_keeps_the_half_space(NO_STATE) {
#define STUDY WAVE PML "receivers: {a: [0, 0]}\nstudy: {profiles: {count: 2}}\n"
    write_map("IBI\nIII", "");
    mesh_case("map.geo", SOILS(SOFT) STUDY);
    assert_contains(refusal("map.geo", SOILS("{vp: 4, vs: 2, rho: 1}") STUDY),
                    "material 11000 is the half-space");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_strip_continues_the_layers_either_way_up),
        TEST(layers_go_by_soil_and_not_by_group),
        TEST(each_side_may_have_its_own_level_and_layers),
        TEST(numbers_that_gmsh_gave_mean_nothing),
        TEST(the_case_names_the_output_line),
        TEST(the_case_names_a_drawn_strip_whatever_its_numbers),
        TEST(solids_grow_edges_and_corners_but_not_across_cuts),
        TEST(tetrahedra_of_the_strip_are_no_coarser_than_the_sites),
        TEST(faulty_sites_are_refused),
        TEST(the_inside_may_yield_be_dug_and_have_holes),
        TEST(a_study_keeps_the_half_space),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
