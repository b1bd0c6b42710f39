#include "common/base/anderson.h"

#include "common/base/vector.h"

#include <string.h>

enum { DEPTH = RV_ANDERSON_DEPTH };

rv_anderson rv_anderson_create(rv_pool *pool, int64_t count) {
    rv_anderson self = {count, .image = RV_NEW(pool, double, count),
                        .residual = RV_NEW(pool, double, count)};
    for (int k = 0; k < DEPTH; k++) {
        self.image_steps[k] = RV_NEW(pool, double, count);
        self.residual_steps[k] = RV_NEW(pool, double, count);
    }
    return self;
}

static double dot(int64_t count, const double *a, const double *b) {
    double sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

// By elimination, in place. False unless the matrix is positive definite.
static bool solve(int size, double matrix[DEPTH][DEPTH], double x[DEPTH]) {
    for (int i = 0; i < size; i++) {
        if (!(matrix[i][i] > 0))
            return false;
        for (int row = 0; row < size; row++) {
            const double factor = row == i ? 0 : matrix[row][i] / matrix[i][i];
            for (int column = i; column < size; column++)
                matrix[row][column] -= factor * matrix[i][column];
            x[row] -= factor * x[i];
        }
    }
    for (int i = 0; i < size; i++)
        x[i] /= matrix[i][i];
    return true;
}

// The combination of the kept steps that best cancels the residual. `newest` has just been added.
static bool find_weights(rv_anderson *self, int depth, int newest, double weights[DEPTH]) {
    double sums[2][DEPTH] = {{0}};
    for (int k = 0; k < depth; k++) {
        sums[0][k] = dot(self->count, self->residual_steps[k], self->residual_steps[newest]);
        sums[1][k] = dot(self->count, self->residual_steps[k], self->residual);
    }
    if (self->sum)
        self->sum(self->context, (double *)sums, 2 * DEPTH);
    for (int k = 0; k < depth; k++) {
        self->products[k][newest] = self->products[newest][k] = sums[0][k];
        weights[k] = sums[1][k];
    }
    self->products[newest][newest] *= 1 + 1e-8; // the steps are often nearly parallel
    double matrix[DEPTH][DEPTH];
    memcpy(matrix, self->products, sizeof matrix);
    return solve(depth, matrix, weights);
}

void rv_anderson_mix(rv_anderson *self, const double *image, double *x) {
    const int depth = RV_MIN(self->kept, DEPTH);
    const int newest = (self->kept + DEPTH - 1) % DEPTH;
    for (int64_t i = 0; i < self->count; i++) {
        self->image_steps[newest][i] = image[i] - self->image[i];
        self->residual_steps[newest][i] = image[i] - x[i] - self->residual[i];
        self->residual[i] = image[i] - x[i];
        x[i] = self->image[i] = image[i];
    }
    self->kept++;
    double weights[DEPTH];
    if (depth == 0 || !find_weights(self, depth, newest, weights))
        return;
    for (int k = 0; k < depth; k++)
        for (int64_t i = 0; i < self->count; i++)
            x[i] -= weights[k] * self->image_steps[k][i];
}
