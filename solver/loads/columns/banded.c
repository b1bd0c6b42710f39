#include "solver/loads/columns/banded.h"

#include "common/base/vector.h"

// The diagonal is left holding the inverse of D.
void rv_banded_factorise(rv_banded *matrix) {
    bool diagonal = true;
    for (int i = 0; i < matrix->size; i++) {
        double *row = matrix->rows[i];
        const int reach = RV_MIN(i, matrix->band);
        for (int k = reach; k > 0; k--)
            for (int m = reach; m > k; m--)
                row[k] -= row[m] * matrix->rows[i - k][m - k];
        for (int k = reach; k > 0; k--) {
            const double factor = row[k] * matrix->rows[i - k][0];
            row[0] -= factor * row[k];
            row[k] = factor;
            diagonal = diagonal && factor == 0;
        }
        row[0] = 1 / row[0];
    }
    matrix->band = diagonal ? 0 : matrix->band;
}

void rv_banded_solve(const rv_banded *factors, double *values) {
    for (int i = 0; i < factors->size; i++)
        for (int k = RV_MIN(i, factors->band); k > 0; k--)
            values[i] -= factors->rows[i][k] * values[i - k];
    for (int i = factors->size - 1; i >= 0; i--) {
        double value = values[i] * factors->rows[i][0];
        for (int k = RV_MIN(factors->size - 1 - i, factors->band); k > 0; k--)
            value -= factors->rows[i + k][k] * values[i + k];
        values[i] = value;
    }
}
