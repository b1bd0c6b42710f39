#include "tests/fuzz/fuzz.h"

#include "common/expression.h"

bool fuzz(rv_pool *pool, const char *text, rv_error *error) {
    rv_value value;
    if (!rv_value_parse(pool, text, RV_UNIT_STRESS, "input", &value, error))
        return false;
    rv_value_at(&value, (double[3]){1, 2, 3}, 4);
    return true;
}
