// Turns a plane mesh of quadrilaterals into one that carries mesh.fmax at less cost: with fewer
// elements, and with no sliver to shorten the time step.
#ifndef RAVINE_MESHER_REMESH_REMESH_H
#define RAVINE_MESHER_REMESH_REMESH_H

#include "mesher/draft/draft.h"

// For a script that has asked for it.
bool rv_draft_remesh(rv_draft *draft);

#endif
