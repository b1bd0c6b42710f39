#include "solver/loads/columns/secants.h"

// The secant is that of a hyperbola through the peak, at this share of the peak strain. Round a
// basin under a record it halved the error of the small-strain moduli, and 0.25 and 0.65 did less.
static const double STRAIN_SHARE = 0.4;
static const double LEAST_RATIO = 0.25; // a PML is the less stable, the softer its soil

// In shear across level planes, squared.
typedef struct {
    double strain, stress;
} shear;

static void raise_peaks(const rv_column_run *run, int cell, shear *peaks) {
    const rv_column_cells *cells = run->cells;
    double strains[RV_LINE_POINTS][6];
    rv_column_strains(cells, cell, run->motion[0], strains);
    for (int q = 0; q <= cells->degree; q++) {
        const double *strain = strains[q], *stress = cells->cells[cell].points[q].dynamic;
        peaks[q].strain = fmax(peaks[q].strain, rv_dot(strain + 3, strain + 3));
        peaks[q].stress = fmax(peaks[q].stress, rv_dot(stress + 3, stress + 3));
    }
}

// One for the whole cell, since yielding may gather at a single point.
static double find_ratio(const rv_column_cells *cells, int cell, const shear *peaks,
                         const rv_grade *at_rest) {
    double strain = 0, elastic = 0;
    for (int q = 0; q <= cells->degree; q++) {
        const double modulus = at_rest[q].shear * cells->cells[cell].points[q].mu;
        strain += cells->tables.weights[q] * sqrt(peaks[q].strain);
        elastic += cells->tables.weights[q] * sqrt(peaks[q].stress) / modulus;
    }
    return strain > elastic && elastic > 0
               ? fmax(1 / (1 + STRAIN_SHARE * (strain / elastic - 1)), LEAST_RATIO)
               : 1;
}

rv_grade *rv_find_secants(rv_pool *pool, rv_column_run *run, double duration) {
    const rv_column_cells *cells = run->cells;
    const int count = cells->degree + 1;
    rv_grade *grades = RV_NEW(pool, rv_grade, cells->count * count);
    shear *peaks = RV_NEW(pool, shear, cells->count * count);
    for (int k = 0; k < cells->count * count; k++)
        grades[k].bulk = grades[k].shear =
            rv_column_stiffening(&cells->cells[k / count].points[k % count]);
    rv_column_run_begin(run, duration, rv_column_accurate_step(cells), 0);
    for (int64_t step = run->index; (double)step * run->step < duration; step++) {
        rv_column_run_advance(run, (double)step * run->step);
        for (int i = 0; i < cells->count; i++)
            if (cells->cells[i].material->nonlinear)
                raise_peaks(run, i, peaks + i * count);
    }
    for (int i = 0; i < cells->count; i++) {
        const double ratio = find_ratio(cells, i, peaks + i * count, grades + i * count);
        for (int q = 0; q < count; q++)
            grades[i * count + q].shear *= ratio;
    }
    rv_release(peaks);
    return grades;
}
