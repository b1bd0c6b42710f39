#include "common/unroll.h"
#include "solver/analyses/explicit/parts.h"

#include <string.h>

// The nodes that dashpots, constraints or other ranks act on.
// With d the change of displacement in a step, m = 1 / mobility and D = dashpots / (2 dt):
//     (m + D) d = force + momentum - D d_before + reaction.
// In terms of the momentum p = decay m d, with G = decay m (m + D)^-1 over the free components:
//     p = G (force + (1 + 1 / decay) p_before) - p_before.
// A node's record is mobility / decay, 1 / decay, the momentum kept from before the sweep, and G.
enum { SCALE, UNDECAY, KEPT };
enum { FETCHED_AHEAD = 32 };

typedef struct {
    int32_t index;          // in the boundary
    int32_t constraints[3]; // by component; -1 where it is free
    double drag[3][3];      // D
} held_node;

struct rv_boundary {
    rv_explicit_state state;
    const rv_constraints *constraints;
    double *reactions;
    int components;
    rv_indices list; // the halo's nodes first, in its order
    int32_t shared_count;
    double *shared; // their forces
    int32_t *at;    // in the state's vectors
    rv_reals records;
    double *kept;    // their displacement before the sweep
    held_node *held; // ascending, and ended by an index of -1
    double support_power, dashpot_power;
};

RV_INLINE int record_length(int w) {
    return KEPT + (1 + w) * w;
}

RV_INLINE rv_reals record_of(const rv_boundary *boundary, bool single, int w, int32_t index) {
    return rv_reals_from((rv_reals){boundary->records.data, single},
                         (int64_t)index * record_length(w));
}

static rv_indices list_nodes(rv_pool *pool, const rv_constraints *constraints,
                             const rv_lumped *lumped, int32_t *position) {
    const rv_space *space = constraints->domain->space;
    bool *marks = RV_NEW(pool, bool, space->node_count);
    for (int32_t i = 0; i < lumped->dashpot_nodes.count; i++)
        marks[lumped->dashpot_nodes.items[i]] = true;
    for (int32_t k = 0; k < constraints->solid_count; k++)
        marks[rv_unknown_node(&space->unknowns, constraints->items[k].unknown)] = true;
    rv_indices list = {0};
    for (int32_t i = 0; i < space->halo->count; i++)
        rv_indices_include(pool, &list, position, space->halo->nodes[i]);
    for (int32_t n = 0; n < space->node_count; n++)
        if (marks[n])
            rv_indices_include(pool, &list, position, n);
    return list;
}

static void fill_record(const rv_boundary *boundary, const held_node *node) {
    const int32_t index = node->index;
    const int w = boundary->components;
    int32_t slot = boundary->state.stiffness->slot_of[boundary->list.items[index]];
    double mobility = rv_real(boundary->state.mobility, slot);
    double decay = rv_state_decay(&boundary->state, slot);
    bool free[3];
    for (int c = 0; c < 3; c++)
        free[c] = c < w && node->constraints[c] < 0;
    double matrix[3][3];
    double adjugate[3][3];
    for (int i = 0; i < 9; i++)
        matrix[i / 3][i % 3] =
            (i / 3 == i % 3) +
            (free[i / 3] && free[i % 3] ? mobility * node->drag[i / 3][i % 3] : 0);
    for (int a = 0; a < 3; a++)
        rv_cross(matrix[(a + 1) % 3], matrix[(a + 2) % 3], adjugate[a]);
    double scale = decay / rv_dot(matrix[0], adjugate[0]);
    rv_reals own = record_of(boundary, boundary->records.single, w, index);
    rv_set(own, SCALE, mobility / decay);
    rv_set(own, UNDECAY, 1 / decay);
    for (int i = 0; i < w * w; i++)
        rv_set(own, KEPT + w + i, free[i / w] && free[i % w] ? scale * adjugate[i / w][i % w] : 0);
}

// Collective. All that acts on each of the listed nodes.
static held_node *describe_nodes(rv_pool *pool, const rv_boundary *boundary,
                                 const rv_lumped *lumped, const int32_t *position) {
    const rv_constraints *constraints = boundary->constraints;
    const rv_unknowns *map = &constraints->domain->space->unknowns;
    double(*drags)[9] = rv_allocate(pool, (size_t)boundary->list.count, sizeof *drags);
    for (int32_t i = 0; i < lumped->dashpot_nodes.count; i++)
        memcpy(drags[position[lumped->dashpot_nodes.items[i]]], lumped->dashpots[i], sizeof *drags);
    rv_halo_begin(map->halo, drags[0], 9);
    rv_halo_end(map->halo, drags[0], 9);
    held_node *nodes = RV_NEW(pool, held_node, boundary->list.count);
    for (int32_t i = 0; i < boundary->list.count; i++) {
        nodes[i] = (held_node){i, .constraints = {-1, -1, -1}};
        for (int k = 0; k < 9; k++)
            nodes[i].drag[k / 3][k % 3] = drags[i][k] / (2 * boundary->state.step);
    }
    for (int32_t k = 0; k < constraints->solid_count; k++) {
        const int32_t unknown = constraints->items[k].unknown;
        nodes[position[rv_unknown_node(map, unknown)]]
            .constraints[rv_unknown_component(map, unknown)] = k;
    }
    return nodes;
}

