// Under central differences a cell that is too thin or too stiff for the step gains just enough
// inertia, in proportion to its elastic stiffness, to be stable. That is of second order, and with
// a narrow band it costs little beside the points' laws.
#include "solver/loads/columns/inertia.h"

#include <string.h>

// On the moduli: for safety, and for what shaking may add to the pressure between two checks.
static const double MARGIN = 1.02, STIFFENING_MARGIN = 1.4;
// Steps in a period of the frequency that the mesh carries. In thin cells under a violent pulse,
// the first left 1.5 % of error in the spectra, and 30 left 4 %.
static const double FEWEST_STEPS = 45, MOST_STEPS = 120;

static double greatest_stiffening(const rv_column_cells *cells, int cell) {
    double most = 0;
    for (int q = 0; q <= cells->degree; q++)
        most = fmax(most, rv_column_stiffening(&cells->cells[cell].points[q]));
    return most;
}

static double allowed_stiffening(const rv_column_cells *cells, int cell) {
    const rv_constitutive *law = cells->cells[cell].points->law;
    return law && law->stiffening ? STIFFENING_MARGIN * greatest_stiffening(cells, cell) : 1;
}

// Fills moduli[point] with the most that a component can meet, and returns the square of the
// fastest speed over the cell's height.
static double bound_moduli(const rv_column_cells *cells, int cell, int component, double stiffening,
                           double *moduli) {
    const rv_column_cell *own = &cells->cells[cell];
    const rv_material *material = own->material;
    const rv_law fastest = rv_law_of(material, RV_REGIME_IMPLICIT, RV_LAW_FASTEST, 1);
    const double unrelaxed =
        fmax(fastest.values[1] / material->mu,
             (fastest.values[0] + 2 * fastest.values[1]) / (material->lambda + 2 * material->mu));
    double rate = 0;
    for (int q = 0; q <= cells->degree; q++) {
        moduli[q] =
            MARGIN * unrelaxed * stiffening * rv_column_modulus(cells, &own->points[q], component);
        rate = fmax(rate, moduli[q] / (own->points[q].rho * own->height * own->height));
    }
    return rate;
}

double rv_column_longest_step(const rv_column_cells *cells) {
    double rate = 0;
    double moduli[RV_LINE_POINTS];
    for (int i = 0; i < cells->count; i++) // the first component is a level one
        if (cells->cells[i].material->nonlinear)
            rate = fmax(rate, bound_moduli(cells, i, 0, allowed_stiffening(cells, i), moduli));
    return fmax(2 / sqrt(rate * cells->tables.eigenvalue),
                1 / (MOST_STEPS * cells->model->carried_frequency));
}

double rv_column_accurate_step(const rv_column_cells *cells) {
    return 1 / (FEWEST_STEPS * cells->model->carried_frequency);
}

double rv_column_rates(const rv_column_run *run, double rates[3]) {
    const rv_time_case *scheme = &run->scheme;
    const double blended = (1 - scheme->alpha_f) / (1 - scheme->alpha_m);
    rates[0] = scheme->beta * run->step * run->step * blended;
    rates[1] = scheme->gamma * run->step * blended;
    rates[2] = 1;
    return blended;
}

rv_law rv_column_banded_law(const rv_column_run *run, const rv_column_cell *cell,
                            rv_law_purpose purpose) {
    const rv_material unit = {.mu = 1,
                              .damping.stiffness =
                                  run->viscous_band > 0 ? cell->material->damping.stiffness : 0};
    return rv_banded_law_of(&unit, RV_REGIME_EXPLICIT, purpose, run->step, run->viscous_band);
}

// Adds a cell's part to the matrix of one component.
static void add_inertia(const rv_column_run *run, int cell, int component, rv_banded *matrix) {
    const rv_column_cells *cells = run->cells;
    const rv_column_cell *own = &cells->cells[cell];
    double rates[3], moduli[RV_LINE_POINTS];
    rv_column_rates(run, rates);
    const double viscous = rv_column_banded_law(run, own, RV_LAW_SAWTOOTH).values[1] - 1;
    const double fastest =
        cells->tables.eigenvalue *
        bound_moduli(cells, cell, component, run->allowed[cell] + viscous, moduli);
    const double share =
        rv_column_is_explicit(run) ? fmax(run->step * run->step / 4 - 1 / fastest, 0) : rates[0];
    for (int q = 0; q <= cells->degree; q++)
        moduli[q] = share * moduli[q] + rates[1] * own->viscous_time *
                                            rv_column_modulus(cells, &own->points[q], component);
    rv_column_assemble(cells, cell, moduli, 1 + rates[1] * own->material->damping.mass, matrix);
}

void rv_column_factorise(rv_column_run *run) {
    const rv_column_cells *cells = run->cells;
    double rates[3];
    rv_column_rates(run, rates);
    for (int i = 0; i < cells->count; i++)
        run->allowed[i] = fmax(run->allowed[i], allowed_stiffening(cells, i));
    for (int c = 0; c < cells->components; c++) {
        rv_banded *matrix = &run->inertia[c];
        matrix->band = cells->degree;
        memset(matrix->rows, 0, (size_t)matrix->size * sizeof *matrix->rows);
        for (int i = 0; i < cells->count; i++)
            add_inertia(run, i, c, matrix);
        matrix->rows[matrix->size - 1][0] += rates[1] * rv_column_impedance(run, c);
        rv_banded_factorise(matrix);
    }
}

bool rv_column_has_outgrown_factors(const rv_column_run *run) {
    bool found = false;
    for (int i = 0; i < run->cells->count; i++)
        found = found || greatest_stiffening(run->cells, i) > run->allowed[i];
    return found;
}
