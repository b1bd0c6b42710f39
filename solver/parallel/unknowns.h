// The map from nodes to the unknowns of one field, and vectors over those unknowns.
//
// A vector of motion is whole: the ranks that share a node agree on its values. A vector of forces
// is a share: the force on a shared node is the sum over the ranks.
#ifndef RAVINE_SOLVER_PARALLEL_UNKNOWNS_H
#define RAVINE_SOLVER_PARALLEL_UNKNOWNS_H

#include "solver/parallel/halo.h"
#include "solver/parallel/indices.h"

typedef struct {
    int width; // unknowns to a node
    int32_t node_count, count;
    const int64_t *node_ids; // global, ascending
    rv_halo *halo;
} rv_unknowns;

// Another field on the same nodes.
rv_unknowns rv_unknowns_of_width(const rv_unknowns *like, int width);

static inline int32_t rv_unknown(const rv_unknowns *map, int32_t node, int component) {
    return node * map->width + component;
}

static inline int32_t rv_unknown_node(const rv_unknowns *map, int32_t unknown) {
    return unknown / map->width;
}

static inline int rv_unknown_component(const rv_unknowns *map, int32_t unknown) {
    return unknown % map->width;
}

// Whether no lower rank has it.
static inline bool rv_unknown_is_owned(const rv_unknowns *map, int32_t unknown) {
    return map->halo->owned[rv_unknown_node(map, unknown)];
}

// Collective. How many unknowns the listed nodes of all ranks have.
double rv_unknown_total(const rv_unknowns *map, rv_indices nodes);

// In [-1, 1), and the same for an unknown on any number of ranks. Draws are independent.
double rv_unknown_draw(const rv_unknowns *map, int32_t unknown, int draw);
static inline double rv_unknown_noise(const rv_unknowns *map, int32_t unknown) {
    return rv_unknown_draw(map, unknown, 0);
}

double *rv_vector_create(rv_pool *pool, const rv_unknowns *map);
// Both return their target.
double *rv_vector_clear(const rv_unknowns *map, double *vector);
double *rv_vector_copy(const rv_unknowns *map, const double *from, double *to);
// y += scale * x
void rv_vector_add(const rv_unknowns *map, double scale, const double *x, double *y);
// Over this rank alone.
double rv_vector_dot(const rv_unknowns *map, const double *x, const double *y);

// Between a vector and values[nodes.count][width].
void rv_vector_gather(const rv_unknowns *map, rv_indices nodes, const double *vector,
                      double *values);
void rv_vector_scatter_add(const rv_unknowns *map, rv_indices nodes, double scale,
                           const double *values, double *vector);

// Collective. From a share to the whole.
void rv_vector_sum_shares(const rv_unknowns *map, double *vector);
// Collective. Leaves each node's whole force with its owner, since shares that cancel would bury a
// small force in rounding.
void rv_vector_consolidate(const rv_unknowns *map, double *share);

#endif
