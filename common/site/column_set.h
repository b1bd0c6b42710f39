// Points of soil columns that yield. Each takes a run in time, so along a line only some are
// solved, and any other is placed between the two that are most like it.
#ifndef RAVINE_COMMON_SITE_COLUMN_SET_H
#define RAVINE_COMMON_SITE_COLUMN_SET_H

#include "common/site/soil_column.h"

// The histories in which the solver leaves their motion, as [point][component]. A column's
// name starts with "s0" for the ground of the free field, or with "r" or "p" and the index of a
// receiver or of a point of the line.
#define RV_COLUMN_FOLDER "columns/"
#define RV_COLUMN_DISPLACEMENT RV_COLUMN_FOLDER "displacement"
#define RV_COLUMN_ACCELERATION RV_COLUMN_FOLDER "acceleration"

typedef struct {
    rv_pool *pool;
    const rv_model *model;
    int *kinds; // by material: the first that is the same ground
    int count;
    rv_soil_column *items;
    double **traits; // by item: numbers whose distance says how unlike two columns are
} rv_column_set;

rv_column_set *rv_column_set_create(rv_pool *pool, const rv_model *model);
void rv_column_set_add(rv_column_set *set, const rv_soil_column *soil);
// The item that is the same point of the same soil, or -1.
int rv_column_set_find(const rv_column_set *set, const rv_soil_column *soil);

// Adds up to `most` of the candidates, each the least like all before it. Returns how many, and
// their indices in `chosen`.
int rv_column_set_spread(rv_column_set *set, const rv_soil_column *candidates, int count, int most,
                         int *chosen);

typedef struct {
    int count; // 1 or 2
    int items[2];
    double weights[2];
    bool exact;
} rv_column_blend;

// The set must not be empty.
rv_column_blend rv_column_set_blend(const rv_column_set *set, const rv_soil_column *soil);

#endif
