#include "solver/steppers/rim.h"

#include "common/vector.h"
#include "solver/boundaries/paraxial.h"

// With d the change of displacement in a step, m = mass / dt^2 and D = dashpots / (2 dt):
//     (m + D) d = force + momentum - D d_before
typedef struct {
    int64_t index; // into the state's vectors
    double mobility;
    double drag[3][3];       // D
    double compliance[3][3]; // (m + D)^-1
    double displacement[3], momentum[3];
} rim_node;

struct rv_rim {
    rv_explicit_state state;
    int components;
    int32_t count;
    rim_node *nodes; // the halo's nodes first, in its order
    double *shared;  // their forces
};

typedef struct {
    const int32_t *position;
    double (*blocks)[9];
} dashpots;

static void add_dashpot(void *context, int32_t row, int32_t column, double block[3][3]) {
    (void)column;
    const dashpots *sums = context;
    for (int i = 0; i < 9; i++)
        sums->blocks[sums->position[row]][i] += block[i / 3][i % 3];
}

static rv_indices list_nodes(rv_pool *pool, const rv_space *space) {
    const rv_halo *halo = space->halo;
    bool *marks = rv_space_mark_patches(pool, space, &space->setup->absorbing.groups);
    rv_indices list = {halo->count, RV_COPY(pool, halo->nodes, halo->count)};
    for (int32_t i = 0; i < halo->count; i++)
        marks[halo->nodes[i]] = false;
    for (int32_t n = 0; n < space->node_count; n++)
        if (marks[n])
            *RV_APPEND(pool, list.items, list.count) = n;
    return list;
}

static void invert_symmetric(double matrix[3][3], double inverse[3][3]) {
    for (int i = 0; i < 3; i++)
        rv_cross(matrix[(i + 1) % 3], matrix[(i + 2) % 3], inverse[i]);
    double determinant = rv_dot(matrix[0], inverse[0]);
    for (int i = 0; i < 9; i++)
        inverse[i / 3][i % 3] /= determinant;
}

rv_rim *rv_rim_create(rv_pool *pool, const rv_explicit_state *state, double step) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = state->stiffness->space;
    rv_indices list = list_nodes(scratch, space);
    dashpots sums = {rv_space_positions(scratch, space, list),
                     rv_allocate(scratch, (size_t)list.count, sizeof *sums.blocks)};
    rv_paraxial_assemble(space, add_dashpot, &sums);
    rv_halo_begin(space->halo, sums.blocks[0], 9);
    rv_halo_end(space->halo, sums.blocks[0], 9);

    rv_rim *rim = RV_NEW(pool, rv_rim, 1);
    *rim = (rv_rim){*state, space->components, list.count, RV_NEW(pool, rim_node, list.count),
                    RV_NEW(pool, double, space->halo->count * space->components)};
    for (int32_t i = 0; i < list.count; i++) {
        rim_node *node = &rim->nodes[i];
        node->index = rv_operator_index(state->stiffness, list.items[i]);
        node->mobility = rv_get(state->mobility, state->stiffness->slot_of[list.items[i]]);
        double matrix[3][3];
        for (int a = 0; a < 3; a++) {
            for (int b = 0; b < 3; b++) {
                node->drag[a][b] = sums.blocks[i][3 * a + b] / (2 * step);
                matrix[a][b] = node->drag[a][b] + (a == b) / node->mobility;
            }
        }
        invert_symmetric(matrix, node->compliance);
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

void rv_rim_send(rv_rim *rim) {
    rv_halo *halo = rim->state.stiffness->space->halo;
    for (int32_t i = 0; i < halo->count; i++)
        for (int c = 0; c < rim->components; c++)
            rim->shared[i * rim->components + c] =
                rv_get(rim->state.momentum, rim->nodes[i].index + c);
    rv_halo_begin(halo, rim->shared, rim->components);
}

void rv_rim_close(rv_rim *rim) {
    const rv_explicit_state state = rim->state;
    const int components = rim->components;
    rv_halo *halo = state.stiffness->space->halo;
    rv_halo_end(halo, rim->shared, components);
    for (int32_t i = 0; i < rim->count; i++) {
        const rim_node *node = &rim->nodes[i];
        double right[3] = {0};
        for (int c = 0; c < components; c++) {
            double force = i < halo->count ? rim->shared[i * components + c]
                                           : rv_get(state.momentum, node->index + c);
            right[c] =
                force + node->momentum[c] - node->mobility * rv_dot(node->drag[c], node->momentum);
        }
        for (int c = 0; c < components; c++) {
            double change = rv_dot(node->compliance[c], right);
            rv_set(state.displacement, node->index + c, node->displacement[c] + change);
            rv_set(state.momentum, node->index + c, change / node->mobility);
        }
    }
}
