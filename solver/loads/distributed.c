#include "solver/domain/groups.h"
#include "solver/domain/history.h"
#include "solver/loads/load.h"

#include <string.h>

// Tractions, pressures, body forces and gravity: one load for each value given.
// A share of the value at one point that goes to one unknown.
typedef struct {
    int32_t point, unknown;
    double weight;
} share;

typedef struct {
    rv_load load;
    rv_pool *pool;
    const rv_space *space;
    const rv_stage *stage;
    rv_value value;
    const rv_signal *signal;
    int32_t *position; // while the load is built
    // A value that changes its shape with time keeps its points; the others keep their forces.
    bool separable;
    int32_t point_count, share_count, pattern_count;
    double (*x)[3];
    share *shares;
    double *pattern;
} distributed_load;

static void update(rv_load *base, double time) {
    const distributed_load *load = (const distributed_load *)base;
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

static distributed_load *begin_load(rv_pool *pool, const rv_loading *loading, const rv_value *value,
                                    const rv_signal *signal) {
    const rv_space *space = loading->space;
    distributed_load *load = RV_NEW(pool, distributed_load, 1);
    *load = (distributed_load){.load = {.update = update},
                               .pool = pool,
                               .space = space,
                               .stage = loading->stage,
                               .value = *value,
                               .signal = signal,
                               .position = rv_space_positions(pool, space, (rv_indices){0}),
                               .separable = !(value->uses_space && value->uses_time)};
    return load;
}

// The force per unit area or volume is the value times `direction`.
static void add_point(distributed_load *load, const rv_element *element, const rv_point *point,
                      const double direction[3], rv_error *error) {
    const int w = load->space->components;
    rv_check_value(load->space->model, load->stage, &load->value, point->frame.x, error);
    double size = load->value.uses_time ? 1 : rv_value_at(&load->value, point->frame.x, 0);
    if (!load->separable)
        memcpy(*RV_APPEND(load->pool, load->x, load->point_count), point->frame.x, sizeof *load->x);
    for (const rv_term *term = point->terms; term < point->terms + point->term_count; term++) {
        int32_t at = rv_indices_include(load->pool, &load->load.nodes, load->position,
                                        element->nodes[term->node]);
        while (load->pattern_count < load->load.nodes.count * w)
            *RV_APPEND(load->pool, load->pattern, load->pattern_count) = 0;
        for (int c = 0; c < w; c++) {
            double weight =
                point->weight * term->value * direction[rv_model_axis(load->space->model, c)];
            load->pattern[at * w + c] += size * weight;
            if (!load->separable && weight != 0)
                *RV_APPEND(load->pool, load->shares, load->share_count) =
                    (share){load->point_count - 1, at * w + c, weight};
        }
    }
}

static void end_load(distributed_load *load, rv_loads *loads) {
    rv_release(load->position);
    load->load.forces = RV_NEW(load->pool, double, load->pattern_count);
    *RV_APPEND(load->pool, loads->items, loads->count) = &load->load;
}

// `axis` is 3 for the pressure.
static void add_traction(rv_pool *pool, const rv_loading *loading, const rv_condition *condition,
                         int axis, rv_loads *loads, rv_error *error) {
    const rv_space *space = loading->space;
    const rv_value *value = axis < 3 ? &condition->values[axis] : &condition->pressure;
    if (!value->given)
        return;
    distributed_load *load = begin_load(pool, loading, value, condition->signal);
    rv_faces faces = rv_space_exposed_faces(pool, space, &condition->groups, loading->then);
    for (const rv_face *face = faces.items; face < faces.items + faces.count; face++) {
        rv_element element = rv_space_element(space, face->cell);
        const bool bears = loading->since[face->cell] && element.role != RV_ROLE_PML;
        for (int q = 0; bears && q < element.tables->face_rule.count; q++) {
            rv_point point = rv_element_face_point(&element, face->face, q);
            double direction[3];
            for (int i = 0; i < 3; i++)
                direction[i] = axis < 3 ? i == axis : -point.normal[i];
            add_point(load, &element, &point, direction, error);
        }
    }
    end_load(load, loads);
}

static void add_cell(distributed_load *load, const rv_element *element, const double direction[3],
                     bool by_mass, rv_error *error) {
    for (int q = 0; load->space->present[element->index] && q < element->tables->mass.rule.count;
         q++) {
        rv_point point = rv_element_point(element, &element->tables->mass, q);
        point.weight *= by_mass ? rv_point_density(load->space, element, &point) : 1;
        add_point(load, element, &point, direction, error);
    }
}

static void add_body_force(rv_pool *pool, const rv_loading *loading, const rv_condition *condition,
                           int axis, rv_loads *loads, rv_error *error) {
    const rv_space *space = loading->space;
    if (!condition->values[axis].given)
        return;
    const rv_model *model = space->model;
    distributed_load *load = begin_load(pool, loading, &condition->values[axis], condition->signal);
    bool *chosen = RV_NEW(pool, bool, model->group_count);
    for (int g = 0; g < condition->groups.count; g++) {
        int group = rv_model_find_group(model, model->dimension, condition->groups.items[g].name);
        if (group >= 0)
            chosen[group] = true;
    }
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        if (chosen[model->cells[c].group] && element.role != RV_ROLE_PML)
            add_cell(load, &element, (double[3]){axis == 0, axis == 1, axis == 2}, false, error);
    }
    end_load(load, loads);
}

static void add_gravity(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                        rv_error *error) {
    const rv_space *space = loading->space;
    const double *gravity = loading->stage->gravity.x;
    distributed_load *load =
        begin_load(pool, loading, &(rv_value){.given = true, .constant = 1}, NULL);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        add_cell(load, &element, gravity, true, error);
    }
    end_load(load, loads);
}

bool rv_add_distributed_loads(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                              rv_error *error) {
    const rv_space *space = loading->space;
    const rv_stage *stage = loading->stage;
    for (int i = 0; i < stage->tractions.count; i++)
        for (int axis = 0; axis <= 3; axis++)
            add_traction(pool, loading, &stage->tractions.items[i], axis, loads, error);
    for (int i = 0; i < stage->body_forces.count; i++)
        for (int axis = 0; axis < 3; axis++)
            add_body_force(pool, loading, &stage->body_forces.items[i], axis, loads, error);
    if (stage->gravity.count)
        add_gravity(pool, loading, loads, error);
    return rv_team_agree(&space->team, error);
}
