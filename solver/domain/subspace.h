// Some of a space's nodes, numbered on their own, for equations that concern only them.
#ifndef RAVINE_SOLVER_DOMAIN_SUBSPACE_H
#define RAVINE_SOLVER_DOMAIN_SUBSPACE_H

#include "solver/domain/block.h"

typedef struct {
    rv_indices nodes;  // ascending: all that this rank has of those that any rank couples
    int32_t *position; // by node of the space; -1 outside
    bool *coupled;     // by position: on this rank
    // It has one node more, so that no rank is without any. Only coupled nodes are shared in it, so
    // a system on it must hold the rest.
    rv_unknowns map;
    rv_halo *halo; // that shares them all
} rv_subspace;

// Collective. Of the nodes of the cliques.
rv_subspace *rv_subspace_of_cliques(rv_pool *pool, const rv_space *space, rv_cliques cliques);
// Collective. Of those of the blocks and the `other` cliques, and all of the structure's that can
// move.
rv_subspace *rv_subspace_of_structure(rv_pool *pool, const rv_blocks *blocks, rv_cliques other);
// By its unknowns: those that are not coupled, and those that `held` flags in the space, if it is
// not NULL.
bool *rv_subspace_held(rv_pool *pool, const rv_subspace *subspace, const bool *held);
// Collective. Gives the nodes that are not coupled here the values that they have where they are.
void rv_subspace_spread(const rv_subspace *subspace, double *vector);

#endif
