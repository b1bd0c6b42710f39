#include "solver/analyses/base.h"

#include "common/case/parts.h"
#include "common/model/contacts.h"
#include "solver/domain/groups.h"

#include <string.h>

static bool follows_record(const rv_support *support) {
    return support && support->moves && support->condition->signal &&
           support->condition->signal->trace;
}

static bool has_recorded_wave(const rv_stage *stage) {
    bool found = false;
    for (int w = 0; w < stage->wave_count; w++)
        found = found || stage->waves[w].signal.trace;
    return found;
}

// Collective. The middle of the candidates' bounding box or, with `lowest`, of its bottom.
static void find_target(const rv_space *space, rv_indices nodes, double (*x)[3], bool lowest,
                        double target[3]) {
    double ends[2][3];
    double up[3];
    rv_team_bounds(&space->team, nodes.count, x, ends);
    rv_model_up(space->model, up);
    for (int a = 0; a < 3; a++)
        target[a] = lowest && up[a] != 0 ? ends[up[a] < 0][a] : (ends[0][a] + ends[1][a]) / 2;
    // Off any plane of symmetry, so that one node is nearest on any number of ranks.
    for (int a = 0; a < 3; a++)
        target[a] += 1e-6 * (1 + a) * (ends[1][a] - ends[0][a]);
}

// A node of the solids needs one of its cells on this rank.
static bool can_observe(const rv_space *space, int32_t node) {
    const int64_t id = space->node_ids[node];
    return space->structure && id < space->model->node_total &&
                   rv_find_anchor(space->model->structure, id)
               ? rv_space_cell_at(space, node) >= 0
               : space->halo->owned[node];
}

rv_base rv_find_base(const rv_constraints *constraints) {
    const rv_space *space = constraints->domain->space;
    const bool wave = has_recorded_wave(constraints->domain->stage);
    rv_base base = {.followed = wave, .node = -1};
    for (int s = 0; s < constraints->support_count; s++)
        base.followed = base.followed || follows_record(&constraints->supports[s]);
    if (!base.followed)
        return base;
    rv_pool *scratch = rv_pool_create();
    bool *candidates =
        rv_space_mark_roles(scratch, space, wave << RV_ROLE_INTERIOR, space->present);
    for (int32_t k = 0; !wave && k < constraints->count; k++)
        candidates[rv_unknown_node(&space->unknowns, constraints->items[k].unknown)] |=
            follows_record(constraints->items[k].support) &&
            rv_motion_of_unknown(space, constraints->items[k].unknown) < 3;
    const rv_indices nodes = rv_indices_of(scratch, candidates, space->node_count);
    double(*x)[3] = rv_space_locate(scratch, space, nodes);
    double target[3];
    find_target(space, nodes, x, wave, target);
    double least = INFINITY;
    for (int32_t i = 0; i < nodes.count; i++) {
        if (can_observe(space, nodes.items[i]) && rv_distance(x[i], target) < least) {
            least = rv_distance(x[i], target);
            base.node = nodes.items[i];
            memcpy(base.x, x[i], sizeof base.x);
        }
    }
    rv_pool_destroy(scratch);
    int owner = space->team.rank;
    rv_team_least(&space->team, least, base.x, sizeof base.x);
    base.followed = isfinite(rv_team_least(&space->team, least, &owner, sizeof owner));
    base.node = owner == space->team.rank ? base.node : -1;
    return base;
}
