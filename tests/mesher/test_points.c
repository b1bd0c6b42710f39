// Receivers, sources and the output line.
#include "tests/mesher/meshes.h"

static void assert_site_is_at_its_point(const rv_model *model, const rv_site *site) {
    rv_geometry geometry = rv_model_geometry(model, site->cell);
    rv_frame frame = rv_geometry_frame(&geometry, site->xi);
    double weights[8];
    rv_shape_corner_weights(geometry.basis->shape, site->xi, weights);
    for (int k = 0; k < rv_topologies[geometry.basis->shape].corner_count; k++)
        assert_true(weights[k] > -1e-12);
    assert_below(rv_distance(frame.x, site->x), 1e-6);
}

// Every other receiver is on the unit circle, and so a hair outside most meshes of it.
static void receivers_anywhere_in_a_disk(NO_STATE) {
    enum { COUNT = 200 };
    rv_strings lines = {0};
    for (int r = 0; r < COUNT; r++) {
        double radius = r % 2 ? 1 : random_between(0, 0.97);
        double angle = random_between(0, 2 * RV_PI);
        rv_strings_add(pool, &lines, "  r%d: [%.17g, %.17g]", r, radius * cos(angle),
                       radius * sin(angle));
    }
    const char *body =
        rv_format(pool, BODY "receivers:\n%s\n", rv_strings_join(pool, &lines, "\n"));
    for (int variant = 0; variant < 6; variant++) {
        int order = 1 + variant / 2;
        write_disk(variant % 2 ? "Mesh.RecombineAll = 1;" : "");
        const rv_model *model = mesh_case(rv_format(pool, "disk.geo, order: %d", order), body);
        assert_int_equal(model->receivers.count, COUNT);
        for (int r = 0; r < COUNT; r++) {
            const rv_site *site = &model->receivers.items[r];
            double rise = order == 1 ? 1 - cos(RV_PI / 16) : 1e-4; // of 16 arcs over their chords
            assert_int_equal(site->item, r);
            assert_site_is_at_its_point(model, site);
            assert_near(rv_distance(site->x, model->setup->receivers[r].at.x), 0, r % 2 ? rise : 0);
        }
    }
}

static void points_well_outside_are_refused(NO_STATE) {
    write_disk("");
    const char *message = refusal("disk.geo", BODY "receivers: {far: [0, 1.05]}");
    assert_contains(message, "receiver \"far\" at (0, 1.05) is outside the mesh by 0.05");
    assert_contains(warnings_of(mesh_case("disk.geo", BODY "receivers: {near: [0, 1.002]}")),
                    "moved");
    write_map("BBB", "");
    assert_contains(refusal("map.geo", BODY "receivers: {air: [1.25, 0.01]}"),
                    "nearest point is (1.25, 0)");
    write_map(" BB", "");
    assert_contains(refusal("map.geo", BODY), "the source at (0, 0) is outside");
}

static void a_source_is_shared_by_the_cells_that_hold_it(NO_STATE) {
    static const struct {
        const char *at;
        int count;
    } places[] = {{"0.3, -0.4", 1}, {"1, -0.4", 2}, {"1, -1", 4}, {"1, 1e-4", 2}};
    write_map("BB\nBB", "");
    for (int i = 0; i < RV_LENGTH(places); i++) {
        const rv_model *model = mesh_case(
            "map.geo", rv_format(pool,
                                 "materials: {1: " ROCK "}\nreceivers: {r: [%s]}\n"
                                 "sources: [{type: force, at: [%s], force: [0, 1], " PULSE "}]",
                                 places[i].at, places[i].at));
        assert_int_equal(model->receivers.count, 1);
        assert_int_equal(model->sources.count, places[i].count);
        for (int s = 0; s < places[i].count; s++) {
            assert_near(model->sources.items[s].weight, 1.0 / places[i].count, 1e-15);
            assert_site_is_at_its_point(model, &model->sources.items[s]);
        }
    }
}

static void the_line_follows_the_rim(NO_STATE) {
    write_disk("Transfinite Curve{1, 2} = 5;");
    for (int order = 1; order <= 4; order++) {
        const rv_model *model = mesh_case(rv_format(pool, "disk.geo, order: %d", order), BODY);
        assert_int_equal(model->line_total, 1 + 8 * order * (order > 2 ? 2 : 1));
        assert_int_equal(model->line.count, model->line_total);
        for (int i = 0; i < model->line_total; i++) {
            const rv_site *site = &model->line.items[i];
            assert_int_equal(site->item, i);
            assert_site_is_at_its_point(model, site);
            assert_near(rv_norm(site->x), 1, 1e-4);
            assert_true(i == 0 || site[0].x[0] > site[-1].x[0]);
        }
    }
    assert_int_equal(
        mesh_case("disk.geo", "materials: {1: " ROCK "}\nabsorbing: {groups: [rim]}\n" FORCE)
            ->line_total,
        0);
}

static void the_line_may_overhang_close_and_come_in_pieces(NO_STATE) {
    write_map("BBBBBB\nBBBBBB",
              "Physical Curve(2) = {6, 102, 5002, 2, 5103, 202, 104, 5105, 204, 5104};");
    static const double expected[][3] = {{1, -2}, {2, -2}, {2, -1}, {1, -1}, {1, 0}, {2, 0}};
    const rv_model *model = mesh_case("map.geo, order: 1", BODY);
    assert_int_equal(model->line_total, 6 + 4 + 2);
    const rv_site *sites = model->line.items;
    for (int i = 0; i < RV_LENGTH(expected); i++)
        assert_near(rv_distance(sites[i].x, expected[i]), 0, 1e-9);
    assert_near(sites[6].x[0], 3, 1e-9);
    for (int i = 7; i < 10; i++)
        assert_near(rv_distance(sites[i].x, sites[i - 1].x), 1, 1e-9);
    assert_near(sites[10].x[0], 5, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(receivers_anywhere_in_a_disk),
        TEST(points_well_outside_are_refused),
        TEST(a_source_is_shared_by_the_cells_that_hold_it),
        TEST(the_line_follows_the_rim),
        TEST(the_line_may_overhang_close_and_come_in_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
