#include "solver/loads/columns/cells.h"

#include "common/materials/measured.h"
#include "common/model/contacts.h"
#include "common/model/geostatic.h"
#include "solver/domain/element.h"
#include "solver/kernel/scalar.h"

#include <string.h>

enum { USUAL_COUNT = 5 };        // of a cell's points, for which the loops are unrolled
static const double HAIR = 1e-6; // into its cell, so that a point takes the right side of a step

// Soil varies only down to the bottom that was drawn.
static rv_place place_at(const rv_model *model, const rv_soil_column *soil, double depth) {
    const double *up = model->ground.up;
    const rv_box drawn = rv_model_drawn_box(model);
    const double bottom = fmin(rv_dot(drawn.lower, up), rv_dot(drawn.upper, up));
    return rv_soil_column_place(model, soil, fmin(depth, rv_dot(soil->top.x, up) - bottom));
}

// `weight` is that of the soil above the cell, and then above the next.
static void fill_cell(rv_pool *pool, const rv_column_cells *column, const rv_soil_column *soil,
                      rv_column_cell *cell, double *weight) {
    const rv_line_tables *tables = &column->tables;
    const int count = tables->count;
    double unit_weights[RV_LINE_POINTS];
    int layer = soil->layer_count - 1;
    while (layer > 0 && cell->top + cell->height / 2 < soil->layers[layer].depth)
        layer--;
    const rv_material *material = &column->model->setup->materials[soil->layers[layer].material];
    cell->material = material;
    cell->points = RV_NEW(pool, rv_column_point, count);
    for (int q = 0; q < count; q++) {
        const double along = tables->points[q] + HAIR * (0.5 - tables->points[q]);
        const rv_place place = place_at(column->model, soil, cell->top + along * cell->height);
        const rv_material local = rv_material_in(material, &place);
        const int size = material->nonlinear ? material->nonlinear->state_size : 0;
        cell->points[q] = (rv_column_point){place,
                                            local.lambda,
                                            local.mu,
                                            local.rho,
                                            .damping = 1,
                                            .state = RV_NEW(pool, double, size),
                                            .trial = RV_NEW(pool, double, size)};
        unit_weights[q] = RV_GRAVITY * local.rho * cell->height;
    }
    double weights[RV_LINE_POINTS] = {0}; // over each node
    for (int n = 0; n < count; n++)
        weights[n] = *weight + rv_line_dot(tables, tables->integrals[n], unit_weights);
    *weight = weights[count - 1];
    for (int q = 0; q < count; q++) {
        rv_column_point *point = &cell->points[q];
        point->overburden = rv_effective_stress(column->model, &point->place,
                                                rv_line_value(tables, q, weights), &(bool){0});
        if (material->curves)
            point->damping = rv_share_of_q(material, &point->place, point->overburden);
        if (material->lateral_ratio)
            rv_geostatic_stress(column->model, material, &point->place,
                                rv_line_value(tables, q, weights), point->resting_stress);
    }
}

static void find_initial_strains(const rv_column_cells *column, const rv_column_cell *cell) {
    for (rv_column_point *point = cell->points; point <= cell->points + column->degree; point++) {
        const rv_material soil = {.lambda = point->lambda, .mu = point->mu};
        rv_geostatic_strain(column->model, &soil, point->law, point->resting_stress,
                            point->resting_strain);
    }
}

rv_column_cells rv_column_cells_create(rv_pool *pool, const rv_model *model,
                                       const rv_soil_column *soil, rv_column_breaks breaks,
                                       bool lumped) {
    const int upright = rv_model_upright_axis(model);
    rv_column_cells column = {model,
                              model->degree,
                              model->components,
                              breaks.count,
                              breaks.count * model->degree + 1,
                              RV_NEW(pool, rv_column_cell, breaks.count),
                              upright,
                              .down = -model->ground.up[upright],
                              .tables = rv_line_tables_of(model->degree, lumped)};
    for (int c = 0; c < column.components; c++)
        column.places[c] = rv_tensor_index(rv_model_axis(model, c), upright);
    double weight = 0;
    for (int i = 0; i < column.count; i++) {
        column.cells[i].top = breaks.depths[i];
        column.cells[i].height = breaks.depths[i + 1] - breaks.depths[i];
        fill_cell(pool, &column, soil, &column.cells[i], &weight);
    }
    rv_column_set_laws(pool, &column, false);
    for (int i = 0; i < column.count; i++)
        if (column.cells[i].material->lateral_ratio)
            find_initial_strains(&column, &column.cells[i]);
    return column;
}

