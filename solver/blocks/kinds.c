#include "solver/blocks/kinds.h"

#include <assert.h>

enum { MOST_KINDS = 32 };

static const rv_block_kind *kinds[MOST_KINDS] = {
    &rv_pml_kind,      &rv_damaged_kind,   &rv_swept_yielding_kind,
    &rv_yielding_kind, &rv_elastic_kind,   &rv_relaxation_kind,
    &rv_dashpot_kind,  &rv_structure_kind, &rv_member_memory_kind,
};

rv_block_kinds rv_known_block_kinds(void) {
    int count = 0;
    while (count < MOST_KINDS && kinds[count])
        count++;
    return (rv_block_kinds){count, kinds};
}

void rv_register_block_kind(const rv_block_kind *kind) {
    assert(!kinds[MOST_KINDS - 1]);
    for (int k = MOST_KINDS - 1; k > 0; k--)
        kinds[k] = kinds[k - 1];
    kinds[0] = kind;
}
