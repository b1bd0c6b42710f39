// The BLAS and LAPACK routines that the solver calls. Matrices are by column.
#ifndef RAVINE_SOLVER_ALGEBRA_BLAS_H
#define RAVINE_SOLVER_ALGEBRA_BLAS_H

void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *stride_a,
            const double *b, const int *stride_b, const double *beta, double *c,
            const int *stride_c);
void dsyrk_(const char *triangle, const char *transpose, const int *n, const int *k,
            const double *alpha, const double *a, const int *stride_a, const double *beta,
            double *c, const int *stride_c);
void dtrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal,
            const int *m, const int *n, const double *alpha, const double *a, const int *stride_a,
            double *b, const int *stride_b);
void dtrsv_(const char *triangle, const char *transpose, const char *diagonal, const int *n,
            const double *a, const int *stride_a, double *x, const int *stride_x);
void dpotrf_(const char *triangle, const int *n, double *a, const int *stride_a, int *failed);
void dposv_(const char *triangle, const int *n, const int *sides, double *a, const int *stride_a,
            double *b, const int *stride_b, int *failed);
void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *failed);

void dsyev_(const char *vectors, const char *triangle, const int *n, double *a, const int *stride_a,
            double *values, double *work, const int *work_size, int *failed);
void dgetrf_(const int *m, const int *n, double *a, const int *stride_a, int *pivots, int *failed);
void dgetrs_(const char *transpose, const int *n, const int *sides, const double *a,
             const int *stride_a, const int *pivots, double *b, const int *stride_b, int *failed);

void sgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const float *alpha, const float *a, const int *stride_a, const float *b,
            const int *stride_b, const float *beta, float *c, const int *stride_c);
void cgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const float _Complex *alpha, const float _Complex *a, const int *stride_a,
            const float _Complex *b, const int *stride_b, const float _Complex *beta,
            float _Complex *c, const int *stride_c);
void cgemv_(const char *transpose, const int *m, const int *n, const float _Complex *alpha,
            const float _Complex *a, const int *stride_a, const float _Complex *x,
            const int *stride_x, const float _Complex *beta, float _Complex *y,
            const int *stride_y);
void zgemv_(const char *transpose, const int *m, const int *n, const double _Complex *alpha,
            const double _Complex *a, const int *stride_a, const double _Complex *x,
            const int *stride_x, const double _Complex *beta, double _Complex *y,
            const int *stride_y);
void zaxpy_(const int *n, const double _Complex *alpha, const double _Complex *x,
            const int *stride_x, double _Complex *y, const int *stride_y);

void ctrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal,
            const int *m, const int *n, const float _Complex *alpha, const float _Complex *a,
            const int *stride_a, float _Complex *b, const int *stride_b);
void ctrsv_(const char *triangle, const char *transpose, const char *diagonal, const int *n,
            const float _Complex *a, const int *stride_a, float _Complex *x, const int *stride_x);

#endif
