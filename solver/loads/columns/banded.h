// A symmetric, positive definite matrix with a narrow band, and its factors L D L'.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_BANDED_H
#define RAVINE_SOLVER_LOADS_COLUMNS_BANDED_H

#include "common/basis.h"

typedef struct {
    int size, band;
    double (
        *rows)[RV_MAX_DEGREE + 1]; // rows[i][k] is the entry (i, i - k), for k <= band; 0 for k > i
} rv_banded;

// In place. A diagonal matrix has its band narrowed to none.
void rv_banded_factorise(rv_banded *matrix);
// In place, with the factors.
void rv_banded_solve(const rv_banded *factors, double *values);

#endif
