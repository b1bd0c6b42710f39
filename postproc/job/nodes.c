#include "postproc/job/nodes.h"

#include "common/base/vector.h"
#include "common/model/construction.h"
#include "postproc/job/histories.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const rv_model *rv_model_as_it_stands(rv_pool *pool, const rv_model *model, int index) {
    if (!model->setup->stage_count)
        return model;
    rv_model *copy = RV_COPY(pool, model, 1);
    copy->cells = RV_COPY(pool, model->cells, model->cell_count);
    copy->structure = rv_structure_with_own_members(pool, model->structure);
    const bool *present = rv_model_enter_stage(pool, copy, index);
    const rv_group_state *states = rv_groups_in_stage(pool, model, index);
    for (int64_t m = 0; m < rv_member_count(model); m++)
        if (!states[model->structure->members[m].group].present)
            copy->structure->members[m].tag = RV_ABSENT_TAG;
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
    for (int64_t m = 0; m < rv_member_count(model); m++)
        used[model->structure->members[m].material] |=
            rv_member_stands(&model->structure->members[m]);
    return used;
}

void rv_axes_across(int sight, int upright, int axes[2]) {
    assert(sight >= 0 && sight < 3 && upright >= 0 && upright < 3);
    axes[1] = sight != upright ? upright : 2 - (sight == 2);
    axes[0] = 3 - sight - axes[1];
}

double *rv_post_snapshot_times(const rv_post_job *job) {
    double *times = RV_NEW(job->pool, double, job->layout->snapshots);
    rv_results_read_snapshot_times(job->results, times, job->error);
    return times;
}

const double *rv_post_follow_base(const rv_post_job *job) {
    const rv_table path = rv_post_read_history(job, "base/displacement");
    const int w = job->model->components;
    if (path.rows < 2 || path.columns.count != w)
        return NULL;
    const double *times = rv_post_snapshot_times(job);
    double *moved = RV_NEW(job->pool, double, job->layout->snapshots *w);
    for (int64_t s = 0, row = 0; s < job->layout->snapshots; s++) {
        while (row + 2 < path.rows && path.keys[row + 1] < times[s])
            row++;
        const double share = (times[s] - path.keys[row]) / (path.keys[row + 1] - path.keys[row]);
        for (int c = 0; c < w; c++) {
            const double *u = rv_table_column(&path, c);
            moved[s * w + c] = u[row] + share * (u[row + 1] - u[row]) - (job->start ? u[0] : 0);
        }
    }
    return moved;
}

const rv_series *rv_post_displacement(const rv_post_job *job) {
    static const rv_series of_structure[] = {{"displacement", .width = 2},
                                             {"displacement", .width = 3}};
    return job->model->cell_count || !job->layout->structure_rows[RV_STRUCTURE_MOTION]
               ? rv_results_find_field(job->results, "displacement")
               : &of_structure[job->model->components == 3];
}

bool rv_is_displacement(const rv_post_job *job, const rv_series *field) {
    return strcmp(field->name, "displacement") == 0 && field->width == job->model->components;
}

bool rv_post_read_field(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        double *values) {
    const int w = field->width;
    const bool displacement = rv_is_displacement(job, field);
    if (!rv_results_read_field(job->results, field->name, snapshot, values, job->error))
        return false;
    for (int64_t node = 0; node < job->model->node_total; node++)
        if (job->origins[node].row != node)
            memcpy(values + node * w, values + job->origins[node].row * w,
                   (size_t)w * sizeof *values);
    for (int64_t node = 0;
         displacement && (job->start || job->base) && node < job->model->node_total; node++)
        for (int c = 0; c < w; c++)
            values[node * w + c] -= (job->start ? job->start[job->origins[node].node * w + c] : 0) +
                                    (job->base ? job->base[snapshot * w + c] : 0);
    return true;
}

bool rv_post_read_motions(const rv_post_job *job, int64_t snapshot, double *motions) {
    const int w = job->model->components;
    if (!rv_results_read_structure_field(job->results, RV_STRUCTURE_MOTION, snapshot, motions,
                                         job->error))
        return false;
    for (int64_t i = 0; i < RV_MOTIONS * job->model->structure->node_count; i++)
        motions[i] -=
            (job->start ? job->structure_start[i] : 0) +
            (job->base && i % RV_MOTIONS < w ? job->base[snapshot * w + i % RV_MOTIONS] : 0);
    return true;
}

static void read_drawn(const rv_post_job *job, const rv_series *field, int64_t snapshot, bool turn,
                       double *values) {
    const rv_model *model = job->model;
    if (model->cell_count)
        rv_post_read_field(job, field, snapshot, values);
    if (!rv_box_count(model) || !rv_is_displacement(job, field))
        return;
    double *motions = RV_NEW(job->pool, double, RV_MOTIONS * model->structure->node_count);
    if (rv_post_read_motions(job, snapshot, motions))
        rv_move_boxes(model, motions, turn, values);
    rv_release(motions);
}