rv_boundary *rv_boundary_create(rv_pool *pool, const rv_explicit_state *state,
                                const rv_constraints *constraints, const rv_lumped *lumped,
                                double *reactions) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = constraints->domain->space;
    int32_t *position = rv_space_positions(scratch, space, (rv_indices){0});
    const rv_indices list = list_nodes(scratch, constraints, lumped, position);
    rv_boundary *boundary = RV_NEW(pool, rv_boundary, 1);
    *boundary = (rv_boundary){
        .state = *state,
        .constraints = constraints,
        .components = space->components,
        .list = {list.count, RV_COPY(pool, list.items, list.count)},
        .shared_count = space->halo->count,
        .at = rv_operator_indices(pool, state->stiffness, list),
        .records = rv_reals_create(pool, (int64_t)list.count * record_length(space->components),
                                   state->momentum.single),
        .kept = RV_NEW(pool, double, list.count * space->components),
        .shared = RV_NEW(pool, double, space->halo->count * space->components)};
    boundary->reactions = reactions;
    const held_node *nodes = describe_nodes(scratch, boundary, lumped, position);
    int32_t held_count = 0;
    for (const held_node *node = nodes; node < nodes + list.count; node++) {

        fill_record(boundary, node);
        if (node->constraints[0] >= 0 || node->constraints[1] >= 0 || node->constraints[2] >= 0)
            *RV_APPEND(pool, boundary->held, held_count) = *node;
    }
    RV_APPEND(pool, boundary->held, held_count)->index = -1;
    rv_pool_destroy(scratch);
    return boundary;
}

// The boundary is a thin sheet through the state's vectors, so nearly every node is a cache miss.
RV_INLINE void fetch_ahead(const rv_boundary *boundary, bool single, int32_t index) {
    const int64_t at = boundary->at[RV_MIN(index + FETCHED_AHEAD, boundary->list.count - 1)];
    __builtin_prefetch(rv_reals_from(boundary->state.displacement, at).data, 1);
    __builtin_prefetch(rv_reals_from((rv_reals){boundary->state.momentum.data, single}, at).data,
                       1);
}

RV_INLINE void open_as(rv_boundary *boundary, bool single, int w) {
    const rv_reals displacement = boundary->state.displacement;
    const rv_reals momentum = {boundary->state.momentum.data, single};
    for (int32_t i = 0; i < boundary->list.count; i++) {
        fetch_ahead(boundary, single, i);
        const int64_t at = boundary->at[i];
        const rv_reals own = record_of(boundary, single, w, i);
        RV_FOR (c, w) {
            boundary->kept[i * w + c] = rv_real(displacement, at + c);
            rv_set(own, KEPT + c, rv_real(momentum, at + c));
            rv_set(momentum, at + c, 0);
        }
    }
}

void rv_boundary_open(rv_boundary *boundary) {
#define OPEN(known, w) open_as(boundary, (known).single, w)
    RV_SPECIALISE(boundary->records, boundary->components, OPEN);
}

// The sweep has let what a node gathered decay, if it has already moved the node. If it has not,
// a sweep by changes still keeps its forces apart.
void rv_boundary_send(rv_boundary *boundary, const rv_sweep *sweep) {
    rv_halo *halo = boundary->state.stiffness->space->halo;
    const int w = boundary->components;
    for (int32_t i = 0; i < halo->count; i++) {
        bool moved = boundary->at[i] < sweep->moved * boundary->state.stiffness->width;
        double undo =
            moved ? rv_real(record_of(boundary, boundary->records.single, w, i), UNDECAY) : 1;
        for (int c = 0; c < w; c++)
            boundary->shared[i * w + c] =
                undo * rv_real(boundary->state.momentum, boundary->at[i] + c) +
                (boundary->state.by_changes && !moved
                     ? rv_real(boundary->state.forces, boundary->at[i] + c)
                     : 0);
    }
    rv_halo_begin(halo, boundary->shared, w);
}

