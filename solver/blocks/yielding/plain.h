// The plain block of yielding cells. It serves every law in every analysis, in double precision,
// and is the reference for the tuned one.
#ifndef RAVINE_SOLVER_BLOCKS_YIELDING_PLAIN_H
#define RAVINE_SOLVER_BLOCKS_YIELDING_PLAIN_H

#include "solver/blocks/yielding/cells.h"

typedef struct {
    rv_yielding_cell shape;
    // [point][record_size]: at the end of the last step, and as last tried. Just after a commit,
    // the second is that of the step before.
    double *records, *trial;
    double *memory, *trial_memory; // of Q, by point; NULL with none
} rv_plain_cell;

typedef struct {
    rv_block base;
    rv_plain_cell *cells; // as base.cells
    int32_t *index_of;    // by the space's cell
    rv_law *relaxations;  // by material; no mechanisms in a static stage
    double last_step;
} rv_plain_block;

// The block's function of this name. It is consistent with the materials' updates.
void rv_yielding_add_tangent(const rv_block *block, const rv_linearisation *at, rv_assembly *to);

#endif
