#include "solver/output/site_motion.h"

#include "common/unroll.h"
#include "solver/domain/structure/elements.h"
#include "solver/output/total_motion.h"

#include <math.h>
#include <string.h>

// A node whose shape function is not zero at a site.
typedef struct {
    int32_t node; // its position in the probe
    double weight;
} tap;

struct rv_site_motion {
    const rv_job *job;
    const rv_probe *probe;
    rv_total_motion total;
    int64_t *first; // [sites + 1], into `taps`
    tap *taps;
    const rv_sites *sites;
    int32_t *position;     // by node; kept for the sites on the structure
    double (*nodal)[3][4]; // by position: [order][axis], padded for vector instructions
};

rv_site_motion *rv_site_motion_create(const rv_job *job, const rv_sites *sites, int orders,
                                      rv_probe *probe) {
    rv_pool *pool = job->pool;
    rv_site_motion motion = {job, probe, .first = RV_NEW(pool, int64_t, sites->count + 1)};
    rv_indices nodes = {0};
    int32_t *position = rv_space_positions(pool, job->space, nodes);
    for (int64_t i = 0, count = 0; i < sites->count; motion.first[++i] = count) {
        for (int c = 0; sites->items[i].cell < 0 && c < job->space->components; c++)
            rv_include_tied(pool, job->domain->ties,
                            rv_site_unknown(job->space, &sites->items[i], c), &nodes, position);
        if (sites->items[i].cell < 0)
            continue;
        const rv_element element = rv_space_element(job->space, sites->items[i].cell);
        double values[RV_MAX_NODES];
        rv_basis_evaluate(element.basis, sites->items[i].xi, values, NULL);
        for (int n = 0; n < element.node_count; n++)
            if (fabs(values[n]) >= 1e-13)
                *RV_APPEND(pool, motion.taps, count) =
                    (tap){rv_indices_include(pool, &nodes, position, element.nodes[n]), values[n]};
    }
    motion.sites = sites;
    motion.position = job->space->structure ? position : NULL;
    if (!motion.position)
        rv_release(position);
    *probe = rv_probe_create(pool, job->space, nodes, (1U << orders) - 1);
    motion.total = rv_total_motion_create(job, probe, false);
    motion.nodal = rv_allocate(pool, (size_t)nodes.count, sizeof *motion.nodal);
    return RV_COPY(pool, &motion, 1);
}

void rv_site_motion_develop(const rv_site_motion *motion, double time) {
    const rv_probe *probe = motion->probe;
    const int w = motion->job->space->components;
    const int first_axis = rv_model_axis(motion->job->space->model, 0);
    rv_total_motion_restore(&motion->total, time, probe);
    rv_add_earlier_stages(motion->job, probe);
    for (int order = 0; order < 3 && probe->motion[order]; order++)
        for (int64_t n = 0; n < probe->nodes.count; n++)
            for (int c = 0; c < w; c++)
                motion->nodal[n][order][first_axis + c] = probe->motion[order][n * w + c];
}

// Earlier stages had ties of their own, so a stage's total has to be put right.
static void add_tied(const rv_site_motion *motion, const rv_site *site, double sums[3][4]) {
    const rv_domain *domain = motion->job->domain;
    for (int c = 0; c < domain->space->components; c++) {
        const int32_t unknown = rv_site_unknown(domain->space, site, c);
        for (int order = 0; order < 3 && motion->probe->motion[order]; order++)
            sums[order][c] = rv_tied_value(domain->ties, motion->probe->motion[order],
                                           motion->position, unknown);
        if (domain->stage->folder)
            sums[0][c] += domain->ground_displacement[unknown] -
                          rv_tied_value(domain->ties, domain->ground_displacement, NULL, unknown);
    }
}

RV_VECTORISED void rv_site_motion_at(const rv_site_motion *motion, int64_t site,
                                     double values[3][4]) {
    double sums[3][4] = {{0}};
    if (motion->position && motion->sites->items[site].cell < 0) {
        add_tied(motion, &motion->sites->items[site], memset(values, 0, sizeof sums));
        return;
    }
    for (const tap *t = motion->taps + motion->first[site];
         t < motion->taps + motion->first[site + 1]; t++)
        RV_FOR (order, 3)
            RV_FOR (axis, 4)
                sums[order][axis] += t->weight * motion->nodal[t->node][order][axis];
    memcpy(values, sums, sizeof sums);
}
