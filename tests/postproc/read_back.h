// A VTU file as VTK's own reader sees it.
#ifndef RAVINE_TESTS_READ_BACK_H
#define RAVINE_TESTS_READ_BACK_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vtk_grid vtk_grid;

vtk_grid *vtk_grid_read(const char *path);
void vtk_grid_destroy(void *grid);
int vtk_grid_cell_count(vtk_grid *grid);
// The sum of the cells' areas or volumes; an inverted cell counts as negative.
double vtk_grid_size(vtk_grid *grid);
// `values` has room for the array's components, and at least 3.
// Interpolates point data, or looks up cell data, at `x`. False outside the grid, or without it.
bool vtk_grid_probe(vtk_grid *grid, const char *name, const double x[3], double *values);

#ifdef __cplusplus
}
#endif

#endif
