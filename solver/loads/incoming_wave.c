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
#include <string.h>

// Of some of the cells.
typedef struct {
    rv_response *on_b, *on_e; // the second is NULL with no strip
} responses;

typedef struct {
    rv_load load;
    rv_stream *stream;
    double fade_until;
    int width;
    double *motion[3];
    // In an explicit stage, the strip's cells that remember nothing answer each of the stream's
    // samples. A sample then holds their forces, and the displacement of the `kept` nodes, which
    // the other cells need at every step.
    responses stepped, sampled;
    rv_indices kept;
    double *sample;
} wave_load;

static void answer(responses cells, double *const motion[3], double *forces) {
    cells.on_b->answer(cells.on_b, motion, cells.on_e ? -1 : 1, forces);
    if (cells.on_e)
        cells.on_e->answer(cells.on_e, motion, 1, forces);
}

static void answer_sample(void *context, double *sample) {
    const wave_load *wave = context;
    const int w = wave->width;
    const size_t length = (size_t)wave->load.nodes.count * (size_t)w;
    double *motion = memcpy(wave->motion[0], sample, length * sizeof *sample);
    answer(wave->sampled, wave->motion, memset(sample, 0, length * sizeof *sample));
    for (int32_t i = 0; i < wave->kept.count * w; i++)
        sample[length + (size_t)i] = motion[wave->kept.items[i / w] * w + i % w];
}

static void update_by_samples(rv_load *load, double time) {
    const wave_load *wave = (const wave_load *)load;
    const int w = wave->width;
    const int32_t length = load->nodes.count * w;
    rv_stream_sample(wave->stream, time, 0, wave->sample);
    for (int32_t i = 0; i < wave->kept.count; i++)
        for (int c = 0; c < w; c++)
            wave->motion[0][wave->kept.items[i] * w + c] = wave->sample[length + i * w + c];
    answer(wave->stepped, wave->motion, memset(load->forces, 0, (size_t)length * sizeof(double)));
    for (int32_t i = 0; i < length; i++)
        load->forces[i] += wave->sample[i];
}

static void update(rv_load *load, double time) {
    wave_load *wave = (wave_load *)load;
    for (int order = 0; order < wave->stepped.on_b->orders; order++)
        rv_stream_sample(wave->stream, time, order, wave->motion[order]);
    answer(wave->stepped, wave->motion, load->forces);
}

static void begin(rv_load *load, double start, double step) {
    wave_load *wave = (wave_load *)load;
    rv_stream_fade_in(wave->stream, start, wave->fade_until);
    rv_response *const all[] = {wave->stepped.on_b, wave->stepped.on_e, wave->sampled.on_b,
                                wave->sampled.on_e};
    for (int i = 0; i < RV_LENGTH(all); i++)
        if (all[i])
            all[i]->begin(all[i], step);
}

static void checkpoint(rv_load *load, rv_registry *registry) {
    const responses cells = ((wave_load *)load)->stepped;
    cells.on_b->checkpoint(cells.on_b, registry, "wave/inner");
    if (cells.on_e)
        cells.on_e->checkpoint(cells.on_e, registry, "wave/outer");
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

static rv_indices positions_among(rv_pool *pool, rv_indices nodes, rv_indices positions,
                                  const bool *marks) {
    rv_indices kept = {0};
    for (int32_t i = 0; i < positions.count; i++)
        if (marks[nodes.items[positions.items[i]]])
            *RV_APPEND(pool, kept.items, kept.count) = positions.items[i];
    return kept;
}

// For those of its cells that remember their strain, or for the others.
static rv_response_plan part_of_plan(rv_pool *pool, const rv_space *space, rv_response_plan plan,
                                     bool remembering) {
    bool *cells = RV_NEW(pool, bool, space->cell_count);
    bool *marks = RV_NEW(pool, bool, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        cells[c] = plan.cells[c] &&
                   (rv_law_mechanisms(element.material, RV_REGIME_EXPLICIT) > 0) == remembering;
        for (int n = 0; cells[c] && n < element.node_count; n++)
            marks[element.nodes[n]] = true;
    }
    plan.cells = cells;
    plan.moved = positions_among(pool, plan.nodes, plan.moved, marks);
    plan.loaded = positions_among(pool, plan.nodes, plan.loaded, marks);
    rv_release(marks);
    return plan;
}

static responses respond(rv_pool *pool, const rv_domain *domain, const rv_kernel *kernel,
                         rv_response_plan plan, rv_error *error) {
    responses cells = {rv_response_create(pool, domain, kernel, &plan, error), NULL};
    if (cells.on_b && !plan.on_boundary)
        cells.on_e = rv_response_create(
            pool, domain, kernel,
            &(rv_response_plan){plan.cells, plan.nodes, plan.loaded, plan.moved, false}, error);
    return cells;
}

static bool create_responses(rv_pool *pool, const rv_domain *domain, const rv_kernel *kernel,
                             wave_load *wave, rv_error *error) {
    const rv_space *space = domain->space;
    const rv_response_plan plan = rv_incoming_plan(pool, space);
    wave->load.nodes = plan.nodes;
    if (plan.on_boundary || !rv_stage_is_explicit(domain->stage)) {
        wave->stepped = respond(pool, domain, kernel, plan, error);
        return rv_ok(error);
    }
    const rv_response_plan stepped = part_of_plan(pool, space, plan, true);
    wave->stepped = respond(pool, domain, kernel, stepped, error);
    const rv_response_plan sampled = part_of_plan(pool, space, plan, false);
    if (rv_ok(error) && rv_team_sum(&space->team, sampled.moved.count) > 0)
        wave->sampled = respond(pool, domain, kernel, sampled, error);
    const rv_indices parts[] = {stepped.moved, stepped.loaded};
    for (int k = 0; k < RV_LENGTH(parts); k++)
        for (int32_t i = 0; i < parts[k].count; i++)
            *RV_APPEND(pool, wave->kept.items, wave->kept.count) = parts[k].items[i];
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
    const int w = wave->width = space->components;
    for (int order = 0; order < wave->stepped.on_b->orders; order++)
        wave->motion[order] = RV_NEW(pool, double, count *w);
    if (wave->sampled.on_b) {
        wave->stream = rv_stream_map(pool, wave->stream, wave->kept.count, answer_sample, wave);
        wave->sample = RV_NEW(pool, double, (count + wave->kept.count) * w);
    }
    wave->fade_until = rv_team_min(&space->team, rv_stream_onset(wave->stream));
    wave->fade_until = fmin(wave->fade_until, domain->stage->time.duration);
    wave->load.onset = wave->fade_until - rv_stream_fade_time(wave->stream);
    wave->load.forces = RV_NEW(pool, double, count *w);
    wave->load.update = wave->sample ? update_by_samples : update;
    wave->load.begin = begin;
    wave->load.checkpoint = checkpoint;
    incoming->load = &wave->load;
    incoming->free_peak = incoming->free_field ? rv_free_field_peak(incoming->free_field) : 0;
    return true;
}
