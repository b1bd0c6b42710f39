#include "tests/mesher/meshes.h"

#include <string.h>

#define LABELLED "materials: {0: " ROCK ", 5: " ROCK "}\nabsorbing: {groups: []}\n"

// A quadrilateral and two triangles, of which one is clockwise, in a 2 by 1 rectangle.
static const char flat[] =
    "MeshVersionFormatted 1\n# Triangles 9\nDimension\n2\nIdentifier\n\"Vertices 1, of today\"\n"
    "Vertices 6\n0 0 7\n1 0 7\n2e0 0 7\n0 1 7\n1 1 7\n2 1 7\nCorners 2 1 3\n"
    "Edges 3\n1 2 0\n3 2 0\n3 6 44\nQuadrilaterals 1\n1 2 5 4 0\n"
    "Triangles 2\n2 3 6 5\n2 5 6 5\nSubDomainFromMesh 1\n3 1 1 0\nEnd\n";

static void labels_become_groups(NO_STATE) {
    write_file("a.mesh", "%s", flat);
    const rv_model *model = mesh_case("a.mesh, scale: 3", LABELLED "traction: [{group: 0, tx: 1}]");
    assert_int_equal(model->dimension, 2);
    assert_int_equal(model->group_count, 4);
    assert_near(model_volume(model), 18, 1e-12);
    assert_near(group_measure(model, 0), 6, 1e-12);
    assert_near(group_measure(model, 44), 3, 1e-12);
}

static void solids_are_read(NO_STATE) {
    static const char vertices[] =
        "MeshVersionFormatted 2\r\nDimension 3\r\nVertices 8\r\n"
        "0 0 0 0  1 0 0 0  1 2 0 0  0 2 0 0  0 0 3 0  1 0 3 0  1 2 3 0  0 2 3 0\r\n";
    write_file("a.mesh", "%sHexahedra 1 1 2 3 4 5 6 7 8 1 Quadrilaterals 1 1 2 6 5 9", vertices);
    const rv_model *model = mesh_case("a.mesh", SOLID);
    assert_near(model_volume(model), 6, 1e-12);
    assert_near(group_measure(model, 9), 3, 1e-12);
    write_file("a.mesh", "%sTriangles 1 1 2 4 9 Tetrahedra 1 1 4 2 5 1 Prisms 0 End", vertices);
    model = mesh_case("a.mesh", SOLID);
    assert_near(model_volume(model), 1, 1e-12);
    assert_near(group_measure(model, 9), 1, 1e-12);
    write_file("a.mesh", "%sTriangles 1 1 2 4 1 End", vertices);
    assert_int_equal(mesh_case("a.mesh", BODY)->dimension, 2);
}

static void faults_are_refused_with_their_line(NO_STATE) {
    static const char *const faults[][3] = {
        {"2e0 0", "2,0 0", "a.mesh:10: expected a coordinate"},
        {"2e0 0", "nan 0", "expected a coordinate"},
        {"Vertices 6", "Vertices 2000000000", "found 'Corners'"},
        {"Triangles 2", "Triangles 1", "expected a new section"},
        {"2 5 6 5", "2 5 7 5", "a.mesh:23: this element uses vertex 7"},
        {"2 5 6 5", "2 5 0 5", "expected a vertex number"},
        {"Dimension\n2", "Dimension 4", "expected 2 or 3"},
        {"Dimension\n2", "", "expected Dimension"},
        {"Corners", "Prisms", "Prisms cannot be read"},
        {"Edges", "End", "no Triangles"},
    };
    for (int i = 0; i < RV_LENGTH(faults); i++) {
        const char *at = strstr(flat, faults[i][0]);
        write_file("a.mesh", "%.*s%s%s", (int)(at - flat), flat, faults[i][1],
                   at + strlen(faults[i][0]));
        assert_contains(refusal("a.mesh", LABELLED FORCE), faults[i][2]);
    }
    write_file("a.mesh", "%.*s", (int)(strstr(flat, "2 5 6 5") - flat), flat);
    assert_contains(refusal("a.mesh", LABELLED FORCE), "the end of the file");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(labels_become_groups),
        TEST(solids_are_read),
        TEST(faults_are_refused_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
