// A property of soil that may vary from place to place: a number, an expression of x, y, z and
// depth, or a table against depth.
#ifndef RAVINE_COMMON_MATERIALS_PROPERTY_H
#define RAVINE_COMMON_MATERIALS_PROPERTY_H

#include "common/expression.h"

typedef struct {
    double x[3];
    double depth; // below the ground straight above
} rv_place;

typedef struct rv_property {
    rv_value value; // of a table, only `given` and `where`
    int row_count;
    double (*rows)[2]; // depth and value; a depth that comes twice is a step
} rv_property;

static inline bool rv_property_varies(const rv_property *property) {
    return property->value.expression || property->row_count;
}

// A table is linear between its rows, and level beyond its ends.
double rv_property_at(const rv_property *property, const rv_place *place);

#endif
