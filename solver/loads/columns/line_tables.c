#include "solver/loads/columns/line_tables.h"

#include "common/fem/quadrature.h"

#include <math.h>

// By the power method.
static double greatest_eigenvalue(const rv_line_tables *tables, const double *masses) {
    double mode[RV_LINE_POINTS] = {1};
    double value = 0;
    for (int k = 0; k < 100; k++) {
        double next[RV_LINE_POINTS] = {0};
        for (int q = 0; q < tables->count; q++)
            for (int n = 0; n < tables->count; n++)
                next[n] += tables->weights[q] * tables->slopes[q][n] / masses[n] *
                           rv_line_dot(tables, tables->slopes[q], mode);
        value = next[0];
        for (int n = 0; n < tables->count; n++)
            mode[n] = next[n] / value;
    }
    return value;
}

// The highest divided difference is zero for all lower degrees.
static void find_top_mode(rv_line_tables *tables) {
    double square = 0;
    for (int q = 0; q < tables->count; q++) {
        double value = 1 / tables->weights[q];
        for (int k = 0; k < tables->count; k++)
            value /= k == q ? 1 : tables->points[q] - tables->points[k];
        tables->top_mode[q] = value;
        square += tables->weights[q] * value * value;
    }
    for (int q = 0; q < tables->count; q++)
        tables->top_mode[q] /= sqrt(square);
}

rv_line_tables rv_line_tables_of(int degree, bool lumped) {
    rv_pool *scratch = rv_pool_create();
    const int count = degree + 1;
    rv_line_tables tables = {count, .lumped = lumped};
    double masses[RV_LINE_POINTS], values[RV_LINE_POINTS];
    rv_lobatto_points(count, tables.nodes, masses);
    const rv_rule gauss = rv_gauss_rule(scratch, RV_LINE, 2 * degree);
    for (int q = 0; q < count; q++) {
        tables.points[q] = lumped ? tables.nodes[q] : gauss.xi[q][0];
        tables.weights[q] = lumped ? masses[q] : gauss.weights[q];
        rv_lagrange(count, tables.nodes, tables.points[q], tables.values[q], tables.slopes[q]);
    }
    rv_pool_destroy(scratch);
    for (int n = 0; n < count; n++) {
        rv_lagrange(count, tables.points, tables.nodes[n], tables.at_nodes[n], NULL);
        for (int k = 0; k < count; k++) {
            rv_lagrange(count, tables.points, tables.nodes[n] * tables.points[k], values, NULL);
            for (int q = 0; q < count; q++)
                tables.integrals[n][q] += tables.nodes[n] * tables.weights[k] * values[q];
        }
    }
    find_top_mode(&tables);
    tables.eigenvalue = greatest_eigenvalue(&tables, masses);
    return tables;
}
