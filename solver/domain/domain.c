#include "solver/domain/domain.h"

#include "common/model_file.h"
#include "solver/domain/history.h"

#include <assert.h>
#include <string.h>

rv_domain *rv_domain_create(rv_pool *pool, const rv_team *team, rv_model *model) {
    const rv_case *setup = model->setup;
    rv_domain *domain = RV_NEW(pool, rv_domain, 1);
    *domain = (rv_domain){.pool = pool,
                          .model = model,
                          .space = rv_space_create(pool, team, model, rv_case_is_lumped(setup)),
                          .stages = RV_NEW(pool, rv_stage, setup->stage_count + 1),
                          .stage_index = -1};
    for (int s = 0; s <= setup->stage_count; s++)
        domain->stages[s] = rv_case_stage(setup, s);
    if (!setup->stage_count)
        return domain;
    double **vectors[] = {&domain->displacement, &domain->velocity, &domain->ground_displacement,
                          &domain->outside_forces};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        *vectors[k] = rv_vector_create(pool, &domain->space->unknowns);
    if (model->structure)
        domain->spring_forces = rv_vector_create(pool, &domain->space->unknowns);
    domain->births = RV_NEW(pool, double *, setup->stage_count + 1);
    domain->states = RV_NEW(pool, rv_cell_state, model->cell_count);
    return domain;
}

static void resize_state(const rv_domain *domain, int32_t cell, int64_t length) {
    rv_cell_state *state = &domain->states[cell];
    if (state->length == length)
        return;
    rv_release(state->values);
    *state = (rv_cell_state){length, length ? RV_NEW(domain->pool, double, length) : NULL};
}

void rv_domain_enter(rv_domain *domain, int stage_index) {
    assert(stage_index == domain->stage_index + 1);
    rv_space *space = domain->space;
    const rv_stage *stage = domain->stage = &domain->stages[stage_index];
    domain->stage_index = stage_index;
    domain->where =
        stage->folder ? rv_format(domain->pool, "%s: %s", stage->where, stage->name) : stage->where;
    domain->groups = rv_groups_in_stage(domain->pool, domain->model, stage_index);
    if (stage_index == 0)
        domain->first_groups = domain->groups;
    rv_release(space->present);
    space->present = rv_model_enter_stage(domain->pool, domain->model, stage_index);
    domain->ties = rv_ties_create(domain->pool, space, domain->stages, stage_index);
    if (domain->spring_forces && stage->removed.count) // those that are left take them up anew
        rv_vector_clear(&space->unknowns, domain->spring_forces);
    if (stage_index == 0 || stage->addition_count)
        rv_space_grade(domain->pool, space);
    if (stage->addition_count && domain->births)
        domain->births[stage_index] =
            RV_COPY(domain->pool, domain->displacement, space->unknowns.count);
    for (int32_t c = 0; domain->states && c < space->cell_count; c++)
        if (!space->present[c] || domain->groups[domain->model->cells[c].group].born == stage_index)
            resize_state(domain, c, 0);
}

rv_domain *rv_domain_whole(rv_pool *pool, rv_domain *domain, rv_error *error) {
    if (domain->space->team.size == 1)
        return domain;
    rv_model *model = rv_model_read(pool, domain->model_path, NULL, error);
    if (!rv_team_agree(&domain->space->team, error) || !model)
        return NULL;
    model->setup = domain->model->setup;
    const rv_team alone = rv_team_of(MPI_COMM_SELF);
    rv_domain *whole = rv_domain_create(pool, &alone, model);
    for (int s = 0; s <= domain->stage_index; s++)
        rv_domain_enter(whole, s);
    return whole;
}

void rv_domain_store_state(rv_domain *domain, int32_t cell, int64_t length, const double *values) {
    assert(length > 0);
    resize_state(domain, cell, length);
    memcpy(domain->states[cell].values, values, (size_t)length * sizeof *values);
}

