#include "solver/loads/load.h"

#include <string.h>

void rv_loads_gather(const rv_loads *loads, const rv_space *space, double time, double *forces) {
    const int w = space->components;
    memset(forces, 0, (size_t)(space->node_count * w) * sizeof *forces);
    for (int l = 0; l < loads->count; l++) {
        rv_load *load = loads->items[l];
        load->update(load, time);
        for (int32_t i = 0; i < load->nodes.count; i++)
            for (int c = 0; c < w; c++)
                forces[load->nodes.items[i] * w + c] += load->forces[i * w + c];
    }
}
