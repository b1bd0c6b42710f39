#include "solver/loads/columns/sides.h"

#include "common/case/soil/soil.h"
#include "common/fem/quadrature.h"
#include "solver/blocks/yielding/cells.h"
#include "solver/loads/columns/breaks.h"

// A `column` has only its base to bring a wave in, which linear rock does as well.
bool rv_needs_side_columns(const rv_domain *domain) {
    const rv_model *model = domain->model;
    bool vertical = rv_stage_has_rising_waves(domain->stage);
    for (int w = 0; w < domain->stage->wave_count; w++)
        vertical = vertical && domain->stage->waves[w].angle == 0;
    return rv_site_yields(model) && !rv_case_is_column(model->setup) &&
           (model->wave_on_boundary ? vertical && model->strata : rv_domain_has_moved(domain));
}

rv_side_columns *rv_side_columns_create(rv_pool *pool, const rv_domain *domain, rv_error *error) {
    const rv_model *model = domain->model;
    rv_side_columns sides = {rv_column_history_create(pool, domain, error),
                             .count = model->ground.right_layer_count ? 2 : 1};
    rv_pool *scratch = rv_pool_create();
    const rv_cell_bounds bounds = rv_bound_cells(scratch, domain->space);
    for (int side = 0; side < sides.count && rv_ok(error); side++) {
        const rv_soil_column soil = rv_soil_column_of_site(model, side);
        const rv_column_breaks breaks = rv_find_breaks(
            scratch, &bounds, &soil, side ? bounds.interior.upper : bounds.interior.lower, true);
        sides.runs[side] = rv_column_after(pool, sides.history, &soil, breaks);
        sides.tractions[side] = rv_allocate(
            pool, (size_t)breaks.count * (size_t)(model->degree + 1), sizeof(double[3][3]));
        if (!sides.runs[side])
            rv_fail(error,
                    "%s: the level ground at the model's %s finds no equilibrium after the stages "
                    "before; check the strength of its soils against their weight",
                    domain->where,
                    sides.count == 1 ? "sides"
                    : side           ? "right"
                                     : "left");
    }
    rv_pool_destroy(scratch);
    return rv_ok(error) ? RV_COPY(pool, &sides, 1) : NULL;
}

void rv_side_columns_begin(const rv_side_columns *sides, double step) {
    for (int side = 0; side < sides->count; side++)
        rv_column_run_begin(sides->runs[side], step,
                            rv_stage_is_explicit(sides->history->domain->stage)
                                ? rv_column_longest_step(sides->runs[side]->cells)
                                : step,
                            sides->history->domain->viscous_band);
}

void rv_side_columns_advance(const rv_side_columns *sides, double time) {
    for (int side = 0; side < sides->count; side++)
        rv_column_run_advance(sides->runs[side], time);
}

double rv_side_columns_peak(const rv_side_columns *sides) {
    return rv_larger(sides->runs[0]->peak, sides->runs[sides->count - 1]->peak);
}

rv_level rv_column_level(const rv_column_cells *cells, double depth, double nearby) {
    rv_level level = {.cell = cells->count - 1};
    while (level.cell > 0 && depth + 1e-4 * (nearby - depth) < cells->cells[level.cell].top)
        level.cell--;
    const rv_column_cell *cell = &cells->cells[level.cell];
    rv_lagrange(cells->degree + 1, cells->tables.nodes,
                fmin(fmax((depth - cell->top) / cell->height, 0), 1), level.weights, NULL);
    return level;
}

int rv_find_levels(const rv_side_columns *sides, const double x[3], const double inside[3],
                   rv_level found[2]) {
    const rv_model *model = sides->history->domain->model;
    int count = 0;
    for (int side = 0; side < sides->count; side++) {
        const double share = rv_model_side_share(model, side, x);
        if (share == 0)
            continue;
        rv_level *level = &found[count++];
        *level = rv_column_level(sides->runs[side]->cells, rv_model_site_depth(model, side, x),
                                 rv_model_site_depth(model, side, inside));
        level->side = side;
        for (int n = 0; n <= model->degree; n++)
            level->weights[n] *= share;
    }
    return count;
}

void rv_add_levels(rv_pool *pool, const rv_side_columns *sides, int32_t item, const double x[3],
                   const double inside[3], rv_levels *levels) {
    rv_level found[2];
    const int count = rv_find_levels(sides, x, inside, found);
    for (int k = 0; k < count; k++) {
        found[k].item = item;
        *RV_APPEND(pool, levels->items, levels->count) = found[k];
    }
}

rv_levels rv_levels_of(rv_pool *pool, const rv_side_columns *sides, int32_t count, double (*x)[3]) {
    rv_levels levels = {0};
    for (int32_t i = 0; i < count; i++)
        rv_add_levels(pool, sides, i, x[i], x[i], &levels);
    return levels;
}

void rv_add_level_motion(const rv_column_run *run, const rv_level *level, int order,
                         double *motion) {
    const rv_column_cells *cells = run->cells;
    for (int c = 0; c < cells->components; c++)
        motion[c] += rv_line_dot(&cells->tables, level->weights,
                                 run->motion[order][c] + level->cell * cells->degree);
}

void rv_side_columns_add_motion(const rv_side_columns *sides, rv_levels levels, int order,
                                double *motions) {
    const int64_t w = sides->runs[0]->cells->components;
    for (const rv_level *level = levels.items; level < levels.items + levels.count; level++)
        rv_add_level_motion(sides->runs[level->side], level, order, motions + level->item * w);
}

void rv_side_columns_add_output(const rv_side_columns *sides, const rv_level *level,
                                double values[RV_OUTPUT_SIZE]) {
    const rv_column_cells *cells = sides->runs[level->side]->cells;
    for (int q = 0; q <= cells->degree; q++) {
        const rv_column_point *point = &cells->cells[level->cell].points[q];
        double weight = 0;
        for (int n = 0; n <= cells->degree; n++)
            weight += level->weights[n] * cells->tables.at_nodes[n][q];
        for (int k = 0; k < 6; k++)
            values[k] += weight * point->stress[k];
        if (point->law)
            values[RV_OUTPUT_PLASTIC_STRAIN] += weight * point->state[RV_STATE_PLASTIC_STRAIN];
    }
}
