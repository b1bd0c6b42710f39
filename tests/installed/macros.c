// The macros, at work in a running program.
#include "interface.h"

RV_PRINTF(2) bool complain(rv_error *error, const char *format, ...);

RV_VECTORISED static void fill(int *values, int count) {
    for (int i = 0; i < count; i++)
        values[i] = i + 1;
}

RV_INLINE int add_three(const int *values) {
    int sum = 0;
    RV_UNROLLED
    RV_FOR (i, 3)
        sum += values[i];
    return sum;
}

int main(void) {
    rv_pool *pool = rv_pool_create();
    int *values = RV_NEW(pool, int, 2), count = 2;
    fill(values, count);
    values = RV_COPY(pool, values, count);
    *RV_APPEND(pool, values, count) = 3;
    rv_error errors[2] = {{0}};
    bool sound = add_three(values) == 6 && !rv_refuse(&errors[0], "%s", RV_VERSION) &&
                 !rv_fail(&errors[1], "%s", RV_MESH_CACHE_NAME) && RV_LENGTH(errors) == 2;
    rv_pool_destroy(pool);
    return sound && errors[0].status == RV_BAD_INPUT && errors[1].status == RV_FAILED ? 0 : 1;
}
