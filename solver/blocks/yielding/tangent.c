#include "solver/algebra/blas.h"
#include "solver/blocks/yielding/plain.h"
#include "solver/domain/element.h"
#include "solver/kernel/scalar.h"

#include <string.h>

// The tangent stiffness of yielding elements.
// A trace of the elastic moduli keeps the matrix regular where soil has lost all its strength.
static const double elastic_trace = 1e-8;

typedef struct {
    double *strains, *stresses; // of a unit of each unknown: [point][6][unknown]
    double *state, *matrix;
} workspace;

// The matrix B-bar.
static void find_unit_strains(const rv_space *space, const rv_yielding_cell *cell,
                              double *strains) {
    const rv_tables *tables = &cell->element.tables->inside;
    const int d = space->dimension;
    const int w = space->components;
    const int n = cell->element.node_count * w;
    memset(strains, 0, (size_t)(cell->point_count * 6 * n) * sizeof *strains);
    for (int q = 0; q < cell->point_count; q++) {
        const double *inverse = cell->frames + q * rv_frame_size(d) + 1;
        for (int t = tables->first[q]; t < tables->first[q + 1]; t++)
            for (int i = 0; i < d * d * w; i++) {
                int a = i % d;
                int j = i / d % d;
                int c = i / (d * d);
                strains[(q * 6 + rv_tensor_index(rv_model_axis(space->model, c), j)) * n +
                        tables->terms[t].node * w + c] +=
                    tables->terms[t].slope[a] * inverse[a * d + j];
            }
    }
    for (int i = 0; cell->modes.count && i < n; i++) {
        double traces[2][RV_MAX_NODES];
        for (int q = 0; q < cell->point_count; q++)
            traces[0][q] = traces[1][q] = strains[(q * 6 + i % w) * n + i];
        rv_modes_project(&cell->modes, traces[1]);
        for (int q = 0; q < cell->point_count; q++)
            for (int k = 0; k < 3; k++)
                strains[(q * 6 + k) * n + i] += (traces[1][q] - traces[0][q]) / 3;
    }
}

// With no strain, as if the point were unloading from its committed stress.
static void find_moduli(const rv_plain_cell *cell, int point, const double *strain, double *state,
                        double moduli[6][6]) {
    const rv_yielding_point *own = &cell->shape.points[point];
    const rv_constitutive *law = own->law;
    const double *record = cell->records + point * cell->shape.record_size;
    double share = elastic_trace;
    if (!strain || !law->update(law->parameters, strain, record + RV_RECORD_STATE, state,
                                (double[6]){0}, moduli)) {
        memset(moduli, 0, sizeof(double[6][6]));
        share = law->stiffening ? law->stiffening(law->parameters, record) : 1;
    }
    for (int j = 0; j < 6; j++) {
        double unit[6] = {0};
        double stress[6];
        unit[j] = share;
        rv_elastic_stress(own->bulk - 2 * own->shear / 3, own->shear, unit, stress);
        for (int i = 0; i < 6; i++)
            moduli[i][j] += stress[i];
    }
}

// What Q adds to the stiffness in one step. That of shear stands for both.
static double relaxation_gain(const rv_plain_block *block, const rv_element *element) {
    const rv_law *law =
        &block->relaxations[block->base.domain->model->cells[element->index].material];
    double gain = 0;
    for (int m = 0; m <= law->mechanisms; m++)
        gain += law->values[3 * m + 1];
    return gain;
}

static void find_matrix(const rv_plain_block *block, const rv_plain_cell *plain,
                        const rv_linearisation *at, const workspace *work) {
    const rv_space *space = block->base.domain->space;
    const rv_yielding_cell *cell = &plain->shape;
    const double gain = relaxation_gain(block, &cell->element);
    const int n = cell->element.node_count * space->components;
    const int rows = 6 * cell->point_count;
    double strain[RV_MAX_NODES][6];
    if (!at->elastic)
        rv_yielding_strain(block->base.domain, cell, at->displacement, strain);
    find_unit_strains(space, cell, work->strains);
    memset(work->stresses, 0, (size_t)(rows * n) * sizeof *work->stresses);
    for (int q = 0; q < cell->point_count; q++) {
        double moduli[6][6];
        find_moduli(plain, q, at->elastic ? NULL : strain[q], work->state, moduli);
        const double weight = cell->frames[q * rv_frame_size(space->dimension)] *
                              (1 + cell->points[q].damping * gain);
        for (int k = 0; k < 36; k++) {
            double factor = weight * moduli[k / 6][k % 6];
            for (int i = 0; factor != 0 && i < n; i++)
                work->stresses[(q * 6 + k / 6) * n + i] +=
                    factor * work->strains[(q * 6 + k % 6) * n + i];
        }
    }
    dgemm_("N", "T", &n, &n, &rows, &(double){1}, work->stresses, &n, work->strains, &n,
           &(double){0}, work->matrix, &n);
}

void rv_yielding_add_tangent(const rv_block *block, const rv_linearisation *at, rv_assembly *to) {
    const rv_plain_block *own = (const rv_plain_block *)block;
    const rv_plain_cell *const end = own->cells + block->cells.count;
    const int w = block->domain->space->components;
    int64_t rows = 0;
    int64_t size = 0;
    int record_size = 0;
    for (const rv_plain_cell *cell = own->cells; cell < end; cell++) {
        rows = RV_MAX(rows, 6 * cell->shape.point_count);
        size = RV_MAX(size, cell->shape.element.node_count * w);
        record_size = RV_MAX(record_size, cell->shape.record_size);
    }
    rv_pool *scratch = rv_pool_create();
    const workspace work = {
        RV_NEW(scratch, double, rows *size), RV_NEW(scratch, double, rows *size),
        RV_NEW(scratch, double, record_size), RV_NEW(scratch, double, size *size)};
    for (const rv_plain_cell *cell = own->cells; cell < end; cell++) {
        find_matrix(own, cell, at, &work);
        to->add(to, RV_STIFFNESS, rv_element_nodes(&cell->shape.element), w, 1, work.matrix);
    }
    rv_pool_destroy(scratch);
}
