#include "common/signals/stencil.h"

#include "common/unroll.h"

#include <assert.h>
#include <math.h>

rv_stencil rv_stencil_at(double x, double spacing, int order) {
    return rv_stencil_from((int64_t)floor(x / spacing) - (RV_TAPS - 2) / 2, x, spacing, order);
}

RV_INLINE rv_stencil find_stencil(int64_t first, double x, double spacing, int order) {
    // 1 / the product over j != k of (k - j)
    static const double scales[RV_TAPS] = {-1.0 / 5040, 1.0 / 720, -1.0 / 240, 1.0 / 144,
                                           -1.0 / 144,  1.0 / 240, -1.0 / 720, 1.0 / 5040};
    double position = x / spacing - (double)first;
    rv_stencil stencil = {.first = first};
    // Products of the factors before and after each tap, as series to second order.
    double before[RV_TAPS][3] = {{1}};
    double after[RV_TAPS][3] = {[RV_TAPS - 1] = {1}};
    for (int k = 1, j = RV_TAPS - 2; k < RV_TAPS; k++, j--) {
        for (int m = 0; m <= order; m++) {
            before[k][m] = before[k - 1][m] * (position - (k - 1)) + (m ? before[k - 1][m - 1] : 0);
            after[j][m] = after[j + 1][m] * (position - (j + 1)) + (m ? after[j + 1][m - 1] : 0);
        }
    }
    double unit = order == 0 ? 1 : order == 1 ? 1 / spacing : 2 / (spacing * spacing);
    for (int k = 0; k < RV_TAPS; k++)
        for (int m = 0; m <= order; m++)
            stencil.weights[k] += unit * scales[k] * before[k][m] * after[k][order - m];
    return stencil;
}

RV_VECTORISED rv_stencil rv_stencil_from(int64_t first, double x, double spacing, int order) {
    assert(order >= 0 && order <= 2);
    return order ? find_stencil(first, x, spacing, order) : find_stencil(first, x, spacing, 0);
}

RV_VECTORISED void rv_stencil_apply(const rv_stencil *stencil, const double *const rows[RV_TAPS],
                                    int64_t count, double *restrict out) {
    const rv_stencil local = *stencil;
    for (int64_t i = 0; i < count; i++) {
        double sum = 0;
        RV_FOR (k, RV_TAPS)
            sum += local.weights[k] * rows[k][i];
        out[i] = sum;
    }
}

double rv_smooth_step(double x) {
    return x <= 0 ? 0 : x >= 1 ? 1 : 1 / (1 + exp(1 / x - 1 / (1 - x)));
}
