#include "solver/kernel/reals.h"

#include "common/unroll.h"

// Runs `body` with the width and the precision as constants.
#define SPECIALISE(array, width, body)                                                             \
    do {                                                                                           \
        if ((array).single)                                                                        \
            BY_WIDTH(((rv_reals){(array).data, true}), width, body);                               \
        else                                                                                       \
            BY_WIDTH(((rv_reals){(array).data, false}), width, body);                              \
    } while (0)
#define BY_WIDTH(array, width, body)                                                               \
    ((width) == 1 ? body(array, 1) : (width) == 2 ? body(array, 2) : body(array, 3))

RV_INLINE void put(rv_reals array, const int32_t *at, const double *values, const int32_t *entries,
                   int32_t count, int width) {
    for (int32_t i = 0; i < count; i++)
        RV_FOR (c, width)
            rv_set(array, at[i] + c, values[entries[i] * width + c]);
}

RV_INLINE void take(rv_reals array, const int32_t *at, double scale, double *restrict values,
                    const int32_t *entries, int32_t count, int width) {
    for (int32_t i = 0; i < count; i++)
        RV_FOR (c, width)
            values[entries[i] * width + c] = scale * rv_get(array, at[i] + c);
}

RV_INLINE void add(rv_reals array, const int32_t *at, const double *restrict values, int32_t count,
                   int width) {
    for (int32_t i = 0; i < count; i++)
        RV_FOR (c, width)
            rv_add(array, at[i] + c, values[i * width + c]);
}

void rv_reals_put(rv_reals array, const int32_t *at, const double *values, const int32_t *entries,
                  int32_t count, int width) {
#define PUT(known, w) put(known, at, values, entries, count, w)
    SPECIALISE(array, width, PUT);
}

void rv_reals_take(rv_reals array, const int32_t *at, double scale, double *values,
                   const int32_t *entries, int32_t count, int width) {
#define TAKE(known, w) take(known, at, scale, values, entries, count, w)
    SPECIALISE(array, width, TAKE);
}

void rv_reals_add(rv_reals array, const int32_t *at, const double *values, int32_t count,
                  int width) {
#define ADD(known, w) add(known, at, values, count, w)
    SPECIALISE(array, width, ADD);
}
