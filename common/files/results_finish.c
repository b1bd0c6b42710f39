#include "common/files/results_finish.h"

#include "common/case/requests.h"
#include "common/case/stages.h"
#include "common/files/results_private.h"
#include "common/model/node_places.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool rv_acceleration_is_noisy(const rv_case *setup, int analysis, bool single, double step) {
    const rv_stage stage = rv_case_stage(setup, analysis);
    const bool from_rest = !stage.folder || analysis == 0;      // an offset costs digits
    const double cycles = rv_stage_band(&stage).highest * step; // in a sample
    const bool has_harmonics = rv_case_is_nonlinear(setup) && rv_stage_is_explicit(&stage);
    return (single ? from_rest : has_harmonics) && !rv_stage_is_harmonic(&stage) &&
           rv_stage_has_wave(&stage) && cycles > 0 && cycles <= 0.25;
}

static void write_places(const rv_h5 *file, const char *name, int64_t count, rv_position *x,
                         rv_error *error) {
    const char *path = rv_format(file->pool, "results/coordinates/%s", name);
    const rv_h5_block all = {.rank = 2, .count = {count, 3}};
    const rv_h5_block chunk = {.rank = 2, .count = {RV_MIN(count, 1 << 15), 1}};
    if (count && rv_h5_create_deflated(file, path, H5T_IEEE_F64LE, all, chunk, error))
        rv_h5_write_part(file, path, H5T_NATIVE_DOUBLE, all, x, error);
}

static void place_fields(const rv_h5 *file, const rv_model *model, const rv_results_layout *layout,
                         rv_error *error) {
    rv_position *places = rv_node_places(file->pool, model);
    rv_position *rows = RV_NEW(file->pool, rv_position, rv_field_row_count(layout));
    for (int64_t row = 0; row < rv_field_row_count(layout); row++)
        memcpy(rows[row], places[rv_field_row_node(layout, row)], sizeof *rows);
    write_places(file, "fields", rv_field_row_count(layout), rows, error);
}

static void place_points(const rv_h5 *file, const rv_model *model, rv_error *error) {
    rv_position *x = RV_NEW(file->pool, rv_position, model->line_total + model->cut_point_count);
    for (int64_t i = 0; i < model->line.count; i++)
        memcpy(x[model->line.items[i].item], model->line.items[i].x, sizeof *x);
    write_places(file, "line", model->line_total, x, error);
    for (int c = 0; c < model->setup->requests->cut_count; c++) {
        int64_t count = 0;
        for (int64_t i = 0; i < model->cut_point_count; i++)
            if (model->cut_points[i].cut == c)
                memcpy(x[count++], model->cut_points[i].x, sizeof *x);
        write_places(file,
                     rv_format(file->pool, "sections/%s", model->setup->requests->cuts[c].name),
                     count, x, error);
    }
}

// The solver writes a tied node's values at its leader alone.
static void fill_followers(const rv_h5 *file, const rv_model *model,
                           const rv_results_layout *layout, const rv_series *field,
                           rv_error *error) {
    const char *name = rv_format(file->pool, "results/fields/%s", field->name);
    double *values = RV_NEW(file->pool, double, layout->node_count * field->width);
    for (int64_t s = 0; s < rv_field_frames(layout, field); s++) {
        const rv_h5_block block = {3, {1, layout->node_count, field->width}, {s}};
        rv_h5_read(file, name, H5T_NATIVE_DOUBLE, block, values, error);
        for (const rv_node_tie *tie = model->ties; tie < model->ties + model->tie_count; tie++)
            memcpy(values + tie->follower * field->width, values + tie->leader * field->width,
                   (size_t)field->width * sizeof *values);
        rv_h5_write_part(file, name, H5T_NATIVE_DOUBLE, block, values, error);
    }
    rv_release(values);
}

static rv_packed_model survey_model(rv_pool *pool, const rv_model *model) {
    const rv_packed_model found = {model->components, RV_NEW(pool, bool, model->node_total)};
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        for (int n = 0; cell->role != RV_ROLE_PML && n < model->bases[cell->shape]->node_count; n++)
            found.physical[model->nodes[cell->first_node + n]] = true;
    return found;
}

// The result has no components if nothing needed the model to be read.
static rv_packed_model add_places(rv_pool *keeper, const char *path, const rv_case *setup,
                                  rv_error *error) {
    rv_pool *pool = rv_pool_create();
    const rv_h5 *file = rv_h5_open_to_write(pool, path, error);
    const rv_results *results = file ? rv_results_open(pool, path, error) : NULL;
    const rv_results_layout *layout = results ? &results->layout : NULL;
    if (layout && H5Lexists(file->id, "results/coordinates", H5P_DEFAULT) > 0)
        H5Ldelete(file->id, "results/coordinates", H5P_DEFAULT); // of a run that was then stopped
    const bool meshed = layout && (layout->field_count || setup->requests->cut_count ||
                                   rv_results_find_history(results, "line/displacement"));
    const rv_model *model = meshed ? rv_model_read(pool, path, NULL, error) : NULL;
    if (model)
        place_points(file, model, error);
    if (model && layout->field_count)
        place_fields(file, model, layout, error);
    for (int f = 0; model && model->tie_count && f < layout->field_count; f++)
        fill_followers(file, model, layout, &layout->fields[f], error);
    rv_position *receivers = RV_NEW(pool, rv_position, setup->receiver_count);
    for (int r = 0; r < setup->receiver_count; r++)
        memcpy(receivers[r], setup->receivers[r].at.x, sizeof *receivers);
    if (layout) {
        write_places(file, "receivers", setup->receiver_count, receivers, error);
        if (rv_results_label(file, error))
            rv_h5_check(file, H5Fflush(file->id, H5F_SCOPE_LOCAL) >= 0, "results", error);
    }
    const rv_packed_model found = model ? survey_model(keeper, model) : (rv_packed_model){0};
    rv_pool_destroy(pool);
    return found;
}

bool rv_results_finish(rv_pool *pool, const char *partial, const char *path, const rv_case *setup,
                       int analysis, rv_strings *warnings, rv_error *error) {
    const rv_packed_model model = add_places(pool, partial, setup, error);
    if (!rv_ok(error))
        return false;
    rv_pool *scratch = rv_pool_create();
    rv_error failure = {0};
    const rv_results *results =
        model.components ? rv_results_open(scratch, partial, &failure) : NULL;
    const bool packed = results && rv_results_pack(results, path, setup, analysis, model, &failure);
    rv_pool_destroy(scratch);
    if (!rv_ok(&failure))
        rv_strings_add(pool, warnings, "the results are whole, but not packed: %s",
                       failure.message);
    return (packed ? remove(partial) : rename(partial, path)) == 0 ||
           rv_fail(error, "%s: cannot be written: %s", path, strerror(errno));
}
