#include "solver/output/total_motion.h"

#include "solver/domain/groups.h"

#include <string.h>

rv_total_motion rv_total_motion_create(const rv_job *job, const rv_probe *probe, bool scattered) {
    const rv_space *space = job->space;
    rv_total_motion total = {.field = job->wave.free_field,
                             .sides = job->wave.sides,
                             .components = space->components,
                             .scattered = scattered};
    if (!job->wave.load)
        return total;
    rv_pool *scratch = rv_pool_create();
    const bool *interior = rv_space_mark_roles(scratch, space, 1U << RV_ROLE_INTERIOR, NULL);
    const bool *physical = rv_space_mark_roles(scratch, space, ~(1U << RV_ROLE_PML), NULL);
    rv_indices nodes = {0};
    for (int32_t i = 0; i < probe->nodes.count; i++) {
        const int32_t node = rv_index(probe->nodes, i);
        if (interior[node] != scattered || !physical[node] ||
            (job->wave.recorded && !rv_recorded_field_covers(job->wave.recorded, node)))
            continue;
        *RV_APPEND(job->pool, total.entries.items, total.entries.count) = i;
        *RV_APPEND(scratch, nodes.items, nodes.count) = node;
    }
    if (total.field)
        total.x = rv_space_locate(job->pool, space, nodes);
    else if (total.sides)
        total.levels = rv_levels_of(job->pool, total.sides, nodes.count,
                                    rv_space_locate(scratch, space, nodes));
    else if (nodes.count)
        total.stream = rv_recorded_field_stream(job->pool, job->wave.recorded, nodes);
    total.free = RV_NEW(job->pool, double, (int64_t)nodes.count * space->components);
    rv_pool_destroy(scratch);
    return total;
}

static void find_free_field(const rv_total_motion *total, double time, int order) {
    const int64_t w = total->components;
    memset(total->free, 0, (size_t)(total->entries.count * w) * sizeof *total->free);
    for (int32_t i = 0; total->field && i < total->entries.count; i++)
        rv_free_field_add(total->field, total->x[i], time, 1, order, total->free + i * w, 0);
    if (total->stream)
        rv_stream_sample(total->stream, time, order, total->free);
    if (total->sides) {
        rv_side_columns_advance(total->sides, time);
        rv_side_columns_add_motion(total->sides, total->levels, order, total->free);
    }
}

static void restore_order(const rv_total_motion *total, double time, int order, double *motions) {
    const int64_t w = total->components;
    find_free_field(total, time, order);
    for (int32_t i = 0; i < total->entries.count; i++)
        for (int c = 0; c < w; c++)
            motions[total->entries.items[i] * w + c] +=
                (total->scattered ? -1 : 1) * total->free[i * w + c];
}

void rv_total_motion_restore(const rv_total_motion *total, double time, const rv_probe *probe) {
    for (int order = 0; total->entries.count && order < 3; order++)
        if (probe->motion[order])
            restore_order(total, time, order, probe->motion[order]);
}

void rv_add_earlier_stages(const rv_job *job, const rv_probe *probe) {
    const rv_unknowns *map = &job->space->unknowns;
    for (int32_t i = 0; job->stage->folder && i < probe->nodes.count; i++)
        for (int c = 0; c < map->width; c++)
            probe->motion[0][i * map->width + c] +=
                job->domain->ground_displacement[rv_unknown(map, rv_index(probe->nodes, i), c)];
}

void rv_probe_gather(const rv_probe *probe, const int32_t *position, const rv_element *element,
                     int width, double *values) {
    for (int n = 0; n < element->node_count; n++)
        for (int c = 0; c < width; c++)
            *values++ = probe->motion[0][position[element->nodes[n]] * width + c];
}
