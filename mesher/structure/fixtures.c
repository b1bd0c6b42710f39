// Shares springs, dashpots and masses out among the nodes.
#include "common/fem/quadrature.h"
#include "mesher/structure/framework.h"
#include "mesher/topology/topology.h"

#include <stdlib.h>

// sizes[node of the cell] gains the integral of its shape function over the patch.
static void integrate_patch(const rv_model *model, const rv_patch *patch, const rv_rule rules[],
                            double *sizes) {
    const rv_geometry geometry = rv_model_geometry(model, patch->cell);
    const rv_shape shape = geometry.basis->shape;
    const int corners = rv_corner_count(patch->corners);
    const bool face = corners >= model->dimension;
    const rv_rule *rule = &rules[face ? rv_topologies[shape].face_shape : RV_LINE];
    double ends[2][3];
    rv_shape_corner(shape, __builtin_ctz(patch->corners), ends[0]);
    rv_shape_corner(shape, 31 - __builtin_clz(patch->corners), ends[1]);
    for (int q = 0; q < rule->count; q++) {
        double xi[3], along[3], extent[3], values[RV_MAX_NODES];
        for (int a = 0; a < 3; a++) {
            along[a] = ends[1][a] - ends[0][a];
            xi[a] = ends[0][a] + rule->xi[q][0] * along[a];
        }
        const rv_frame frame =
            face ? rv_geometry_face_frame(&geometry, patch->corners, rule->xi[q], xi, extent)
                 : rv_geometry_frame(&geometry, xi);
        for (int a = 0; !face && a < 3; a++)
            extent[a] = rv_dot(frame.jacobian[a], along);
        rv_basis_evaluate(model->bases[shape], xi, values, NULL);
        for (int n = 0; n < model->bases[shape]->node_count; n++)
            sizes[n] += rule->weights[q] * (corners > 1 ? rv_norm(extent) : 1) * values[n];
    }
}

static void add_solid_nodes(const rv_framework *frame, int group, rv_sized_node **nodes,
                            int64_t *count) {
    const rv_model *model = frame->model;
    rv_rule rules[RV_QUADRILATERAL + 1];
    for (rv_shape shape = RV_LINE; shape <= RV_QUADRILATERAL; shape++)
        rules[shape] = rv_gauss_rule(frame->draft->scratch, shape, model->degree + 3);
    for (const rv_patch *patch = model->patches; patch < model->patches + model->patch_count;
         patch++) {
        const rv_cell *cell = &model->cells[patch->cell];
        if (patch->group != group || cell->role == RV_ROLE_PML)
            continue;
        double sizes[RV_MAX_NODES] = {0};
        integrate_patch(model, patch, rules, sizes);
        for (int n = 0; n < model->bases[cell->shape]->node_count; n++) {
            if (!rv_basis_node_is_on(model->bases[cell->shape], n, patch->corners))
                continue;
            const rv_site site = rv_node_site(model, patch->cell, n);
            *RV_APPEND(frame->draft->scratch, *nodes, *count) = (rv_sized_node){
                {model->nodes[cell->first_node + n], {site.x[0], site.x[1], site.x[2]}}, sizes[n]};
        }
    }
}

static int compare_ids(const void *left, const void *right) {
    return RV_COMPARE(((const rv_sized_node *)left)->node.id,
                      ((const rv_sized_node *)right)->node.id);
}

rv_sized_node *rv_nodes_of_groups(const rv_framework *frame, const rv_group_names *groups,
                                  bool both, int64_t *count) {
    rv_sized_node *nodes = RV_NEW(frame->draft->scratch, rv_sized_node, 1);
    int64_t total = 0;
    for (int g = 0; g < groups->count; g++) {
        const int group = rv_model_find_lower_group(frame->model, groups->items[g].name);
        const bool of_members = frame->draft->member_materials[group] >= 0;
        const bool on_solids = !frame->model->groups[group].detached &&
                               frame->model->groups[group].dimension > 0 && !of_members;
        int64_t own_count = 0;
        const rv_group_node *own = rv_nodes_of_group(frame->structure, group, &own_count);
        for (int64_t i = 0; (both || !on_solids) && i < own_count; i++) {
            const double *x = frame->structure->nodes[own[i].node].x;
            *RV_APPEND(frame->draft->scratch, nodes, total) = (rv_sized_node){
                {rv_structure_id(frame->model, own[i].node), {x[0], x[1], x[2]}}, own[i].size};
        }
        if (on_solids || !own_count)
            add_solid_nodes(frame, group, &nodes, &total);
    }
    qsort(nodes, (size_t)total, sizeof *nodes, compare_ids);
    *count = 0;
    for (int64_t i = 0; i < total; i++) {
        if (*count && nodes[*count - 1].node.id == nodes[i].node.id)
            nodes[*count - 1].size += nodes[i].size;
        else
            nodes[(*count)++] = nodes[i];
    }
    return nodes;
}

