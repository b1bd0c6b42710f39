#include "postproc/job/members.h"

#include <string.h>

enum { BOXES_OF_LINE = 4 }; // so that its bending shows

static int64_t count_line_boxes(const rv_model *model) {
    return BOXES_OF_LINE * model->structure->line_count;
}

int64_t rv_box_count(const rv_model *model) {
    return model->structure ? count_line_boxes(model) + model->structure->member_count -
                                  model->structure->line_count
                            : 0;
}

int64_t rv_member_of_box(const rv_model *model, int64_t box) {
    const int64_t beyond = box - count_line_boxes(model);
    return beyond < 0 ? box / BOXES_OF_LINE : model->structure->line_count + beyond;
}

void rv_box_corner(const rv_model *model, int64_t box, int corner, double xi[2]) {
    const int count = model->structure->members[rv_member_of_box(model, box)].corner_count;
    xi[0] = (double)(box % BOXES_OF_LINE + (corner >= 4)) / BOXES_OF_LINE;
    xi[1] = 0;
    if (count > 2)
        rv_member_corner(count, RV_MIN(corner % 4, count - 1), xi);
}

void rv_place_on_member(const rv_model *model, int64_t node, double x[3]) {
    const int64_t box = (node - model->node_total) / RV_BOX_CORNERS;
    const rv_member_element member = rv_model_member(model, rv_member_of_box(model, box));
    double xi[2];
    rv_box_corner(model, box, (int)(node - rv_box_node(model, box)), xi);
    rv_member_place(&member, xi, x);
}

// From the member's axis or middle surface.
static void find_offset(const rv_member_element *member, int corner, double offset[3]) {
    const rv_cross_section *section = member->section;
    const int round = corner % 4;
    for (int a = 0; a < 3; a++)
        offset[a] =
            member->corner_count > 2
                ? (corner < 4 ? -0.5 : 0.5) * section->depth * member->axes[2][a]
                : (round == 1 || round == 2 ? 0.5 : -0.5) * section->depth * member->axes[1][a] +
                      (round >= 2 ? 0.5 : -0.5) * section->width * member->axes[2][a];
}

rv_position *rv_add_box_places(rv_pool *pool, const rv_model *model, rv_position *places) {
    if (!rv_box_count(model))
        return places;
    rv_position *all = RV_NEW(pool, rv_position, rv_drawn_node_count(model));
    memcpy(all, places, (size_t)model->node_total * sizeof *all);
    for (int64_t box = 0; box < rv_box_count(model); box++) {
        const rv_member_element member = rv_model_member(model, rv_member_of_box(model, box));
        for (int corner = 0; corner < RV_BOX_CORNERS; corner++) {
            double offset[3], *x = all[rv_box_node(model, box) + corner];
            rv_place_on_member(model, rv_box_node(model, box) + corner, x);
            find_offset(&member, corner, offset);
            for (int a = 0; a < 3; a++)
                x[a] += offset[a];
        }
    }
    return all;
}

static void interpolate(const rv_member *member, const rv_member_element *element,
                        const double xi[2], const double *motions, double own[RV_MOTIONS]) {
    rv_member_row rows[RV_MOTIONS];
    rv_member_motions(element, xi, rows);
    for (int k = 0; k < RV_MOTIONS; k++) {
        own[k] = 0;
        for (int i = 0; i < RV_MOTIONS * member->corner_count; i++)
            own[k] +=
                rows[k][i] * motions[RV_MOTIONS * member->nodes[i / RV_MOTIONS] + i % RV_MOTIONS];
    }
}

void rv_move_boxes(const rv_model *model, const double *motions, bool turn, double *values) {
    for (int64_t box = 0; box < rv_box_count(model); box++) {
        const int64_t index = rv_member_of_box(model, box);
        const rv_member *member = &model->structure->members[index];
        const rv_member_element element = rv_model_member(model, index);
        double own[RV_MOTIONS] = {0};
        for (int corner = 0; corner < RV_BOX_CORNERS; corner++) {
            double xi[2], offset[3], swing[3];
            rv_box_corner(model, box, corner, xi);
            if (member->corner_count > 2)
                memcpy(own,
                       motions +
                           RV_MOTIONS * member->nodes[RV_MIN(corner % 4, member->corner_count - 1)],
                       sizeof own);
            else if (corner % 4 == 0)
                interpolate(member, &element, xi, motions, own);
            find_offset(&element, corner, offset);
            rv_cross(own + 3, offset, swing);
            for (int c = 0; c < RV_MIN(model->components, 3); c++)
                values[(rv_box_node(model, box) + corner) * model->components + c] =
                    own[c] + (turn ? swing[c] : 0);
        }
    }
}

static rv_sites join_points(rv_pool *pool, const rv_model *model, const rv_sites *on_solids,
                            rv_structure_points on_structure) {
    rv_sites all = {0};
    for (int64_t i = 0; i < on_solids->count; i++)
        *RV_APPEND(pool, all.items, all.count) = on_solids->items[i];
    for (int64_t p = 0; p < on_structure.count; p++) {
        rv_site site = {.item = on_structure.items[p].item, .cell = -1};
        memcpy(site.x, model->structure->nodes[on_structure.items[p].node].x, sizeof site.x);
        bool known = false;
        for (int64_t i = 0; i < on_solids->count; i++)
            known = known || on_solids->items[i].item == site.item;
        if (!known)
            *RV_APPEND(pool, all.items, all.count) = site;
    }
    return all;
}

rv_sites rv_all_receivers(rv_pool *pool, const rv_model *model) {
    return model->structure
               ? join_points(pool, model, &model->receivers, model->structure->receivers)
               : model->receivers;
}

rv_sites rv_all_sources(rv_pool *pool, const rv_model *model) {
    return model->structure ? join_points(pool, model, &model->sources, model->structure->sources)
                            : model->sources;
}

rv_sites rv_all_supports(rv_pool *pool, const rv_model *model) {
    return model->structure ? join_points(pool, model, &model->supports, model->structure->supports)
                            : model->supports;
}
