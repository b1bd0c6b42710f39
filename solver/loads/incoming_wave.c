// The Domain Reduction Method. With b the nodes of the incoming cells that the interior shares,
// e their other nodes, A the cells' own operator and u0 the free field:
//     f_b = -A_be u0_e,    f_e = A_eb u0_b.
#include "common/vector.h"
#include "solver/kernel/operator.h"
#include "solver/loads/load.h"
#include "solver/waves/stream.h"

#include <string.h>

typedef struct {
    rv_load load; // its nodes are in slot order, so the first are those inside the cells
    rv_operator *stiffness;
    rv_stream *stream;
    double fade_until;
    int32_t *slots; // of the load's nodes
    bool *inside;   // of the load's nodes: it is one of b
    double *motion;
    rv_reals displacement[2], momentum[2]; // by the side that moves: e, then b
} incoming_wave;

static void update(rv_load *load, double time) {
    incoming_wave *wave = (incoming_wave *)load;
    const rv_operator *stiffness = wave->stiffness;
    const int components = stiffness->space->components;
    rv_stream_sample(wave->stream, time, 0, wave->motion);
    for (int32_t i = 0; i < load->nodes.count; i++)
        for (int c = 0; c < components; c++)
            rv_set(wave->displacement[wave->inside[i]], wave->slots[i] * stiffness->width + c,
                   wave->motion[i * components + c]);
    for (int side = 0; side < 2; side++) {
        memset(wave->momentum[side].data, 0,
               (size_t)(stiffness->slot_count * stiffness->width) *
                   rv_real_size(stiffness->kernel->single));
        rv_operator_apply(stiffness, wave->displacement[side], wave->momentum[side]);
    }
    for (int32_t i = 0; i < load->nodes.count; i++)
        for (int c = 0; c < components; c++)
            load->forces[i * components + c] =
                (wave->inside[i] ? 1 : -1) *
                rv_get(wave->momentum[!wave->inside[i]], wave->slots[i] * stiffness->width + c);
}

static void begin(rv_load *load, double start, double step) {
    (void)step;
    incoming_wave *wave = (incoming_wave *)load;
    rv_stream_fade_in(wave->stream, start, wave->fade_until);
}

bool *rv_mark_interior(rv_pool *pool, const rv_space *space) {
    bool *marks = RV_NEW(pool, bool, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        for (int n = 0; element.role == RV_ROLE_INTERIOR && n < element.node_count; n++)
            marks[element.nodes[n]] = true;
    }
    rv_halo_any(space->halo, marks);
    return marks;
}

static void list_nodes(rv_pool *pool, rv_pool *scratch, incoming_wave *wave) {
    const bool *interior = rv_mark_interior(scratch, wave->stiffness->space);
    rv_indices by_slot = rv_operator_nodes(scratch, wave->stiffness);
    rv_indices *nodes = &wave->load.nodes;
    nodes->items = RV_NEW(pool, int32_t, by_slot.count);
    wave->slots = RV_NEW(pool, int32_t, by_slot.count);
    wave->inside = RV_NEW(pool, bool, by_slot.count);
    for (int32_t slot = 0; slot < by_slot.count; slot++) {
        if (by_slot.items[slot] < 0)
            continue;
        wave->slots[nodes->count] = slot;
        wave->inside[nodes->count] = interior[by_slot.items[slot]];
        nodes->items[nodes->count++] = by_slot.items[slot];
    }
}

void rv_add_incoming_wave(rv_pool *pool, const rv_space *space, const rv_kernel *kernel,
                          rv_free_field *field, rv_loads *loads) {
    rv_pool *scratch = rv_pool_create();
    incoming_wave *wave = RV_NEW(pool, incoming_wave, 1);
    bool *incoming = RV_NEW(scratch, bool, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++)
        incoming[c] = rv_role_is_incoming(space->model->cells[c].role);
    wave->stiffness = rv_operator_create(pool, space, kernel, incoming);
    list_nodes(pool, scratch, wave);
    int32_t count = wave->load.nodes.count;
    double(*x)[3] = rv_allocate(pool, (size_t)count, sizeof *x);
    rv_space_coordinates(space, rv_space_positions(scratch, space, wave->load.nodes), x);
    wave->stream = rv_stream_of_free_field(pool, field, count, x, space->components);
    wave->motion = RV_NEW(pool, double, count * space->components);
    for (int side = 0; side < 2; side++) {
        wave->displacement[side] = rv_operator_vector(pool, wave->stiffness);
        wave->momentum[side] = rv_operator_vector(pool, wave->stiffness);
    }
    wave->fade_until = rv_team_min(&space->team, rv_stream_onset(wave->stream));
    wave->fade_until = fmin(wave->fade_until, space->setup->time.duration);
    wave->load.onset = wave->fade_until - rv_stream_fade_time(wave->stream);
    wave->load.forces = RV_NEW(pool, double, count * space->components);
    wave->load.update = update;
    wave->load.begin = begin;
    *RV_APPEND(pool, loads->items, loads->count) = &wave->load;
    rv_pool_destroy(scratch);
}
