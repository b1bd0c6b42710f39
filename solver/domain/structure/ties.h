// The structure's equations in one stage, solved for the unknowns that they remove: u = T q.
// Analyses know only q. They hold each removed unknown at zero, and its true motion comes from
// here.
#ifndef RAVINE_SOLVER_DOMAIN_STRUCTURE_TIES_H
#define RAVINE_SOLVER_DOMAIN_STRUCTURE_TIES_H

#include "solver/domain/space.h"

typedef struct {
    int32_t unknown;
    double weight;
} rv_tie_term;

typedef struct {
    int count;
    const rv_tie_term *items;
} rv_tie_terms;

typedef struct {
    const rv_space *space;
    int32_t first;      // of the structure's unknowns
    rv_tie_terms *sums; // by unknown from that one
    bool *removed;      // likewise
    rv_indices springs; // this rank's equations that remove nothing
} rv_ties;

// `stages` are all the case's. NULL with no structure.
const rv_ties *rv_ties_create(rv_pool *pool, const rv_space *space, const rv_stage *stages,
                              int stage_index);

static inline bool rv_is_removed(const rv_ties *ties, int32_t unknown) {
    return ties && unknown >= ties->first && ties->removed[unknown - ties->first];
}

// What any unknown is the sum of. `room` holds the term of one that stands for itself.
static inline rv_tie_terms rv_terms_of(const rv_ties *ties, int32_t unknown, rv_tie_term *room) {
    *room = (rv_tie_term){unknown, 1};
    return rv_is_removed(ties, unknown) ? ties->sums[unknown - ties->first]
                                        : (rv_tie_terms){1, room};
}

// The unknown of one of the six motions of the node with this displacement id; -1 if it has none.
int32_t rv_unknown_of_motion(const rv_space *space, int64_t id, int motion);

// An unknown's true motion. `values` are by node, or by its place in `position` unless that is
// NULL.
double rv_tied_value(const rv_ties *ties, const double *values, const int32_t *position,
                     int32_t unknown);
// Adds a force on any unknown to a vector.
void rv_add_tied_force(const rv_ties *ties, int32_t unknown, double force, double *forces);
// Gives the removed unknowns of a vector their motion. Accepts NULL.
void rv_ties_expand(const rv_ties *ties, double *motion);
// Adds to the list the nodes that an unknown depends on, as rv_indices_include does.
void rv_include_tied(rv_pool *pool, const rv_ties *ties, int32_t unknown, rv_indices *nodes,
                     int32_t *position);

#endif
