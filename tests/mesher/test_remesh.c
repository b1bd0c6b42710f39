// Remeshing makes a mesh cheaper, and changes the ground only as far as it says.
#include "common/model/cell_measures.h"
#include "mesher/remesh/drawing.h"
#include "tests/mesher/meshes.h"

#include <stdlib.h>
#include <string.h>

// At 1 Hz, the wavelengths are 10 in the soil and 30 in the rock.
#define SIZED "wedge.geo, fmax: 1, sized_for_order: 4, order: 4"
#define WEDGE_MATERIALS "materials: {1: {vp: 60, vs: 30, rho: 2}, 2: {vp: 40, vs: 10, rho: 1}}\n"
#define WEDGE WEDGE_MATERIALS "absorbing: {groups: []}\n" FORCE

// In a box 120 wide, a soil 4 thick at the right side thins out to nothing at x = tip. It is drawn
// as a user would, with triangles.
static void write_wedge(double tip, const char *more) {
    write_file(
        "wedge.geo",
        "DefineConstant[ element_size_1 = 1, element_size_2 = 1, tolerance = -1 ];\n"
        "a = element_size_1; b = element_size_2;\n"
        "Point(1) = {-60, 0, 0, a}; Point(2) = {%.17g, 0, 0, b}; Point(3) = {60, 0, 0, b};\n"
        "Point(4) = {60, -4, 0, b}; Point(5) = {60, -50, 0, a}; Point(6) = {-60, -50, 0, a};\n"
        "For i In {1 : 6}\nLine(i) = {i, i %% 6 + 1};\nEndFor\nLine(7) = {2, 4};\n"
        "Curve Loop(1) = {1, 7, 4, 5, 6}; Curve Loop(2) = {2, 3, -7};\n"
        "Plane Surface(1) = {1}; Plane Surface(2) = {2};\n"
        "Physical Surface(1) = {1}; Physical Surface(2) = {2};\n"
        "Physical Curve(2) = {1, 2};\n"
        "If (tolerance != -1) SetNumber(\"Ravine/Remesh\", tolerance); EndIf\n%s\n",
        tip, more);
}

static const rv_model *remeshed(double tolerance, const char *body) {
    return mesh_case(rv_format(pool, SIZED ", parameters: {tolerance: %g}", tolerance), body);
}

static double shortest_step(const rv_model *model) {
    double step = INFINITY;
    for (int64_t c = 0; c < model->cell_count; c++)
        step = rv_smaller(step, rv_cell_step_estimate(model, c));
    return step;
}

// The area that is in the wrong group, and the farthest that any of it lies from the interface.
static double wrong_area(const rv_model *model, double tip, double *farthest) {
    enum { SIDE = 100 };
    double area = 0;
    *farthest = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_geometry geometry = rv_model_geometry(model, c);
        for (int i = 0; i < SIDE * SIDE; i++) {
            const div_t at = div(i, SIDE);
            const rv_frame frame = rv_geometry_frame(
                &geometry, (double[3]){(at.quot + 0.5) / SIDE, (at.rem + 0.5) / SIDE});
            const double above =
                ((60 - tip) * frame.x[1] + 4 * (frame.x[0] - tip)) / hypot(60 - tip, 4);
            if ((above > 0) == (model->groups[model->cells[c].group].number == 2))
                continue;
            area += frame.determinant / (SIDE * SIDE);
            *farthest = rv_larger(*farthest, fabs(above));
        }
    }
    return area;
}

static double noted(const rv_model *model, const char *words) {
    return number_after(rv_strings_join(pool, &model->notes, "\n"), words);
}

static void wedges_lose_their_slivers_and_the_note_says_how(NO_STATE) {
    for (int i = 0; i < 3; i++) {
        const double tip = random_between(-55, -20);
        write_wedge(tip, "");
        const rv_model *drawn = remeshed(-1, WEDGE);
        const rv_model *model = remeshed(0.05, WEDGE);
        assert_below((double)model->cell_count, 0.25 * (double)drawn->cell_count);
        assert_below(2 * shortest_step(drawn), shortest_step(model));
        assert_below(0.9999, model->carried_frequency);
        assert_near(model_volume(model), 120 * 50, 1e-8);
        assert_near(group_measure(model, 2), 120, 1e-10);
        double farthest = 0;
        const double area = wrong_area(model, tip, &farthest);
        assert_below(farthest, 0.05 * 10);
        assert_below(farthest, 1.1 * noted(model, "moved by at most "));
        assert_near(noted(model, "an area of ") / area, 1, 0.02);
    }
}

