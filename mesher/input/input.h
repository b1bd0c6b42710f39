// Fills the draft from the case's mesh file.
#ifndef RAVINE_MESHER_INPUT_INPUT_H
#define RAVINE_MESHER_INPUT_INPUT_H

#include "mesher/draft/draft.h"

bool rv_draft_read(rv_draft *draft);         // read.c
bool rv_draft_read_medit(rv_draft *draft);   // medit.c
bool rv_draft_build_column(rv_draft *draft); // column.c
bool rv_draft_drape(rv_draft *draft);        // terrain.c

// sizing.c: the sizes that carry mesh.fmax, by material.
double *rv_element_sizes(rv_pool *pool, const rv_case *setup);
// Lowers the sizes of the materials whose cells came out too large; returns whether any did.
bool rv_draft_tighten_sizes(rv_draft *draft, int attempt);
// The size at x that follows graded soil; infinite in other soil. It needs `grading->rough`.
double rv_draft_graded_size(const rv_draft *draft, const double x[3]);

#endif
