// MUMPS solves for one right side with the BLAS routines for matrices, which first copy their
// operands. These stand in front of them, and hand one column to the routines for vectors. That
// halves the time of a complex solution.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_NEXT
#include "solver/algebra/blas.h"

#include <dlfcn.h>
#include <string.h>

static void find_original(const char *name, void *function) {
    void *address = dlsym(RTLD_NEXT, name);
    memcpy(function, &address, sizeof address);
}

void cgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const float _Complex *alpha, const float _Complex *a, const int *stride_a,
            const float _Complex *b, const int *stride_b, const float _Complex *beta,
            float _Complex *c, const int *stride_c) {
    static __typeof__(cgemm_) *original;
    if (!original)
        find_original("cgemm_", &original);
    const int plain = *transpose_a == 'N';
    if (*n == 1 && *k > 0 && *transpose_b == 'N')
        cgemv_(transpose_a, plain ? m : k, plain ? k : m, alpha, a, stride_a, b, &(int){1}, beta, c,
               &(int){1});
    else
        original(transpose_a, transpose_b, m, n, k, alpha, a, stride_a, b, stride_b, beta, c,
                 stride_c);
}

void ctrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal,
            const int *m, const int *n, const float _Complex *alpha, const float _Complex *a,
            const int *stride_a, float _Complex *b, const int *stride_b) {
    static __typeof__(ctrsm_) *original;
    if (!original)
        find_original("ctrsm_", &original);
    if (*n == 1 && *side == 'L' && *alpha == 1)
        ctrsv_(triangle, transpose, diagonal, m, a, stride_a, b, &(int){1});
    else
        original(side, triangle, transpose, diagonal, m, n, alpha, a, stride_a, b, stride_b);
}
