#include "postproc/job/nodes.h"

#include "common/base/vector.h"
#include "common/model/construction.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const rv_model *rv_model_as_it_stands(rv_pool *pool, const rv_model *model, int index) {
    if (!model->setup->stage_count)
        return model;
    rv_model *copy = RV_COPY(pool, model, 1);
    copy->cells = RV_COPY(pool, model->cells, model->cell_count);
    const bool *present = rv_model_enter_stage(pool, copy, index);
    for (int64_t c = 0; c < copy->cell_count; c++)
        if (!present[c])
            copy->cells[c].role = RV_ROLE_ABSENT;
    return copy;
}

bool *rv_materials_in_use(rv_pool *pool, const rv_model *model) {
    bool *used = RV_NEW(pool, bool, model->setup->material_count);
    for (int m = 0; m < model->setup->material_count; m++)
        used[m] = !model->setup->stage_count;
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        used[cell->material] |= rv_cell_is_shown(cell, RV_SHOW_ALL);
    return used;
}

void rv_axes_across(int sight, int upright, int axes[2]) {
    assert(sight >= 0 && sight < 3 && upright >= 0 && upright < 3);
    axes[1] = sight != upright ? upright : 2 - (sight == 2);
    axes[0] = 3 - sight - axes[1];
}

// The geometry's shape functions at the solution's nodes: [node][geometry node].
static double *tabulate(rv_pool *pool, const rv_basis *basis, const rv_basis *geometry) {
    double *table = RV_NEW(pool, double, basis->node_count * geometry->node_count);
    for (int i = 0; i < basis->node_count; i++)
        rv_basis_evaluate(geometry, basis->xi[i], table + i * geometry->node_count, NULL);
    return table;
}

rv_position *rv_node_places(rv_pool *pool, const rv_model *model) {
    rv_position *places = RV_NEW(pool, rv_position, model->node_total);
    double *tables[RV_SHAPE_COUNT][2] = {{NULL}};
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        const rv_basis *basis = model->bases[cell->shape];
        rv_geometry geometry = rv_model_geometry(model, c);
        double **table = &tables[cell->shape][cell->curved];
        if (!*table)
            *table = tabulate(pool, basis, geometry.basis);
        const double *weight = *table;
        for (int i = 0; i < basis->node_count; i++) {
            double x[3] = {0};
            for (int k = 0; k < geometry.basis->node_count; k++, weight++)
                for (int a = 0; a < 3; a++)
                    x[a] += *weight * geometry.x[k][a];
            memcpy(places[model->nodes[cell->first_node + i]], x, sizeof x);
        }
    }
    return places;
}

bool rv_post_read_field(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        double *values) {
    if (!rv_results_read_field(job->results, field->name, snapshot, values, job->error))
        return false;
    for (int64_t t = 0; t < job->model->tie_count; t++) {
        const rv_node_tie *tie = &job->model->ties[t];
        memcpy(values + tie->follower * field->width, values + tie->leader * field->width,
               (size_t)field->width * sizeof *values);
    }
    if (job->start && strcmp(field->name, "displacement") == 0)
        for (int64_t i = 0; i < job->model->node_total * field->width; i++)
            values[i] -= job->start[i];
    return true;
}

void rv_post_read_sizes(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        unsigned roles, double *sizes) {
    const rv_model *model = job->model;
    double *values = RV_NEW(job->pool, double, model->node_total * field->width);
    rv_post_read_field(job, field, snapshot, values);
    memset(sizes, 0, (size_t)model->node_total * sizeof *sizes);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        int count = rv_cell_is_shown(cell, roles) ? model->bases[cell->shape]->node_count : 0;
        for (int i = 0; i < count; i++) {
            int64_t node = model->nodes[cell->first_node + i];
            double sum = 0;
            for (int64_t k = node * field->width; k < (node + 1) * field->width; k++)
                sum += values[k] * values[k];
            sizes[node] = sqrt(sum);
        }
    }
    rv_release(values);
}

double rv_colour_ceiling(const double *sizes, int64_t count) {
    enum { SAMPLES = 4000 };
    double sample[SAMPLES];
    size_t taken = 0;
    for (int64_t i = 0; i < count; i += count / SAMPLES + 1)
        if (sizes[i] > 0)
            sample[taken++] = sizes[i];
    qsort(sample, taken, sizeof *sample, rv_compare_doubles);
    double peak = 0;
    for (int64_t i = 0; i < count; i++)
        peak = fmax(peak, sizes[i]);
    return taken ? fmin(peak, 1.5 * sample[taken * 99 / 100]) : peak;
}

static double round_down(double value) {
    double decade = pow(10, floor(log10(value)));
    if (value >= 5 * decade)
        return 5 * decade;
    return value >= 2 * decade ? 2 * decade : decade;
}

rv_action rv_post_find_action(const rv_post_job *job) {
    enum { MOST_LOOKS = 60 };
    const rv_model *model = job->model;
    const rv_series *field = rv_results_find_field(job->results, "displacement");
    int64_t count = field ? job->layout->snapshots : 0;
    double *sizes = RV_NEW(job->pool, double, model->node_total);
    double *ceilings = RV_NEW(job->pool, double, count);
    double *final = RV_NEW(job->pool, double, model->node_total);
    double *changes = RV_NEW(job->pool, double, count); // still to come, until the last snapshot
    rv_action action = {.first = count - 1};
    for (int64_t s = count - 1; s >= 0; s -= count / MOST_LOOKS + 1) {
        rv_post_read_sizes(job, field, s, RV_SHOW_PHYSICAL, sizes);
        ceilings[s] = rv_colour_ceiling(sizes, model->node_total);
        action.strongest = ceilings[s] > action.ceiling ? s : action.strongest;
        action.ceiling = fmax(action.ceiling, ceilings[s]);
        for (int64_t node = 0; node < model->node_total; node++) {
            action.peak = rv_larger(action.peak, sizes[node]);
            final[node] = s == count - 1 ? sizes[node] : final[node];
            sizes[node] = fabs(sizes[node] - final[node]);
        }
        changes[s] = rv_colour_ceiling(sizes, model->node_total);
    }
    int64_t settled = 0; // a lasting offset is not motion
    for (int64_t s = 0; s < count; s++) {
        if (ceilings[s] >= 0.2 * action.ceiling) {
            action.first = RV_MIN(action.first, s);
            action.last = s;
        }
        settled = changes[s] >= 0.2 * action.ceiling ? s + 1 : settled;
    }
    action.last = RV_MIN(action.last, RV_MAX(action.first, settled));
    double share = model->setup->problem == RV_SOIL_DYNAMICS ? 0.025 : 0.08;
    // A static analysis that adds nothing still moves by what the last one left out of balance.
    double least = rv_stage_is_dynamic(&job->stage) ? 0 : 1e-6 * job->moved_before;
    if (action.peak > fmax(least, 1e-200) && isfinite(action.peak))
        action.magnification =
            round_down(share * rv_distance(model->lower, model->upper) / action.peak);
    rv_release(sizes);
    rv_release(final);
    return action;
}
