// The column steps by the model's own scheme, as one of the generalized-alpha family. Each
// correction of the acceleration takes the elastic stiffness K, and an implicit step repeats it.
#include "solver/loads/columns/shaking.h"

#include "common/signals/measures.h"
#include "solver/domain/element.h"
#include "solver/kernel/scalar.h"
#include "solver/loads/columns/inertia.h"

#include <string.h>

enum { STEPS_BETWEEN_CHECKS = 32, MOST_ITERATIONS = 300 };
static const double TOLERANCE = 1e-7; // of a correction, over the greatest acceleration so far

rv_column_run *rv_column_run_create(rv_pool *pool, const rv_column_cells *cells,
                                    const rv_base_drive *drive, const rv_time_case *scheme) {
    const int count = cells->node_count;
    rv_column_run run = {cells, drive, *scheme, .allowed = RV_NEW(pool, double, cells->count)};
    if (rv_column_is_explicit(&run))
        run.scheme = (rv_time_case){.scheme = RV_CENTRAL_DIFFERENCE, .gamma = 0.5};
    for (int c = 0; c < cells->components; c++) {
        for (int order = 0; order < 3; order++)
            run.motion[order][c] = RV_NEW(pool, double, count);
        run.blended[c] = RV_NEW(pool, double, count);
        run.residual[c] = RV_NEW(pool, double, count);
        run.inertia[c].size = count;
        run.inertia[c].rows = rv_allocate(pool, (size_t)count, sizeof *run.inertia[c].rows);
    }
    for (const rv_column_cell *cell = cells->cells; cell < cells->cells + cells->count; cell++) {
        const int lags = rv_law_mechanisms(cell->material, RV_REGIME_EXPLICIT) -
                         cell->material->relaxation.count;
        const int remembered = cell->material->relaxation.count * RV_RELAXING_PARTS;
        for (rv_column_point *point = cell->points; point <= cell->points + cells->degree;
             point++) {
            point->memory = RV_NEW(pool, double, remembered);
            point->trial_memory = RV_NEW(pool, double, remembered);
            point->lagging = rv_allocate(pool, (size_t)lags, sizeof *point->lagging);
            memset(point->dynamic, 0, sizeof point->dynamic);
        }
    }
    return RV_COPY(pool, &run, 1);
}

void rv_column_run_begin(rv_column_run *run, double interval, double longest, double viscous_band) {
    if (!run->drive)
        return;
    run->step = interval / fmax(ceil(interval / longest - 1e-9), 1);
    run->index = (int64_t)floor(run->drive->onset / run->step);
    run->viscous_band = viscous_band;
    for (int i = 0; i < run->cells->count; i++) {
        rv_column_cell *cell = &run->cells->cells[i];
        cell->relaxation = rv_relative_relaxation(cell->material, run->step);
        cell->banded = rv_column_banded_law(run, cell, RV_LAW_STEPPING);
        cell->viscous_time = cell->banded.mechanisms ? 0 : cell->material->damping.stiffness;
    }
    rv_column_factorise(run);
}

RV_INLINE void find_added_stress(rv_column_point *point) {
    RV_FOR (k, 6)
        point->dynamic[k] = point->stress[k] - point->resting_stress[k];
}

// Q follows the stress, which in linear soil is the same as following the strain.
RV_INLINE void relax(const rv_law *law, rv_column_point *point) {
    memcpy(point->trial_memory, point->memory,
           (size_t)law->mechanisms * sizeof(double[RV_RELAXING_PARTS]));
    rv_relax_stress(law->mechanisms, law->values, point->damping, point->trial_memory,
                    point->dynamic);
}

// Only explicit steps have it, and they come here once.
RV_INLINE void add_banded_viscosity(const rv_column_run *run, int cell) {
    const rv_column_cell *own = &run->cells->cells[cell];
    double strains[RV_LINE_POINTS][6] = {{0}};
    rv_column_strains(run->cells, cell, run->motion[0], strains);
    for (int q = 0; q <= run->cells->degree; q++) {
        rv_column_point *point = &own->points[q];
        double lags[6] = {0};
        for (int m = 0; m < own->banded.mechanisms; m++) {
            RV_FOR (k, 6) {
                const double lag = strains[q][k] - point->lagging[m][k];
                point->lagging[m][k] += own->banded.values[2 + 3 * m] * lag;
                lags[k] += own->banded.values[4 + 3 * m] * lag;
            }
        }
        rv_hooke(3, 3, true, point->lambda, point->mu, lags, point->dynamic);
    }
}

