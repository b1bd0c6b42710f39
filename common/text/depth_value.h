// Expressions in which `depth` takes the place of t.
#ifndef RAVINE_COMMON_TEXT_DEPTH_VALUE_H
#define RAVINE_COMMON_TEXT_DEPTH_VALUE_H

#include "common/expression.h"

// As rv_value_parse. `uses_time` then says that it uses depth, which rv_value_at takes as its time.
bool rv_value_parse_with_depth(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                               rv_value *value, rv_error *error);

#endif
