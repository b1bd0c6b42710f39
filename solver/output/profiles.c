#include "solver/output/profiles.h"

#include "solver/domain/element.h"
#include "solver/output/site_motion.h"
#include "solver/output/stress.h"
#include "solver/output/total_motion.h"

#include <string.h>

enum { STRAIN, STRESS, ACCELERATION, PEAK_COUNT };

typedef struct {
    rv_observer base;
    const rv_job *job;
    const rv_sites *sites;
    rv_total_motion total;
    int32_t *position;           // of the nodes in the probe
    rv_point *points;            // by site
    double (*peaks)[PEAK_COUNT]; // by row
    double (*resting)[6];        // by site: the stress before the motion, where soil yields
} profile_watch;

enum { MOST_AT_ONCE = 32 };

// How many sites from `first` on lie in its cell, whose stresses are then found in one go.
static int count_in_cell(const rv_sites *sites, int64_t first) {
    int count = 1;
    while (count < MOST_AT_ONCE && first + count < sites->count &&
           sites->items[first + count].cell == sites->items[first].cell)
        count++;
    return count;
}

// Of what the motion adds to the stress.
static void raise_stresses(const profile_watch *watch, const rv_element *element, const double *u,
                           int64_t first, int count) {
    double values[MOST_AT_ONCE][RV_OUTPUT_SIZE];
    rv_output_at(watch->job, element, u, count, watch->points + first, values);
    for (int i = 0; i < count; i++) {
        double *peak = &watch->peaks[watch->sites->items[first + i].item][STRESS];
        for (int k = 0; k < 6; k++)
            values[i][k] -= watch->resting[first + i][k];
        *peak = rv_raise_shear(2 * *peak, values[i]) / 2;
    }
}

static void raise_motion(const profile_watch *watch, const rv_element *element, const double *u,
                         const double *accelerations, int64_t site) {
    const int w = watch->job->space->components;
    const rv_point *point = &watch->points[site];
    double strain[6];
    double acceleration[3] = {0};
    rv_point_strain(watch->job->space, element, point, u, strain);
    for (int c = 0; c < w; c++)
        for (int t = 0; t < point->term_count; t++)
            acceleration[c] += point->terms[t].value * accelerations[point->terms[t].node * w + c];
    double *peaks = watch->peaks[watch->sites->items[site].item];
    peaks[STRAIN] = rv_raise_shear(peaks[STRAIN], strain);
    peaks[ACCELERATION] = rv_larger(peaks[ACCELERATION], rv_norm(acceleration));
}

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    (void)histories;
    const profile_watch *watch = (const profile_watch *)observer;
    const rv_space *space = watch->job->space;
    const int w = space->components;
    rv_total_motion_restore(&watch->total, time, &observer->probe);
    double u[RV_MAX_UNKNOWNS], accelerations[RV_MAX_UNKNOWNS];
    for (int64_t first = 0, count = 0; first < watch->sites->count; first += count) {
        const rv_element element = rv_space_element(space, watch->sites->items[first].cell);
        count = count_in_cell(watch->sites, first);
        rv_probe_gather(&observer->probe, watch->position, &element, w, u);
        for (int n = 0; n < element.node_count; n++)
            for (int c = 0; c < w; c++)
                accelerations[n * w + c] =
                    observer->probe.motion[2][watch->position[element.nodes[n]] * w + c];
        for (int64_t i = first; i < first + count; i++)
            raise_motion(watch, &element, u, accelerations, i);
        if (element.material->nonlinear)
            raise_stresses(watch, &element, u, first, (int)count);
    }
}