// stresses[point]: what the stage has added, with the viscosity at the present velocity.
RV_INLINE void find_damped_stresses(const rv_column_run *run, int cell, double (*stresses)[6]) {
    const rv_column_cell *own = &run->cells->cells[cell];
    const double time = own->viscous_time;
    for (int q = 0; q <= run->cells->degree; q++)
        memcpy(stresses[q], own->points[q].dynamic, sizeof stresses[q]);
    if (time <= 0)
        return;
    double rates[RV_LINE_POINTS][6] = {{0}};
    rv_column_strains(run->cells, cell, run->motion[1], rates);
    for (int q = 0; q <= run->cells->degree; q++) {
        const rv_column_point *point = &own->points[q];
        double viscous[6] = {0};
        rv_elastic_stress(time * point->lambda, time * point->mu, rates[q], viscous);
        RV_FOR (k, 6)
            stresses[q][k] += viscous[k];
    }
}

// By point, with the damping that goes with the mass.
RV_INLINE void find_damped_accelerations(const rv_column_run *run, int cell, int component,
                                         double *accelerations) {
    const rv_column_cells *cells = run->cells;
    const double rate = cells->cells[cell].material->damping.mass;
    const int first = cell * cells->degree;
    for (int q = 0; q <= cells->degree; q++)
        accelerations[q] =
            rv_line_value(&cells->tables, q, run->motion[2][component] + first) +
            rate * rv_line_value(&cells->tables, q, run->motion[1][component] + first);
}

// The forces with which the column answers its motion, less those that drive it.
RV_VECTORISED static void find_residual(const rv_column_run *run, const double driving[3]) {
    const rv_column_cells *cells = run->cells;
    const int last = cells->node_count - 1;
    for (int c = 0; c < cells->components; c++) {
        memset(run->residual[c], 0, (size_t)last * sizeof *run->residual[c]);
        run->residual[c][last] = rv_column_impedance(run, c) * run->motion[1][c][last] - driving[c];
    }
    for (int i = 0; i < cells->count; i++) {
        const rv_column_cell *cell = &cells->cells[i];
        for (rv_column_point *point = cell->points; point <= cell->points + cells->degree;
             point++) {
            find_added_stress(point);
            if (cell->relaxation.mechanisms)
                relax(&cell->relaxation, point);
        }
        if (cell->banded.mechanisms)
            add_banded_viscosity(run, i);
        double stresses[RV_LINE_POINTS][6], accelerations[RV_LINE_POINTS];
        find_damped_stresses(run, i, stresses);
        for (int c = 0; c < cells->components; c++) {
            find_damped_accelerations(run, i, c, accelerations);
            rv_column_answer(cells, i, c, stresses, accelerations, run->residual[c]);
        }
    }
}

// An implicit step guesses that the acceleration stays. An explicit one must start from none, since
// its added inertia is not in the residual.
RV_VECTORISED static void predict(const rv_column_run *run) {
    const rv_time_case *s = &run->scheme;
    const double dt = run->step;
    const double kept = rv_column_is_explicit(run) ? 0 : 1;
    const double own = ((1 - s->alpha_f) * kept + s->alpha_f) / (1 - s->alpha_m);
    const double lagging = s->alpha_m / (1 - s->alpha_m);
    for (int c = 0; c < run->cells->components; c++) {
        double *u = run->motion[0][c], *v = run->motion[1][c], *a = run->motion[2][c];
        for (int n = 0; n < run->cells->node_count; n++) {
            const double old = run->blended[c][n];
            const double next = run->blended[c][n] = own * a[n] - lagging * old;
            u[n] += dt * (v[n] + dt * ((0.5 - s->beta) * old + s->beta * next));
            v[n] += dt * ((1 - s->gamma) * old + s->gamma * next);
            a[n] *= kept;
        }
    }
}

RV_VECTORISED static void take_multiple(int count, double factor, const double *restrict taken,
                                        double *restrict values) {
    for (int n = 0; n < count; n++)
        values[n] -= factor * taken[n];
}

