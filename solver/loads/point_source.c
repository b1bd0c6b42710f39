// Forces and moment tensors at points anywhere in the mesh. A moment M does the work M : grad u,
// so its nodal forces are M . grad N. That gradient jumps where cells meet, so a source there has
// a site in each cell, and takes their mean.
#include "common/model/moment.h"
#include "common/model/places.h"
#include "solver/domain/history.h"
#include "solver/loads/load.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    const rv_source *source;
    double *pattern; // the forces when the signal is 1
    double value;    // of the signal, as the load now holds it
} point;

// A cell that holds sources.
typedef struct {
    int32_t first; // of its nodes, among the load's
    int length;    // of its forces
    int count;
    point *points;
} host;

typedef struct {
    rv_load load;
    const rv_space *space;
    const rv_stage *stage;
    int count;
    host *hosts;
} point_sources;

// A pulse's tails are cut where they are rounding, so that it comes to rest.
static double value_at(const rv_stage *stage, const rv_source *source, double time) {
    const rv_signal *signal = source->signal;
    double value = rv_history_factor(stage, signal, false, time - source->start);
    bool pulse = signal && (signal->type == RV_SIGNAL_RICKER || signal->type == RV_SIGNAL_GAUSSIAN);
    return pulse && fabs(value) < DBL_EPSILON * fabs(signal->amplitude) ? 0 : value;
}

static void sum_forces(const host *cell, double *restrict forces) {
    memset(forces, 0, (size_t)cell->length * sizeof *forces);
    for (const point *p = cell->points; p < cell->points + cell->count; p++) {
        if (p->value == 0)
            continue;
        for (int i = 0; i < cell->length; i++)
            forces[i] += p->value * p->pattern[i];
    }
}

// Only the cells in which a signal moves are summed again, and on a fault those are few at a time.
static void update(rv_load *load, double time) {
    const point_sources *all = (const point_sources *)load;
    for (const host *cell = all->hosts; cell < all->hosts + all->count; cell++) {
        bool moved = false;
        for (point *p = cell->points; p < cell->points + cell->count; p++) {
            double value = value_at(all->stage, p->source, time);
            moved = moved || value != p->value;
            p->value = value;
        }
        if (moved)
            sum_forces(cell, load->forces + (int64_t)cell->first * all->space->components);
    }
}

static double *find_pattern(rv_pool *pool, const rv_space *space, const rv_source *source,
                            const rv_site *site) {
    const int w = space->components;

    rv_element element = rv_space_element(space, site->cell);
    rv_frame frame = rv_geometry_frame(&element.geometry, site->xi);
    double values[RV_MAX_NODES];
    double slopes[RV_MAX_NODES][3];
    double tensor[3][3];
    rv_basis_evaluate(element.basis, site->xi, values, slopes);
    rv_source_tensor(space->model, source,
                     rv_model_material_at(space->model, site->cell, frame.x).mu, tensor);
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

void rv_add_point_sources(rv_pool *pool, const rv_loading *loading, rv_loads *loads) {
    const rv_space *space = loading->space;
    const rv_stage *stage = loading->stage;
    const rv_sites *sites = &space->model->sources;
    if (!sites->count || !stage->source_count)
        return;
    point_sources *all = RV_NEW(pool, point_sources, 1);
    *all = (point_sources){.load.update = update, .space = space, .stage = stage};
    rv_indices *nodes = &all->load.nodes;
    int32_t *places = RV_NEW(pool, int32_t, space->cell_count); // among the hosts, from 1
    for (int64_t i = 0; i < sites->count; i++) {
        const rv_site *site = &sites->items[i];
        const int item = site->item - stage->first_source;
        if (item < 0 || item >= stage->source_count || !loading->since[site->cell])
            continue;
        if (!places[site->cell]) {
            rv_element element = rv_space_element(space, site->cell);
            *RV_APPEND(pool, all->hosts, all->count) =
                (host){.first = nodes->count, .length = element.node_count * space->components};
            places[site->cell] = all->count;
            for (int n = 0; n < element.node_count; n++)
                *RV_APPEND(pool, nodes->items, nodes->count) = element.nodes[n];
        }
        host *cell = &all->hosts[places[site->cell] - 1];
        *RV_APPEND(pool, cell->points, cell->count) = (point){
            &stage->sources[item], find_pattern(pool, space, &stage->sources[item], site), 0};
    }
    rv_release(places);
    all->load.forces = RV_NEW(pool, double, (int64_t)nodes->count * space->components);
    *RV_APPEND(pool, loads->items, loads->count) = &all->load;
}
