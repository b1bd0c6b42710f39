#include "solver/loads/on_structure.h"

#include "solver/domain/groups.h"
#include "solver/domain/structure/elements.h"

rv_group_names rv_part_traction(rv_pool *pool, const rv_loading *loading,
                                const rv_condition *traction, rv_group_names *on_structure) {
    const rv_space *space = loading->space;
    if (!space->structure)
        return traction->groups;
    rv_group_names on_solids = {0};
    for (rv_group_name *name = traction->groups.items;
         name < traction->groups.items + traction->groups.count; name++) {
        const bool of_faces =
            rv_group_is_of_faces(space->model,
                                 rv_model_find_lower_group(space->model, name->name)) &&
            rv_team_sum(&space->team, rv_space_exposed_faces(
                                          pool, space, &(rv_group_names){1, name}, loading->then)
                                          .count) > 0;
        rv_group_names *list = of_faces ? &on_solids : on_structure;
        *RV_APPEND(pool, list->items, list->count) = *name;
    }
    return on_solids;
}

static int find_group(const rv_model *model, const char *name, bool by_volume) {
    return by_volume ? rv_model_find_body(model, name) : rv_model_find_lower_group(model, name);
}

int rv_find_member_load(const rv_loading *loading, const rv_group_names *groups, int32_t member,
                        int axis, bool by_volume, rv_member_load points[RV_MEMBER_POINTS]) {
    const rv_domain *domain = loading->domain;
    const int group = domain->model->structure->members[member].group;
    bool named = false;
    for (int g = 0; g < groups->count; g++)
        named = named || find_group(domain->model, groups->items[g].name, by_volume) == group;
    if (!named || !domain->groups[group].present ||
        (!by_volume && domain->groups[group].born > loading->stage - domain->stages))
        return 0;
    const rv_member_element element = rv_model_member(domain->model, member);
    const rv_cross_section *section = element.section;
    const double *normal = element.axes[element.corner_count == 2 ? 1 : 2];
    const double scale =
        by_volume ? section->area / (section->spacing > 0 ? section->spacing : 1) : 1;
    rv_member_point gauss[RV_MEMBER_POINTS];
    const int count = rv_member_points(&element, gauss);
    for (int q = 0; q < count; q++) {
        rv_member_row motions[RV_MOTIONS];
        rv_member_motions(&element, gauss[q].xi, motions);
        points[q] = (rv_member_load){0};
        rv_member_place(&element, gauss[q].xi, points[q].x);
        for (int k = 0; k < 3 * RV_MEMBER_SIZE; k++)
            points[q].forces[k / 3] += scale * gauss[q].weight *
                                       (axis < 3 ? k % 3 == axis : -normal[k % 3]) *
                                       motions[k % 3][k / 3];
    }
    return count;
}

static void add_forces(rv_shaped_load *load, const rv_structure_element *element,
                       const double *forces) {
    for (int k = 0; k < RV_MOTIONS * element->corner_count; k++)
        if (element->unknowns[k] >= 0)
            rv_shaped_load_add(load, element->unknowns[k], forces[k]);
}

// Of this rank's nodes, it takes the six parts of a force and a torque.
static void add_at_node(rv_shaped_load *load, const rv_space *space, int32_t node,
                        const double parts[RV_MOTIONS], rv_error *error) {
    if (space->structure->ranks[node] != space->team.rank)
        return;
    rv_shaped_load_move_to(load, space->model->structure->nodes[node].x, error);
    for (int k = 0; k < RV_MOTIONS; k++) {
        const int32_t unknown = rv_unknown_of_motion(space, rv_structure_id(space->model, node), k);
        if (unknown >= 0)
            rv_shaped_load_add(load, unknown, parts[k]);
    }
}

// A group that is not itself of members hands its load to their nodes.
static void load_nodes(rv_shaped_load *load, const rv_space *space, int group, int axis,
                       rv_error *error) {
    const rv_structure *structure = space->model->structure;
    for (int64_t m = 0; m < structure->member_count; m++)
        if (structure->members[m].group == group)
            return;
    int64_t count = 0;
    const rv_group_node *nodes = rv_nodes_of_group(structure, group, &count);
    for (int64_t i = 0; i < count; i++) {
        double parts[RV_MOTIONS] = {0};
        for (int a = 0; a < 3; a++)
            parts[a] = axis < 3 ? (a == axis) * nodes[i].size : -nodes[i].normal[a];
        add_at_node(load, space, nodes[i].node, parts, error);
    }
}

void rv_load_structure(rv_shaped_load *load, const rv_loading *loading,
                       const rv_group_names *groups, int axis, bool by_volume, rv_error *error) {
    const rv_space *space = loading->space;
    if (!space->structure || !groups->count)
        return;
    rv_structure_element element;
    for (int32_t i = 0; i < space->structure->members.count; i++) {
        const int32_t member = space->structure->members.items[i];
        rv_member_load points[RV_MEMBER_POINTS];
        const int count = rv_find_member_load(loading, groups, member, axis, by_volume, points);
        if (!count || !rv_get_member(loading->domain, member, false, 0, &element))
            continue;
        for (int q = 0; q < count; q++) {
            rv_shaped_load_move_to(load, points[q].x, error);
            add_forces(load, &element, points[q].forces);
        }
    }
    for (int g = 0; !by_volume && g < groups->count; g++)
        load_nodes(load, space, find_group(space->model, groups->items[g].name, false), axis,
                   error);
}

void rv_weigh_structure(rv_shaped_load *load, const rv_loading *loading, rv_error *error) {
    rv_member_row fall = {0};
    for (int k = 0; k < 3 * RV_MEMBER_CORNERS; k++)
        fall[k / 3 * RV_MOTIONS + k % 3] = loading->stage->gravity.x[k % 3];
    rv_structure_element element;
    for (int32_t i = 0; i < rv_structure_element_count(loading->domain); i++) {
        if (!rv_get_structure_element(loading->domain, i, 1 << RV_ADDED_MASS, &element) ||
            !element.has[RV_ADDED_MASS])
            continue;
        rv_member_row weight;
        for (int k = 0; k < RV_MOTIONS * element.corner_count; k++)
            weight[k] = rv_row_dot(element.matrices[RV_ADDED_MASS][k], fall, element.corner_count);
        rv_shaped_load_move_to(load, element.x[0], error);
        add_forces(load, &element, weight);
    }
}

void rv_add_structure_forces(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                             rv_error *error) {
    const rv_stage *stage = loading->stage;
    const rv_space *space = loading->space;
    for (int i = 0; space->structure && i < stage->source_count; i++) {
        const rv_source *source = &stage->sources[i];
        const int32_t node =
            rv_structure_point_node(&space->model->structure->sources, stage->first_source + i);
        if (node < 0)
            continue;
        const double *force = source->force.x, *torque = source->torque;
        rv_shaped_load *load = rv_shaped_load_begin(
            pool, loading, &(rv_value){.given = true, .constant = 1}, source->signal);
        add_at_node(load, space, node,
                    (double[]){force[0], force[1], force[2], torque[0], torque[1], torque[2]},
                    error);
        rv_shaped_load_end(load, loads);
    }
}