void rv_column_set_laws(rv_pool *pool, const rv_column_cells *column, bool shaken) {
    rv_curve_fitter *fitter = rv_curve_fitter_create(pool);
    for (const rv_column_cell *cell = column->cells; cell < column->cells + column->count; cell++)
        for (rv_column_point *point = cell->points;
             cell->material->nonlinear && point <= cell->points + column->degree; point++)
            point->law =
                rv_law_at_place(fitter, cell->material, &point->place, point->overburden, shaken);
}

RV_INLINE void find_strains(int count, const rv_column_cells *column, int cell,
                            double *const motion[3], double (*strains)[6]) {
    const double scale = column->down / column->cells[cell].height;
    memset(strains, 0, (size_t)count * sizeof *strains);
    for (int c = 0; c < column->components; c++) {
        const double *values = motion[c] + cell * (count - 1);
        RV_FOR (q, count) {
            double slope = 0;
            RV_FOR (n, count)
                slope += column->tables.slopes[q][n] * values[n];
            strains[q][column->places[c]] = scale * slope;
        }
    }
}

RV_VECTORISED void rv_column_strains(const rv_column_cells *column, int cell,
                                     double *const motion[3], double (*strains)[6]) {
    if (column->tables.count == USUAL_COUNT)
        find_strains(USUAL_COUNT, column, cell, motion, strains);
    else
        find_strains(column->tables.count, column, cell, motion, strains);
}

RV_VECTORISED bool rv_column_try(const rv_column_cells *column, double *const displacement[3]) {
    for (int i = 0; i < column->count; i++) {
        rv_column_point *points = column->cells[i].points;
        double strains[RV_LINE_POINTS][6] = {{0}};
        rv_column_strains(column, i, displacement, strains);
        for (int q = 0; q <= column->degree; q++)
            RV_FOR (k, 6)
                strains[q][k] += points[q].resting_strain[k];
        for (int q = 0; q <= column->degree; q++) {
            rv_column_point *point = &points[q];
            if (!point->law)
                rv_elastic_stress(point->lambda, point->mu, strains[q], point->stress);
            else if (!point->law->update(point->law->parameters, strains[q], point->state,
                                         point->trial, point->stress, NULL))
                return false;
        }
    }
    return true;
}

void rv_column_commit(const rv_column_cells *column) {
    for (const rv_column_cell *cell = column->cells; cell < column->cells + column->count; cell++) {
        for (rv_column_point *point = cell->points; point <= cell->points + column->degree;
             point++) {
            double *older = point->state;
            point->state = point->trial;
            point->trial = older;
            older = point->memory;
            point->memory = point->trial_memory;
            point->trial_memory = older;
        }
    }
}

RV_INLINE double mass_of(const rv_column_cells *column, int cell, int point) {
    return column->cells[cell].points[point].rho * column->tables.weights[point] *
           column->cells[cell].height;
}

RV_INLINE void answer(int count, const rv_column_cells *column, int cell, int component,
                      double (*stresses)[6], const double *accelerations, double *forces) {
    const rv_line_tables *tables = &column->tables;
    double sums[RV_LINE_POINTS] = {0};
    RV_FOR (q, count) {
        const double traction =
            column->down * tables->weights[q] * stresses[q][column->places[component]];
        const double inertia = mass_of(column, cell, q) * accelerations[q];
        RV_FOR (n, count)
            sums[n] += traction * tables->slopes[q][n] + inertia * tables->values[q][n];
    }
    RV_FOR (n, count)
        forces[cell * (count - 1) + n] += sums[n];
}

RV_VECTORISED void rv_column_answer(const rv_column_cells *column, int cell, int component,
                                    double (*stresses)[6], const double *accelerations,
                                    double *forces) {
    if (column->tables.count == USUAL_COUNT)
        answer(USUAL_COUNT, column, cell, component, stresses, accelerations, forces);
    else
        answer(column->tables.count, column, cell, component, stresses, accelerations, forces);
}

double rv_column_stiffening(const rv_column_point *point) {
    return point->law && point->law->stiffening
               ? point->law->stiffening(point->law->parameters, point->stress)
               : 1;
}

void rv_column_assemble(const rv_column_cells *column, int cell, const double *moduli,
                        double masses, rv_banded *matrix) {
    const rv_line_tables *tables = &column->tables;
    for (int q = 0; q <= column->degree; q++) {
        const double stiffness = moduli[q] * tables->weights[q] / column->cells[cell].height;
        const double mass = masses * mass_of(column, cell, q);
        for (int n = 0; n <= column->degree; n++)
            for (int m = 0; m <= n; m++)
                matrix->rows[cell * column->degree + n][n - m] +=
                    stiffness * tables->slopes[q][n] * tables->slopes[q][m] +
                    mass * tables->values[q][n] * tables->values[q][m];
    }
}
