// Joins elements into ever larger substructures, so that the nodes inside each can be eliminated
// with dense algebra.
#ifndef RAVINE_SOLVER_ALGEBRA_SUBSTRUCTURES_H
#define RAVINE_SOLVER_ALGEBRA_SUBSTRUCTURES_H

#include "solver/algebra/graph.h"

typedef struct {
    rv_indices parts; // the substructures that it joins; an element has none
    rv_indices nodes; // in the order of elimination
    int32_t inner;    // how many of the first are eliminated here
    int32_t whole;    // the substructure that it is part of, or -1
} rv_substructure;

static inline rv_indices rv_outer_nodes(const rv_substructure *part) {
    return (rv_indices){part->nodes.count - part->inner, part->nodes.items + part->inner};
}

typedef struct {
    int32_t count;
    rv_substructure *items; // the elements as they were given, and then each after its parts
    bool *eliminated;       // by node
} rv_substructures;

// `kept` flags the nodes that must not be eliminated. No parts are joined to more than
// `most_nodes`, and some nodes always remain. `where` starts messages.
bool rv_substructures_plan(rv_pool *pool, int32_t node_count, rv_cliques elements, const bool *kept,
                           int most_nodes, const char *where, rv_substructures *plan,
                           rv_error *error);

#endif
