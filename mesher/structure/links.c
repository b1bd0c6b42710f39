// Rigid links and floors.
#include "common/model/contacts.h"
#include "mesher/structure/framework.h"

static void add_follower(const rv_framework *frame, rv_linked_nodes *own, int32_t node) {
    const double *x = frame->structure->nodes[node].x;
    *RV_APPEND(frame->draft->scratch, own->followers, own->count) =
        (rv_anchor){rv_structure_id(frame->model, node), {x[0], x[1], x[2]}};
}

static void find_followers(rv_framework *frame, const rv_link *link, rv_linked_nodes *own) {
    const int upright = rv_model_upright_axis(frame->model);
    int64_t count = 0;
    const rv_sized_node *nodes = rv_nodes_of_groups(frame, &link->followers.groups, true, &count);
    for (int64_t i = 0; i < count; i++)
        *RV_APPEND(frame->draft->scratch, own->followers, own->count) = nodes[i].node;
    if (own->point >= 0)
        add_follower(frame, own, own->point);
    for (int32_t n = 0;
         link->floor && !link->followers.groups.count && n < frame->structure->node_count; n++)
        if (frame->facts[n].count && fabs(frame->structure->nodes[n].x[upright] - link->level) <=
                                         rv_draft_tolerance(frame->draft))
            add_follower(frame, own, n);
}

static void mark_nodes(rv_framework *frame, const rv_link *link, const rv_linked_nodes *own) {
    const int upright = rv_model_upright_axis(frame->model);
    rv_node_facts *leader = &frame->facts[own->leader];
    leader->unbonded |= rv_node_is_loose(frame, own->leader);
    for (int a = 0; a < 3; a++)
        leader->turned[a] |= !link->floor || a == upright;
    for (const rv_anchor *follower = own->followers; follower < own->followers + own->count;
         follower++) {
        const int32_t node = (int32_t)rv_structure_node_of(frame->model, follower->id);
        if (node < 0) {
            rv_add_anchor(frame, *follower);
            leader->unbonded = true;
            continue;
        }
        frame->facts[node].unbonded |= rv_node_is_loose(frame, node);
        for (int a = 0; a < 3; a++)
            frame->facts[node].turned[a] |= !link->floor || a == upright;
    }
}

static bool find_link(rv_framework *frame, const rv_link *link, rv_linked_nodes *own) {
    const rv_draft *draft = frame->draft;
    const int upright = rv_model_upright_axis(frame->model);
    find_followers(frame, link, own);
    if (own->count < 2 - (own->leader >= 0 && own->leader != own->point))
        return rv_refuse(draft->error, "%s: this %s joins fewer than two nodes; %s", link->where,
                         link->floor ? "floor" : "link",
                         link->floor && !link->followers.groups.count
                             ? rv_format(draft->scratch,
                                         "give a level %c at which members have nodes",
                                         'x' + upright)
                             : "name more, or give a `leader` apart from them");
    double middle[3] = {0};
    for (int64_t k = 0; k < 3 * own->count; k++)
        middle[k % 3] += own->followers[k / 3].x[k % 3] / (double)own->count;
    if (own->leader < 0)
        own->leader = rv_add_node(frame, middle);
    const double level = frame->structure->nodes[own->leader].x[upright];
    for (int64_t i = 0; link->floor && i < own->count; i++)
        if (fabs(own->followers[i].x[upright] - level) > rv_draft_tolerance(draft))
            return rv_refuse(draft->error,
                             "%s: this floor is not level: it has %s, and its leader is at %c = "
                             "%g; keep it to one level, or make it a link",
                             link->where, rv_draft_point_text(draft, own->followers[i].x),
                             'x' + upright, level);
    mark_nodes(frame, link, own);
    return true;
}

bool rv_find_links(rv_framework *frame) {
    const rv_structure_case *setup = frame->model->setup->structure;
    for (int i = 0; i < setup->link_count; i++)
        if (!find_link(frame, &setup->links[i], &frame->links[i]))
            return false;
    return true;
}

