#include "tests/support/stored_model.h"

#include "common/model_file.h"
#include "tests/support/support.h"

enum { DEGREE = 3 };

static const rv_case *stored_case(void) {
    const char *path =
        write_file("case.yaml", "problem: soildynamics\nmesh: {file: site.geo}\nmaterials:\n"
                                "  11000: {vp: 2, vs: 1, rho: 1}\n  10000: {vp: 4, vs: 2, rho: 1}\n"
                                "sources: [{type: force, at: [0, 0], force: [0, 1],\n"
                                "           signal: {type: ricker, frequency: 1, delay: 2}}]\n"
                                "receivers: {a: [0, 0], b: [1, 1]}\ntime: {duration: 1}\n");
    write_file("site.geo", "// never meshed\n");
    rv_error error = {0};
    const rv_case *setup = rv_case_read(pool, path, NULL, &error);
    assert_string_equal(error.message, "");
    return setup;
}

static void place_cell(rv_model *model, int columns, int column, int row) {
    const rv_cell *cell = &model->cells[row * columns + column];
    for (int j = 0, i = 0; j <= DEGREE; j++)
        for (int k = 0; k <= DEGREE; k++)
            model->nodes[cell->first_node + i++] =
                (row * DEGREE + j) * (columns * DEGREE + 1) + column * DEGREE + k;
    for (int k = 0; k < 4; k++) {
        model->points[cell->first_point + k][0] = column + (k & 1);
        model->points[cell->first_point + k][1] = row + (k >> 1);
    }
}

static void add_lists(rv_model *model, int columns, int rows) {
    const rv_group groups[] = {{2, 11000, "soil", 0}, {2, 10000, "", 0}, {1, 2, "ground", 0}};
    const rv_layer layers[] = {{0, 0}, {1, 2.5}};
    model->groups = RV_COPY(pool, groups, model->group_count = RV_LENGTH(groups));
    model->ground = (rv_ground){.up = {0, 1, 0},
                                .origin = {0.5 * columns, rows, 0},
                                .layer_count = 2,
                                .layers = RV_COPY(pool, layers, 2)};
    for (int i = 0; i < columns; i++) {
        int64_t cell = model->cell_count - 1 - i;
        int item = columns - 1 - i;
        *RV_APPEND(pool, model->patches, model->patch_count) = (rv_patch){cell, 2, 0xc};
        *RV_APPEND(pool, model->line.items, model->line.count) =
            (rv_site){cell, item, 1, {0, 1}, {item, rows}};
    }
    model->line_total = columns;
    *RV_APPEND(pool, model->sources.items, model->sources.count) = (rv_site){.weight = 0.25};
    *RV_APPEND(pool, model->receivers.items, model->receivers.count) = (rv_site){.weight = 1};
    *RV_APPEND(pool, model->receivers.items, model->receivers.count) =
        (rv_site){model->cell_count - 1, 1, 1, {1, 1}, {columns, rows}};
    rv_strings_add(pool, &model->warnings, "a warning");
}

rv_model *stored_model(int columns, int rows) {
    rv_model *model = RV_NEW(pool, rv_model, 1);
    *model = (rv_model){.setup = stored_case(),
                        .dimension = 2,
                        .degree = DEGREE,
                        .components = 2,
                        .part_count = 1,
                        .node_total = (columns * DEGREE + 1) * (rows * DEGREE + 1),
                        .cell_total = columns * rows,
                        .cell_count = columns * rows,
                        .upper = {columns, rows},
                        .cells = RV_NEW(pool, rv_cell, columns * rows)};
    for (int c = 0; c < model->cell_count; c++)
        model->cells[c] = (rv_cell){.tag = 100 + c,
                                    .group = c % 2,
                                    .material = c % 2,
                                    .shape = RV_QUADRILATERAL,
                                    .role = (uint8_t)(c % 3)};
    rv_model_index(pool, model);
    model->nodes = RV_NEW(pool, int64_t, model->cell_node_count);
    model->points = rv_allocate(pool, (size_t)model->point_count, sizeof *model->points);
    for (int c = 0; c < model->cell_count; c++)
        place_cell(model, columns, c % columns, c / columns);
    add_lists(model, columns, rows);
    return model;
}

const char *store_model(const rv_model *model) {
    rv_error error = {0};
    rv_model_write(model, scratch_path("model.h5"), &error);
    assert_string_equal(error.message, "");
    return scratch_path("model.h5");
}
