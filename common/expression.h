// A number, or an expression of x, y, z and t, as typed in a case.
#ifndef RAVINE_COMMON_EXPRESSION_H
#define RAVINE_COMMON_EXPRESSION_H

#include "common/units.h"

typedef struct rv_expression rv_expression;

typedef struct {
    bool given, uses_space, uses_time;
    double constant;           // in SI; 0 when not given
    rv_expression *expression; // NULL for a constant
    const char *where;         // with the key: "case.yaml:12: traction.ty"
} rv_value;

// Reads "2 mm", "1e5 * sin(t)" or "(1 - x/5) kPa". `what` starts the messages and becomes `where`.
bool rv_value_parse(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                    rv_value *value, rv_error *error);
// An expression may be infinite or NaN at some points, as 1/x is. Not thread-safe.
double rv_value_at(const rv_value *value, const double x[3], double time);

#endif
