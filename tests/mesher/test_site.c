// Groups, materials, the DRM roles and the ground.
#include "tests/mesher/meshes.h"

#define LAYERED "materials: {10000: " ROCK ", 11000: " ROCK ", 10001: " ROCK "}\n" WAVE

static const char canyon[] = "SSI ISSS\nSSIIISSS\nSSSSSSSS\nSSSSSSSS";

static void roles_and_ground_either_way_up(NO_STATE) {
    write_map(canyon, "Translate {0, 7, 0} { Point{:}; }");
    for (int up = -1; up <= 1; up += 2) {
        const rv_model *model =
            mesh_case(rv_format(pool, "map.geo, parameters: {up: %d}", up), SITE);
        assert_int_equal(count_role(model, RV_ROLE_INTERIOR), 5);
        assert_int_equal(count_role(model, RV_ROLE_INCOMING_FACE), 7);
        assert_int_equal(count_role(model, RV_ROLE_INCOMING_NODE), 2);
        assert_int_equal(count_role(model, RV_ROLE_STRIP), 17);
        assert_near(rv_distance(model->ground.up, (double[3]){0, up, 0}), 0, 0);
        assert_near(rv_distance(model->ground.origin, (double[3]){3.5, 7, 0}), 0, 1e-9);
        assert_int_equal(model->ground.layer_count, 1);
        assert_near(model->ground.layers[0].depth, 0, 0);
        assert_string_equal(warnings_of(model), "");
    }
}

static void triangles_touch_by_faces_and_nodes(NO_STATE) {
    write_map(canyon, "");
    const rv_model *model = mesh_case("map.geo, parameters: {quads: 0}", SITE);
    // Each square beside the interior has one triangle of each kind. The diagonals all run one way,
    // so one of the two corner squares touches with both its triangles.
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_FACE), 7);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_NODE), 7 + 3);
}

static void hexahedra_touch_by_faces_edges_and_nodes(NO_STATE) {
    write_file(
        "block.geo",
        "SetFactory(\"OpenCASCADE\");\n"
        "For k In {0 : 17}\n Box(k + 1) = {k %% 3, Floor(k / 3) %% 3, -Floor(k / 9), 1, 1, 1}; "
        "EndFor\n"
        "Coherence; Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};\n"
        "Transfinite Volume{:}; Physical Volume(11000) = {5};\n"
        "Physical Volume(10000) = {1 : 4, 6 : 18};\n"
        "walls[] = Abs(CombinedBoundary{ Volume{:}; });\n"
        "top[] = Surface In BoundingBox{-1, -1, 0.9, 4, 4, 1.1}; walls[] -= top[];\n"
        "Physical Surface(1) = walls[]; Physical Surface(2) = top[];\n");
    const rv_model *model = mesh_case("block.geo, order: 4", SITE);
    assert_int_equal(model->node_total, 13 * 13 * 9);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_FACE), 5);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_EDGE), 8);
    assert_int_equal(count_role(model, RV_ROLE_INCOMING_NODE), 4);
    assert_near(rv_distance(model->ground.origin, (double[3]){1.5, 1.5, 1}), 0, 1e-9);
    assert_near(model->ground.up[2], 1, 0);
    assert_int_equal(model->line_total, 13 * 13);
}

static void hills_and_buried_interiors(NO_STATE) {
    write_map("  I  \nSIIIS\nSSSSS", "");
    assert_near(mesh_case("map.geo", SITE)->ground.origin[1], -1, 1e-9);
    write_map("SSS\nSIS\nSSS", "");
    assert_near(mesh_case("map.geo, parameters: {up: -1}", SITE)->ground.up[1], -1, 0);
}

static void layers_come_from_the_strip(NO_STATE) {
    write_map("LIL\nLIL\nSIS\nSSS", "");
    const rv_ground *ground = &mesh_case("map.geo, scale: 5", LAYERED)->ground;
    assert_int_equal(ground->layer_count, 2);
    assert_int_equal(ground->layers[0].material, 2);
    assert_int_equal(ground->layers[1].material, 0);
    assert_near(ground->layers[1].depth, 10, 1e-9);
    write_map("LIL\nLIS\nSSS", "");
    assert_contains(refusal("map.geo", LAYERED), "not horizontal layers");
    write_map("SIS\nLLL", "");
    assert_contains(refusal("map.geo", LAYERED), "deepest group of the strip is 10001");
}

