// Histories of strain and stress at points.
#include "solver/domain/element.h"
#include "solver/output/observer.h"
#include "solver/output/stress.h"
#include "solver/output/total_motion.h"

#include <string.h>

typedef struct {
    int32_t item;
    rv_element element;
    rv_point point;
} gauge;

typedef struct {
    rv_observer base;
    const rv_job *job;
    rv_total_motion total;
    int32_t *position;
    int64_t count;
    gauge *gauges;
    int strains, stresses; // the series
} gauges;

enum { STRAIN_COLUMNS = 7 }; // the tensor, and the equivalent plastic strain

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    const gauges *all = (const gauges *)observer;
    const rv_space *space = all->job->space;
    rv_total_motion_restore(&all->total, time, &observer->probe);
    for (const gauge *own = all->gauges; own < all->gauges + all->count; own++) {
        double *strain = rv_histories_row(histories, all->strains) + own->item * STRAIN_COLUMNS;
        double *stress = rv_histories_row(histories, all->stresses) + own->item * 6;
        double u[RV_MAX_UNKNOWNS];
        double values[1][RV_OUTPUT_SIZE];
        rv_probe_gather(&observer->probe, all->position, &own->element, space->components, u);
        rv_output_strain(all->job, &own->element, u, &own->point, strain);
        rv_output_at(all->job, &own->element, u, 1, &own->point, values);
        memcpy(stress, values[0], sizeof(double[6]));
        strain[6] = own->element.material->nonlinear ? values[0][6] : 0;
    }
}

// Only an integration point follows its material's law, so in a nonlinear cell the nearest serves.
static gauge place_gauge(const rv_job *job, const rv_site *site) {
    gauge own = {.item = site->item, .element = rv_space_element(job->space, site->cell)};
    const rv_tables *inside = &own.element.tables->inside;
    const rv_block *block = job->blocks.of_cell[site->cell];
    if (!block || (block->elastic && !own.element.material->nonlinear)) {
        own.point = rv_element_point_at(job->pool, &own.element, site->xi);
        return own;
    }
    for (int q = 0; q < inside->rule.count; q++) {
        rv_point point = rv_element_point(&own.element, inside, q);
        if (q == 0 ||
            rv_distance(point.frame.x, site->x) < rv_distance(own.point.frame.x, site->x)) {
            own.point = point;
        }
    }
    return own;
}

static int declare(const rv_job *job, const rv_point_set *set, rv_histories *histories,
                   bool strain) {
    static const char *const parts[] = {"xx", "yy", "zz", "xy", "yz", "xz"};
    rv_strings columns = {0};
    for (int i = 0; i < set->count; i++) {
        for (int k = 0; k < RV_LENGTH(parts); k++)
            rv_strings_add(job->pool, &columns, "%s_%c%s", set->names.items[i], strain ? 'e' : 's',
                           parts[k]);
        if (strain)
            rv_strings_add(job->pool, &columns, "%s_plastic", set->names.items[i]);
    }
    return rv_histories_declare(
        histories, rv_format(job->pool, "%s/%s", set->folder, strain ? "strain" : "stress"),
        columns.count, columns);
}

rv_observer *rv_observe_stress_at(rv_job *job, const rv_point_set *set, rv_histories *histories) {
    const rv_space *space = job->space;
    const rv_sites *sites = &set->sites;
    rv_indices nodes = {0};
    gauges *all = RV_NEW(job->pool, gauges, 1);
    *all = (gauges){.job = job,
                    .position = rv_space_positions(job->pool, space, nodes),
                    .count = sites->count,
                    .gauges = RV_NEW(job->pool, gauge, sites->count)};
    all->strains = declare(job, set, histories, true);
    all->stresses = declare(job, set, histories, false);
    for (int64_t i = 0; i < sites->count; i++) {
        const gauge *own = &all->gauges[i];
        all->gauges[i] = place_gauge(job, &sites->items[i]);
        rv_include_nodes(job->pool, &nodes, all->position, &own->element);
    }
    all->base =
        (rv_observer){.probe = rv_probe_create(job->pool, space, nodes, 1), .sample = sample};
    all->total = rv_total_motion_create(job, &all->base.probe, false);
    return &all->base;
}

rv_observer *rv_observe_gauges(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    (void)analysis;
    const rv_case *setup = job->space->setup;
    const bool asked =
        setup->output.fields & (RV_FIELD_STRAIN | RV_FIELD_STRESS) && !rv_job_has_old_results(job);
    rv_point_set set = rv_receiver_set(job);
    set.sites = job->space->model->receivers;
    return set.count && job->space->model->cell_total &&
                   (asked || rv_case_is_nonlinear(setup) || setup->stage_count)
               ? rv_observe_stress_at(job, &set, histories)
               : NULL;
}
