// The free field of ground that yields: a column for the site, or one for each of its sides, which
// is solved beside the model and in step with it.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_SIDES_H
#define RAVINE_SOLVER_LOADS_COLUMNS_SIDES_H

#include "solver/domain/block.h"
#include "solver/loads/columns/history.h"

typedef struct {
    const rv_column_history *history;
    int count;
    rv_column_run *runs[2];
    double (*tractions[2])[3][3]; // see rv_column_run_tractions
} rv_side_columns;

// Whether the stage under way has such a free field, or has a strip whose stress is that of one.
bool rv_needs_side_columns(const rv_domain *domain);
// Collective.
rv_side_columns *rv_side_columns_create(rv_pool *pool, const rv_domain *domain, rv_error *error);
// With the model's step.
void rv_side_columns_begin(const rv_side_columns *sides, double step);
// To the time of one of the model's steps. All that follows is at that time.
void rv_side_columns_advance(const rv_side_columns *sides, double time);
// The largest displacement of the ground so far.
double rv_side_columns_peak(const rv_side_columns *sides);

// A depth in a column, for one of the caller's items.
typedef struct {
    int32_t item;
    int side, cell;
    double weights[RV_LINE_POINTS]; // of the cell's nodes, times the side's share
} rv_level;

typedef struct {
    int32_t count;
    rv_level *items;
} rv_levels;

// Where cells meet, it is in the one that lies towards the depth `nearby`.
rv_level rv_column_level(const rv_column_cells *cells, double depth, double nearby);
// Finds the level of x, or under separate sides maybe two, and returns how many. Where cells meet,
// it is in the one that lies towards `inside`.
int rv_find_levels(const rv_side_columns *sides, const double x[3], const double inside[3],
                   rv_level found[2]);
void rv_add_levels(rv_pool *pool, const rv_side_columns *sides, int32_t item, const double x[3],
                   const double inside[3], rv_levels *levels);
rv_levels rv_levels_of(rv_pool *pool, const rv_side_columns *sides, int32_t count, double (*x)[3]);

// Adds the displacement, or its rate of this order, to motion[component].
void rv_add_level_motion(const rv_column_run *run, const rv_level *level, int order,
                         double *motion);
// The same for motions[item][component].
void rv_side_columns_add_motion(const rv_side_columns *sides, rv_levels levels, int order,
                                double *motions);
// Adds the whole stress at a level, and then its plastic strain.
void rv_side_columns_add_output(const rv_side_columns *sides, const rv_level *level,
                                double values[RV_OUTPUT_SIZE]);

#endif
