#include "solver/loads/outer_ground.h"

#include "common/model/places.h"
#include "solver/blocks/kinds.h"
#include "solver/domain/internal_forces.h"
#include "solver/loads/columns/secants.h"
#include "solver/loads/columns/sides.h"

#include <string.h>

// Collective. Adds to the outside forces a multiple of those with which the outer cells bear a
// displacement: by Hooke's law, or else as the stage under way has them.
static void add_borne_forces(rv_domain *domain, const double *displacement, bool linear,
                             double factor) {
    rv_pool *scratch = rv_pool_create();
    rv_space space = *domain->space;
    rv_domain outer = *domain;
    outer.space = &space;
    outer.displacement = RV_COPY(scratch, displacement, space.unknowns.count);
    space.present = RV_COPY(scratch, space.present, space.cell_count);
    for (int32_t c = 0; c < space.cell_count; c++)
        space.present[c] = space.present[c] && space.model->cells[c].role != RV_ROLE_INTERIOR;
    const rv_blocks all =
        rv_blocks_create(scratch, &outer, rv_known_block_kinds(), linear ? space.present : NULL);
    rv_blocks solid = {&outer, .of_cell = all.of_cell};
    for (int b = 0; b < all.count; b++)
        if (all.items[b]->cells.count)
            *RV_APPEND(scratch, solid.items, solid.count) = all.items[b];
    double *forces = rv_vector_create(scratch, &space.unknowns);
    rv_add_resting_forces(&solid, forces);
    rv_vector_add(&space.unknowns, factor, forces, domain->outside_forces);
    rv_pool_destroy(scratch);
}

void rv_hand_over_outer_ground(rv_domain *domain) {
    if (!rv_site_yields(domain->model) || rv_domain_has_moved(domain) ||
        !rv_stage_is_dynamic(domain->stage + 1))
        return;
    add_borne_forces(domain, domain->displacement, true, 1);
    add_borne_forces(domain, domain->displacement, false, -1);
}

// Of the column's point that is nearest to a depth, in the cell that lies towards `inside`.
static rv_grade grade_at(const rv_column_cells *cells, const rv_grade *secants, double depth,
                         double inside) {
    const int cell = rv_column_level(cells, depth, inside).cell;
    const double along = (depth - cells->cells[cell].top) / cells->cells[cell].height;
    const double *points = cells->tables.points;
    int nearest = 0;
    for (int q = 1; q <= cells->degree; q++)
        nearest = fabs(points[q] - along) < fabs(points[nearest] - along) ? q : nearest;
    return secants[cell * (cells->degree + 1) + nearest];
}

static void grade_side(rv_domain *domain, bool right, const rv_column_cells *cells,
                       const rv_grade *secants) {
    const rv_model *model = domain->model;
    rv_space *space = domain->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        if (element.role == RV_ROLE_INTERIOR || !element.material->nonlinear)
            continue;
        const rv_tables *tables = &element.tables->inside;
        const rv_frame centre = rv_geometry_centre(&element.geometry);
        if (rv_model_is_right(model, centre.x) != right)
            continue;
        if (!element.grades)
            space->grades[c] = RV_NEW(domain->pool, rv_grade, tables->rule.count);
        for (int q = 0; q < tables->rule.count; q++) {
            const rv_frame frame = rv_tables_frame(tables, &element.geometry, q);
            const rv_grade own = element.grades ? element.grades[q] : (rv_grade){1, 1};
            const rv_grade grade =
                grade_at(cells, secants, rv_model_site_depth(model, right, frame.x),
                         rv_model_site_depth(model, right, centre.x));
            space->grades[c][q] = (rv_grade){own.bulk * grade.bulk, own.shear * grade.shear};
        }
    }
}

// The fastest cell's shear speed over the slowest one's.
static double find_contrast(const rv_column_cells *cells, const rv_grade *secants) {
    double slowest = INFINITY, fastest = 0;
    for (const rv_column_cell *cell = cells->cells; cell < cells->cells + cells->count; cell++) {
        double slowness = 0;
        for (int q = 0; q <= cells->degree; q++, secants++)
            slowness += cells->tables.weights[q] *
                        sqrt(cell->points[q].rho / (secants->shear * cell->points[q].mu));
        slowest = fmin(slowest, 1 / slowness);
        fastest = fmax(fastest, 1 / slowness);
    }
    return fastest / slowest;
}

// The PML is kept stable by a stretch that grows with the contrast along each upright side.
static void raise_contrasts(rv_model *model, const rv_side_columns *sides, int side,
                            double contrast) {
    for (int axis = 0; axis < model->dimension; axis++)
        for (int end = 0; model->ground.up[axis] == 0 && end < 2; end++)
            if (sides->count == 1 || end == side)
                model->pml_contrast[axis][end] = fmax(model->pml_contrast[axis][end], contrast);
}

rv_contrasts rv_match_outer_ground(rv_domain *domain, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    rv_space *space = domain->space;
    rv_contrasts before;
    memcpy(before.values, domain->model->pml_contrast, sizeof before.values);
    if (!space->grades)
        space->grades = RV_NEW(domain->pool, rv_grade *, space->cell_count);
    const rv_side_columns *trial = rv_side_columns_create(scratch, domain, error);
    for (int side = 0; trial && side < trial->count; side++) {
        const rv_column_cells *cells = trial->runs[side]->cells;
        const rv_grade *secants =
            rv_find_secants(scratch, trial->runs[side], domain->stage->time.duration);
        if (isnan(trial->runs[side]->motion[0][0][0]))
            rv_fail(error,
                    "%s: at time %g no stress answers the strain in the level ground round the "
                    "site; check the strength of its soils, and the size of the wave",
                    domain->where, (double)trial->runs[side]->index * trial->runs[side]->step);
        grade_side(domain, side, cells, secants);
        raise_contrasts(domain->model, trial, side, find_contrast(cells, secants));
    }
    rv_pool_destroy(scratch);
    return before;
}

void rv_restore_outer_ground(rv_domain *domain, const rv_contrasts *contrasts,
                             const double *displacement, const double *scattered) {
    add_borne_forces(domain, scattered, true, -1);
    rv_space_grade(domain->pool, domain->space);
    memcpy(domain->model->pml_contrast, contrasts->values, sizeof contrasts->values);
    add_borne_forces(domain, displacement, true, 1);
}
