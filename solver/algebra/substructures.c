#include "solver/algebra/substructures.h"

#include "solver/algebra/factors.h"

#include <stdlib.h>

typedef struct {
    rv_pool *pool, *scratch;
    rv_substructures *plan;
    const bool *kept;
    rv_graph incidence; // the elements at each node
    int32_t *uses;      // by node: the substructures that have it and are part of no other
    int32_t *seen;      // by node: how many of the present parts have it; otherwise 0
    int32_t *stage;     // by node: the substructure that eliminates it
} planner;

static void note_nodes(planner *self, rv_indices nodes, rv_indices *list) {
    for (const int32_t *node = nodes.items; node < nodes.items + nodes.count; node++)
        if (!self->seen[*node]++)
            *RV_APPEND(self->scratch, list->items, list->count) = *node;
}

static bool is_enclosed(const planner *self, int32_t node) {
    return !self->kept[node] && self->seen[node] == self->uses[node];
}

static int32_t count_enclosed(const planner *self, rv_indices nodes) {
    int32_t count = 0;
    for (int32_t i = 0; i < nodes.count; i++)
        count += is_enclosed(self, nodes.items[i]);
    return count;
}

static void forget_nodes(const planner *self, rv_indices nodes) {
    for (int32_t i = 0; i < nodes.count; i++)
        self->seen[nodes.items[i]] = 0;
    rv_release(nodes.items);
}

// Of the nodes that were noted, it eliminates those that nothing else has, unless that is all.
static void add_substructure(planner *self, rv_indices parts, rv_indices nodes) {
    rv_substructures *plan = self->plan;
    const int32_t enclosed = count_enclosed(self, nodes);
    const rv_substructure own = {{parts.count, RV_COPY(self->pool, parts.items, parts.count)},
                                 {nodes.count, RV_NEW(self->pool, int32_t, nodes.count)},
                                 enclosed < nodes.count ? enclosed : 0,
                                 -1};
    for (int32_t i = 0, inner = 0, outer = own.inner; i < nodes.count; i++) {
        const int32_t node = nodes.items[i];
        plan->eliminated[node] = own.inner && is_enclosed(self, node);
        self->stage[node] = plan->eliminated[node] ? plan->count : INT32_MAX;
        self->uses[node] -= self->seen[node] - 1;
        own.nodes.items[plan->eliminated[node] ? inner++ : outer++] = node;
    }
    for (int32_t p = 0; p < parts.count; p++)
        plan->items[parts.items[p]].whole = plan->count;
    *RV_APPEND(self->pool, plan->items, plan->count) = own;
}

// Joins the substructures that meet at a node.
static void join_at(planner *self, int32_t node, int most_nodes) {
    const rv_substructure *items = self->plan->items;
    rv_indices parts = {0};
    rv_indices nodes = {0};
    for (int64_t i = self->incidence.first[node]; i < self->incidence.first[node + 1]; i++) {
        int32_t part = self->incidence.columns[i];
        while (items[part].whole >= 0)
            part = items[part].whole;
        int32_t known = 0;
        while (known < parts.count && parts.items[known] != part)
            known++;
        if (known < parts.count)
            continue;
        *RV_APPEND(self->scratch, parts.items, parts.count) = part;
        note_nodes(self, rv_outer_nodes(&items[part]), &nodes);
    }
    if (nodes.count <= most_nodes && count_enclosed(self, nodes) < nodes.count)
        add_substructure(self, parts, nodes);
    forget_nodes(self, nodes);
    rv_release(parts.items);
}

// The nodes that the elements have left, in the order of METIS' nested dissection.
static bool dissect(const planner *self, int32_t node_count, const char *where, rv_indices *order,
                    rv_error *error) {
    const rv_substructures *plan = self->plan;
    int32_t *number = RV_NEW(self->scratch, int32_t, node_count);
    int32_t *nodes = RV_NEW(self->scratch, int32_t, node_count);
    int32_t count = 0;
    for (int32_t n = 0; n < node_count; n++) {
        number[n] = plan->eliminated[n] ? -1 : count;
        nodes[count] = n;
        count += !plan->eliminated[n];
    }
    const rv_cliques rims = {plan->count, RV_NEW(self->scratch, rv_indices, plan->count)};
    for (int32_t i = 0; i < plan->count; i++)
        rims.items[i] = rv_outer_nodes(&plan->items[i]);
    const rv_graph graph = rv_graph_create(self->scratch, node_count, rims, false);
    const rv_team alone = rv_team_of(MPI_COMM_SELF);
    const rv_numbering numbering = {number, (int[]){count}, (int[]){0, count}};
    const int32_t *places = rv_order_nodes(self->scratch, &alone, &graph, &numbering, where, error);
    if (!places)
        return false;
    *order = (rv_indices){count, RV_NEW(self->scratch, int32_t, count)};
    for (int32_t i = 0; i < count; i++)
        order->items[places[i]] = nodes[i];
    return true;
}

// With one order throughout, a triangle of a part's matrix falls in the same triangle of the whole.
static void sort_nodes(const planner *self, rv_indices nodes) {
    int64_t *keys = RV_NEW(self->scratch, int64_t, nodes.count);
    for (int32_t i = 0; i < nodes.count; i++)
        keys[i] = (int64_t)self->stage[nodes.items[i]] << 32 | nodes.items[i];
    qsort(keys, (size_t)nodes.count, sizeof *keys, rv_compare_ids);
    for (int32_t i = 0; i < nodes.count; i++)
        nodes.items[i] = (int32_t)(keys[i] & INT32_MAX);
    rv_release(keys);
}

bool rv_substructures_plan(rv_pool *pool, int32_t node_count, rv_cliques elements, const bool *kept,
                           int most_nodes, const char *where, rv_substructures *plan,
                           rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    *plan = (rv_substructures){.eliminated = RV_NEW(pool, bool, node_count)};
    planner self = {pool,
                    scratch,
                    plan,
                    kept,
                    rv_cliques_by_node(scratch, node_count, elements),
                    RV_NEW(scratch, int32_t, node_count),
                    RV_NEW(scratch, int32_t, node_count),
                    RV_NEW(scratch, int32_t, node_count)};
    for (int32_t n = 0; n < node_count; n++)
        self.uses[n] = (int32_t)(self.incidence.first[n + 1] - self.incidence.first[n]);
    for (int32_t e = 0; e < elements.count; e++) {
        rv_indices nodes = {0};
        note_nodes(&self, elements.items[e], &nodes);
        add_substructure(&self, (rv_indices){0}, nodes);
        forget_nodes(&self, nodes);
    }
    rv_indices order = {0};
    const bool ordered = !most_nodes || dissect(&self, node_count, where, &order, error);
    for (const int32_t *node = order.items; node < order.items + order.count; node++)
        if (!kept[*node] && !plan->eliminated[*node])
            join_at(&self, *node, most_nodes);
    for (int32_t i = 0; i < plan->count; i++)
        sort_nodes(&self, plan->items[i].nodes);
    rv_pool_destroy(scratch);
    return ordered;
}
