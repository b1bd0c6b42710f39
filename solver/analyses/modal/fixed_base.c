// The modes of the structure on a fixed base. All is held still up to the buildings' base, and the
// solids are absent above it. With no building, the solids are all held.
#include "common/model/contacts.h"
#include "common/signals/measures.h"
#include "solver/analyses/mechanism.h"
#include "solver/analyses/modal/modes.h"

// As shares of a building's height, how far over its base the solids are held, so that they hold a
// tunnel by an arc; and how far its own nodes are.
static const double SOLID_SHARE = 0.02, OWN_SHARE = 1e-3;
// Of the structure's greatest stiffness: it keeps still the absent solids' nodes that nothing
// needs.
static const double FAINT_SPRING = 1e-12;

// The mode that moves the building's top most under shaking along the axis or, with no building,
// that with the most mass.
static int find_leading_mode(const rv_job *job, const rv_subspace *subspace,
                             const rv_natural_modes *modes, const rv_building *building, int axis) {
    const rv_space *space = job->space;
    const int32_t top = building
                            ? rv_structure_point_node(&space->model->structure->receivers,
                                                      building->floors[building->floor_count - 1])
                            : -1;
    int best = 0;
    double most = 0;
    for (int m = 0; m < modes->pairs.count; m++) {
        double size = modes->factors[m][axis];
        if (top >= 0)
            size = rv_team_sum(
                &space->team,
                space->structure->ranks[top] != space->team.rank
                    ? 0
                    : rv_tied_value(
                          job->domain->ties, modes->pairs.items[m].shape, subspace->position,
                          rv_unknown_of_motion(space, rv_structure_id(space->model, top), axis)));
        size = modes->pairs.items[m].value > 0 ? fabs(size * modes->factors[m][axis]) : 0;
        best = size > most ? m : best;
        most = fmax(most, size);
    }
    return most > 0 ? best : -1;
}

static void summarise(rv_job *job, const rv_subspace *subspace, const rv_natural_modes *modes) {
    const rv_structure_case *setup = job->space->setup->structure;
    rv_json *all = rv_json_create(job->pool);
    for (int b = 0; b < RV_MAX(setup->building_count, 1); b++) {
        const rv_building *building = setup->building_count ? &setup->buildings[b] : NULL;
        rv_json *periods = rv_json_create(job->pool);
        rv_strings texts = {0};
        for (int a = 0; a < job->space->dimension; a++) {
            const int m = a == rv_model_upright_axis(job->space->model)
                              ? -1
                              : find_leading_mode(job, subspace, modes, building, a);
            if (m < 0)
                continue;
            rv_json_number(periods, rv_format(job->pool, "%c", 'x' + a),
                           1 / rv_frequency_of(&modes->pairs.items[m]));
            rv_strings_add(job->pool, &texts, "%.3g s along %c",
                           1 / rv_frequency_of(&modes->pairs.items[m]), 'x' + a);
        }
        rv_json_object(all, building ? building->name : "structure", periods);
        if (texts.count)
            rv_say(job, "Period     of the %s on a fixed base: %s",
                   building ? building->name : "structure",
                   rv_strings_join(job->pool, &texts, ", "));
    }
    rv_json_object(job->summary, "fixed_base_periods", all);
}

static double find_base_level(const rv_case *setup, const double up[3], double share) {
    double level = setup->structure->building_count ? -HUGE_VAL : HUGE_VAL;
    for (int b = 0; b < setup->structure->building_count; b++) {
        const rv_building *building = &setup->structure->buildings[b];
        const double base = rv_dot(up, setup->receivers[building->floors[0]].at.x);
        const double top =
            rv_dot(up, setup->receivers[building->floors[building->floor_count - 1]].at.x);
        level = fmax(level, base + share * (top - base));
    }
    return level;
}

// Returns what is held, and adds the faint springs to `stiffness`.
static const bool *fix_base(rv_pool *pool, const rv_job *job, const rv_system *system,
                            double *stiffness) {
    const rv_space *space = job->space;
    const rv_subspace *subspace = system->subspace;
    const int w = system->unknowns->width;
    double up[3], (*x)[3] = rv_allocate(pool, (size_t)system->unknowns->node_count, sizeof *x);
    rv_model_up(space->model, up);
    rv_space_coordinates(space, subspace->position, x);
    const double levels[] = {find_base_level(space->setup, up, SOLID_SHARE),
                             space->setup->structure->building_count
                                 ? find_base_level(space->setup, up, OWN_SHARE)
                                 : -HUGE_VAL};
    const double spring =
        FAINT_SPRING * rv_peak(rv_diagonal_of(pool, system, stiffness), system->unknowns->count);
    bool *held = rv_subspace_held(pool, subspace, job->constraints->held);
    for (int32_t n = 0; n < subspace->nodes.count; n++) {
        const bool own = subspace->nodes.items[n] >= space->solid_node_count;
        for (int c = 0; c < w; c++) {
            held[rv_unknown(system->unknowns, n, c)] |= rv_dot(up, x[n]) <= levels[own];
            stiffness[(rv_graph_entry(&system->graph, n, n) * w + c) * w + c] += own ? 0 : spring;
        }
    }
    return held;
}

static bool find(rv_pool *pool, rv_job *job, rv_error *error) {
    const rv_space *space = job->space;
    rv_blocks blocks = {job->domain, .of_cell = job->blocks.of_cell};
    for (int b = 0; b < job->blocks.count; b++)
        if (job->blocks.items[b]->structural && job->blocks.items[b]->assemble)
            *RV_APPEND(pool, blocks.items, blocks.count) = job->blocks.items[b];
    const rv_subspace *subspace = rv_subspace_of_structure(pool, &blocks, (rv_cliques){0});
    const rv_system *system = rv_system_create_on(pool, &blocks, subspace, (rv_cliques){0},
                                                  1 << RV_STIFFNESS | 1 << RV_MASS, error);
    if (!system)
        return false;
    double *stiffness = rv_system_new_matrix(pool, system);
    rv_system_tangent(system, (double[]){1, 0, 0}, stiffness);
    const bool *held = fix_base(pool, job, system, stiffness);
    rv_eigenproblem problem = {
        pool,
        job->domain,
        system,
        stiffness,
        held,
        .solver = rv_linear_create(pool,
                                   (rv_sparse_system){system->unknowns, &system->graph, held, true,
                                                      .where = job->domain->where},
                                   false, error)};
    rv_natural_modes modes;
    if (!problem.solver ||
        !rv_find_natural_modes(job, &problem, space->setup->structure->mode_count, &modes, error))
        return false;
    for (int m = 0; m < modes.pairs.count; m++)
        rv_subspace_spread(subspace, modes.pairs.items[m].shape);
    rv_add_mode_table(job, "fixed_base_modes", &modes);
    summarise(job, subspace, &modes);
    return true;
}

bool rv_add_fixed_base_modes(rv_job *job, rv_error *error) {
    if (job->stage->folder || job->stage->modal || !job->space->setup->structure->mode_count)
        return true;
    rv_pool *scratch = rv_pool_create();
    const bool found = find(scratch, job, error);
    rv_pool_destroy(scratch);
    return found;
}
