// Builds the model's structure. In a case with none, these do nothing.
#ifndef RAVINE_MESHER_STRUCTURE_STRUCTURE_H
#define RAVINE_MESHER_STRUCTURE_STRUCTURE_H

#include "mesher/draft/draft.h"

// Once the cells are in order: cuts the members, and finds the nodes at the case's points.
bool rv_draft_build_structure(rv_draft *draft, bool split);
// Once the solids have their numbering: joins its parts to each other and to them.
bool rv_draft_join_structure(rv_draft *draft);

#endif
