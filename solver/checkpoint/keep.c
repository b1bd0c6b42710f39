#include "solver/checkpoint/keeper.h"

void rv_keep(rv_keeper *keeper, const char *name, rv_keep_kind kind, int32_t count,
             rv_item_finder *find, const void *context) {
    const rv_kept_array array = {name, kind, count, find, context};
    if (rv_team_agree(&keeper->space->team, keeper->error))
        (keeper->restores ? rv_keeper_restore : rv_keeper_save)(keeper, &array);
}

typedef struct {
    rv_indices items;
    int64_t width;
    double *values;
} plain_array;

static rv_kept_item find_plain(const void *context, int32_t item) {
    const plain_array *array = context;
    return (rv_kept_item){array->items.items ? array->items.items[item] : item,
                          {array->values + item * array->width, false},
                          array->width,
                          1};
}

void rv_keep_array(rv_keeper *keeper, const char *name, rv_keep_kind kind, rv_indices items,
                   int64_t width, double *values) {
    plain_array array = {items, width, NULL};
    array.values = values;
    rv_keep(keeper, name, kind, items.count, find_plain, &array);
}

void rv_keep_counts(rv_keeper *keeper, const char *name, int count, int64_t *const *counts) {
    rv_pool *scratch = rv_pool_create();
    double *values = RV_NEW(scratch, double, count);
    for (int k = 0; k < count; k++)
        values[k] = (double)*counts[k];
    rv_keep_numbers(keeper, name, RV_KEEP_MAXIMA, count, values);
    for (int k = 0; k < count; k++)
        *counts[k] = values[k] >= 0 && values[k] < 0x1p53 ? (int64_t)values[k] : 0;
    rv_pool_destroy(scratch);
}

bool rv_keeper_restores_privately(const rv_keeper *keeper) {
    return keeper->restores && keeper->saved_ranks == keeper->space->team.size;
}

const int64_t *rv_keeper_ids(const rv_keeper *keeper, rv_keep_kind kind) {
    if (kind == RV_KEEP_NODES || kind == RV_KEEP_SHARES)
        return keeper->space->node_ids;
    return kind == RV_KEEP_CELLS ? keeper->space->model->cell_ids : NULL;
}

bool rv_keeper_lacks(const rv_keeper *keeper, const char *name) {
    if (!keeper->restores)
        return false;
    const char *starts = rv_format(keeper->file->pool, "checkpoint/starts/%s", name);
    return rv_h5_shape(keeper->file, starts, keeper->error).rank == 0;
}
