#include "solver/output/field_rows.h"

#include <stdlib.h>
#include <string.h>

// The motion in a PML is not physical.
static bool counts(const rv_space *space, int32_t cell) {
    return space->present[cell] && space->model->cells[cell].role != RV_ROLE_PML;
}

// By node, minus the first of the materials that meet there.
static double *find_first_materials(rv_pool *pool, const rv_space *space) {
    double *firsts = RV_NEW(pool, double, space->node_count);
    for (int32_t n = 0; n < space->node_count; n++)
        firsts[n] = -space->setup->material_count;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; counts(space, c) && n < element.node_count; n++)
            firsts[element.nodes[n]] =
                fmax(firsts[element.nodes[n]], -space->model->cells[c].material);
    }
    rv_halo_max(space->halo, firsts);
    return firsts;
}

// Every rank gets all the ranks' copies, in order and each once.
static void share_copies(rv_pool *pool, rv_field_rows *rows, const rv_node_copy *own, int count) {
    const rv_team *team = &rows->space->team;
    int *counts = RV_NEW(pool, int, team->size);
    const int *offsets = rv_team_offsets(pool, team, 2 * count, counts);
    const int total = offsets[team->size] / 2;
    rows->copies = RV_NEW(pool, rv_node_copy, total);
    MPI_Allgatherv(own, 2 * count, MPI_INT64_T, rows->copies, counts, offsets, MPI_INT64_T,
                   team->comm);
    qsort(rows->copies, (size_t)total, sizeof *rows->copies, rv_compare_copies);
    for (int i = 0; i < total; i++)
        if (i == 0 || rv_compare_copies(&rows->copies[i], &rows->copies[rows->copy_count - 1]))
            rows->copies[rows->copy_count++] = rows->copies[i];
}

static void split_contacts(rv_pool *pool, rv_field_rows *rows) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = rows->space;
    const double *firsts = find_first_materials(scratch, space);
    rv_node_copy *own = NULL;
    int64_t *places = NULL; // of each among the cells' nodes
    int count = 0;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_cell *cell = &space->model->cells[c];
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; counts(space, c) && n < element.node_count; n++) {
            if (firsts[element.nodes[n]] == -cell->material)
                continue;
            places = rv_reserve(scratch, places, (size_t)count, sizeof *places);
            places[count] = cell->first_node + n;
            *RV_APPEND(scratch, own, count) =
                (rv_node_copy){space->node_ids[element.nodes[n]], cell->material};
        }
    }
    share_copies(pool, rows, own, count);
    rows->of_cell_node = RV_COPY(pool, space->cell_nodes, space->model->cell_node_count);
    for (int i = 0; i < count; i++)
        rows->of_cell_node[places[i]] =
            space->node_count + (int32_t)rv_find_copy(rows->copies, rows->copy_count, own[i]);
    rows->originals = RV_NEW(pool, int32_t, rows->copy_count);
    for (int32_t i = 0; i < rows->copy_count; i++) {
        const int32_t node = rv_space_node(space, rows->copies[i].node);
        rows->originals[i] = node >= 0 && space->halo->owned[node] ? node : -1;
    }
    rv_pool_destroy(scratch);
}

static void sum_over_ranks(const rv_field_rows *rows, double *values, int width) {
    const rv_space *space = rows->space;
    rv_halo_sum(space->halo, values, width);
    rv_team_reduce(&space->team, MPI_SUM, values + (int64_t)space->node_count * width,
                   rows->copy_count * width);
}

rv_field_rows rv_field_rows_create(rv_pool *pool, const rv_space *space, bool split) {
    rv_field_rows rows = {space, .of_cell_node = space->cell_nodes};
    if (split)
        split_contacts(pool, &rows);
    rows.count = space->node_count + rows.copy_count;
    rows.sharers = RV_NEW(pool, double, rows.count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_cell *cell = &space->model->cells[c];
        for (int n = 0; counts(space, c) && n < space->model->bases[cell->shape]->node_count; n++)
            rows.sharers[rows.of_cell_node[cell->first_node + n]]++;
    }
    sum_over_ranks(&rows, rows.sharers, 1);
    return rows;
}

void rv_average_cell_fields(const rv_field_rows *rows, const rv_cell_fields *fields,
                            double *averages) {
    const rv_space *space = rows->space;
    const int width = fields->width;
    rv_pool *scratch = rv_pool_create();
    double *values = RV_NEW(scratch, double, RV_MAX_NODES *width);
    memset(averages, 0, (size_t)rows->count * (size_t)width * sizeof *averages);
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (!counts(space, c))
            continue;
        const rv_element element = rv_space_element(space, c);
        const int32_t *own = rows->of_cell_node + space->model->cells[c].first_node;
        memset(values, 0, (size_t)(element.node_count * width) * sizeof *values);
        fields->find(fields->source, &element, values);
        for (int n = 0; n < element.node_count; n++)
            for (int k = 0; k < width; k++)
                averages[(int64_t)own[n] * width + k] += values[n * width + k];
    }
    sum_over_ranks(rows, averages, width);
    for (int64_t row = 0; row < rows->count; row++) {
        for (int k = 0; k < width; k++)
            averages[row * width + k] /= fmax(rows->sharers[row], 1);
        if (fields->complete)
            fields->complete(averages + row * width);
    }
    rv_pool_destroy(scratch);
}

void rv_copy_nodes(const rv_field_rows *rows, const double *values, int width, double *copies) {
    for (int64_t i = 0; i < rows->copy_count; i++)
        for (int k = 0; k < width; k++)
            copies[i * width + k] =
                rows->originals[i] < 0 ? 0 : values[(int64_t)rows->originals[i] * width + k];
    rv_team_reduce(&rows->space->team, MPI_SUM, copies, rows->copy_count * width);
}
