// Jacobi's rotations, which stay accurate where values coincide. Plane strain needs only one.
#include "common/materials/principal.h"

#include "common/materials/tensor.h"

#include <stdbool.h>

enum { MOST_SWEEPS = 10 };

// shears[k] couples the axes k and k + 1, in a ring. This makes it 0.
static void rotate(rv_principal *self, double shears[3], int k) {
    const int next = (k + 1) % 3, last = (k + 2) % 3;
    const double half_gap = (self->values[next] - self->values[k]) / 2;
    const double radius = sqrt(half_gap * half_gap + shears[k] * shears[k]);
    const double slope = radius > 0 ? shears[k] / (half_gap + copysign(radius, half_gap)) : 0;
    const double cosine = 1 / sqrt(1 + slope * slope), sine = slope * cosine;
    self->values[k] -= slope * shears[k];
    self->values[next] += slope * shears[k];
    const double with_k = shears[last], with_next = shears[next];
    shears[k] = 0;
    shears[last] = cosine * with_k - sine * with_next;
    shears[next] = sine * with_k + cosine * with_next;
    RV_FOR (a, 3) {
        const double own = self->axes[k][a], other = self->axes[next][a];
        self->axes[k][a] = cosine * own - sine * other;
        self->axes[next][a] = sine * own + cosine * other;
    }
}

static void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

static void order(rv_principal *self, int k) {
    if (self->values[k] >= self->values[k + 1])
        return;
    swap(&self->values[k], &self->values[k + 1]);
    RV_FOR (a, 3)
        swap(&self->axes[k][a], &self->axes[k + 1][a]);
}

rv_principal rv_principal_of(const double tensor[6]) {
    rv_principal self = {{tensor[0], tensor[1], tensor[2]}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    double shears[3] = {M_SQRT1_2 * tensor[3], M_SQRT1_2 * tensor[4], M_SQRT1_2 * tensor[5]};
    const double negligible = 1e-17 * sqrt(rv_tensor_dot(tensor, tensor));
    bool turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
        turned = false;
        RV_FOR (k, 3) {
            if (fabs(shears[k]) > negligible) {
                rotate(&self, shears, k);
                turned = true;
            }
        }
    }
    order(&self, 0);
    order(&self, 1);
    order(&self, 0);
    return self;
}

void rv_principal_unit(const rv_principal *principal, int i, int j, double unit[6]) {
    const double *a = principal->axes[i], *b = principal->axes[j];
    const double scale = i == j ? 1 : M_SQRT2;
    RV_FOR (k, 3) {
        const int next = (k + 1) % 3;
        unit[k] = scale * a[k] * b[k];
        unit[3 + k] = scale * M_SQRT1_2 * (a[k] * b[next] + a[next] * b[k]);
    }
}
