// A sparse Cholesky factor L, as supernodes: runs of columns that share their pattern of rows. The
// matrix is written into L's own storage and factorised there, so it needs no copy.
#ifndef RAVINE_SOLVER_ALGEBRA_SUPERNODES_H
#define RAVINE_SOLVER_ALGEBRA_SUPERNODES_H

#include "common/pool.h"

#include <stdint.h>

typedef struct {
    int64_t count;
    const int64_t *first_column, *first_row, *first_value; // [count + 1]
    const int64_t *rows;    // ascending in each supernode, whose first are its own columns
    int64_t largest_update; // the most values that one supernode changes in another

    int32_t *owner; // by column: its supernode
    double *values, *work;
} rv_supernodes;

typedef struct {
    int64_t columns, count;
    const int64_t *rows;
    double *values; // [column][row]
} rv_supernode;

static inline rv_supernode rv_supernode_of(const rv_supernodes *factor, int64_t s) {
    return (rv_supernode){factor->first_column[s + 1] - factor->first_column[s],
                          factor->first_row[s + 1] - factor->first_row[s],
                          factor->rows + factor->first_row[s],
                          factor->values + factor->first_value[s]};
}

// Makes the second group of members, from the first.
void rv_supernodes_allocate(rv_pool *pool, rv_supernodes *factor);

// Where a row of the lower triangle is among the values of its column.
int32_t rv_supernodes_place(const rv_supernodes *factor, int32_t row, int32_t column);
static inline double *rv_supernodes_column(const rv_supernodes *factor, int32_t column) {
    const rv_supernode node = rv_supernode_of(factor, factor->owner[column]);
    return node.values + (column - node.rows[0]) * node.count;
}

// From the lower triangle of L L^T to L. False unless that matrix is positive definite.
bool rv_supernodes_factorise(const rv_supernodes *factor);

// x = L^-1 x, and x = L^-T x.
void rv_substitute_forward(const rv_supernodes *factor, double *x);
void rv_substitute_backward(const rv_supernodes *factor, double *x);

#endif
