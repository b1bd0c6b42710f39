#include "common/files/curve_tables.h"

#include "common/base/vector.h"
#include "common/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 300, CURVE_ROWS = 46 }; // of one material

static int compare_samples(const void *left, const void *right) {
    const rv_soil_sample *a = left;
    const rv_soil_sample *b = right;
    return a->material != b->material ? RV_COMPARE(a->material, b->material)
                                      : RV_COMPARE(a->place.depth, b->place.depth);
}

typedef struct {
    int64_t count;
    double (*items)[5];
} rows;

static void add_row(rv_pool *pool, rows *list, const rv_soil_sample *from, double strain,
                    rv_secant secant) {
    memcpy(*RV_APPEND(pool, list->items, list->count),
           (double[]){from->material, from->place.depth, strain, secant.ratio, secant.damping},
           sizeof *list->items);
}

static void store(rv_pool *pool, const char *name, const char *strain, const rows *list,
                  rv_stored_tables *tables) {
    const rv_strings columns = rv_text_split(
        pool, rv_format(pool, RV_MATERIAL_KEY ",depth,%s,modulus_ratio,damping_ratio", strain),
        ',');
    const rv_stored_table table = rv_stored_tables_add(pool, tables, name, columns, list->count);
    for (int64_t i = 0; i < list->count * columns.count; i++)
        table.values[i] = list->items[i % list->count][i / list->count];
    rv_release(list->items);
}

// Each material's curves are given at its shallowest point and at its deepest.
void rv_add_curve_tables(rv_pool *pool, const rv_case *setup, rv_soil_samples samples,
                         const char *prefix, rv_stored_tables *tables) {
    if (!samples.count)
        return;
    qsort(samples.items, (size_t)samples.count, sizeof *samples.items, compare_samples);
    const rv_soil_sample *const last = samples.items + samples.count;
    rows curves = {0};
    rows reached = {0};
    for (const rv_soil_sample *first = samples.items, *end = first; first < last; first = end) {
        const rv_soil_sample *worst = first;
        for (; end < last && end->material == first->material; end++)
            worst = end->point->peak_strain > worst->point->peak_strain ? end : worst;
        for (int i = 0; i < 2 * CURVE_ROWS; i++) {
            const rv_soil_sample *at = i < CURVE_ROWS ? first : end - 1;
            const double strain = pow(10, -6 + 0.1 * (i % CURVE_ROWS));
            add_row(pool, &curves, at, strain, rv_secant_at(&at->point->curves, strain));
        }
        for (const rv_soil_sample *own = first; own < end; own++)
            if ((own - first) % ((end - first) / MOST_POINTS + 1) == 0 || own == worst)
                add_row(pool, &reached, own, setup->soil->strain_ratio * own->point->peak_strain,
                        own->point->secant);
    }
    store(pool, rv_format(pool, "%ssoil/curves", prefix), "strain", &curves, tables);
    store(pool, rv_format(pool, "%ssoil/points", prefix), "effective_strain", &reached, tables);
}
