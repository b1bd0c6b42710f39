// The blocks that give forces of their own in an explicit step.
#include "common/case/traits.h"
#include "solver/analyses/explicit/parts.h"

#include <math.h>

rv_unswept *rv_unswept_create(const rv_job *job, const rv_explicit_state *state,
                              rv_block *stiffness) {
    rv_blocks blocks = {job->domain, .of_cell = job->blocks.of_cell};
    for (int b = 0; b < job->blocks.count; b++)
        if (job->blocks.items[b]->add_forces && !job->blocks.items[b]->structural)
            *RV_APPEND(job->pool, blocks.items, blocks.count) = job->blocks.items[b];
    if (stiffness)
        *RV_APPEND(job->pool, blocks.items, blocks.count) = stiffness;
    rv_internal_forces *forces = rv_internal_forces_create(job->pool, blocks);
    if (!forces)
        return NULL;
    rv_unswept unswept = {job,
                          state,
                          forces,
                          RV_NEW(job->pool, int32_t, forces->unknowns.count),
                          rv_vector_create(job->pool, &job->space->unknowns),
                          rv_case_stiffens(job->space->setup)};
    for (int32_t k = 0; k < forces->unknowns.count; k++)
        unswept.places[k] = (int32_t)rv_operator_place(state->stiffness, forces->unknowns.items[k]);
    return RV_COPY(job->pool, &unswept, 1);
}

typedef struct {
    rv_assembly base;
    const rv_unknowns *map;
    double *sums; // of each row's magnitudes
} row_sums;

static void add_rows(rv_assembly *base, rv_matrix_kind kind, rv_indices nodes, int width,
                     double scale, const double *matrix) {
    (void)kind;
    const row_sums *to = (const row_sums *)base;
    const int size = nodes.count * width;
    for (int a = 0; a < nodes.count; a++)
        for (int c = 0; c < to->map->width; c++)
            for (int j = 0; j < size; j++)
                to->sums[rv_unknown(to->map, nodes.items[a], c)] +=
                    fabs(scale * matrix[(a * width + c % width) * size + j]);
}

// By Gershgorin's circles.
double rv_unswept_eigenvalue(const rv_unswept *unswept, const double *mass) {
    if (!unswept)
        return 0;
    const rv_space *space = unswept->job->space;
    const rv_blocks *blocks = &unswept->forces->blocks;
    row_sums to = {{.add = add_rows},
                   &space->unknowns,
                   rv_vector_create(unswept->job->pool, &space->unknowns)};
    for (int b = 0; b < blocks->count; b++)
        if (!blocks->items[b]->cells.count && blocks->items[b]->add_tangent)
            blocks->items[b]->add_tangent(
                blocks->items[b], &(rv_linearisation){.rates = {1}, .elastic = true}, &to.base);
    rv_vector_sum_shares(to.map, to.sums);
    double bound = 0;
    for (int32_t i = 0; i < to.map->count; i++)
        bound = rv_larger(bound, to.sums[i] / mass[rv_unknown_node(to.map, i)]);
    rv_release(to.sums);
    return rv_team_max(&space->team, bound);
}

bool rv_unswept_update(const rv_unswept *unswept, double time, rv_error *error) {
    const rv_job *job = unswept->job;
    const rv_indices unknowns = unswept->forces->unknowns;
    for (int32_t k = 0; k < unknowns.count; k++)
        unswept->displacement[unknowns.items[k]] =
            rv_real(unswept->state->displacement, unswept->places[k]);
    int32_t failed = rv_internal_forces_try(unswept->forces, unswept->displacement);
    if (failed >= 0)
        rv_fail(error,
                "at time %g no stress answers the strain in %s; check the material's strength and "
                "the loads' size, or shorten time.step",
                time, rv_model_describe_cell(job->pool, job->space->model, failed));
    rv_internal_forces_commit(unswept->forces, unswept->displacement, unswept->state->step);
    RV_EACH_BLOCK(&unswept->forces->blocks, end_step, unswept->state->step);
    return rv_ok(error);
}

void rv_unswept_add_forces(const rv_unswept *unswept) {
    for (int32_t k = 0; k < unswept->forces->unknowns.count; k++)
        rv_add(unswept->state->momentum, unswept->places[k], -unswept->forces->committed_forces[k]);
}