static void with_no_tolerance_the_ground_stays_as_drawn(NO_STATE) {
    write_wedge(-30, "");
    const rv_model *model = remeshed(0, WEDGE);
    double farthest = 0;
    assert_near(wrong_area(model, -30, &farthest), 0, 0);
    assert_contains(model->notes.items[0], "no interface moved");
    assert_below((double)model->cell_count, 0.3 * (double)remeshed(-1, WEDGE)->cell_count);
}

static void the_same_case_gets_the_same_mesh(NO_STATE) {
    write_wedge(-30, "");
    const rv_model *first = remeshed(0.05, WEDGE);
    const rv_model *second = remeshed(0.05, WEDGE);
    assert_int_equal(first->point_count, second->point_count);
    assert_memory_equal(first->points, second->points,
                        (size_t)first->point_count * sizeof *first->points);
}

static int count_patches(const rv_model *model, int number) {
    int count = 0;
    for (int64_t p = 0; p < model->patch_count; p++)
        count += model->groups[model->patches[p].group].number == number;
    return count;
}

static void named_curves_and_points_and_supports_stay(NO_STATE) {
    write_wedge(-30, "Physical Curve(7) = {7}; Point(8) = {3, -21, 0, a};\n"
                     "Point(9) = {-17, -33, 0, a}; Point{8, 9} In Surface{1};\n"
                     "Physical Point(8) = {8};");
    const char *body = WEDGE "dirichlet: [{point: [-17, -33], ux: 0}]\n";
    const rv_model *model = remeshed(0.05, body);
    assert_int_equal(count_patches(model, 7), count_patches(remeshed(-1, body), 7));
    assert_near(group_measure(model, 7), hypot(90, 4), 1e-10);
    assert_int_equal(count_patches(model, 8), 1);
    assert_near(rv_distance(model->supports.items[0].x, (double[3]){-17, -33}), 0, 1e-10);
}

static void graded_soil_still_carries_fmax(NO_STATE) {
    write_wedge(-30, "");
    const char *body =
        "materials: {1: {nu: 0.3, vs: 12 + depth, rho: 2}, 2: {vp: 40, vs: 10, rho: 1}}\n"
        "absorbing: {groups: []}\n" FORCE;
    const rv_model *model = remeshed(0.05, body);
    assert_below(0.9999, model->carried_frequency);
    assert_below((double)model->cell_count, 0.5 * (double)remeshed(-1, body)->cell_count);
}

static void requests_that_cannot_be_met_are_refused(NO_STATE) {
    write_wedge(-30, "");
    assert_contains(refusal(SIZED ", parameters: {tolerance: 3}", WEDGE), "from 0 to 0.25");
    assert_contains(refusal("wedge.geo, order: 4, parameters: {tolerance: 0, element_size_1: 20, "
                            "element_size_2: 20}",
                            WEDGE),
                    "needs mesh.fmax");
    assert_contains(
        refusal("wedge.geo, fmax: 1, sized_for_order: 2, order: 2, parameters: {tolerance: 0}",
                WEDGE),
        "needs quadrilaterals");
}

// The square from 0 to 2, with group 1 over its diagonal and group 0 under it.
static void overlaps_are_exact(NO_STATE) {
    const rv_xy up = 2 * (rv_xy)I;
    const rv_border borders[] = {{0, 2, 0, RV_NO_GROUP},
                                 {2, 2 + up, 0, RV_NO_GROUP},
                                 {2 + up, up, 1, RV_NO_GROUP},
                                 {up, 0, 1, RV_NO_GROUP},
                                 {0, 2 + up, 1, 0}};
    const rv_drawing *drawing = rv_drawing_create(pool, borders, RV_LENGTH(borders));
    rv_overlaps found;
    assert_true(rv_drawing_overlaps(drawing, (rv_xy[4]){0, 1, 1 + up, up}, &found));
    assert_int_equal(found.count, 2);
    for (int i = 0; i < 2; i++)
        assert_near(found.areas[i], found.groups[i] ? 1.5 : 0.5, 1e-14);
    assert_int_equal(rv_drawing_group_at(drawing, 0.5 + up / 2), 1);
    assert_null(rv_drawing_nearest_border(drawing, 1, 2, 1.4));
    assert_ptr_equal(rv_drawing_nearest_border(drawing, 1, 2, 1.5), &borders[4]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(wedges_lose_their_slivers_and_the_note_says_how),
        TEST(with_no_tolerance_the_ground_stays_as_drawn),
        TEST(the_same_case_gets_the_same_mesh),
        TEST(named_curves_and_points_and_supports_stay),
        TEST(graded_soil_still_carries_fmax),
        TEST(requests_that_cannot_be_met_are_refused),
        TEST(overlaps_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
