// This rank's share of the structure. Every rank knows all of it, and so finds the same shares.
#ifndef RAVINE_SOLVER_DOMAIN_STRUCTURE_SHARE_H
#define RAVINE_SOLVER_DOMAIN_STRUCTURE_SHARE_H

#include "common/model/structure.h"
#include "solver/parallel/indices.h"
#include "solver/parallel/team.h"

typedef struct {
    rv_indices members;
    int32_t *ranks; // by node: the one that takes its fixtures, forces and receivers
    // The nodes that those need, ascending. Some are the solids', and may be of no cell of this
    // rank.
    int64_t id_count;
    int64_t *ids;
} rv_structure_share;

// NULL with no structure.
const rv_structure_share *rv_share_structure(rv_pool *pool, const rv_team *team,
                                             const rv_model *model);

static inline int rv_rank_of_id(const rv_structure_share *share, const rv_model *model,
                                int64_t id) {
    return id < model->node_total ? 0 : share->ranks[rv_structure_node_of(model, id)];
}

#endif
