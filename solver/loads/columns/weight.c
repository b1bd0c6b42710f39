// The iteration takes the elastic stiffness. It needs no tangent, and so serves any law.
#include "solver/loads/columns/weight.h"

#include "common/base/vector.h"
#include "common/signals/measures.h"

#include <assert.h>
#include <string.h>

enum { MOST_ITERATIONS = 5000 };
static const double TOLERANCE = 1e-10; // of the greatest stress
// What will do in the end. Where soil pinches out, a cell is so thin that rounding leaves more than
// the first.
static const double LAST_TOLERANCE = 1e-6;

// Returns the greatest force that is out of balance, over the greatest stress.
static double find_imbalance(const rv_column_cells *column, const double gravity[3],
                             double *const forces[3]) {
    double scale = 0;
    for (int c = 0; c < 3; c++)
        memset(forces[c], 0, (size_t)column->node_count * sizeof *forces[c]);
    for (int i = 0; i < column->count; i++) {
        double stresses[RV_LINE_POINTS][6], accelerations[3][RV_LINE_POINTS];
        for (int q = 0; q <= column->degree; q++) {
            const rv_column_point *point = &column->cells[i].points[q];
            memcpy(stresses[q], point->stress, sizeof stresses[q]);
            for (int c = 0; c < 3; c++)
                accelerations[c][q] = -gravity[c];
            scale = fmax(scale, fmax(rv_peak(point->stress, 6), 1e-4 * point->mu));
        }
        for (int c = 0; c < column->components; c++)
            rv_column_answer(column, i, c, stresses, accelerations[c], forces[c]);
    }
    double worst = 0;
    for (int c = 0; c < column->components; c++)
        worst = rv_larger(worst, rv_peak(forces[c], column->node_count - 1));
    return worst / scale;
}

// Turns one component's forces into the displacement that would bear them.
static void yield_to(const rv_column_cells *column, int component, rv_banded matrix,
                     double *forces) {
    memset(matrix.rows, 0, (size_t)column->node_count * sizeof *matrix.rows);
    for (int i = 0; i < column->count; i++) {
        double moduli[RV_LINE_POINTS];
        for (int q = 0; q <= column->degree; q++) {
            const rv_column_point *point = &column->cells[i].points[q];
            moduli[q] = rv_column_stiffening(point) * rv_column_modulus(column, point, component);
        }
        rv_column_assemble(column, i, moduli, 0, &matrix);
    }
    rv_banded_factorise(&matrix);
    rv_banded_solve(&matrix, forces);
}

bool rv_column_settle(const rv_column_cells *column, const double gravity[3],
                      double *const displacement[3]) {
    rv_pool *scratch = rv_pool_create();
    assert(column->components <= 3);
    const int count = column->node_count;
    const rv_banded matrix = {count - 1, column->degree,
                              rv_allocate(scratch, (size_t)count, sizeof *matrix.rows)};
    double *forces[3];
    for (int c = 0; c < 3; c++)
        forces[c] = RV_NEW(scratch, double, count);
    bool settled = false;
    for (int k = 0; !settled && k < MOST_ITERATIONS && rv_column_try(column, displacement); k++) {
        settled = find_imbalance(column, gravity, forces) <
                  (k + 1 < MOST_ITERATIONS ? TOLERANCE : LAST_TOLERANCE);
        for (int c = 0; !settled && c < column->components; c++) {
            yield_to(column, c, matrix, forces[c]);
            for (int n = 0; n < matrix.size; n++)
                displacement[c][n] -= forces[c][n];
        }
    }
    if (settled)
        rv_column_commit(column);
    rv_pool_destroy(scratch);
    return settled;
}

void rv_column_rest(const rv_column_cells *column, double *const displacement[3]) {
    for (int i = 0; i < column->count; i++) {
        double strains[RV_LINE_POINTS][6];
        rv_column_strains(column, i, displacement, strains);
        for (int q = 0; q <= column->degree; q++) {
            rv_column_point *point = &column->cells[i].points[q];
            for (int k = 0; k < 6; k++)
                point->resting_strain[k] += strains[q][k];
            memcpy(point->resting_stress, point->stress, sizeof point->stress);
        }
    }
}
