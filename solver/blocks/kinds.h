// The kinds of element. docs/extending.md shows how to add one.
#ifndef RAVINE_SOLVER_BLOCKS_KINDS_H
#define RAVINE_SOLVER_BLOCKS_KINDS_H

#include "solver/domain/block.h"

extern const rv_block_kind rv_pml_kind, rv_damaged_kind, rv_swept_yielding_kind, rv_yielding_kind,
    rv_elastic_kind, rv_relaxation_kind, rv_dashpot_kind, rv_structure_kind, rv_member_memory_kind;

// In the order in which they are offered cells.
rv_block_kinds rv_known_block_kinds(void);

// Puts a kind ahead of the others. Call it on every rank, before solving.
void rv_register_block_kind(const rv_block_kind *kind);

#endif
