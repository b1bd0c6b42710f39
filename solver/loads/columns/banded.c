#include "solver/loads/columns/banded.h"

#include "common/base/vector.h"
#include "common/unroll.h"

enum { USUAL_BAND = 4 }; // for which the loops are unrolled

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

// The last few answers stay in registers, since each row waits for them.
RV_INLINE void solve(int band, const rv_banded *factors, double *restrict values) {
    double last[RV_MAX_DEGREE + 1] = {0};
    for (int i = 0; i < factors->size; i++) {
        last[0] = values[i];
        for (int k = band; k > 0; k--)
            last[0] -= factors->rows[i][k] * last[k];
        values[i] = last[0];
        for (int k = band; k > 0; k--)
            last[k] = last[k - 1];
    }
    double owed[RV_MAX_DEGREE + 2] = {0}; // by the rows above, to those that are solved
    for (int i = factors->size - 1; i >= 0; i--) {
        const double value = values[i] = values[i] * factors->rows[i][0] - owed[1];
        for (int k = 1; k <= band; k++)
            owed[k] = owed[k + 1] + factors->rows[i][k] * value;
    }
}

RV_VECTORISED void rv_banded_solve(const rv_banded *factors, double *values) {
    if (factors->band == 0)
        solve(0, factors, values);
    else if (factors->band == USUAL_BAND)
        solve(USUAL_BAND, factors, values);
    else
        solve(factors->band, factors, values);
}
