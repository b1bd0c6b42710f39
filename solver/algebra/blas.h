// The BLAS routines that the solver calls or stands in front of. Matrices are by column.
#ifndef RAVINE_SOLVER_ALGEBRA_BLAS_H
#define RAVINE_SOLVER_ALGEBRA_BLAS_H

#include <stdbool.h>

void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *stride_a,
            const double *b, const int *stride_b, const double *beta, double *c,
            const int *stride_c);

void dtrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal,
            const int *m, const int *n, const double *alpha, const double *a, const int *stride_a,
            double *b, const int *stride_b);

typedef struct {
    const double *values; // column by column
    int stride;
} rv_dense;

// thin_blas.c: dgemm_ with `sizes` m, n and k, and dtrsm_ with its four options, a column or a row
// at a time.
void rv_multiply_by_columns(bool transpose_a, bool transpose_b, const int sizes[3], double alpha,
                            rv_dense a, rv_dense b, double beta, double *c, int stride_c);
void rv_substitute_by_lines(const char options[4], int m, int n, double alpha, rv_dense a,
                            double *b, int stride_b);

#endif