// Returns whether the correction was too small to matter.
static bool correct(rv_column_run *run) {
    double rates[3];
    const double blended = rv_column_rates(run, rates);
    const int count = run->cells->node_count;
    double change = 0;
    for (int c = 0; c < run->cells->components; c++) {
        rv_banded_solve(&run->inertia[c], run->residual[c]);
        for (int order = rv_column_is_explicit(run); order < 3; order++)
            take_multiple(count, rates[order], run->residual[c], run->motion[order][c]);
        take_multiple(count, blended, run->residual[c], run->blended[c]);
        if (rv_column_is_explicit(run))
            continue;
        change = fmax(change, rv_peak(run->residual[c], count));
        run->peak_acceleration = fmax(run->peak_acceleration, rv_peak(run->motion[2][c], count));
    }
    return change <= TOLERANCE * run->peak_acceleration;
}

static void give_up(const rv_column_run *run) {
    for (int k = 0; k < 3 * run->cells->components; k++)
        for (int n = 0; n < run->cells->node_count; n++)
            run->motion[k % 3][k / 3][n] = NAN;
}

// The iteration contracts, so one that is cut short is only less exact.
static void take_step(rv_column_run *run) {
    if (++run->index % STEPS_BETWEEN_CHECKS == 0 && rv_column_has_outgrown_factors(run))
        rv_column_factorise(run);
    double driving[3];
    rv_base_force(run->drive, (double)run->index * run->step, driving);
    predict(run);
    bool done = false;
    for (int k = 0; !done && k < MOST_ITERATIONS; k++) {
        if (!rv_column_try(run->cells, run->motion[0])) {
            give_up(run);
            return;
        }
        find_residual(run, driving);
        done = correct(run);
    }
    rv_column_commit(run->cells);
    for (int c = 0; c < run->cells->components; c++)
        run->peak = rv_larger(run->peak, fabs(run->motion[0][c][0]));
}

void rv_column_run_advance(rv_column_run *run, double time) {
    const int64_t end = run->step > 0 ? llround(time / run->step) : run->index;
    while (run->index < end && !isnan(run->motion[0][0][0]))
        take_step(run);
}

void rv_column_run_stop(rv_column_run *run) {
    const rv_column_cells *cells = run->cells;
    run->step = 0;
    for (int order = 1; order < 3; order++)
        for (int c = 0; c < cells->components; c++)
            memset(run->motion[order][c], 0, (size_t)cells->node_count * sizeof(double));
    for (int i = 0; i < cells->count; i++)
        for (int q = 0; q <= cells->degree; q++)
            find_added_stress(&cells->cells[i].points[q]);
}

// stresses[entry][point], with the pressure projected as in the model's elements.
static void find_cell_stresses(const rv_column_run *run, int cell,
                               double (*stresses)[RV_LINE_POINTS]) {
    const rv_line_tables *tables = &run->cells->tables;
    double excess = 0, damped[RV_LINE_POINTS][6] = {{0}};
    find_damped_stresses(run, cell, damped);
    for (int q = 0; q < tables->count; q++) {
        const double *stress = damped[q];
        RV_FOR (k, 6)
            stresses[k][q] = stress[k];
        excess +=
            tables->weights[q] * tables->top_mode[q] * (stress[0] + stress[1] + stress[2]) / 3;
    }
    for (int q = 0; run->cells->cells[cell].material->nonlinear && q < tables->count; q++)
        RV_FOR (k, 3)
            stresses[k][q] -= excess * tables->top_mode[q];
}

// Across level planes the traction is found from the inertia of the soil above. That is exactly
// what one cell passes to the next, where the stress at its edge is only near it.
void rv_column_run_tractions(const rv_column_run *run, double (*tractions)[3][3]) {
    const rv_column_cells *cells = run->cells;
    const rv_line_tables *tables = &cells->tables;
    double above[3] = {0};
    for (int i = 0; i < cells->count; i++, tractions += tables->count) {
        const rv_column_cell *cell = &cells->cells[i];
        double stresses[6][RV_LINE_POINTS], inertia[RV_LINE_POINTS] = {0};
        find_cell_stresses(run, i, stresses);
        for (int c = 0; c < cells->components; c++) {
            const int axis = rv_model_axis(cells->model, c);
            find_damped_accelerations(run, i, c, inertia);
            for (int q = 0; q < tables->count; q++)
                inertia[q] *= cells->down * cell->height * cell->points[q].rho;
            for (int n = 0; n < tables->count; n++)
                for (int a = 0; a < cells->model->dimension; a++)
                    tractions[n][c][a] =
                        a == cells->upright
                            ? above[c] + rv_line_dot(tables, tables->integrals[n], inertia)
                            : rv_line_dot(tables, tables->at_nodes[n],
                                          stresses[rv_tensor_index(axis, a)]);
            above[c] = tractions[cells->degree][c][cells->upright];
        }
    }
}
