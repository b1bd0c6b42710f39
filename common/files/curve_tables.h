// The tables of the soils' curves, and of the points that the shaking has reached on them.
#ifndef RAVINE_COMMON_FILES_CURVE_TABLES_H
#define RAVINE_COMMON_FILES_CURVE_TABLES_H

#include "common/files/stored_tables.h"
#include "common/site/softening.h"

typedef struct {
    int material;
    rv_place place;
    const rv_soft_point *point;
} rv_soil_sample;

typedef struct {
    int64_t count;
    rv_soil_sample *items;
} rv_soil_samples;

// Sorts the samples, and adds nothing if there are none. `prefix` starts the tables' names.
void rv_add_curve_tables(rv_pool *pool, const rv_case *setup, rv_soil_samples samples,
                         const char *prefix, rv_stored_tables *tables);

#endif