void rv_post_read_drawn_field(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                              double *values) {
    read_drawn(job, field, snapshot, false, values);
}

rv_position *rv_move_places(const rv_post_job *job, int64_t snapshot, double magnification) {
    const int64_t count = rv_drawn_node_count(job->model);
    const rv_series *field = rv_post_displacement(job);
    rv_position *moved = RV_COPY(job->pool, job->places, count);
    double *values = RV_NEW(job->pool, double, count * field->width);
    read_drawn(job, field, snapshot, true, values);
    for (int64_t i = 0; i < count * field->width; i++)
        moved[i / field->width][rv_model_axis(job->model, (int)(i % field->width))] +=
            magnification * values[i];
    rv_release(values);
    return moved;
}

static void measure_node(const double *values, int width, int64_t node, double *sizes) {
    double sum = 0;
    for (int64_t k = node * width; k < (node + 1) * width; k++)
        sum += values[k] * values[k];
    sizes[node] = sqrt(sum);
}

void rv_post_read_sizes(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        unsigned roles, double *sizes) {
    const rv_model *model = job->model;
    double *values = RV_NEW(job->pool, double, rv_drawn_node_count(model) * field->width);
    rv_post_read_drawn_field(job, field, snapshot, values);
    memset(sizes, 0, (size_t)rv_drawn_node_count(model) * sizeof *sizes);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        int count = rv_cell_is_shown(cell, roles) ? model->bases[cell->shape]->node_count : 0;
        for (int i = 0; i < count; i++)
            measure_node(values, field->width, model->nodes[cell->first_node + i], sizes);
    }
    for (int64_t box = 0; box < rv_box_count(model); box++)
        for (int k = 0; k < RV_BOX_CORNERS && rv_box_is_shown(model, box, roles); k++)
            measure_node(values, field->width, rv_box_node(model, box) + k, sizes);
    rv_release(values);
}

rv_extreme rv_post_find_greatest(const rv_post_job *job, const rv_series *field, int64_t snapshot) {
    double *sizes = RV_NEW(job->pool, double, rv_drawn_node_count(job->model));
    rv_post_read_sizes(job, field, snapshot, RV_SHOW_PHYSICAL, sizes);
    rv_extreme greatest = {0};
    for (int64_t node = 0; node < rv_drawn_node_count(job->model); node++)
        if (sizes[node] > greatest.size)
            greatest = (rv_extreme){sizes[node], node};
    rv_release(sizes);
    return greatest;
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

double rv_magnification(const rv_model *model, double size, double displacement) {
    const double value =
        (model->setup->problem == RV_SOIL_DYNAMICS ? 0.025 : 0.08) * size / displacement;
    double decade = pow(10, floor(log10(value)));
    if (value >= 5 * decade)
        return 5 * decade;
    return value >= 2 * decade ? 2 * decade : decade;
}

rv_action rv_post_find_action(const rv_post_job *job) {
    enum { MOST_LOOKS = 60 };
    const rv_model *model = job->model;
    const rv_series *field = rv_post_displacement(job);
    const int64_t nodes = rv_drawn_node_count(model);
    int64_t count = field ? job->layout->snapshots : 0;
    double *sizes = RV_NEW(job->pool, double, nodes);
    double *ceilings = RV_NEW(job->pool, double, count);
    double *final = RV_NEW(job->pool, double, nodes);
    double *changes = RV_NEW(job->pool, double, count); // still to come, until the last snapshot
    rv_action action = {.first = count - 1, .ceilings = ceilings};
    for (int64_t s = count - 1; s >= 0; s -= count / MOST_LOOKS + 1) {
        rv_post_read_sizes(job, field, s, RV_SHOW_PHYSICAL, sizes);
        ceilings[s] = rv_colour_ceiling(sizes, nodes);
        action.strongest = ceilings[s] > action.ceiling ? s : action.strongest;
        action.ceiling = fmax(action.ceiling, ceilings[s]);
        for (int64_t node = 0; node < nodes; node++) {
            action.peak = rv_larger(action.peak, sizes[node]);
            final[node] = s == count - 1 ? sizes[node] : final[node];
            sizes[node] = fabs(sizes[node] - final[node]);
        }
        changes[s] = rv_colour_ceiling(sizes, nodes);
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
    // A static analysis that adds nothing still moves by what the last one left out of balance.
    double least = rv_stage_is_dynamic(&job->stage) ? 0 : 1e-6 * job->moved_before;
    if (action.peak > fmax(least, 1e-200) && isfinite(action.peak))
        action.magnification =
            rv_magnification(model, rv_distance(model->lower, model->upper), action.peak);
    rv_release(sizes);
    rv_release(final);
    return action;
}