void rv_domain_add_earlier(const rv_domain *domain, const rv_element *element,
                           const double *earlier, double *u) {
    if (!earlier)
        return;
    const rv_unknowns *map = &domain->space->unknowns;
    const double *birth =
        domain->births[domain->groups[domain->model->cells[element->index].group].born];
    for (int n = 0; n < element->node_count; n++) {
        for (int c = 0; c < map->width; c++) {
            const int32_t i = rv_unknown(map, element->nodes[n], c);
            *u++ += birth ? earlier[i] - birth[i] : earlier[i];
        }
    }
}

static rv_state_item find_state(const void *context, int32_t cell) {
    const rv_cell_state *state = &((const rv_domain *)context)->states[cell];
    return (rv_state_item){state->length ? cell : -1, {state->values, false}, state->length, 1};
}

static void checkpoint_states(rv_domain *domain, rv_registry *registry) {
    const int32_t count = domain->space->cell_count;
    double *lengths = RV_NEW(domain->pool, double, count);
    for (int32_t c = 0; c < count; c++)
        lengths[c] = (double)domain->states[c].length;
    rv_register_array(registry, "domain/lengths", RV_STATE_CELLS, (rv_indices){count, NULL}, 1,
                      lengths);
    for (int32_t c = 0; c < count; c++) // a length that is corrupt then fails to match its record
        resize_state(domain, c, lengths[c] >= 0 && lengths[c] < 0x1p24 ? (int64_t)lengths[c] : 1);
    rv_release(lengths);
    rv_register_items(registry, "domain/states", RV_STATE_CELLS, count, find_state, domain);
}

void rv_domain_checkpoint(rv_domain *domain, rv_registry *registry) {
    if (!domain->states)
        return;
    const rv_unknowns *map = &domain->space->unknowns;
    rv_register_vector(registry, "domain/displacement", RV_STATE_NODES, map, domain->displacement);
    rv_register_vector(registry, "domain/velocity", RV_STATE_NODES, map, domain->velocity);
    rv_register_vector(registry, "domain/ground", RV_STATE_NODES, map, domain->ground_displacement);
    rv_register_vector(registry, "domain/outside", RV_STATE_SHARES, map, domain->outside_forces);
    if (domain->spring_forces)
        rv_register_vector(registry, "domain/springs", RV_STATE_SHARES, map, domain->spring_forces);
    for (int s = 0; s <= domain->stage_index; s++)
        if (domain->births[s])
            rv_register_vector(registry, rv_format(domain->pool, "domain/birth_%d", s + 1),
                               RV_STATE_NODES, map, domain->births[s]);
    rv_register_numbers(registry, "domain/force_scale", RV_STATE_MAXIMA, 1, &domain->force_scale);
    checkpoint_states(domain, registry);
}

double *rv_initial_motion(rv_pool *pool, const rv_domain *domain, int order, rv_error *error) {
    const rv_space *space = domain->space;
    const rv_unknowns *map = &space->unknowns;
    double *motion = rv_vector_create(pool, map);
    double(*x)[3] = NULL;
    for (int c = 0; domain->stage->initial && c < map->width; c++) {
        const rv_value *value = &domain->stage->initial[order][rv_model_axis(space->model, c)];
        if (!value->given)
            continue;
        if (!x) {
            x = rv_allocate(pool, (size_t)space->node_count, sizeof *x);
            rv_space_coordinates(space, NULL, x);
        }
        // Owners decide, since a tied node stands in two places.
        for (int32_t n = 0; n < space->node_count; n++)
            if (space->halo->owned[n] && !rv_id_is_rotation(space->model, space->node_ids[n]) &&
                rv_check_value(space->model, domain->stage, value, x[n], error))
                motion[rv_unknown(map, n, c)] = rv_value_at(value, x[n], 0);
    }
    rv_release(x);
    rv_vector_sum_shares(map, motion);
    if (order == 1 && domain->velocity && rv_stage_is_dynamic(domain->stage))
        rv_vector_add(map, 1, domain->velocity, motion);
    for (int32_t i = rv_unknown(map, space->solid_node_count, 0); i < map->count; i++)
        motion[i] = rv_is_removed(domain->ties, i) ? 0 : motion[i];
    return rv_team_agree(&space->team, error) ? motion : NULL;
}
