#include "solver/domain/groups.h"
#include "solver/domain/history.h"
#include "solver/loads/load.h"
#include "solver/loads/on_structure.h"

#include <string.h>

// Tractions, pressures, body forces and gravity: one load for each value given.
// The force per unit area or volume is the value times `direction`.
static void add_point(rv_shaped_load *load, const rv_space *space, const rv_element *element,
                      const rv_point *point, const double direction[3], rv_error *error) {
    rv_shaped_load_move_to(load, point->frame.x, error);
    for (const rv_term *term = point->terms; term < point->terms + point->term_count; term++)
        for (int c = 0; c < space->components; c++)
            rv_shaped_load_add(load, rv_unknown(&space->unknowns, element->nodes[term->node], c),
                               point->weight * term->value *
                                   direction[rv_model_axis(space->model, c)]);
}

// `axis` is 3 for the pressure.
static void add_traction(rv_pool *pool, const rv_loading *loading, const rv_condition *condition,
                         int axis, rv_loads *loads, rv_error *error) {
    const rv_space *space = loading->space;
    const rv_value *value = rv_load_value(condition, axis);
    if (!value->given)
        return;
    rv_shaped_load *load = rv_shaped_load_begin(pool, loading, value, condition->signal);
    rv_group_names on_structure = {0};
    const rv_group_names on_solids = rv_part_traction(pool, loading, condition, &on_structure);
    rv_load_structure(load, loading, &on_structure, axis, false, error);
    rv_faces faces = rv_space_exposed_faces(pool, space, &on_solids, loading->then);
    for (const rv_face *face = faces.items; face < faces.items + faces.count; face++) {
        rv_element element = rv_space_element(space, face->cell);
        const bool bears = loading->since[face->cell] && element.role != RV_ROLE_PML;
        for (int q = 0; bears && q < element.tables->face_rule.count; q++) {
            rv_point point = rv_element_face_point(&element, face->face, q);
            double direction[3];
            for (int i = 0; i < 3; i++)
                direction[i] = axis < 3 ? i == axis : -point.normal[i];
            add_point(load, space, &element, &point, direction, error);
        }
    }
    rv_shaped_load_end(load, loads);
}

static void add_cell(rv_shaped_load *load, const rv_space *space, const rv_element *element,
                     const double direction[3], bool by_mass, rv_error *error) {
    for (int q = 0; space->present[element->index] && q < element->tables->mass.rule.count; q++) {
        rv_point point = rv_element_point(element, &element->tables->mass, q);
        point.weight *= by_mass ? rv_point_density(space, element, &point) : 1;
        add_point(load, space, element, &point, direction, error);
    }
}

static void add_body_force(rv_pool *pool, const rv_loading *loading, const rv_condition *condition,
                           int axis, rv_loads *loads, rv_error *error) {
    const rv_space *space = loading->space;
    if (!condition->values[axis].given)
        return;
    const rv_model *model = space->model;
    rv_shaped_load *load =
        rv_shaped_load_begin(pool, loading, &condition->values[axis], condition->signal);
    rv_load_structure(load, loading, &condition->groups, axis, true, error);
    bool *chosen = RV_NEW(pool, bool, model->group_count);
    for (int g = 0; g < condition->groups.count; g++) {
        int group = rv_model_find_group(model, model->dimension, condition->groups.items[g].name);
        if (group >= 0)
            chosen[group] = true;
    }
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        if (chosen[model->cells[c].group] && element.role != RV_ROLE_PML)
            add_cell(load, space, &element, (double[3]){axis == 0, axis == 1, axis == 2}, false,
                     error);
    }
    rv_shaped_load_end(load, loads);
}

static void add_gravity(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                        rv_error *error) {
    const rv_space *space = loading->space;
    const double *gravity = loading->stage->gravity.x;
    rv_shaped_load *load =
        rv_shaped_load_begin(pool, loading, &(rv_value){.given = true, .constant = 1}, NULL);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        add_cell(load, space, &element, gravity, true, error);
    }
    rv_weigh_structure(load, loading, error);
    rv_shaped_load_end(load, loads);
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
    rv_add_structure_forces(pool, loading, loads, error);
    if (stage->gravity.count)
        add_gravity(pool, loading, loads, error);
    return rv_team_agree(&space->team, error);
}
