// Shares cells out among ranks with METIS: equal work, short borders, no part empty.
// The same cells in the same order always give the same parts.
#ifndef RAVINE_COMMON_PLANNING_PARTITION_H
#define RAVINE_COMMON_PLANNING_PARTITION_H

#include "common/model.h"

// Sets each cell's `level` and `part`, and `part_count`, in a whole, indexed model; reorders
// nothing.
bool rv_partition(rv_model *model, int part_count, rv_error *error);

// The same for cells that arrive one at a time; only their corners are kept.
typedef struct rv_corner_mesh rv_corner_mesh;

// Takes `dimension` and `node_total` from the model.
rv_corner_mesh *rv_corner_mesh_create(rv_pool *pool, const rv_model *model, int64_t cell_count,
                                      rv_error *error);
void rv_corner_mesh_add(rv_corner_mesh *mesh, const rv_model *model, const rv_cell *cell,
                        const int64_t *nodes);
// Takes these costs[cell_count] in place of the planned ones.
void rv_corner_mesh_weigh(rv_corner_mesh *mesh, const double *costs);
// parts[cell_count]
bool rv_corner_mesh_split(rv_corner_mesh *mesh, int part_count, int32_t *parts, rv_error *error);

#endif
