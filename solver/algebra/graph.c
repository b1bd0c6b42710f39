#include "solver/algebra/graph.h"

#include "common/unroll.h"

#include <stdlib.h>

static int ascending(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

// A graph whose columns are the cells at each node.
static rv_graph cells_by_node(rv_pool *pool, const rv_space *space, const bool *cells) {
    rv_graph incidence = {space->node_count, RV_NEW(pool, int64_t, space->node_count + 2),
                          RV_NEW(pool, int32_t, space->model->cell_node_count)};
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t c = 0; c < space->cell_count; c++) {
            rv_element element = rv_space_element(space, c);
            for (int n = 0; (!cells || cells[c]) && n < element.node_count; n++) {
                if (pass == 0)
                    incidence.first[element.nodes[n] + 2]++;
                else
                    incidence.columns[incidence.first[element.nodes[n] + 1]++] = c;
            }
        }
        for (int32_t n = 0; pass == 0 && n < space->node_count; n++)
            incidence.first[n + 2] += incidence.first[n + 1];
    }
    return incidence;
}

rv_graph rv_graph_create(rv_pool *pool, const rv_space *space, const bool *cells) {
    rv_pool *scratch = rv_pool_create();
    rv_graph incidence = cells_by_node(scratch, space, cells);
    int32_t *last_row = rv_space_positions(scratch, space, (rv_indices){0});
    rv_graph graph = {space->node_count, RV_NEW(pool, int64_t, space->node_count + 1),
                      RV_NEW(pool, int32_t, 1)};
    int64_t size = 0;
    for (int32_t row = 0; row < space->node_count; row++) {
        for (int64_t i = incidence.first[row]; i < incidence.first[row + 1]; i++) {
            rv_element element = rv_space_element(space, incidence.columns[i]);
            for (int n = 0; n < element.node_count; n++) {
                if (last_row[element.nodes[n]] != row)
                    *RV_APPEND(pool, graph.columns, size) = element.nodes[n];
                last_row[element.nodes[n]] = row;
            }
        }
        graph.first[row + 1] = size;
        qsort(graph.columns + graph.first[row], (size_t)(size - graph.first[row]), sizeof(int32_t),
              ascending);
    }
    rv_pool_destroy(scratch);
    return graph;
}

int64_t rv_graph_entry(const rv_graph *graph, int32_t row, int32_t column) {
    int64_t at = graph->first[row];
    for (int64_t length = graph->first[row + 1] - at; length > 1; length -= length / 2)
        at += graph->columns[at + length / 2] <= column ? length / 2 : 0;
    return at;
}

void rv_graph_assemble(const rv_graph *graph, const rv_element *element, int width, double scale,
                       const double *matrix, double *blocks) {
    int64_t size = (int64_t)element->node_count * width;
    for (int a = 0; a < element->node_count; a++) {
        for (int b = 0; b < element->node_count; b++) {
            double *block = blocks + rv_graph_entry(graph, element->nodes[a], element->nodes[b]) *
                                         width * width;
            for (int i = 0; i < width; i++)
                for (int j = 0; j < width; j++)
                    block[i * width + j] += scale * matrix[(a * width + i) * size + b * width + j];
        }
    }
}

void rv_graph_add_to_diagonals(const rv_graph *graph, int width, double scale, const double *values,
                               double *blocks) {
    for (int64_t e = 0; e < rv_graph_size(graph); e++)
        for (int i = 0; i < width; i++)
            blocks[(e * width + i) * width + i] += scale * values[e];
}

RV_INLINE void multiply(const rv_graph *graph, const double *values, bool scalar, int width,
                        const double *x, double *y) {
    for (int64_t row = 0; row < graph->row_count; row++) {
        double sum[3] = {0};
        for (int64_t e = graph->first[row]; e < graph->first[row + 1]; e++) {
            const double *from = x + (int64_t)graph->columns[e] * width;
            RV_FOR (i, width)
                RV_FOR (j, scalar ? 1 : width)
                    sum[i] += scalar ? values[e] * from[i]
                                     : values[(e * width + i) * width + j] * from[j];
        }
        RV_FOR (i, width)
            y[row * width + i] += sum[i];
    }
}

RV_INLINE void multiply_by_width(const rv_graph *graph, const double *values, bool scalar,
                                 int width, const double *x, double *y) {
    if (width == 1)
        multiply(graph, values, scalar, 1, x, y);
    else if (width == 2)
        multiply(graph, values, scalar, 2, x, y);
    else
        multiply(graph, values, scalar, 3, x, y);
}

RV_VECTORISED void rv_graph_multiply(const rv_graph *graph, const double *blocks, int width,
                                     const double *x, double *y) {
    multiply_by_width(graph, blocks, false, width, x, y);
}

RV_VECTORISED void rv_graph_multiply_scalar(const rv_graph *graph, const double *values, int width,
                                            const double *x, double *y) {
    multiply_by_width(graph, values, true, width, x, y);
}
