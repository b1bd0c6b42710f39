#include "solver/domain/constraints.h"

#include "common/text/text.h"
#include "common/unroll.h"
#include "solver/domain/groups.h"
#include "solver/domain/history.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static int name_index(rv_pool *pool, rv_strings *names, const char *name) {
    if (rv_text_index(names, name) < 0)
        rv_strings_add(pool, names, "%s", name);
    return rv_text_index(names, name);
}

// Points are numbered through the whole case, so that each keeps its name in every stage.
static void list_supports(rv_pool *pool, rv_constraints *all, const rv_stage *stage, bool on,
                          int *points) {
    for (int i = 0; i < stage->dirichlet.count; i++) {
        const rv_condition *condition = &stage->dirichlet.items[i];
        rv_support support = {condition, .item = stage->first_support + i,
                              .moves = stage == all->domain->stage};
        *points += condition->point.count > 0;
        for (int g = 0; on && g < RV_MAX(condition->groups.count, 1); g++) {
            support.group = condition->groups.count ? &condition->groups.items[g] : NULL;
            support.name = name_index(pool, &all->names,
                                      support.group ? support.group->name
                                                    : rv_format(pool, "point%d", *points));
            *RV_APPEND(pool, all->supports, all->support_count) = support;
        }
    }
}

static bool *mark_nodes(rv_pool *pool, const rv_space *space, const rv_support *support) {
    if (support->group) {
        rv_group_name group = *support->group;
        return rv_space_mark_patches(pool, space, &(rv_group_names){1, &group});
    }
    bool *marks = RV_NEW(pool, bool, space->node_count);
    const rv_sites *sites = &space->model->supports;
    for (const rv_site *site = sites->items; site < sites->items + sites->count; site++) {
        if (site->item != support->item)
            continue;
        rv_element element = rv_space_element(space, site->cell);
        double values[RV_MAX_NODES];
        rv_basis_evaluate(element.basis, site->xi, values, NULL);
        for (int n = 0; n < element.node_count; n++)
            marks[element.nodes[n]] = marks[element.nodes[n]] || values[n] > 0.9;
    }
    rv_halo_any(space->halo, marks);
    return marks;
}

// holders[unknown] counts the supports from 1.
static void hold_by_support(rv_pool *scratch, const rv_constraints *all, int index,
                            int32_t *holders) {
    const rv_space *space = all->domain->space;
    const rv_support *support = &all->supports[index];
    bool *marks = mark_nodes(scratch, space, support);
    const bool *on_structure =
        space->structure
            ? rv_mark_structure_nodes(scratch, space->model, support->group, support->item)
            : NULL;
    for (int32_t n = space->solid_node_count; on_structure && n < space->node_count; n++)
        marks[n] = on_structure[rv_structure_node_of(space->model, space->node_ids[n])];
    for (int32_t n = 0; n < space->node_count; n++) {
        for (int c = 0; marks[n] && c < space->components; c++) {
            const int32_t i = rv_unknown(&space->unknowns, n, c);
            const int motion = rv_motion_of_unknown(space, i);
            if (motion >= 0 && rv_support_value(support->condition, motion)->given &&
                (support->moves || !holders[i] || !all->supports[holders[i] - 1].moves))
                holders[i] = index + 1;
        }
    }
    rv_release(marks);
}

static int vertical_axis(const rv_space *space) {
    double weight[3] = {0};
    int axis = space->dimension - 1;
    for (int s = 0; s < space->setup->stage_count; s++)
        RV_FOR (a, 3)
            weight[a] += fabs(space->setup->stages[s].gravity.x[a]);
    RV_FOR (a, 3)
        weight[a] += fabs(space->model->ground.up[a]) + fabs(space->setup->mesh.up[a]);
    RV_FOR (a, space->dimension)
        axis = weight[a] > weight[axis] ? a : axis;
    return axis;
}

// Upright sides along the axes are rollers, so that the ground settles as if it went on for ever.
// The rest of the absorbing boundary is fixed.
static void hold_absorbing_boundary(rv_pool *scratch, const rv_space *space, bool *held) {
    const int w = space->components;
    const int vertical = vertical_axis(space);
    double *counts = rv_vector_create(scratch, &space->unknowns);
    rv_faces faces =
        rv_space_faces(scratch, space, &space->setup->absorbing.groups, space->present);
    for (const rv_face *face = faces.items; face < faces.items + faces.count; face++) {
        rv_element element = rv_space_element(space, face->cell);
        rv_point point = rv_element_face_point(&element, face->face, 0);
        int roller = -1;
        RV_FOR (a, w)
            roller = w > 1 && a != vertical && fabs(point.normal[a]) > 1 - 1e-9 ? a : roller;
        rv_corners corners = rv_topologies[element.basis->shape].faces[face->face];
        for (int n = 0; n < element.node_count; n++)
            for (int c = 0; rv_basis_node_is_on(element.basis, n, corners) && c < w; c++)
                counts[rv_unknown(&space->unknowns, element.nodes[n], c)] +=
                    roller < 0 || roller == c;
    }
    rv_vector_sum_shares(&space->unknowns, counts);
    for (int32_t i = 0; i < space->unknowns.count; i++)
        held[i] = counts[i] > 0;
}