// Six layers of unequal thickness, in triangles.
static void unstructured_layers_are_read_in_order(NO_STATE) {
    write_file(
        "layers.geo",
        "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 3;\n"
        "For k In {0 : 5}\n  top = -k * (k + 1) / 2; h = k + 1;\n"
        "  Rectangle(10 + k) = {-9, top - h, 0, 4, h}; Rectangle(20 + k) = {5, top - h, 0, 4, h};\n"
        "EndFor\nRectangle(1) = {-5, -21, 0, 10, 21}; Rectangle(2) = {-9, -25, 0, 18, 4}; "
        "Coherence;\n"
        "For k In {0 : 5}\n  Physical Surface(10006 - k) = {10 + k, 20 + k};\nEndFor\n"
        "Physical Surface(10000) = {2}; Physical Surface(11000) = {1};\n"
        "walls[] = Abs(CombinedBoundary{ Surface{:}; });\n"
        "walls[] -= Curve In BoundingBox{-10, -0.1, -1, 10, 0.1, 1}; Physical Curve(1) = "
        "walls[];\n");
    rv_strings materials = {0};
    for (int k = 0; k <= 6; k++)
        rv_strings_add(pool, &materials, "%d: " ROCK, 10006 - k);
    const rv_model *model =
        mesh_case("layers.geo", rv_format(pool, "materials: {%s, 11000: " ROCK "}\n" WAVE,
                                          rv_strings_join(pool, &materials, ", ")));
    assert_int_equal(model->ground.layer_count, 7);
    for (int k = 0; k <= 6; k++) {
        assert_int_equal(model->ground.layers[k].material, k);
        assert_near(model->ground.layers[k].depth, k * (k + 1) / 2.0, 1e-9);
    }
}

#define UNDER(layer, interior)                                                                     \
    "materials: {10000: " ROCK ", 10001: " layer ", 11000: " interior "}\n"
#define SOIL "{vp: 1, vs: 0.5, rho: 1}"
#define DAMPED "{vp: 2, vs: 1, rho: 1, damping: {ratio: 0.02, frequencies: [1, 10]}}"

static void an_interior_unlike_the_strip_is_pointed_out(NO_STATE) {
    write_map("LIL\nSSS", "");
    assert_string_equal(warnings_of(mesh_case("map.geo", UNDER(SOIL, SOIL) WAVE)), "");
    assert_contains(warnings_of(mesh_case("map.geo", UNDER(SOIL, ROCK) WAVE)),
                    "at that depth, material 10001,");
    assert_contains(warnings_of(mesh_case("map.geo", UNDER(ROCK, DAMPED) WAVE)), "differs");
}

static void a_rayleigh_wave_needs_a_plain_strip(NO_STATE) {
#define RAYLEIGH "wave: {type: Rayleigh, " PULSE "}\n"
    write_map("LIL\nSSS", "");
    mesh_case("map.geo", UNDER(ROCK, DAMPED) RAYLEIGH);
    assert_contains(refusal("map.geo", UNDER(SOIL, SOIL) RAYLEIGH),
                    "material 10001 and material 10000 differ");
    assert_contains(refusal("map.geo", UNDER(DAMPED, ROCK) RAYLEIGH), "10001 is damped");
    write_map("BB", "");
    assert_contains(refusal("map.geo", "materials: {1: " ROCK "}\n" RAYLEIGH), "there is no strip");
}

static void faulty_strips_are_refused(NO_STATE) {
    static const char *const faults[][2] = {
        {"SII\nSSS", "does not enclose the interior, which reaches absorbing group 1"},
        {"SIS\nSIS", "does not enclose"},
        {"SIIIS\nSS SS\nSSSSS", "does not enclose"},
        {"SIIS\n IIS\nSIIS\nSSSS", "stops short of the ground at (1, -1)"},
        {"S I S\nS   S\nSSSSS", "does not enclose"},
        {"SI  \nSIIS\nSSSS", "different ground levels, (1, 0) and (3, -1)"},
        {"SIS \nSSSS", "different ground levels"},
        {"SSS", "no interior"},
    };
    for (int i = 0; i < RV_LENGTH(faults); i++) {
        write_map(faults[i][0], "");
        assert_contains(refusal("map.geo", SITE), faults[i][1]);
    }
    write_map("SIS\nSSS", "");
    assert_near(mesh_case("map.geo, up: y", SITE)->ground.up[1], 1, 0);
    assert_contains(refusal("map.geo, up: -y", SITE), "check mesh.up");
    assert_contains(refusal("map.geo, up: z", SITE), "mesh.up must be along y");
    write_map("SBS\nSSS", "");
    assert_contains(refusal("map.geo", "materials: {1: " ROCK ", 10000: " ROCK "}\n" WAVE),
                    "neither strip nor interior");
}