// For a held component, the momentum that takes it where it must be; and what its dashpots then
// add to the others. With nothing held, `push` is 0.
static void prescribe(const rv_boundary *boundary, const held_node *node, rv_reals own,
                      double next_time, double target[3], double push[3]) {
    const int w = boundary->components;
    for (int c = 0; c < w; c++) {
        if (node->constraints[c] < 0)
            continue;
        target[c] =
            (rv_constraint_displacement(boundary->constraints, node->constraints[c], next_time) -
             boundary->kept[node->index * w + c]) /
            rv_real(own, SCALE);
        for (int k = 0; k < w; k++)
            push[k] -=
                node->drag[k][c] * rv_real(own, SCALE) * (target[c] + rv_real(own, KEPT + c));
    }
}

// `excess` is what the dashpots and the supports together add to the forces.
static void find_reactions(rv_boundary *boundary, const held_node *node, const double excess[3],
                           const double travel[3]) {
    for (int c = 0; c < boundary->components; c++) {
        if (node->constraints[c] < 0)
            continue;
        double reaction = excess[c] + rv_dot(node->drag[c], travel);
        boundary->reactions[node->constraints[c]] = reaction;
        boundary->support_power += reaction * travel[c];
    }
}

RV_INLINE double move_node(rv_boundary *boundary, bool single, int w, int32_t i,
                           const held_node *held, double next_time) {
    const rv_reals input = {boundary->state.input.data, single};
    const rv_reals momentum = {boundary->state.momentum.data, single};
    fetch_ahead(boundary, single, i);
    const rv_reals own = record_of(boundary, single, w, i);
    const double scale = rv_real(own, SCALE);
    const double undecay = rv_real(own, UNDECAY);
    const bool shared = i < boundary->shared_count;
    double target[3] = {0};
    double right[3] = {0};
    double force[3] = {0};
    double travel[3] = {0}; // over this step and the last
    double excess[3] = {0};
    if (held)
        prescribe(boundary, held, own, next_time, target, right);
    RV_FOR (c, w) {
        force[c] =
            shared ? boundary->shared[i * w + c] : undecay * rv_real(momentum, boundary->at[i] + c);
        right[c] += force[c] + (1 + undecay) * rv_real(own, KEPT + c);
    }
    double power = 0;
    RV_FOR (c, w) {
        double before = rv_real(own, KEPT + c);
        double after = -before;
        RV_FOR (k, w)
            after += rv_real(own, KEPT + w + c * w + k) * right[k];
        after = held && held->constraints[c] >= 0 ? target[c] : after;
        rv_set(momentum, boundary->at[i] + c, after);
        double change = scale * after;
        if (boundary->state.by_changes) {
            rv_set(input, boundary->at[i] + c, change);
            change = rv_real(input, boundary->at[i] + c);
        }
        rv_set(boundary->state.displacement, boundary->at[i] + c,
               boundary->kept[i * w + c] + change);
        travel[c] = scale * (after + before);
        excess[c] = undecay * after - force[c] - before;
        power += excess[c] * travel[c];
    }
    if (shared && !boundary->state.stiffness->space->halo->owned[boundary->list.items[i]])
        return 0;
    if (held)
        find_reactions(boundary, held, excess, travel);
    return power;
}

RV_INLINE void close_as(rv_boundary *boundary, bool single, int w, double next_time) {
    double power = 0;
    const held_node *held = boundary->held;
    for (int32_t i = 0; i < boundary->list.count; i++)
        power += held->index == i ? move_node(boundary, single, w, i, held++, next_time)
                                  : move_node(boundary, single, w, i, NULL, 0);
    boundary->dashpot_power = boundary->support_power - power;
}

RV_VECTORISED void rv_boundary_close(rv_boundary *boundary, double next_time) {
    rv_halo_end(boundary->state.stiffness->space->halo, boundary->shared, boundary->components);
    boundary->support_power = 0;
#define CLOSE(known, w) close_as(boundary, (known).single, w, next_time)
    RV_SPECIALISE(boundary->records, boundary->components, CLOSE);
}

rv_indices rv_boundary_nodes(const rv_boundary *boundary) {
    return boundary->list;
}

void rv_boundary_compliance(const rv_boundary *boundary, int32_t index, double compliance[3][3]) {
    const int w = boundary->components;
    rv_reals own = record_of(boundary, boundary->records.single, w, index);
    for (int i = 0; i < w * w; i++)
        compliance[i / w][i % w] = rv_real(own, SCALE) * rv_real(own, KEPT + w + i);
}

double rv_boundary_support_power(const rv_boundary *boundary) {
    return boundary->support_power / (2 * boundary->state.step);
}

double rv_boundary_dashpot_power(const rv_boundary *boundary) {
    return boundary->dashpot_power / (2 * boundary->state.step);
}
