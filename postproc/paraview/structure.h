// The ParaView files of a structure: one series of its lines, and one of its surfaces.
#ifndef RAVINE_POSTPROC_PARAVIEW_STRUCTURE_H
#define RAVINE_POSTPROC_PARAVIEW_STRUCTURE_H

#include "postproc/job/nodes.h"
#include "postproc/paraview/vtu.h"

// Of a snapshot's file, in paraview/; NULL if no such member stands.
const char *rv_structure_grid_name(const rv_post_job *job, bool surface, int64_t snapshot);
// Also their envelopes.
bool rv_write_structure_grids(const rv_post_job *job);
// Saves a grid in paraview/.
bool rv_post_save_grid(const rv_post_job *job, rv_vtu *vtu, const char *name);

#endif
