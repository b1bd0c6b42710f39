// What lasts from one step to the next. Each part of the solver names its state once, in a
// `checkpoint` function, and the same calls save it or restore it. All are collective.
//
// An array is stored in "checkpoint/arrays/NAME" as records of {global number, length, values...},
// rank after rank, and "checkpoint/starts/NAME" says where each rank's begin. The same number of
// ranks gets its own bits back; another number sorts the records by their global numbers.
#ifndef RAVINE_SOLVER_STATE_REGISTRY_H
#define RAVINE_SOLVER_STATE_REGISTRY_H

#include "common/base/h5.h"
#include "solver/parallel/unknowns.h"
#include "solver/state/reals.h"

typedef struct {
    const rv_team *team;
    const rv_unknowns *nodes;
    int32_t cell_count;
    const int64_t *cell_ids; // global; NULL where they are the local ones
    const rv_h5 *file;       // when saving, on the first rank only
    int format;              // of that file
    bool restores;
    int saved_ranks;
    bool moved; // the ranks may have had other cells then
    rv_error *error;
} rv_registry;

typedef enum {
    RV_STATE_NODES,  // the same on all ranks that have the node
    RV_STATE_SHARES, // by node, and summed over the ranks
    RV_STATE_CELLS,
    RV_STATE_SUMS,    // one item a rank, summed over the ranks
    RV_STATE_MAXIMA,  // one item a rank, of which the greatest counts
    RV_STATE_PRIVATE, // one item a rank, and left as it is on another number of ranks
} rv_sharing;

typedef struct {
    int32_t index; // of the local node or cell; negative to skip the item
    rv_reals values;
    int64_t length, stride;
} rv_state_item;

typedef rv_state_item rv_item_finder(const void *context, int32_t item);

void rv_register_items(rv_registry *registry, const char *name, rv_sharing kind, int32_t count,
                       rv_item_finder *find, const void *context);

// values[item][width], for the listed nodes or cells; for the first `count` with no list.
void rv_register_array(rv_registry *registry, const char *name, rv_sharing kind, rv_indices items,
                       int64_t width, double *values);

static inline void rv_register_numbers(rv_registry *registry, const char *name, rv_sharing kind,
                                       int64_t count, double *values) {
    rv_register_array(registry, name, kind, (rv_indices){1, NULL}, count, values);
}

static inline void rv_register_vector(rv_registry *registry, const char *name, rv_sharing kind,
                                      const rv_unknowns *map, double *vector) {
    rv_register_array(registry, name, kind, (rv_indices){map->node_count, NULL}, map->width,
                      vector);
}

// Whole numbers that are the same on all ranks.
void rv_register_counts(rv_registry *registry, const char *name, int count, int64_t *const *counts);

// Whether the array is to come back from a checkpoint of a release that did not save it.
bool rv_registry_lacks(const rv_registry *registry, const char *name);
// Whether values are coming back, to the ranks that saved them.
bool rv_registry_restores_privately(const rv_registry *registry);

// For save.c and restore.c.
enum { RV_REGISTRY_CHUNK = 1 << 16, RV_RECORD_HEAD = 2 };

typedef struct {
    const char *name;
    rv_sharing kind;
    int32_t count;
    rv_item_finder *find;
    const void *context;
    const int64_t *ids; // the items' global numbers, by local index; NULL where they are the same
} rv_state_array;

void rv_registry_save(const rv_registry *registry, const rv_state_array *array);
void rv_registry_restore(const rv_registry *registry, const rv_state_array *array);

#endif
