// The forces that bring the free field u0 into the model. A is the operator of the cells concerned.
//
// Through a strip (Bielak's Domain Reduction Method), with b the incoming cells' nodes that the
// interior shares and e their others:                       f_b = -A_be u0_e,   f_e = A_eb u0_b.
// Through the absorbing boundary, with b its nodes:      f_b = (A u0)_b + dashpots v0_b,
// which is the free field's traction plus what the dashpots would otherwise take from it.
#include "solver/loads/incoming_wave.h"

#include "solver/domain/groups.h"
#include "solver/loads/response.h"

#include <math.h>

typedef struct {
    rv_load load;
    rv_stream *stream;
    double fade_until;
    double *motion[3];
    rv_response *on_b, *on_e; // the second is NULL with no strip
} wave_load;

static void update(rv_load *load, double time) {
    wave_load *wave = (wave_load *)load;
    for (int order = 0; order < wave->on_b->orders; order++)
        rv_stream_sample(wave->stream, time, order, wave->motion[order]);
    wave->on_b->answer(wave->on_b, wave->motion, wave->on_e ? -1 : 1, load->forces);
    if (wave->on_e)
        wave->on_e->answer(wave->on_e, wave->motion, 1, load->forces);
}

static void begin(rv_load *load, double start, double step) {
    wave_load *wave = (wave_load *)load;
    rv_stream_fade_in(wave->stream, start, wave->fade_until);
    wave->on_b->begin(wave->on_b, step);
    if (wave->on_e)
        wave->on_e->begin(wave->on_e, step);
}

static void checkpoint(rv_load *load, rv_registry *registry) {
    wave_load *wave = (wave_load *)load;
    wave->on_b->checkpoint(wave->on_b, registry, "wave/inner");
    if (wave->on_e)
        wave->on_e->checkpoint(wave->on_e, registry, "wave/outer");
}

rv_response_plan rv_incoming_plan(rv_pool *pool, const rv_space *space) {
    rv_pool *scratch = rv_pool_create();
    bool *cells = RV_NEW(pool, bool, space->cell_count);
    rv_response_plan plan = {.cells = cells, .on_boundary = space->model->wave_on_boundary};
    const bool *is_b = plan.on_boundary
                           ? rv_space_mark_patches(scratch, space, &space->setup->absorbing.groups)
                           : rv_space_mark_roles(scratch, space, 1U << RV_ROLE_INTERIOR, NULL);
    int32_t *position = rv_space_positions(scratch, space, plan.nodes);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        cells[c] = rv_role_is_incoming(element.role);
        for (int n = 0; plan.on_boundary && n < element.node_count; n++)
            cells[c] = cells[c] || (space->present[c] && is_b[element.nodes[n]]);
        if (cells[c])
            rv_include_nodes(pool, &plan.nodes, position, &element);
    }
    for (int32_t i = 0; i < plan.nodes.count; i++) {
        bool b = is_b[plan.nodes.items[i]];
        if (b)
            *RV_APPEND(pool, plan.loaded.items, plan.loaded.count) = i;
        if (!b || plan.on_boundary)
            *RV_APPEND(pool, plan.moved.items, plan.moved.count) = i;
    }
    rv_pool_destroy(scratch);
    return plan;
}

static bool create_responses(rv_pool *pool, const rv_domain *domain, const rv_kernel *kernel,
                             wave_load *wave, rv_error *error) {
    const rv_response_plan plan = rv_incoming_plan(pool, domain->space);
    wave->load.nodes = plan.nodes;
    wave->on_b = rv_response_create(pool, domain, kernel, &plan, error);
    if (wave->on_b && !plan.on_boundary)
        wave->on_e = rv_response_create(
            pool, domain, kernel,
            &(rv_response_plan){plan.cells, plan.nodes, plan.loaded, plan.moved, false}, error);
    return rv_ok(error);
}

bool rv_incoming_wave_create(rv_pool *pool, const rv_domain *domain, const rv_kernel *kernel,
                             rv_incoming_wave *incoming, rv_strings *warnings, rv_error *error) {
    const rv_space *space = domain->space;
    if (domain->stage->wave_file)
        incoming->recorded = rv_recorded_field_open(pool, space, domain->stage, warnings, error);
    else
        incoming->free_field =
            rv_free_field_create(pool, space->model, domain->stage, warnings, error);
    wave_load *wave = RV_NEW(pool, wave_load, 1);
    if (!rv_team_agree(&space->team, error) || !create_responses(pool, domain, kernel, wave, error))
        return false;
    int32_t count = wave->load.nodes.count;
    wave->stream = incoming->recorded
                       ? rv_recorded_field_stream(pool, incoming->recorded, wave->load.nodes)
                       : rv_stream_of_free_field(pool, incoming->free_field, count,
                                                 rv_space_locate(pool, space, wave->load.nodes),
                                                 space->components);
    for (int order = 0; order < wave->on_b->orders; order++)
        wave->motion[order] = RV_NEW(pool, double, count * space->components);
    wave->fade_until = rv_team_min(&space->team, rv_stream_onset(wave->stream));
    wave->fade_until = fmin(wave->fade_until, domain->stage->time.duration);
    wave->load.onset = wave->fade_until - rv_stream_fade_time(wave->stream);
    wave->load.forces = RV_NEW(pool, double, count * space->components);
    wave->load.update = update;
    wave->load.begin = begin;
    wave->load.checkpoint = checkpoint;
    incoming->load = &wave->load;
    incoming->free_peak = incoming->free_field ? rv_free_field_peak(incoming->free_field) : 0;
    return true;
}
