// The shape functions of a 1D element of unit length, at as many integration points as it has
// nodes.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_LINE_TABLES_H
#define RAVINE_SOLVER_LOADS_COLUMNS_LINE_TABLES_H

#include "common/basis.h"

enum { RV_LINE_POINTS = RV_MAX_DEGREE + 1 };

typedef struct {
    int count;
    bool lumped; // the points are the nodes, and otherwise Gauss points
    double nodes[RV_LINE_POINTS], points[RV_LINE_POINTS], weights[RV_LINE_POINTS];
    double values[RV_LINE_POINTS][RV_LINE_POINTS],
        slopes[RV_LINE_POINTS][RV_LINE_POINTS]; // [point][node]
    // [node][point]: the value at a node, and the integral up to it, of what is known at the
    // points.
    double at_nodes[RV_LINE_POINTS][RV_LINE_POINTS], integrals[RV_LINE_POINTS][RV_LINE_POINTS];
    double top_mode[RV_LINE_POINTS]; // by point: of unit size, and orthogonal to all lower degrees
    double eigenvalue;               // the greatest, with lumped mass and a unit speed
} rv_line_tables;

rv_line_tables rv_line_tables_of(int degree, bool lumped);

static inline double rv_line_dot(const rv_line_tables *tables, const double *a, const double *b) {
    double sum = 0;
    for (int n = 0; n < tables->count; n++)
        sum += a[n] * b[n];
    return sum;
}

// At a point, from values[node].
static inline double rv_line_value(const rv_line_tables *tables, int point, const double *values) {
    return tables->lumped ? values[point] : rv_line_dot(tables, tables->values[point], values);
}

#endif
