// The structure as the pictures draw it: each member is one or more boxes of its own size, whose
// corners are numbered after the nodes of the solids.
#ifndef RAVINE_POSTPROC_JOB_MEMBERS_H
#define RAVINE_POSTPROC_JOB_MEMBERS_H

#include "common/model/node_places.h"
#include "common/model/structure.h"

// Four go round one side of a surface or one end of a line, and four round the other.
enum { RV_BOX_CORNERS = 8 };

// The postprocessor gives this tag to the members that are absent in an analysis.
enum { RV_ABSENT_TAG = -1 };

static inline bool rv_member_stands(const rv_member *member) {
    return member->tag != RV_ABSENT_TAG;
}

static inline int64_t rv_member_count(const rv_model *model) {
    return model->structure ? model->structure->member_count : 0;
}

int64_t rv_box_count(const rv_model *model);
int64_t rv_member_of_box(const rv_model *model, int64_t box);
// Where a corner lies on its member, as for rv_member_place.
void rv_box_corner(const rv_model *model, int64_t box, int corner, double xi[2]);

static inline int64_t rv_box_node(const rv_model *model, int64_t box) {
    return model->node_total + RV_BOX_CORNERS * box;
}

static inline int64_t rv_drawn_node_count(const rv_model *model) {
    return rv_box_node(model, rv_box_count(model));
}

// The places of all drawn nodes, from those of the solids.
rv_position *rv_add_box_places(rv_pool *pool, const rv_model *model, rv_position *places);

// Sets the corners' rows of values[drawn node][component] from motions[node of the structure][6].
// They have the displacement of the member's axis or middle surface, unless its sections `turn`.
void rv_move_boxes(const rv_model *model, const double *motions, bool turn, double *values);
// Of a corner, on that axis or surface.
void rv_place_on_member(const rv_model *model, int64_t node, double x[3]);

// The points on the solids, and with a cell of -1 those that are on the structure alone.
rv_sites rv_all_receivers(rv_pool *pool, const rv_model *model);
rv_sites rv_all_sources(rv_pool *pool, const rv_model *model);
rv_sites rv_all_supports(rv_pool *pool, const rv_model *model);

#endif
