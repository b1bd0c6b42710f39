// The inner unknowns go a panel at a time. The factors of one are its rows of [I^-1, -I^-1 B^T],
// each padded to whole groups, so that a substitution only streams through them.
#include "solver/algebra/front.h"

#include "common/base/vector.h"
#include "common/signals/spectral_grid.h"
#include "common/unroll.h"
#include "solver/algebra/blas.h"

#include <string.h>

enum { GROUP = RV_FRONT_SPARE, PANEL = 20, STRIP = 32 };
enum { AHEAD = 256 }; // the groups that are on their way from memory

// Four complex numbers.
typedef float group __attribute__((vector_size(32), aligned(4), may_alias));

#define SWAPPED(x) __builtin_shufflevector(x, x, 1, 0, 3, 2, 5, 4, 7, 6)

typedef struct {
    int first, rows, groups; // in a row
    group *factors;
} panel;

static panel panel_after(const rv_front *front, panel last) {
    const int first = last.first + last.rows;
    return (panel){first, RV_MIN(PANEL, front->inner - first),
                   (front->size - first + GROUP - 1) / GROUP,
                   last.factors + last.rows * last.groups};
}

static panel first_panel(const rv_front *front) {
    return panel_after(front, (panel){.factors = (group *)front->factors});
}

int64_t rv_front_factor_count(const rv_front *front) {
    int64_t count = 0;
    for (int first = 0; first < front->inner; first += PANEL)
        count += RV_MIN(PANEL, front->inner - first) * ((front->size - first + GROUP - 1) / GROUP);
    return GROUP * count;
}

double rv_front_operations(const rv_front *front) {
    const double size = front->size, outer = front->size - front->inner;
    return (size * size * size - outer * outer * outer) / 3;
}

// y += scale x
RV_INLINE void add_scaled(int groups, float complex scale, const group *x, group *y, bool streams) {
    const float real = crealf(scale);
    const group imaginary = cimagf(scale) * (group){-1, 1, -1, 1, -1, 1, -1, 1};
    for (int g = 0; g < groups; g++) {
        if (streams)
            __builtin_prefetch(x + g + AHEAD);
        y[g] += real * x[g] + imaginary * SWAPPED(x[g]);
    }
}

// By Gauss and Jordan's method, from [I, -B^T].
RV_INLINE void invert(const panel *own) {
    for (int k = 0; k < own->rows; k++) {
        group *row = own->factors + k * own->groups;
        float complex *pivot = (float complex *)row + k;
        const double complex value = *pivot;
        *pivot = 1;
        const float complex inverse = (float complex)(conj(value) / rv_squared(value));
        const group imaginary = cimagf(inverse) * (group){-1, 1, -1, 1, -1, 1, -1, 1};
        for (int g = 0; g < own->groups; g++)
            row[g] = crealf(inverse) * row[g] + imaginary * SWAPPED(row[g]);
        float complex scales[PANEL];
        for (int i = 0; i < own->rows; i++) {
            float complex *entry = (float complex *)(own->factors + i * own->groups) + k;
            scales[i] = -*entry;
            *entry = i == k ? *entry : 0;
        }
        for (int i = 0; i < own->rows; i++)
            if (i != k)
                add_scaled(own->groups, scales[i], row, own->factors + i * own->groups, false);
    }
}

RV_VECTORISED void rv_front_eliminate(const rv_front *front, float complex *matrix) {
    const int n = front->size;
    for (panel own = first_panel(front); own.rows; own = panel_after(front, own)) {
        const float complex *corner = matrix + own.first * (n + 1);
        float complex *factors = (float complex *)own.factors;
        const int stride = GROUP * own.groups;
        for (int i = 0; i < own.rows; i++) {
            for (int j = 0; j < own.rows; j++)
                factors[i * stride + j] = corner[RV_MIN(i, j) * n + RV_MAX(i, j)];
            for (int j = own.rows; j < n - own.first; j++)
                factors[i * stride + j] = -corner[i * n + j];
        }
        invert(&own);
        for (int row = own.first + own.rows; row < n; row += STRIP)
            cgemm_("N", "T", &(int){n - row}, &(int){RV_MIN(STRIP, n - row)}, &own.rows,
                   &(float complex){1}, factors + row - own.first, &stride,
                   corner + row - own.first, &n, &(float complex){1}, matrix + row * (n + 1), &n);
    }
}

RV_VECTORISED void rv_front_forward(const rv_front *front, float complex *vector) {
    for (panel own = first_panel(front); own.rows; own = panel_after(front, own)) {
        float complex forces[PANEL];
        for (int k = 0; k < own.rows; k++) {
            forces[k] = vector[own.first + k];
            vector[own.first + k] = 0;
        }
        for (int k = 0; k < own.rows; k++)
            add_scaled(own.groups, forces[k], own.factors + k * own.groups,
                       (group *)(vector + own.first), true);
    }
}

// It goes down through memory, as the fronts do.
RV_INLINE void substitute_back(const panel *own, float complex *vector) {
    float complex motion[PANEL];
    for (int k = 0; k < own->rows; k++) {
        motion[k] = vector[k];
        vector[k] = 0;
    }
    const group *known = (const group *)vector;
    for (int k = own->rows - 1; k >= 0; k--) {
        const group *row = own->factors + k * own->groups;
        group straight = {0};
        group crossed = {0};
        for (int g = own->groups - 1; g >= own->rows / GROUP; g--) {
            __builtin_prefetch(row + g - AHEAD);
            straight += row[g] * known[g];
            crossed += row[g] * SWAPPED(known[g]);
        }
        straight = __builtin_shufflevector(straight, crossed, 0, 8, 2, 10, 4, 12, 6, 14) +
                   __builtin_shufflevector(-straight, crossed, 1, 9, 3, 11, 5, 13, 7, 15);
        motion[k] += CMPLXF(straight[0] + straight[2] + (straight[4] + straight[6]),
                            straight[1] + straight[3] + (straight[5] + straight[7]));
    }
    memcpy(vector, motion, (size_t)own->rows * sizeof *motion);
}

RV_VECTORISED void rv_front_backward(const rv_front *front, float complex *vector) {
    for (int left = front->inner; left > 0;) {
        panel own = first_panel(front);
        while (own.first + own.rows < left)
            own = panel_after(front, own);
        substitute_back(&own, vector + own.first);
        left = own.first;
    }
}
