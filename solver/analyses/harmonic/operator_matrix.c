// The dynamic stiffness of one element, as a matrix.
#include "common/unroll.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

// K[a i][b j] += lambda g_ai g_bj + mu (g_aj g_bi + [i = j] g_a . g_b), for the gradients g.
// scaled[lambda, mu][axis] is g_a times those.
RV_INLINE void add_pair(int d, int w, rv_pair scaled[2][3], const double other[3],
                        const double complex *shrinkage, rv_pair *block, int stride) {
    rv_pair products[2][3][3];
    RV_FOR (k, 2)
        RV_FOR (i, d)
            RV_FOR (j, d)
                products[k][i][j] =
                    other[j] *
                    (shrinkage ? rv_pair_times(shrinkage[j], scaled[k][i]) : scaled[k][i]);
    rv_pair shear = {0};
    RV_FOR (j, d)
        shear += products[1][j][j];
    RV_FOR (i, w) {
        block[i * stride + i] += shear;
        RV_FOR (j, w > 1 ? w : 0)
            block[i * stride + j] += products[0][i][j] + products[1][j][i];
    }
}

RV_INLINE void add_point(int d, int w, const rv_harmonic_operator *self, const rv_element *element,
                         int q, double complex x, rv_pair *matrix) {
    const int size = element->node_count * w;
    const rv_tables *tables = &element->tables->inside;
    const rv_term *terms = tables->terms + tables->first[q];
    const rv_cell_batch *batch = &self->batches[self->seats[element->index].batch];
    const int lane = self->seats[element->index].lane;
    const int64_t point = batch->first_point + q;
    double complex stretched[3];
    const double complex *shrinkage = batch->first_stretch < 0 ? NULL : stretched;
    RV_FOR (j, shrinkage ? d : 0)
        stretched[j] = rv_lane(&self->shrinkage[(batch->first_stretch + q) * d + j], lane);
    double complex moduli[2] = {0};
    for (int power = self->powers - 1; power >= 0; power--)
        RV_FOR (k, 2)
            moduli[k] = rv_times(x, moduli[k]) +
                        rv_lane(&self->moduli[point * self->powers + power][k], lane);
    double gradients[RV_MAX_NODES][3];
    for (int a = 0; a < tables->first[q + 1] - tables->first[q]; a++) {
        rv_pair scaled[2][3];
        RV_FOR (j, d) {
            gradients[a][j] = 0;
            RV_FOR (k, d)
                gradients[a][j] +=
                    terms[a].slope[k] * self->maps[point * (d * d + 1) + k * d + j].lanes[lane];
            RV_FOR (k, 2)
                scaled[k][j] =
                    rv_pair_times(shrinkage ? shrinkage[j] : 1,
                                  gradients[a][j] * (rv_pair){creal(moduli[k]), cimag(moduli[k])});
        }
        rv_pair *row = matrix + terms[a].node * w * size;
        for (int b = 0; b <= a && !shrinkage; b++) // the terms rise by node
            add_pair(d, w, scaled, gradients[b], NULL, row + terms[b].node * w, size);
        for (int b = 0; b <= a && shrinkage; b++)
            add_pair(d, w, scaled, gradients[b], shrinkage, row + terms[b].node * w, size);
    }
}

RV_VECTORISED void rv_harmonic_element_matrix(const rv_harmonic_operator *self, int32_t cell,
                                              double complex x, double complex *matrix) {
    const rv_element element = rv_space_element(self->space, cell);
    const int w = self->space->components;
    const size_t size = (size_t)element.node_count * (size_t)w;
    memset(matrix, 0, size * size * sizeof *matrix);
    for (int q = 0; q < element.tables->inside.rule.count; q++) {
        if (w == 1)
            add_point(2, 1, self, &element, q, x, (rv_pair *)matrix);
        else if (w == 2)
            add_point(2, 2, self, &element, q, x, (rv_pair *)matrix);
        else
            add_point(3, 3, self, &element, q, x, (rv_pair *)matrix);
    }
}
