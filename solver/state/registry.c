#include "solver/state/registry.h"

void rv_register_items(rv_registry *registry, const char *name, rv_sharing kind, int32_t count,
                       rv_item_finder *find, const void *context) {
    const int64_t *ids = kind < RV_STATE_CELLS    ? registry->nodes->node_ids
                         : kind == RV_STATE_CELLS ? registry->cell_ids
                                                  : NULL;
    const rv_state_array array = {name, kind, count, find, context, ids};
    if (rv_team_agree(registry->team, registry->error))
        (registry->restores ? rv_registry_restore : rv_registry_save)(registry, &array);
}

typedef struct {
    rv_indices items;
    int64_t width;
    double *values;
} plain_array;

static rv_state_item find_plain(const void *context, int32_t item) {
    const plain_array *array = context;
    return (rv_state_item){array->items.items ? array->items.items[item] : item,
                           {array->values + item * array->width, false},
                           array->width,
                           1};
}

void rv_register_array(rv_registry *registry, const char *name, rv_sharing kind, rv_indices items,
                       int64_t width, double *values) {
    plain_array array = {items, width, NULL};
    array.values = values;
    rv_register_items(registry, name, kind, items.count, find_plain, &array);
}

void rv_register_counts(rv_registry *registry, const char *name, int count,
                        int64_t *const *counts) {
    rv_pool *scratch = rv_pool_create();
    double *values = RV_NEW(scratch, double, count);
    for (int k = 0; k < count; k++)
        values[k] = (double)*counts[k];
    rv_register_numbers(registry, name, RV_STATE_MAXIMA, count, values);
    for (int k = 0; k < count; k++)
        *counts[k] = values[k] >= 0 && values[k] < 0x1p53 ? (int64_t)values[k] : 0;
    rv_pool_destroy(scratch);
}

bool rv_registry_restores_privately(const rv_registry *registry) {
    return registry->restores && !registry->moved && registry->saved_ranks == registry->team->size;
}

bool rv_registry_lacks(const rv_registry *registry, const char *name) {
    if (!registry->restores)
        return false;
    const char *starts = rv_format(registry->file->pool, "checkpoint/starts/%s", name);
    return rv_h5_shape(registry->file, starts, registry->error).rank == 0;
}
