// The VTK library, seen from C: one unstructured grid, written as often as its fields change.
#ifndef RAVINE_POSTPROC_PARAVIEW_VTU_H
#define RAVINE_POSTPROC_PARAVIEW_VTU_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rv_vtu rv_vtu;

// Points are stored in single precision if `single`. `corner_total` sums the cells' corners.
rv_vtu *rv_vtu_create(int64_t point_count, bool single, int64_t cell_count, int64_t corner_total);
void rv_vtu_destroy(void *vtu); // accepts NULL
// Compresses slowly and well, which pays where the numbers have been rounded.
void rv_vtu_squeeze(rv_vtu *vtu);

void rv_vtu_set_point(rv_vtu *vtu, int64_t point, const double x[3]);
// A linear cell: line, triangle, quadrilateral, tetrahedron or hexahedron, in VTK's order.
void rv_vtu_add_cell(rv_vtu *vtu, int dimension, int corner_count, const int64_t *points);

// Both return the grid's own array, for the caller to fill: [cell] and [point][width].
// A field holds floats if `single`, else doubles. The first field is the one shown on opening.
int32_t *rv_vtu_add_labels(rv_vtu *vtu, const char *name);
void *rv_vtu_add_field(rv_vtu *vtu, const char *name, int width, bool single);

// Floats, by cell.
float *rv_vtu_add_cell_field(rv_vtu *vtu, const char *name);

// On failure, errno says why.
bool rv_vtu_write(rv_vtu *vtu, const char *path);

#ifdef __cplusplus
}
#endif

#endif
