#include "common/output_size.h"

#include <math.h>
#include <string.h>

// Measured on the examples: the report with its plots and the spectra, and how much of a
// snapshot's mesh is left once it is compressed.
static const double REPORT_BYTES = 2e6, MESH_SHARE = 0.55;

static double series_bytes(const rv_model *model, const rv_results_layout *layout) {
    double shown = 0;
    double corners = 0;
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        if (cell->role == RV_ROLE_PML)
            continue;
        shown++;
        corners +=
            pow(model->degree, model->dimension) * (rv_topologies[cell->shape].corner_count + 1);
    }
    double cells = fmax(1, (double)model->cell_count);
    double points = (double)model->node_total * shown / cells;
    double real = layout->single ? 4 : 8;
    double each =
        MESH_SHARE * (3 * real * points + 4 * corners * (double)model->cell_total / cells);
    for (int i = 0; i < layout->field_count; i++)
        each += layout->fields[i].lasting ? 0 : points * real * layout->fields[i].width;
    return each * (double)layout->snapshots;
}

static bool becomes_table(const rv_model *model, const char *history) {
    static const char *const motions[] = {"line/displacement", "line/velocity",
                                          "line/acceleration"};
    for (int m = 0; m < RV_LENGTH(motions); m++)
        if (strcmp(history, motions[m]) == 0)
            return model->setup->output.line_tables >> m & 1;
    return true;
}

double rv_postprocessed_bytes(const rv_model *model, const rv_results_layout *layout) {
    double columns = 0;
    for (int i = 0; i < layout->history_count; i++)
        if (becomes_table(model, layout->histories[i].name))
            columns += layout->histories[i].width;
    double digits = layout->single ? 13 : 22;
    return REPORT_BYTES + series_bytes(model, layout) + digits * columns * (double)layout->samples;
}
