// Whether a change to the mesh is kept: it must lower the price, and break no rule.
#ifndef RAVINE_MESHER_REMESH_TRIALS_H
#define RAVINE_MESHER_REMESH_TRIALS_H

#include "mesher/remesh/price.h"

// Ends the trial of an edit, after moving its vertices to suit. Returns whether it was kept.
bool rv_remesh_judge_edit(rv_remesh *job, bool made);
// Trials of moves alone.
void rv_remesh_smooth(rv_remesh *job, int vertex);

#endif
