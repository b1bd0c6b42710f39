#include "solver/loads/inherited.h"

#include "solver/domain/history.h"
#include "solver/domain/internal_forces.h"

rv_loading rv_loading_of(rv_pool *pool, const rv_domain *domain, int index) {
    const rv_space *space = domain->space;
    const rv_group_state *groups = rv_groups_in_stage(pool, space->model, index);
    bool *then = RV_NEW(pool, bool, space->cell_count);
    bool *since = RV_NEW(pool, bool, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const int group = space->model->cells[c].group;
        then[c] = groups[group].present;
        since[c] = space->present[c] && domain->groups[group].born <= index;
    }
    return (rv_loading){domain, space, &domain->stages[index], then, since};
}

// At their last values.
static bool add_lasting_loads(const rv_domain *domain, int index, double *forces, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = domain->space;
    const rv_loading loading = rv_loading_of(scratch, domain, index);
    rv_loads loads = {0};
    rv_add_point_sources(scratch, &loading, &loads);
    if (rv_add_distributed_loads(scratch, &loading, &loads, error))
        rv_loads_add(&loads, &space->unknowns, loading.stage->time.duration, forces);
    rv_pool_destroy(scratch);
    return rv_ok(error);
}

double *rv_find_imbalance(rv_pool *pool, const rv_blocks *blocks, int stages, rv_error *error) {
    const rv_domain *domain = blocks->domain;
    const rv_unknowns *map = &domain->space->unknowns;
    double *imbalance = rv_vector_create(pool, map);
    rv_add_resting_forces(blocks, imbalance);
    for (int32_t i = 0; i < map->count; i++)
        imbalance[i] = (domain->outside_forces ? domain->outside_forces[i] : 0) - imbalance[i];
    for (int s = 0; s < stages; s++)
        if (rv_stage_lasts_into(&domain->stages[s], domain->stage_index) &&
            !add_lasting_loads(domain, s, imbalance, error))
            return NULL;
    rv_vector_consolidate(map, imbalance);
    return imbalance;
}

typedef struct {
    rv_load load;
    const rv_stage *stage;
    int32_t count;
    double *pattern;
} imbalance_load;

static void update(rv_load *base, double time) {
    const imbalance_load *load = (const imbalance_load *)base;
    const double factor = rv_history_factor(load->stage, NULL, false, time);
    for (int32_t i = 0; i < load->count; i++)
        base->forces[i] = factor * load->pattern[i];
}

void rv_add_imbalance(rv_pool *pool, const rv_constraints *constraints, const double *imbalance,
                      rv_loads *loads) {
    const rv_unknowns *map = &constraints->domain->space->unknowns;
    imbalance_load *load = RV_NEW(pool, imbalance_load, 1);
    *load = (imbalance_load){{.update = update,
                              .nodes = {map->node_count, RV_NEW(pool, int32_t, map->node_count)},
                              .forces = rv_vector_create(pool, map)},
                             constraints->domain->stage,
                             map->count,
                             RV_COPY(pool, imbalance, map->count)};
    for (int32_t n = 0; n < map->node_count; n++)
        load->load.nodes.items[n] = n;
    for (int32_t k = 0; k < constraints->count; k++)
        load->pattern[constraints->items[k].unknown] = 0;
    *RV_APPEND(pool, loads->items, loads->count) = &load->load;
}
