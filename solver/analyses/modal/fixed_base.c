// The modes of the structure on a fixed base: with the solids held still.
#include "common/model/contacts.h"
#include "solver/analyses/modal/modes.h"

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
    bool *fixed = RV_COPY(pool, job->constraints->held, space->unknowns.count);
    for (int32_t i = 0; i < job->domain->ties->first; i++)
        fixed[i] = true;
    const bool *held = rv_subspace_held(pool, subspace, fixed);
    double *stiffness = rv_system_new_matrix(pool, system);
    rv_system_tangent(system, (double[]){1, 0, 0}, stiffness);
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