void rv_read_profiles(const rv_observer *observer, double (*rows)[RV_PROFILE_WIDTH]) {
    const profile_watch *watch = (const profile_watch *)observer;
    const rv_model *model = watch->job->space->model;
    memset(rows, 0, (size_t)model->profile_row_count * sizeof *rows);
    for (const rv_site *site = watch->sites->items;
         site < watch->sites->items + watch->sites->count; site++) {
        double *row = rows[site->item];
        row[RV_PROFILE_STRAIN] = watch->peaks[site->item][STRAIN];
        row[RV_PROFILE_STRESS] = watch->peaks[site->item][STRESS];
        row[RV_PROFILE_ACCELERATION] = watch->peaks[site->item][ACCELERATION];
        rv_complete_profile_row(model, watch->job->domain->groups, site, row);
    }
    rv_team_reduce(&watch->job->space->team, MPI_SUM, rows[0],
                   (int)model->profile_row_count * RV_PROFILE_WIDTH);
}

void rv_clear_profiles(rv_observer *observer) {
    const profile_watch *watch = (const profile_watch *)observer;
    memset(watch->peaks, 0,
           (size_t)watch->job->space->model->profile_row_count * sizeof *watch->peaks);
}

static void conclude(rv_observer *observer, rv_job *job) {
    const rv_model *model = job->space->model;
    double(*rows)[RV_PROFILE_WIDTH] =
        rv_allocate(job->pool, (size_t)model->profile_row_count, sizeof *rows);
    rv_read_profiles(observer, rows);
    for (int p = 0; p < model->setup->soil->profile_count; p++) {
        int64_t first = 0;
        const int64_t count = rv_profile_extent(model, p, &first);
        const rv_stored_table table = rv_stored_tables_add(
            job->pool, &job->tables,
            rv_format(job->pool, "profiles/%s", model->setup->soil->profiles[p].name),
            rv_profile_columns(), count);
        for (int64_t i = 0; i < count * RV_PROFILE_WIDTH; i++)
            table.values[i] = rows[first + i % count][i / count];
    }
}

static void checkpoint(rv_observer *observer, rv_registry *registry) {
    const profile_watch *watch = (const profile_watch *)observer;
    rv_register_numbers(registry, "profiles/peaks", RV_STATE_MAXIMA,
                        (int)watch->job->space->model->profile_row_count * PEAK_COUNT,
                        watch->peaks[0]);
}

rv_observer *rv_observe_profiles(rv_job *job, const rv_analysis *analysis,
                                 rv_histories *histories) {
    (void)analysis, (void)histories;
    const rv_space *space = job->space;
    const rv_model *model = space->model;
    if (!model->profile_row_count || !rv_stage_is_dynamic(job->stage) ||
        rv_case_is_impedance_alone(space->setup))
        return NULL;
    rv_pool *pool = job->pool;
    const rv_sites *sites = &model->profile_sites;
    rv_indices nodes = {0};
    profile_watch *watch = RV_NEW(pool, profile_watch, 1);
    *watch = (profile_watch){
        {.sample = sample, .conclude = conclude, .checkpoint = checkpoint},
        job,
        sites,
        .position = rv_space_positions(pool, space, nodes),
        .points = RV_NEW(pool, rv_point, sites->count),
        .peaks = rv_allocate(pool, (size_t)model->profile_row_count, sizeof *watch->peaks),
        .resting = rv_allocate(pool, (size_t)sites->count, sizeof *watch->resting)};
    for (int64_t i = 0; i < sites->count; i++) {
        const rv_element element = rv_space_element(space, sites->items[i].cell);
        rv_include_nodes(pool, &nodes, watch->position, &element);
        watch->points[i] = rv_element_point_at(pool, &element, sites->items[i].xi);
        static const double at_rest[RV_MAX_UNKNOWNS];
        double values[1][RV_OUTPUT_SIZE] = {{0}};
        if (element.material->nonlinear)
            rv_output_at(job, &element, at_rest, 1, &watch->points[i], values);
        memcpy(watch->resting[i], values[0], sizeof *watch->resting);
    }
    watch->base.probe = rv_probe_create(pool, space, nodes, 1 | 1 << 2);
    watch->total = rv_total_motion_create(job, &watch->base.probe, false);
    return &watch->base;
}
