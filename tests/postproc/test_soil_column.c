// Soil columns read from a mesh of unit squares.
#include "common/case/stages.h"
#include "common/model/strata.h"
#include "common/site/soil_column.h"
#include "tests/support/stored_model.h"
#include "tests/support/support.h"

enum { COLUMNS = 5, ROWS = 4, SOIL = 0, ROCK = 1 };

// Two rows of soil on two of rock.
static rv_model *layered_model(void) {
    rv_model *model = stored_model(COLUMNS, ROWS);
    for (int c = 0; c < model->cell_count; c++)
        model->cells[c].group = model->cells[c].material = c / COLUMNS < 2 ? ROCK : SOIL;
    return model;
}

// A PML is no part of the ground.
static void remove_cell(rv_model *model, int column, int row) {
    model->cells[row * COLUMNS + column].role = RV_ROLE_PML;
}

static rv_soil_column column_at(const rv_model *model, double x, double y) {
    rv_site site = {.cell = (int)(y - 0.01) * COLUMNS + (int)x, .x = {x, y}};
    return rv_soil_column_at(pool, model, rv_strata_create(pool, model), 0, &site);
}

static void a_column_starts_at_the_local_ground(NO_STATE) {
    rv_model *model = layered_model();
    remove_cell(model, 2, 3);
    for (int x = 0; x < 4; x++) { // along the cells' sides
        rv_soil_column column = column_at(model, x, 2.5);
        double ground = x == 2 ? -1 : 0;
        assert_null(column.fallback);
        assert_int_equal(column.layer_count, 2);
        assert_int_equal(column.layers[0].material, SOIL);
        assert_near(column.ground, ground, 1e-9);
        assert_near(column.depth, 1.5 + ground, 1e-9);
        assert_near(column.layers[1].depth, 2 + ground, 1e-9);
    }
    rv_soil_column columns[] = {column_at(model, 0.3, 3), column_at(model, 4, 3),
                                column_at(model, 2.5, 3)};
    assert_true(rv_soil_columns_match(model, &columns[0], &columns[1]));
    assert_false(rv_soil_columns_match(model, &columns[0], &columns[2]));
}

static void a_cavity_or_a_building_leaves_the_free_field(NO_STATE) {
    rv_model *model = layered_model();
    remove_cell(model, 0, 1);
    assert_contains(column_at(model, 0.5, 4).fallback, "cavity");
    for (int c = 2 * COLUMNS; c < model->cell_count; c++)
        if (c % COLUMNS != 2)
            remove_cell(model, c % COLUMNS, c / COLUMNS);
    rv_soil_column roof = column_at(model, 2.5, 4);
    assert_contains(roof.fallback, "structure");
    assert_ptr_equal(roof.layers, model->ground.layers);
    assert_null(column_at(model, 3.5, 2).fallback);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_column_starts_at_the_local_ground),
        TEST(a_cavity_or_a_building_leaves_the_free_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
