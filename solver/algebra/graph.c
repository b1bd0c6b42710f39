#include "solver/algebra/graph.h"

#include "common/unroll.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int ascending(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

rv_graph rv_cliques_by_node(rv_pool *pool, int32_t node_count, rv_cliques cliques) {
    rv_graph incidence = {node_count, RV_NEW(pool, int64_t, node_count + 2), NULL, false};
    for (int32_t c = 0; c < cliques.count; c++)
        for (int32_t i = 0; i < cliques.items[c].count; i++)
            incidence.first[cliques.items[c].items[i] + 2]++;
    for (int32_t n = 0; n < node_count; n++)
        incidence.first[n + 2] += incidence.first[n + 1];
    incidence.columns = RV_NEW(pool, int32_t, incidence.first[node_count + 1]);
    for (int32_t c = 0; c < cliques.count; c++)
        for (int32_t i = 0; i < cliques.items[c].count; i++)
            incidence.columns[incidence.first[cliques.items[c].items[i] + 1]++] = c;
    return incidence;
}

rv_graph rv_graph_create(rv_pool *pool, int32_t node_count, rv_cliques cliques, bool lower) {
    rv_pool *scratch = rv_pool_create();
    rv_graph incidence = rv_cliques_by_node(scratch, node_count, cliques);
    int32_t *last_row = RV_NEW(scratch, int32_t, node_count); // counted from 1
    rv_graph graph = {node_count, RV_NEW(pool, int64_t, node_count + 1), RV_NEW(pool, int32_t, 1),
                      lower};
    int64_t size = 0;
    for (int32_t row = 0; row < node_count; row++) {
        *RV_APPEND(pool, graph.columns, size) = row;
        last_row[row] = row + 1;
        for (int64_t i = incidence.first[row]; i < incidence.first[row + 1]; i++) {
            const rv_indices nodes = cliques.items[incidence.columns[i]];
            for (const int32_t *node = nodes.items; node < nodes.items + nodes.count; node++) {
                if (last_row[*node] != row + 1 && !(lower && *node > row))
                    *RV_APPEND(pool, graph.columns, size) = *node;
                last_row[*node] = row + 1;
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
    assert(graph->columns[at] == column);
    return at;
}

void rv_graph_assemble(const rv_graph *graph, int width, rv_indices nodes, int own_width,
                       double scale, const double *matrix, double *blocks) {
    assert(own_width == width || own_width == 1);
    const int64_t size = (int64_t)nodes.count * own_width;
    for (int a = 0; a < nodes.count; a++) {
        for (int b = 0; b < nodes.count; b++) {
            if (graph->lower && nodes.items[b] > nodes.items[a])
                continue;
            double *block =
                blocks + rv_graph_entry(graph, nodes.items[a], nodes.items[b]) * width * width;
            const double *own = matrix + (a * size + b) * own_width;
            for (int i = 0; i < width; i++) {
                if (own_width == 1)
                    block[i * width + i] += scale * *own;
                for (int j = 0; own_width > 1 && j < width; j++)
                    block[i * width + j] += scale * own[i * size + j];
            }
        }
    }
}

void rv_graph_add_to_diagonals(const rv_graph *graph, int width, double scale, const double *values,
                               double *blocks) {
    for (int64_t e = 0; e < rv_graph_size(graph); e++)
        for (int i = 0; i < width; i++)
            blocks[(e * width + i) * width + i] += scale * values[e];
}

static bool is_zero(const double *values, int64_t count) {
    for (int64_t k = 0; k < count; k++)
        if (values[k] != 0)
            return false;
    return true;
}

rv_graph rv_graph_prune(rv_pool *pool, const rv_graph *graph, int width, double **blocks) {
    const int64_t size = (int64_t)width * width;
    double *all = *blocks;
    int64_t kept = 0;
    rv_graph pruned = {graph->row_count, RV_NEW(pool, int64_t, graph->row_count + 1),
                       RV_NEW(pool, int32_t, 1), graph->lower};
    for (int32_t row = 0; row < graph->row_count; row++) {
        for (int64_t e = graph->first[row]; e < graph->first[row + 1]; e++) {
            if (is_zero(all + e * size, size))
                continue;
            memmove(all + kept * size, all + e * size, (size_t)size * sizeof *all);
            *RV_APPEND(pool, pruned.columns, kept) = graph->columns[e];
        }
        pruned.first[row + 1] = kept;
    }
    *blocks = RV_COPY(pool, all, kept * size);
    rv_release(all);
    return pruned;
}

void rv_graph_add_pruned(const rv_graph *graph, const rv_graph *pruned, int width, double scale,
                         const double *values, double *blocks) {
    const int64_t size = (int64_t)width * width;
    for (int32_t row = 0; row < graph->row_count; row++) {
        int64_t to = graph->first[row];
        for (int64_t e = pruned->first[row]; e < pruned->first[row + 1]; e++) {
            while (graph->columns[to] != pruned->columns[e])
                to++;
            for (int64_t k = 0; k < size; k++)
                blocks[to * size + k] += scale * values[e * size + k];
        }
    }
}

RV_INLINE void multiply_row(const rv_graph *graph, int64_t row, const double *values, bool scalar,
                            bool lower, int width, const double *x, double *y) {
    double own[3];
    double sum[3] = {0};
    RV_FOR (i, width)
        own[i] = x[row * width + i];
    for (int64_t e = graph->first[row]; e < graph->first[row + 1]; e++) {
        const int64_t column = graph->columns[e];
        double mirrored[3] = {0};
        RV_FOR (i, width)
            RV_FOR (k, scalar ? 1 : width) {
                const int j = scalar ? i : k;
                const double value = scalar ? values[e] : values[(e * width + i) * width + j];
                sum[i] += value * x[column * width + j];
                mirrored[j] += value * own[i];
            }
        if (lower && column != row)
            RV_FOR (j, width)
                y[column * width + j] += mirrored[j];
    }
    RV_FOR (i, width)
        y[row * width + i] += sum[i];
}

RV_INLINE void multiply(const rv_graph *graph, rv_indices rows, const double *values, bool scalar,
                        int width, const double *x, double *y) {
    for (int32_t i = 0; i < rows.count; i++) {
        if (graph->lower)
            multiply_row(graph, rv_index(rows, i), values, scalar, true, width, x, y);
        else
            multiply_row(graph, rv_index(rows, i), values, scalar, false, width, x, y);
    }
}

RV_INLINE void multiply_by_width(const rv_graph *graph, rv_indices rows, const double *values,
                                 bool scalar, int width, const double *x, double *y) {
    if (width == 1)
        multiply(graph, rows, values, scalar, 1, x, y);
    else if (width == 2)
        multiply(graph, rows, values, scalar, 2, x, y);
    else
        multiply(graph, rows, values, scalar, 3, x, y);
}

RV_VECTORISED void rv_graph_multiply_rows(const rv_graph *graph, rv_indices rows,
                                          const double *blocks, int width, const double *x,
                                          double *y) {
    multiply_by_width(graph, rows, blocks, false, width, x, y);
}

void rv_graph_multiply(const rv_graph *graph, const double *blocks, int width, const double *x,
                       double *y) {
    rv_graph_multiply_rows(graph, (rv_indices){graph->row_count, NULL}, blocks, width, x, y);
}

RV_VECTORISED void rv_graph_multiply_scalar(const rv_graph *graph, const double *values, int width,
                                            const double *x, double *y) {
    multiply_by_width(graph, (rv_indices){graph->row_count, NULL}, values, true, width, x, y);
}
