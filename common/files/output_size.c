#include "common/files/output_size.h"

#include "common/files/results_finish.h"
#include "common/model/boundary_groups.h"

#include <math.h>
#include <string.h>

// Measured on the examples: the report with its plots and the spectra, and how much of a
// snapshot's mesh is left once it is compressed.
static const double REPORT_BYTES = 2e6, MESH_SHARE = 0.55;
// The same, for one component of an output node: its spectra, and its share of their maps.
static const double SPECTRA_BYTES = 20e3;
// From a valley, a slab and a 3D terrain, for each value before it was packed: in a history, its
// table and a field. And the share of a snapshot's mesh that is then left.
static const double PACKED_HISTORY = 0.7, PACKED_TABLE = 3.2, PACKED_FIELD = 1.5;
static const double PACKED_MESH_SHARE = 0.25;

enum { LINE_POINTS = 81, SURFACE_POINTS = 400 };

int rv_output_surface(const rv_model *model) {
    const int group = model->line_total ? rv_model_output_group(model) : -1;
    return group >= 0 && model->groups[group].dimension == 2 ? group : -1;
}

int rv_output_points(const rv_model *model) {
    int asked = model->setup->output.line_points;
    if (asked > 0)
        return asked;
    return rv_output_surface(model) < 0 ? LINE_POINTS : SURFACE_POINTS;
}

static void add_fields(const rv_model *model, const rv_results_layout *layout,
                       rv_output_size *size) {
    double shown = 0; // the share of the cells
    double corners = 0;
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        if (cell->role == RV_ROLE_PML)
            continue;
        shown += 1 / (double)model->cell_count;
        corners += pow(model->degree, model->dimension) *
                   (rv_topologies[cell->shape].corner_count + 1) / (double)model->cell_count;
    }
    double values = 0;
    for (const rv_series *f = layout->fields; f < layout->fields + layout->field_count; f++)
        values += (double)(rv_field_frames(layout, f) * rv_field_row_count(layout)) * f->width;
    const bool packed = rv_fields_are_large(model->setup, layout);
    const double real = layout->single ? 4 : 8;
    const double mesh = 3 * (packed ? 4 : real) * (double)model->node_total * shown +
                        4 * corners * (double)model->cell_total;
    size->kept += (packed ? PACKED_MESH_SHARE : MESH_SHARE) * mesh * (double)layout->snapshots +
                  values * (packed ? 2 * shown * PACKED_FIELD : (1 + shown) * real);
    size->passing += packed ? values * real : 0;
}

static double table_columns(const rv_model *model, const rv_series *history, double thinned) {
    static const char *const motions[] = {"line/displacement", "line/velocity",
                                          "line/acceleration"};
    double width = rv_output_surface(model) < 0 ? history->width : thinned;
    for (int m = 0; m < RV_LENGTH(motions); m++)
        if (strcmp(history->name, motions[m]) == 0)
            return model->setup->output.line_tables >> m & 1 ? width : 0;
    return history->width;
}

rv_output_size rv_foresee_output(const rv_model *model, const rv_results_layout *layout) {
    const double thinned = fmin(model->line_total, rv_output_points(model)) * model->components;
    const double rows = (double)layout->samples;
    const double real = layout->single ? 4 : 8;
    const double digits = layout->single ? 13 : 22;
    rv_output_size size = {.kept = REPORT_BYTES + SPECTRA_BYTES * thinned};
    for (const rv_series *h = layout->histories; h < layout->histories + layout->history_count;
         h++) {
        const bool packed = rv_history_is_large(model->setup, h, layout->samples);
        size.kept += rows * h->width * (packed ? PACKED_HISTORY : real) +
                     rows * table_columns(model, h, thinned) * (packed ? PACKED_TABLE : digits);
        size.passing += packed ? rows * h->width * real : 0;
    }
    add_fields(model, layout, &size);
    for (int f = 0; f < RV_STRUCTURE_FIELDS;
         f++) // in the results, and again with their mesh for ParaView
        size.kept +=
            2.5 * sizeof(float) *
            (double)(layout->snapshots * layout->structure_rows[f] * rv_structure_fields[f].width);
    return size;
}
