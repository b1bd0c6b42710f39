// A column takes its cells from the mesh that it is compared with. Yielding makes steep fronts, on
// which two meshes agree only as far as they are alike.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_BREAKS_H
#define RAVINE_SOLVER_LOADS_COLUMNS_BREAKS_H

#include "common/model/places.h"
#include "solver/domain/space.h"
#include "solver/loads/columns/cells.h"

// The bounds of this rank's cells that are present, but for those of the PML.
typedef struct {
    const rv_space *space;
    int32_t count;
    rv_box *items;
    const rv_material **materials;
    rv_box interior; // of the whole model
} rv_cell_bounds;

// Both are collective.
rv_cell_bounds rv_bound_cells(rv_pool *pool, const rv_space *space);
// The cells end where the layers do, and are as high as the mesh's own of that soil on the vertical
// through x. Where those differ, `fine` takes the lowest in place of the highest.
rv_column_breaks rv_find_breaks(rv_pool *pool, const rv_cell_bounds *bounds,
                                const rv_soil_column *soil, const double x[3], bool fine);

#endif