// Those of one of a fixture's ends.
static rv_sized_node *find_end(const rv_framework *frame, int fixture, int end,
                               const rv_group_names *groups, int64_t *count) {
    const int32_t node = frame->fixture_nodes[fixture][end];
    if (node < 0)
        return rv_nodes_of_groups(frame, groups, false, count);
    const double *x = frame->structure->nodes[node].x;
    const rv_sized_node only = {{rv_structure_id(frame->model, node), {x[0], x[1], x[2]}}, 1};
    *count = 1;
    return RV_COPY(frame->draft->scratch, &only, 1);
}

static bool attach(rv_framework *frame, const rv_fixture *fixture, rv_anchor node) {
    const int64_t own = rv_structure_node_of(frame->model, node.id);
    if (own < 0)
        rv_add_anchor(frame, node);
    for (int a = 0; own >= 0 && a < 3; a++)
        frame->facts[own].turned[a] |= fixture->amounts[3 + a] > 0;
    if (own >= 0)
        frame->facts[own].sprung |= fixture->kind == RV_SPRING;
    return own >= 0 || rv_norm(fixture->amounts + 3) == 0 ||
           rv_refuse(frame->draft->error,
                     "%s: this acts on the rotation of a solid at %s, which has none; give it to "
                     "the leader of a link, "
                     "or to a beam or shell",
                     fixture->where, rv_draft_point_text(frame->draft, node.x));
}

static const rv_sized_node *find_nearest(const rv_sized_node *nodes, int64_t count,
                                         const double x[3]) {
    const rv_sized_node *nearest = NULL;
    for (const rv_sized_node *node = nodes; node < nodes + count; node++)
        if (!nearest || rv_distance(node->node.x, x) < rv_distance(nearest->node.x, x))
            nearest = node;
    return nearest;
}

// Each node of the first end is joined to the nearest of the second.
static bool place_fixture(rv_framework *frame, int index, const rv_group_names *groups) {
    const rv_draft *draft = frame->draft;
    const rv_fixture *fixture = &draft->setup->structure->fixtures[index];
    int64_t count = 0, other_count = 0;
    const rv_sized_node *nodes = find_end(frame, index, 0, groups, &count);
    const rv_sized_node *others = find_end(frame, index, 1, &fixture->ends[1].groups, &other_count);
    for (const rv_sized_node *node = nodes; node < nodes + count; node++) {
        const rv_sized_node *other = find_nearest(others, other_count, node->node.x);
        if (other && (other->node.id == node->node.id ||
                      (fixture->axial > 0 &&
                       rv_distance(other->node.x, node->node.x) <= rv_draft_tolerance(draft))))
            return rv_refuse(
                draft->error, "%s: both ends are at %s; %s", fixture->where,
                rv_draft_point_text(draft, node->node.x),
                other->node.id == node->node.id
                    ? "they are one node, so draw two points and name their groups"
                    : "with no length it has no axis, so give its parts along x, y and z");
        if (!attach(frame, fixture, node->node) || (other && !attach(frame, fixture, other->node)))
            return false;
        if (node->size != 0)
            *RV_APPEND(draft->pool, frame->structure->fixture_sites,
                       frame->structure->fixture_site_count) = (rv_fixture_site){
                index, rv_model_leader(frame->model, node->node.id),
                other ? rv_model_leader(frame->model, other->node.id) : -1, .size = node->size};
    }
    return true;
}

static bool place_on_group(rv_framework *frame, int index, rv_group_name name) {
    const rv_fixture *fixture = &frame->model->setup->structure->fixtures[index];
    const int group = rv_model_find_lower_group(frame->model, name.name);
    const int64_t first = frame->structure->fixture_site_count;
    if ((frame->model->groups[group].detached && !rv_check_whole(frame, group, fixture->where)) ||
        !place_fixture(frame, index, &(rv_group_names){1, &name}))
        return false;
    for (int64_t i = first; i < frame->structure->fixture_site_count; i++)
        frame->structure->fixture_sites[i].on_bed = frame->draft->member_materials[group] >= 0 &&
                                                    frame->model->groups[group].dimension == 1 &&
                                                    !rv_location_is_given(&fixture->ends[1]);
    return true;
}

bool rv_place_fixtures(rv_framework *frame) {
    const rv_structure_case *setup = frame->model->setup->structure;
    for (int f = 0; f < setup->fixture_count && rv_ok(frame->draft->error); f++) {
        const rv_group_names *groups = &setup->fixtures[f].ends[0].groups;
        if (!groups->count)
            place_fixture(frame, f, groups);
        for (int g = 0; g < groups->count; g++)
            place_on_group(frame, f, groups->items[g]);
    }
    return rv_ok(frame->draft->error);
}
