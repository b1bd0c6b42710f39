#include "solver/steppers/rim.h"

#include "common/vector.h"
#include "solver/boundaries/paraxial.h"

// With d the change of displacement in a step, m = 1 / mobility and D = dashpots / (2 dt):
//     (m + D) d = force + momentum - D d_before + reaction
typedef struct {
    int64_t index;   // into the state's vectors
    int32_t support; // its first unknown among the supports', or -1
    bool owned;
    double mobility, decay;
    double drag[3][3];       // D
    double compliance[3][3]; // (m + D)^-1 over the free components, else 0
    double displacement[3], momentum[3];
} rim_node;

struct rv_rim {
    rv_explicit_state state;
    const rv_supports *supports;
    double *reactions;
    int components;
    int32_t count;
    rim_node *nodes; // the halo's nodes first, in its order
    double *shared;  // their forces
    double support_power, dashpot_power;
};

typedef struct {
    int32_t *position;
    double (*blocks)[9];
} dashpots;

static void add_dashpot(void *context, int32_t row, int32_t column, double block[3][3]) {
    (void)column;
    const dashpots *sums = context;
    for (int i = 0; i < 9; i++)
        sums->blocks[sums->position[row]][i] += block[i / 3][i % 3];
}

static rv_indices list_nodes(rv_pool *pool, const rv_supports *supports, int32_t *position) {
    const rv_space *space = supports->space;
    const bool *absorbing = rv_space_mark_patches(pool, space, &space->setup->absorbing.groups);
    rv_indices list = {0};
    for (int32_t i = 0; i < space->halo->count; i++)
        rv_indices_include(pool, &list, position, space->halo->nodes[i]);
    for (int32_t n = 0; n < space->node_count; n++)
        if (absorbing[n])
            rv_indices_include(pool, &list, position, n);
    for (int32_t i = 0; i < supports->nodes.count; i++)
        rv_indices_include(pool, &list, position, supports->nodes.items[i]);
    return list;
}

static bool is_held(const rv_rim *rim, const rim_node *node, int c) {
    return node->support >= 0 && c < rim->components && rim->supports->holders[node->support + c];
}

static void find_compliance(const rv_rim *rim, rim_node *node) {
    double matrix[3][3];
    bool free[3][3];
    for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++) {
            free[a][b] = !is_held(rim, node, a) && !is_held(rim, node, b);
            matrix[a][b] = (a == b) + (free[a][b] ? node->mobility * node->drag[a][b] : 0);
        }
    }
    for (int a = 0; a < 3; a++)
        rv_cross(matrix[(a + 1) % 3], matrix[(a + 2) % 3], node->compliance[a]);
    double scale = node->mobility / rv_dot(matrix[0], node->compliance[0]);
    for (int i = 0; i < 9; i++)
        node->compliance[i / 3][i % 3] *= free[i / 3][i % 3] ? scale : 0;
}

rv_rim *rv_rim_create(rv_pool *pool, const rv_explicit_state *state, const rv_supports *supports,
                      double *reactions) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = supports->space;
    dashpots sums = {rv_space_positions(scratch, space, (rv_indices){0}), NULL};
    rv_indices list = list_nodes(scratch, supports, sums.position);
    sums.blocks = rv_allocate(scratch, (size_t)list.count, sizeof *sums.blocks);
    rv_paraxial_assemble(space, add_dashpot, &sums);
    rv_halo_begin(space->halo, sums.blocks[0], 9);
    rv_halo_end(space->halo, sums.blocks[0], 9);

    rv_rim *rim = RV_NEW(pool, rv_rim, 1);
    *rim = (rv_rim){.state = *state,
                    .supports = supports,
                    .components = space->components,
                    .count = list.count,
                    .nodes = RV_NEW(pool, rim_node, list.count),
                    .shared = RV_NEW(pool, double, space->halo->count * space->components)};
    rim->reactions = reactions;
    const int32_t *supported = rv_space_positions(scratch, space, supports->nodes);
    for (int32_t i = 0; i < list.count; i++) {
        int32_t slot = state->stiffness->slot_of[list.items[i]];
        rim_node *node = &rim->nodes[i];
        *node = (rim_node){.index = rv_operator_index(state->stiffness, list.items[i]),
                           .support = supported[list.items[i]] * space->components,
                           .owned = space->halo->owned[list.items[i]],
                           .mobility = rv_get(state->mobility, slot),
                           .decay = rv_state_decay(state, slot)};
        for (int k = 0; k < 9; k++)
            node->drag[k / 3][k % 3] = sums.blocks[i][k] / (2 * state->step);
        find_compliance(rim, node);
    }
    rv_pool_destroy(scratch);
    return rim;
}

