// Moves of single vertices, within the trial under way.
#ifndef RAVINE_MESHER_REMESH_MOVES_H
#define RAVINE_MESHER_REMESH_MOVES_H

#include "mesher/remesh/price.h"

// Moves a vertex where that lowers the price of its quads, by about this share of its edges.
void rv_remesh_relax(rv_remesh *job, int index, double share);

#endif
