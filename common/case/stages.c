#include "common/case/stages.h"

#include "common/case/soil/soil.h"

#include <assert.h>

rv_stage rv_case_stage(const rv_case *setup, int index) {
    assert(index >= 0 && index <= setup->stage_count);
    if (index < setup->stage_count)
        return setup->stages[index];
    rv_stage own = {.name = setup->title,
                    .where = setup->path,
                    .gravity = setup->gravity,
                    .tractions = setup->tractions,
                    .body_forces = setup->body_forces,
                    .time = setup->time,
                    .dirichlet = setup->dirichlet,
                    .wave_count = setup->wave_count,
                    .source_count = setup->source_count,
                    .waves = setup->waves,
                    .wave_file = setup->wave_file,
                    .sources = setup->sources,
                    .initial = setup->initial,
                    .modal = setup->problem == RV_MODAL,
                    .out_of_balance = index > 0 ? rv_stage_is_dynamic(&setup->stages[index - 1])
                                                : rv_case_is_geostatic(setup)};
    for (int s = 0; s < index; s++)
        own.out_of_balance = own.out_of_balance || setup->stages[s].released_by == index;
    return own;
}

void rv_case_lasting_gravity(const rv_case *setup, int index, double gravity[3]) {
    for (int a = 0; a < 3; a++) {
        gravity[a] = 0;
        for (int s = 0; s < index; s++)
            if (rv_stage_lasts_into(&setup->stages[s], index))
                gravity[a] += setup->stages[s].gravity.x[a];
    }
}

bool rv_case_steps_explicitly(const rv_case *setup) {
    bool found = setup->time.scheme == RV_CENTRAL_DIFFERENCE;
    for (int s = 0; s < setup->stage_count; s++)
        found = found || rv_stage_is_explicit(&setup->stages[s]);
    return found;
}

bool rv_case_moves(const rv_case *setup) {
    bool moves = setup->time.scheme != RV_STATIC;
    for (int s = 0; s < setup->stage_count; s++)
        moves = moves || rv_stage_is_dynamic(&setup->stages[s]);
    return moves;
}

bool rv_case_factorises(const rv_case *setup) {
    bool found = setup->time.scheme != RV_CENTRAL_DIFFERENCE;
    for (int s = 0; s < setup->stage_count; s++)
        found = found || !rv_stage_is_explicit(&setup->stages[s]);
    return found;
}

static void add_conditions(rv_pool *pool, rv_conditions *all, const rv_conditions *more) {
    for (int i = 0; i < more->count; i++)
        *RV_APPEND(pool, all->items, all->count) = more->items[i];
}

static void add_loads(rv_pool *pool, rv_stage *all, const rv_stage *more) {
    add_conditions(pool, &all->dirichlet, &more->dirichlet);
    add_conditions(pool, &all->tractions, &more->tractions);
    add_conditions(pool, &all->body_forces, &more->body_forces);
    for (int i = 0; i < more->source_count; i++)
        *RV_APPEND(pool, all->sources, all->source_count) = more->sources[i];
    for (int i = 0; i < more->wave_count; i++)
        *RV_APPEND(pool, all->waves, all->wave_count) = more->waves[i];
    all->wave_file = all->wave_file ? all->wave_file : more->wave_file;
}

rv_stage rv_case_all_loads(rv_pool *pool, const rv_case *setup) {
    const rv_stage own = rv_case_stage(setup, setup->stage_count);
    rv_stage all = {0};
    add_loads(pool, &all, &own);
    for (int s = 0; s < setup->stage_count; s++)
        add_loads(pool, &all, &setup->stages[s]);
    return all;
}

int rv_case_materials_by(const rv_case *setup, int index) {
    for (int s = index + 1; s < setup->stage_count; s++)
        for (int i = 0; i < setup->stages[s].addition_count; i++)
            if (setup->stages[s].additions[i].material >= 0)
                return setup->stages[s].additions[i].material;
    return setup->material_count;
}