void rv_rim_open(rv_rim *rim) {
    const rv_explicit_state state = rim->state;
    for (rim_node *node = rim->nodes; node < rim->nodes + rim->count; node++) {
        for (int c = 0; c < rim->components; c++) {
            node->displacement[c] = rv_get(state.displacement, node->index + c);
            node->momentum[c] = rv_get(state.momentum, node->index + c);
            rv_set(state.momentum, node->index + c, 0);
        }
    }
}

// The sweep has let what a node gathered decay, if it has already moved the node.
static double gathered_force(const rv_rim *rim, const rim_node *node, int c, int32_t moved) {
    double force = rv_get(rim->state.momentum, node->index + c);
    return node->index < (int64_t)moved * rim->state.stiffness->width ? force / node->decay : force;
}

void rv_rim_send(rv_rim *rim, const rv_sweep *sweep) {
    rv_halo *halo = rim->supports->space->halo;
    for (int32_t i = 0; i < halo->count; i++)
        for (int c = 0; c < rim->components; c++)
            rim->shared[i * rim->components + c] =
                gathered_force(rim, &rim->nodes[i], c, sweep->moved);
    rv_halo_begin(halo, rim->shared, rim->components);
}

static void move_node(rv_rim *rim, const rim_node *node, const double force[3], double next_time) {
    const int w = rim->components;
    double change[3] = {0};
    double travel[3] = {0}; // over this step and the last
    double unbalanced[3] = {0};
    for (int c = 0; c < w; c++) {
        if (is_held(rim, node, c))
            change[c] = rv_support_displacement(rim->supports, node->support + c, next_time) -
                        node->displacement[c];
        travel[c] = change[c] + node->momentum[c] * node->mobility / node->decay;
    }
    for (int c = 0; c < w; c++)
        unbalanced[c] = force[c] + node->momentum[c] - rv_dot(node->drag[c], travel);
    for (int c = 0; c < w; c++) {
        double free = rv_dot(node->compliance[c], unbalanced);
        change[c] += free;
        travel[c] += free;
        rv_set(rim->state.displacement, node->index + c, node->displacement[c] + change[c]);
        rv_set(rim->state.momentum, node->index + c, change[c] * node->decay / node->mobility);
    }
    for (int c = 0; node->owned && c < w; c++) {
        double drag = rv_dot(node->drag[c], travel);
        rim->dashpot_power += drag * travel[c];
        if (!is_held(rim, node, c))
            continue;
        double reaction = change[c] / node->mobility + drag - force[c] - node->momentum[c];
        rim->reactions[node->support + c] = reaction;
        rim->support_power += reaction * travel[c];
    }
}

void rv_rim_close(rv_rim *rim, double next_time) {
    rv_halo *halo = rim->supports->space->halo;
    rv_halo_end(halo, rim->shared, rim->components);
    rim->support_power = rim->dashpot_power = 0;
    for (int32_t i = 0; i < rim->count; i++) {
        double force[3] = {0};
        for (int c = 0; c < rim->components; c++)
            force[c] = i < halo->count ? rim->shared[i * rim->components + c]
                                       : gathered_force(rim, &rim->nodes[i], c, INT32_MAX);
        move_node(rim, &rim->nodes[i], force, next_time);
    }
}

double rv_rim_support_power(const rv_rim *rim) {
    return rim->support_power / (2 * rim->state.step);
}

double rv_rim_dashpot_power(const rv_rim *rim) {
    return rim->dashpot_power / (2 * rim->state.step);
}
