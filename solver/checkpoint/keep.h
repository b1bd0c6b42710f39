// What lasts from one step to the next. Each part of the solver names its state once, in a `keep`
// function, and the same calls save it or restore it. All are collective.
//
// An array is stored in "checkpoint/arrays/NAME" as records of {global number, length, values...},
// rank after rank, and "checkpoint/starts/NAME" says where each rank's begin. The same number of
// ranks gets its own bits back; another number sorts the records by their global numbers.
#ifndef RAVINE_SOLVER_CHECKPOINT_KEEP_H
#define RAVINE_SOLVER_CHECKPOINT_KEEP_H

#include "solver/kernel/reals.h"
#include "solver/space.h"

typedef struct rv_keeper rv_keeper;

typedef enum {
    RV_KEEP_NODES,  // the same on all ranks that have the node
    RV_KEEP_SHARES, // by node, and summed over the ranks
    RV_KEEP_CELLS,
    RV_KEEP_SUMS,    // one item a rank, summed over the ranks
    RV_KEEP_MAXIMA,  // one item a rank, of which the greatest counts
    RV_KEEP_PRIVATE, // one item a rank, and left as it is on another number of ranks
} rv_keep_kind;

typedef struct {
    int32_t index; // of the local node or cell; negative to skip the item
    rv_reals values;
    int64_t length, stride;
} rv_kept_item;

typedef rv_kept_item rv_item_finder(const void *context, int32_t item);

void rv_keep(rv_keeper *keeper, const char *name, rv_keep_kind kind, int32_t count,
             rv_item_finder *find, const void *context);

// values[item][width], for the listed nodes or cells; for the first `count` with no list.
void rv_keep_array(rv_keeper *keeper, const char *name, rv_keep_kind kind, rv_indices items,
                   int64_t width, double *values);

static inline void rv_keep_numbers(rv_keeper *keeper, const char *name, rv_keep_kind kind,
                                   int64_t count, double *values) {
    rv_keep_array(keeper, name, kind, (rv_indices){1, NULL}, count, values);
}

// Whole numbers that are the same on all ranks.
void rv_keep_counts(rv_keeper *keeper, const char *name, int count, int64_t *const *counts);

// Whether the array is to come back from a checkpoint of a release that did not save it.
bool rv_keeper_lacks(const rv_keeper *keeper, const char *name);
// Whether values are coming back, to the ranks that saved them.
bool rv_keeper_restores_privately(const rv_keeper *keeper);

#endif