// By node of the solids: 1 + a cell that has it and stands, or 0.
static int64_t *find_standing_cells(const rv_framework *frame) {
    const rv_model *model = frame->model;
    int64_t *cells = RV_NEW(frame->draft->scratch, int64_t, model->node_total);
    for (int64_t c = 0; c < model->cell_count; c++)
        for (int n = 0; rv_draft_is_present(frame->draft, frame->first_stage, c) &&
                        n < model->bases[model->cells[c].shape]->node_count;
             n++)
            cells[model->nodes[model->cells[c].first_node + n]] = c + 1;
    return cells;
}

static void write_follower(rv_framework *frame, const rv_link *link, int32_t leader,
                           const rv_anchor *follower, double stiffness) {
    const int upright = rv_model_upright_axis(frame->model);
    const int64_t id = rv_structure_id(frame->model, leader);
    double arm[3];
    for (int a = 0; a < 3; a++)
        arm[a] = follower->x[a] - frame->structure->nodes[leader].x[a];
    arm[upright] *= !link->floor;
    for (int k = 0;
         follower->id != id && k < (follower->id < frame->model->node_total ? 3 : RV_MOTIONS);
         k++) {
        const bool turn = k >= 3;
        const double *axis = rv_unit_axes[k % 3];
        if (link->floor && (k % 3 == upright) != turn)
            continue;
        double lever[3];
        rv_cross(arm, axis, lever);
        rv_begin_equation(frame, follower->id + turn,
                          turn ? rv_tie_stiffness(frame, true) : stiffness);
        rv_add_term(frame, follower->id, turn, 1, axis);
        rv_add_term(frame, id, turn, -1, axis);
        rv_add_term(frame, id, true, turn ? 0 : -1, lever);
        rv_end_equation(frame);
    }
}

// A loose leader's weight rests on the whole floor.
static void rest_on_floor(rv_framework *frame, int32_t leader, const rv_anchor *followers,
                          int64_t count) {
    const double *up = rv_unit_axes[rv_model_upright_axis(frame->model)];
    const int64_t id = rv_structure_id(frame->model, leader);
    rv_begin_equation(frame, id, 0);
    rv_add_term(frame, id, false, 1, up);
    for (int64_t i = 0; i < count; i++)
        rv_add_term(frame, followers[i].id, false, -1 / (double)count, up);
    rv_end_equation(frame);
}

static void write_link(rv_framework *frame, const rv_link *link, const rv_linked_nodes *own,
                       const int64_t *cells) {
    rv_anchor *standing = RV_NEW(frame->draft->scratch, rv_anchor, own->count);
    int64_t count = 0;
    for (const rv_anchor *follower = own->followers; follower < own->followers + own->count;
         follower++) {
        const int32_t node = (int32_t)rv_structure_node_of(frame->model, follower->id);
        if (node >= 0 && rv_node_is_loose(frame, node))
            frame->standing[node] = frame->standing[own->leader];
        if (node < 0 ? !cells[follower->id] : !frame->standing[node])
            continue;
        standing[count++] = *follower;
        write_follower(frame, link, own->leader, follower,
                       node < 0 ? rv_bond_stiffness(frame, cells[follower->id] - 1)
                                : rv_tie_stiffness(frame, false));
    }
    if (count || rv_node_is_loose(frame, own->leader))
        frame->standing[own->leader] = count > 0;
    if (count && link->floor && rv_node_is_loose(frame, own->leader))
        rest_on_floor(frame, own->leader, standing, count);
    rv_release(standing);
}

void rv_write_links(rv_framework *frame) {
    const rv_structure_case *setup = frame->model->setup->structure;
    int64_t *cells = setup->link_count ? find_standing_cells(frame) : NULL;
    for (int i = 0; cells && i < setup->link_count; i++)
        write_link(frame, &setup->links[i], &frame->links[i], cells);
    rv_release(cells);
}
