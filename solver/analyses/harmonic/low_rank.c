#include "solver/analyses/harmonic/low_rank.h"

#include "solver/algebra/blas.h"

#include <math.h>

static double complex inner(const rv_low_rank *self, const double complex *a,
                            const double complex *b) {
    double complex sum = 0;
    if (self->length)
        zgemv_("C", &self->length, &(int){1}, &(double complex){1}, a, &self->length, b, &(int){1},
               &(double complex){0}, &sum, &(int){1});
    rv_team_reduce(self->team, MPI_SUM, (double *)&sum, 2);
    return sum;
}

// Gram and Schmidt's method. Returns the length that is left.
static double project(const rv_low_rank *self, double complex *vector, double complex *weights) {
    for (int p = 0; p < self->count; p++) {
        const double complex weight = inner(self, self->patterns[p], vector);
        zaxpy_(&self->length, &(double complex){-weight}, self->patterns[p], &(int){1}, vector,
               &(int){1});
        weights[p] += weight;
    }
    return sqrt(creal(inner(self, vector, vector)));
}

void rv_low_rank_add(rv_low_rank *self, double complex *vector) {
    double complex *weights = RV_NEW(self->pool, double complex, self->count + 1);
    const double whole = sqrt(creal(inner(self, vector, vector)));
    if (whole > 1e-140 && project(self, vector, weights) > self->tolerance * whole) {
        const double left = project(self, vector, weights);
        double complex *pattern = RV_NEW(self->pool, double complex, self->length);
        for (int32_t i = 0; i < self->length; i++)
            pattern[i] = vector[i] / left;
        weights[self->count] = left;
        *RV_APPEND(self->pool, self->patterns, self->count) = pattern;
    }
    *RV_APPEND(self->pool, self->mixes, self->mix_count) = (struct rv_mix){self->count, weights};
}