#define CLAY "{vp: 2, vs: 1, rho: 1, iwan: {reference_strain: 1e-3}}"

static void only_vertical_waves_enter_through_ground_that_yields(NO_STATE) {
    write_map("SIS\nSSS", "");
    const char *strip = "materials: {10000: " CLAY ", 11000: " CLAY "}\n";
    assert_contains(refusal("map.geo", rv_format(pool, "%s" INCLINED, strip)),
                    "group 10000 is in the strip and yields");
    assert_contains(warnings_of(mesh_case("map.geo", rv_format(pool, "%s" WAVE, strip))),
                    "is the half-space and is nonlinear");
    const char *valley = "materials: {10000: " ROCK ", 11000: " CLAY "}\n" WAVE;
    assert_string_equal(warnings_of(mesh_case("map.geo", valley)), "");
    write_map("BB\nBB", "");
    assert_contains(warnings_of(mesh_case("map.geo", "materials: {1: " CLAY "}\n" INCLINED)),
                    "group 1 is nonlinear and touches the boundary");
}

static void materials_and_groups_must_match(NO_STATE) {
    write_map("LIL\nSSS", "");
    assert_contains(refusal("map.geo", SITE), "group 10001 of");
    assert_contains(refusal("map.geo", SITE), "has no material");
    write_map("SIS\nSSS", "");
    assert_contains(warnings_of(mesh_case("map.geo", LAYERED)), "no Physical Surface 10001");
    write_disk("");
    assert_contains(refusal("disk.geo", "materials: {soyl: " ROCK "}\n" FORCE),
                    "did you mean 'soil'");
    assert_contains(refusal("disk.geo", "materials: {soil: " ROCK ", 1: " ROCK "}\n" FORCE),
                    "already has a material");
    assert_contains(refusal("disk.geo", "materials: {soil: {vp: 1, vs: 1, rho: 1}}\n" FORCE),
                    "soil");
}

static void absorbing_groups_must_be_outer_boundary(NO_STATE) {
    write_map("SIS\nSSS", "Physical Curve(3) = {101}; Physical Curve(4) = {201 : 203};");
    assert_contains(refusal("map.geo", SITE "absorbing: {groups: [3]}"),
                    "inside the mesh at (0.5, -1)");
    assert_contains(refusal("map.geo", SITE "absorbing: {groups: [9]}"), "no Physical Curve 9");
    assert_contains(warnings_of(mesh_case("map.geo", SITE "absorbing: {groups: [4]}")),
                    "does not absorb");
    assert_contains(warnings_of(mesh_case("map.geo", SITE "absorbing: {groups: []}")),
                    "no boundary absorbs");
    write_map("SIS\nSSS", "Physical Curve(1) -= walls[];");
    assert_contains(refusal("map.geo", SITE), "no absorbing boundary");
    assert_contains(warnings_of(mesh_case("map.geo", SITE_MATERIALS FORCE)), "no boundary absorbs");
    write_map("S S\nSSS", "Physical Curve(1) += {2};");
    assert_contains(refusal("map.geo", SITE_MATERIALS FORCE), "bounds no element");
}

static void antiplane_motion_has_one_component(NO_STATE) {
#define PUSH "sources: [{type: force, at: [0, 0], force: [0, 0, 1], " PULSE "}]\n"
    write_map("SIS\nSSS", "");
    assert_int_equal(mesh_case("map.geo", SITE)->components, 2);
    assert_int_equal(mesh_case("map.geo", SITE_MATERIALS "wave: {type: SH, " PULSE "}")->components,
                     1);
    assert_int_equal(mesh_case("map.geo", SITE_MATERIALS PUSH)->components, 1);
    assert_contains(refusal("map.geo", SITE PUSH), "two cases");
    assert_contains(refusal("map.geo", SITE "receivers: {a: [1, 0, 2]}"), "3 coordinates");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(roles_and_ground_either_way_up),
        TEST(triangles_touch_by_faces_and_nodes),
        TEST(hexahedra_touch_by_faces_edges_and_nodes),
        TEST(hills_and_buried_interiors),
        TEST(layers_come_from_the_strip),
        TEST(unstructured_layers_are_read_in_order),
        TEST(an_interior_unlike_the_strip_is_pointed_out),
        TEST(a_rayleigh_wave_needs_a_plain_strip),
        TEST(faulty_strips_are_refused),
        TEST(only_vertical_waves_enter_through_ground_that_yields),
        TEST(materials_and_groups_must_match),
        TEST(absorbing_groups_must_be_outer_boundary),
        TEST(antiplane_motion_has_one_component),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
