// Carries what a yielding cell knows at its integration points to other points, for output.
#include "solver/blocks/yielding/cells.h"

#include <string.h>

// The best polynomial fit, which may not go below zero for what cannot.
static void fit_to_nodes(const rv_block *block, rv_point_reader *read, const rv_element *element,
                         double (*values)[RV_OUTPUT_SIZE]) {
    const int nodes = element->node_count;
    rv_pool *scratch = rv_pool_create();
    const rv_modes modes = rv_modes_create(scratch, element, block->domain->model->degree - 1);
    double *fits = RV_NEW(scratch, double, RV_OUTPUT_SIZE *modes.length);
    for (int q = 0; q < modes.points; q++) {
        double own[RV_OUTPUT_SIZE];
        read(block, element, q, own);
        for (int k = 0; k < RV_OUTPUT_SIZE; k++)
            fits[k * modes.length + q] = own[k];
    }
    for (int k = 0; k < RV_OUTPUT_SIZE; k++) {
        double *fit = fits + k * modes.length;
        rv_modes_project(&modes, fit);
        for (int n = 0; n < nodes; n++)
            values[n][k] = k >= RV_OUTPUT_PLASTIC_STRAIN && fit[modes.points + n] < 0
                               ? 0
                               : fit[modes.points + n];
    }
    rv_pool_destroy(scratch);
}

void rv_yielding_recover(const rv_block *block, rv_point_reader *read, const rv_element *element,
                         int count, const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    if (points[0].index >= 0) {
        for (int i = 0; i < count; i++)
            read(block, element, points[i].index, values[i]);
        return;
    }
    double nodal[RV_MAX_NODES][RV_OUTPUT_SIZE];
    const bool collocated = element->tables->inside.terms == element->tables->nodes.terms;
    for (int n = 0; collocated && n < element->node_count; n++)
        read(block, element, n, nodal[n]);
    if (!collocated)
        fit_to_nodes(block, read, element, nodal);
    memset(values, 0, (size_t)count * sizeof *values);
    for (int i = 0; i < count; i++)
        for (const rv_term *term = points[i].terms; term < points[i].terms + points[i].term_count;
             term++)
            for (int k = 0; k < RV_OUTPUT_SIZE; k++)
                values[i][k] += term->value * nodal[term->node][k];
}
