// Histories of motion at points: the receivers, the output line and the base.
#include "solver/domain/structure/elements.h"
#include "solver/output/observer.h"
#include "solver/output/site_motion.h"

#include <string.h>

const char *const rv_motion_names[3] = {"displacement", "velocity", "acceleration"};

typedef struct {
    rv_observer base;
    const rv_model *model;
    const rv_sites *sites;
    rv_site_motion *motion;
    int orders, series[3];
} stations;

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    const stations *points = (const stations *)observer;
    const int w = points->model->components;
    rv_site_motion_develop(points->motion, time);
    for (int64_t i = 0; i < points->sites->count; i++) {
        double values[3][4];
        rv_site_motion_at(points->motion, i, values);
        for (int order = 0; order < points->orders; order++) {
            double *row = rv_histories_row(histories, points->series[order]);
            for (int c = 0; c < w; c++)
                row[points->sites->items[i].item * w + c] +=
                    values[order][rv_model_axis(points->model, c)];
        }
    }
}

rv_observer *rv_observe_motion_at(rv_job *job, const rv_point_set *set, rv_histories *histories) {
    const rv_space *space = job->space;
    const int w = space->components;
    if (set->count == 0)
        return NULL;
    stations *points = RV_NEW(job->pool, stations, 1);
    const int orders = rv_stage_is_dynamic(job->stage) ? 3 : 1;
    *points = (stations){
        {.sample = sample}, space->model, RV_COPY(job->pool, &set->sites, 1), .orders = orders};
    points->motion = rv_site_motion_create(job, points->sites, orders, &points->base.probe);
    for (int order = 0; order < orders; order++) {
        rv_strings columns = {0};
        for (int i = 0; i < set->names.count * w; i++)
            rv_strings_add(job->pool, &columns, "%s_%c%c", set->names.items[i / w], "uva"[order],
                           "xyz"[rv_model_axis(space->model, i % w)]);
        points->series[order] = rv_histories_declare(
            histories, rv_format(job->pool, "%s/%s", set->folder, rv_motion_names[order]),
            set->count * w, columns);
    }
    return &points->base;
}

rv_point_set rv_receiver_set(const rv_job *job) {
    const rv_model *model = job->space->model;
    rv_point_set set = {"receivers", model->setup->receiver_count,
                        .sites = rv_receiver_sites(job->pool, job->domain)};
    for (int r = 0; r < set.count; r++)
        rv_strings_add(job->pool, &set.names, "%s", model->setup->receivers[r].name);
    return set;
}

rv_observer *rv_observe_receivers(rv_job *job, const rv_analysis *analysis,
                                  rv_histories *histories) {
    (void)analysis;
    const rv_point_set set = rv_receiver_set(job);
    return rv_observe_motion_at(job, &set, histories);
}

rv_observer *rv_observe_line(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    (void)analysis;
    const rv_model *model = job->space->model;
    return rv_observe_motion_at(
        job, &(rv_point_set){"line", model->line_total, .sites = model->line}, histories);
}

rv_observer *rv_observe_base(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    (void)analysis;
    static const char *names[] = {"base"};
    if (!job->base.followed)
        return NULL;
    rv_point_set set = {"base", 1, .names = {1, names}};
    if (job->base.node >= job->space->solid_node_count) {
        RV_APPEND(job->pool, set.sites.items, set.sites.count)->cell =
            -1 - rv_structure_node_of(job->space->model, job->space->node_ids[job->base.node]);
    } else if (job->base.node >= 0) {
        rv_site *site = RV_APPEND(job->pool, set.sites.items, set.sites.count);
        site->cell = rv_space_cell_at(job->space, job->base.node);
        const rv_element element = rv_space_element(job->space, site->cell);
        int n = 0;
        while (element.nodes[n] != job->base.node)
            n++;
        memcpy(site->xi, element.basis->xi[n], sizeof site->xi);
    }
    rv_json_numbers(job->summary, "base", job->space->dimension, job->base.x);
    return rv_observe_motion_at(job, &set, histories);
}
