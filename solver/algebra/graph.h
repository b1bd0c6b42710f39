// Which nodes are coupled. A sparse matrix on it is one block of values for each entry.
#ifndef RAVINE_SOLVER_ALGEBRA_GRAPH_H
#define RAVINE_SOLVER_ALGEBRA_GRAPH_H

#include "solver/parallel/indices.h"

typedef struct {
    int32_t row_count;
    int64_t *first;   // [row_count + 1]
    int32_t *columns; // ascending in each row
    bool lower;       // it has no column beyond its row, and its matrices are symmetric
} rv_graph;

// The nodes of each element.
typedef struct {
    int32_t count;
    rv_indices *items;
} rv_cliques;

// A graph whose columns are the cliques at each node.
rv_graph rv_cliques_by_node(rv_pool *pool, int32_t node_count, rv_cliques cliques);

// Couples the nodes of each clique, and each node to itself.
rv_graph rv_graph_create(rv_pool *pool, int32_t node_count, rv_cliques cliques, bool lower);

static inline int64_t rv_graph_size(const rv_graph *graph) {
    return graph->first[graph->row_count];
}

// The entry must exist.
int64_t rv_graph_entry(const rv_graph *graph, int32_t row, int32_t column);

// Adds `scale` times an element's matrix, [node][own_width][node][own_width], to
// blocks[entry][width][width]. One of width 1 goes on the blocks' diagonals.
void rv_graph_assemble(const rv_graph *graph, int width, rv_indices nodes, int own_width,
                       double scale, const double *matrix, double *blocks);
// Adds `scale` times one value for each entry to the diagonal of its block.
void rv_graph_add_to_diagonals(const rv_graph *graph, int width, double scale, const double *values,
                               double *blocks);

// Leaves out the blocks that are all zero. Returns the graph of the rest, and replaces `blocks`,
// which must come from a pool.
rv_graph rv_graph_prune(rv_pool *pool, const rv_graph *graph, int width, double **blocks);
// Adds `scale` times a matrix on a pruned graph to one on the whole.
void rv_graph_add_pruned(const rv_graph *graph, const rv_graph *pruned, int width, double scale,
                         const double *values, double *blocks);

// y += A x, where A's blocks are width x width...
void rv_graph_multiply(const rv_graph *graph, const double *blocks, int width, const double *x,
                       double *y);
// ...the same, where no entry outside the listed rows and their columns is other than 0...
void rv_graph_multiply_rows(const rv_graph *graph, rv_indices rows, const double *blocks, int width,
                            const double *x, double *y);
// ...or one number each, times the identity.
void rv_graph_multiply_scalar(const rv_graph *graph, const double *values, int width,
                              const double *x, double *y);

#endif