static void list_constraints(rv_pool *pool, rv_pool *scratch, rv_constraints *all,
                             const int32_t *holders) {
    const rv_space *space = all->domain->space;
    const rv_unknowns *map = &space->unknowns;
    const bool *standing = rv_space_mark_roles(scratch, space, ~0U, space->present);
    rv_indices nodes = {0}; // of the constraints, with repeats
    for (int32_t i = 0; i < map->count; i++) {
        const int32_t node = rv_unknown_node(map, i);
        const bool stands =
            node < space->solid_node_count ? standing[node] : !rv_is_removed(all->domain->ties, i);
        const int32_t holder = holders && stands ? holders[i] : 0;
        all->held[i] = all->held[i] || holder || !stands;
        if (!all->held[i])
            continue;
        *RV_APPEND(pool, all->items, all->count) =
            (rv_constraint){i, .support = holder ? &all->supports[holder - 1] : NULL};
        all->solid_count += node < space->solid_node_count;
        *RV_APPEND(scratch, nodes.items, nodes.count) = node;
    }
    if (!nodes.count)
        return;
    const int32_t *position = rv_space_positions(scratch, space, nodes);
    double(*x)[3] = rv_space_locate(scratch, space, nodes);
    for (int32_t k = 0; k < all->count; k++)
        memcpy(all->items[k].x, x[position[nodes.items[k]]], sizeof *x);
}

// NULL for one that holds still.
static const rv_value *value_of(const rv_constraints *constraints, const rv_constraint *own) {
    const rv_support *support = own->support;
    return support && support->moves && !constraints->domain->stage->modal
               ? rv_support_value(support->condition,
                                  rv_motion_of_unknown(constraints->domain->space, own->unknown))
               : NULL;
}

const rv_constraints *rv_constraints_create(rv_pool *pool, const rv_domain *domain,
                                            rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = domain->space;
    const int last = space->setup->stage_count;
    rv_constraints *all = RV_NEW(pool, rv_constraints, 1);
    *all = (rv_constraints){domain, .held = RV_NEW(pool, bool, space->unknowns.count)};
    int points = 0;
    list_supports(pool, all, &domain->stages[last], true, &points);
    for (int s = 0; s < last && s <= domain->stage_index; s++)
        list_supports(pool, all, &domain->stages[s],
                      rv_supports_hold_in(space->setup, s, domain->stage_index), &points);
    int32_t *holders = all->support_count ? RV_NEW(scratch, int32_t, space->unknowns.count) : NULL;
    for (int s = 0; s < all->support_count; s++)
        hold_by_support(scratch, all, s, holders);
    if (!rv_stage_is_dynamic(domain->stage) && space->setup->absorbing.groups.count)
        hold_absorbing_boundary(scratch, space, all->held);
    list_constraints(pool, scratch, all, holders);
    bool *moved = RV_NEW(scratch, bool, space->unknowns.count);
    for (const rv_constraint *own = all->items; own < all->items + all->count; own++) {
        const rv_value *value = value_of(all, own);
        if (value)
            rv_check_value(space->model, domain->stage, value, own->x, error);
        moved[own->unknown] = value && (value->expression || value->constant != 0);
    }
    if (rv_team_agree(&space->team, error))
        rv_rigid_bodies_create(pool, domain, all->held, moved, &all->rigid, error);
    rv_pool_destroy(scratch);
    return rv_ok(error) ? all : NULL;
}

double rv_constraint_displacement(const rv_constraints *constraints, int32_t index, double time) {
    assert(index >= 0 && index < constraints->count);
    const rv_constraint *own = &constraints->items[index];
    const rv_value *value = value_of(constraints, own);
    return value ? rv_value_at(value, own->x, time) *
                       rv_history_factor(constraints->domain->stage,
                                         own->support->condition->signal, value->uses_time, time)
                 : 0;
}

double rv_constraint_rate(const rv_constraints *constraints, int32_t index, double time, int order,
                          double start, double step) {
    // [centred, forward][order - 1][sample]
    static const double stencils[2][2][4] = {{{-0.5, 0, 0.5, 0}, {1, -2, 1, 0}},
                                             {{-1.5, 2, -0.5, 0}, {2, -5, 4, -1}}};
    assert(order == 1 || order == 2);
    bool first = time < start + step / 2;
    const double *weights = stencils[first][order - 1];
    double now = rv_constraint_displacement(constraints, index, time);
    double sum = 0;
    for (int k = 0; k < 4; k++)
        if (weights[k] != 0)
            sum +=
                weights[k] *
                (rv_constraint_displacement(constraints, index, time + (k - !first) * step) - now);
    return sum / pow(step, order);
}

void rv_constraints_prescribe(const rv_constraints *constraints, double time,
                              double *displacement) {
    for (int32_t k = 0; k < constraints->count; k++)
        displacement[constraints->items[k].unknown] =
            rv_constraint_displacement(constraints, k, time);
}
