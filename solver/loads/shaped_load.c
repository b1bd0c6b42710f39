#include "solver/loads/shaped_load.h"

#include "solver/domain/history.h"

#include <string.h>

// A share of the value at one point that goes to one unknown.
typedef struct {
    int32_t point, unknown;
    double weight;
} share;

struct rv_shaped_load {
    rv_load load;
    rv_pool *pool;
    const rv_domain *domain;
    const rv_stage *stage;
    rv_value value;
    const rv_signal *signal;
    int32_t *position; // while the load is built,
    double size;       // and then that of the value at the latest point

    // A value that changes its shape with time keeps its points; the others keep their forces.
    bool separable;
    int32_t point_count, share_count, pattern_count;
    double (*x)[3];
    share *shares;
    double *pattern;
};

static void update(rv_load *base, double time) {
    const rv_shaped_load *load = (const rv_shaped_load *)base;
    const rv_value *value = &load->value;
    double factor = rv_history_factor(load->stage, load->signal, value->uses_time, time);
    if (load->separable) {
        factor *= value->uses_time ? rv_value_at(value, (double[3]){0}, time) : 1;
        for (int32_t i = 0; i < load->pattern_count; i++)
            base->forces[i] = factor * load->pattern[i];
        return;
    }
    memset(base->forces, 0, (size_t)load->pattern_count * sizeof *base->forces);
    double here = 0;
    for (const share *s = load->shares; s < load->shares + load->share_count; s++) {
        if (s == load->shares || s->point != s[-1].point)
            here = factor * rv_value_at(value, load->x[s->point], time);
        base->forces[s->unknown] += s->weight * here;
    }
}

rv_shaped_load *rv_shaped_load_begin(rv_pool *pool, const rv_loading *loading,
                                     const rv_value *value, const rv_signal *signal) {
    rv_shaped_load *load = RV_NEW(pool, rv_shaped_load, 1);
    *load = (rv_shaped_load){.load = {.update = update},
                             .pool = pool,
                             .domain = loading->domain,
                             .stage = loading->stage,
                             .value = *value,
                             .signal = signal,
                             .position = rv_space_positions(pool, loading->space, (rv_indices){0}),
                             .separable = !(value->uses_space && value->uses_time)};
    return load;
}

void rv_shaped_load_move_to(rv_shaped_load *load, const double x[3], rv_error *error) {
    rv_check_value(load->domain->model, load->stage, &load->value, x, error);
    load->size = load->value.uses_time ? 1 : rv_value_at(&load->value, x, 0);
    if (!load->separable)
        memcpy(*RV_APPEND(load->pool, load->x, load->point_count), x, sizeof *load->x);
}

void rv_shaped_load_add(rv_shaped_load *load, int32_t unknown, double weight) {
    const rv_unknowns *map = &load->domain->space->unknowns;
    rv_tie_term room;
    const rv_tie_terms terms = rv_terms_of(load->domain->ties, unknown, &room);
    for (const rv_tie_term *term = terms.items; weight != 0 && term < terms.items + terms.count;
         term++) {
        const int32_t node = rv_indices_include(load->pool, &load->load.nodes, load->position,
                                                rv_unknown_node(map, term->unknown));
        const int32_t at = rv_unknown(map, node, rv_unknown_component(map, term->unknown));
        while (load->pattern_count < load->load.nodes.count * map->width)
            *RV_APPEND(load->pool, load->pattern, load->pattern_count) = 0;
        load->pattern[at] += load->size * (weight * term->weight);
        if (!load->separable)
            *RV_APPEND(load->pool, load->shares, load->share_count) =
                (share){load->point_count - 1, at, weight * term->weight};
    }
}

void rv_shaped_load_end(rv_shaped_load *load, rv_loads *loads) {
    rv_release(load->position);
    load->load.forces = RV_NEW(load->pool, double, load->pattern_count);
    *RV_APPEND(load->pool, loads->items, loads->count) = &load->load;
}
