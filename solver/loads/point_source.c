// Forces at points anywhere in the mesh.
#include "solver/loads/history.h"
#include "solver/loads/load.h"

typedef struct {
    rv_load load;
    const rv_case *setup;
    const rv_signal *signal;
    int length;
    double *pattern; // the forces when the signal is 1
} point_source;

static void update(rv_load *load, double time) {
    const point_source *source = (const point_source *)load;
    double value = rv_history_factor(source->setup, source->signal, false, time);
    for (int i = 0; i < source->length; i++)
        load->forces[i] = value * source->pattern[i];
}

static rv_load *create(rv_pool *pool, const rv_space *space, const rv_site *site) {
    const rv_source *input = &space->setup->sources[site->item];
    rv_element element = rv_space_element(space, site->cell);
    point_source *source = RV_NEW(pool, point_source, 1);
    source->setup = space->setup;
    source->signal = input->signal;
    source->length = element.node_count * space->components;
    source->pattern = RV_NEW(pool, double, source->length);
    source->load =
        (rv_load){.update = update,
                  .nodes = {element.node_count, RV_COPY(pool, element.nodes, element.node_count)},
                  .forces = RV_NEW(pool, double, source->length)};
    double values[RV_MAX_NODES];
    rv_basis_evaluate(element.basis, site->xi, values, NULL);
    for (int n = 0; n < element.node_count; n++)
        for (int c = 0; c < space->components; c++)
            source->pattern[n * space->components + c] =
                site->weight * values[n] * input->force.x[rv_model_axis(space->model, c)];
    return &source->load;
}

void rv_add_point_sources(rv_pool *pool, const rv_space *space, rv_loads *loads) {
    const rv_sites *sites = &space->model->sources;
    for (int64_t i = 0; i < sites->count; i++)
        *RV_APPEND(pool, loads->items, loads->count) = create(pool, space, &sites->items[i]);
}
