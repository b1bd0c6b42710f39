// Forces and moment tensors at points anywhere in the mesh. A moment M does the work M : grad u,
// so its nodal forces are M . grad N. That gradient jumps where cells meet, so a source there has
// a site in each cell, and takes their mean.
#include "common/moment.h"
#include "common/vector.h"
#include "solver/loads/history.h"
#include "solver/loads/load.h"

#include <float.h>

// A cell that holds sources.
typedef struct {
    int32_t first; // of its nodes, among the load's
    int length;    // of its forces
} host;

typedef struct {
    const rv_source *source;
    host cell;
    double *pattern;    // the forces when the signal is 1
    double value, peak; // of the signal: the one that the load holds, and the largest so far
} point;

typedef struct {
    rv_load load;
    const rv_space *space;
    int64_t count;
    point *points;
} point_sources;

// Only the points whose signal moves cost anything, and on a fault those are few at a time.
static void update(rv_load *load, double time) {
    point_sources *all = (point_sources *)load;
    for (point *p = all->points; p < all->points + all->count; p++) {
        double value =
            rv_history_factor(all->space->setup, p->source->signal, false, time - p->source->start);
        double change = value - p->value;
        if (fabs(change) <= DBL_EPSILON * p->peak)
            continue;
        p->value = value;
        p->peak = fmax(p->peak, fabs(value));
        double *restrict forces = load->forces + (int64_t)p->cell.first * all->space->components;
        for (int i = 0; i < p->cell.length; i++)
            forces[i] += change * p->pattern[i];
    }
}

static double *find_pattern(rv_pool *pool, const rv_space *space, const rv_site *site) {
    const int w = space->components;
    const rv_source *source = &space->setup->sources[site->item];
    rv_element element = rv_space_element(space, site->cell);
    rv_frame frame = rv_geometry_frame(&element.geometry, site->xi);
    double values[RV_MAX_NODES];
    double slopes[RV_MAX_NODES][3];
    double tensor[3][3];
    rv_basis_evaluate(element.basis, site->xi, values, slopes);
    rv_source_tensor(space->model, source, element.material->mu, tensor);
    double *pattern = RV_NEW(pool, double, element.node_count *w);
    for (int c = 0; c < w; c++) {
        int axis = rv_model_axis(space->model, c);
        for (int n = 0; n < element.node_count; n++) {
            double force = values[n] * source->force.x[axis];
            for (int a = 0; a < space->dimension; a++)
                force += slopes[n][a] * rv_dot(frame.inverse[a], tensor[axis]);
            pattern[n * w + c] = site->weight * force;
        }
    }
    return pattern;
}

void rv_add_point_sources(rv_pool *pool, const rv_space *space, rv_loads *loads) {
    const rv_sites *sites = &space->model->sources;
    if (!sites->count)
        return;
    point_sources *all = RV_NEW(pool, point_sources, 1);
    *all =
        (point_sources){{.update = update}, space, sites->count, RV_NEW(pool, point, sites->count)};
    rv_indices *nodes = &all->load.nodes;
    host *hosts = RV_NEW(pool, host, space->cell_count);
    for (int64_t i = 0; i < sites->count; i++) {
        const rv_site *site = &sites->items[i];
        host *cell = &hosts[site->cell];
        if (!cell->length) {
            rv_element element = rv_space_element(space, site->cell);
            *cell = (host){nodes->count, element.node_count * space->components};
            for (int n = 0; n < element.node_count; n++)
                *RV_APPEND(pool, nodes->items, nodes->count) = element.nodes[n];
        }
        all->points[i] = (point){.source = &space->setup->sources[site->item],
                                 .cell = *cell,
                                 .pattern = find_pattern(pool, space, site)};
    }
    rv_release(hosts);
    all->load.forces = RV_NEW(pool, double, (int64_t)nodes->count * space->components);
    *RV_APPEND(pool, loads->items, loads->count) = &all->load;
}
