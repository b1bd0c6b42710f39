// The structure of a model: beams, trusses and shells, springs, dashpots and masses, and the
// equations that join them to each other and to the solids.
//
// Each of its nodes counts as two among the model's, after those of the solids: one whose
// components are its displacement, and one whose components are its rotation. A number among all of
// these is an id.
#ifndef RAVINE_COMMON_MODEL_STRUCTURE_H
#define RAVINE_COMMON_MODEL_STRUCTURE_H

#include "common/base/vector.h"
#include "common/case/structure/structure.h"
#include "common/model.h"
#include "common/model/places.h"

typedef struct {
    double x[3];
} rv_structure_node;

// A straight or flat piece of one of the mesh file's elements.
typedef struct {
    int64_t tag; // that element's number
    int32_t group, material;
    int32_t corner_count;
    int32_t released; // a bit for each end of a line
    int32_t nodes[RV_MEMBER_CORNERS];
} rv_member;

// A node that lies on a group.
typedef struct {
    int32_t group, node;
    double size;      // its share of the group's length or area on members; 1 for a point
    double normal[3]; // the same times the unit normal
} rv_group_node;

// A node of the solids that the structure has a hold on.
typedef struct {
    int64_t id;
    double x[3];
} rv_anchor;

static inline int rv_compare_anchors(const void *left, const void *right) {
    return RV_COMPARE(((const rv_anchor *)left)->id, ((const rv_anchor *)right)->id);
}

typedef struct {
    int64_t id;
    int32_t component;
    double weight;
} rv_equation_term;

// Sorts them, sums those that repeat, and drops those under this share of the largest that was
// given. Returns how many are left.
int64_t rv_merge_terms(rv_equation_term *terms, int64_t count, double least_share);

// The sum of its terms is zero. It removes one of the unknowns of `id`. If there is none left to
// remove, or `id` is a solid's, a stiff spring keeps it.
typedef struct {
    int64_t id;
    int64_t first_term, term_count;
    int32_t first_stage, last_stage;
    double stiffness; // of that spring; 0 for an equation that may as well be dropped
} rv_equation;

// Where one of the case's fixtures acts.
typedef struct {
    int32_t fixture;
    int64_t id, other_id; // of displacements; the second is -1 for the ground
    double size;          // multiplies the fixture's amounts
    int32_t on_bed;       // of a line, which has all but the rotations' part itself; see rv_bed_of
} rv_fixture_site;

// The node of a receiver, source or support, as the model numbers those.
typedef struct {
    int32_t item, node;
} rv_structure_point;

typedef struct {
    int64_t count;
    rv_structure_point *items;
} rv_structure_points;

// A member at which a receiver reads section forces. Their weights sum to 1.
typedef struct {
    int32_t receiver, member;
    double weight, xi[3];
} rv_member_site;

struct rv_structure {
    int64_t node_count, member_count, group_node_count, anchor_count;
    rv_structure_node *nodes;
    rv_member *members;         // the lines, and then the surfaces
    rv_group_node *group_nodes; // by group and node
    rv_anchor *anchors;         // by id
    int64_t equation_count, term_count, fixture_site_count, member_site_count;
    rv_equation *equations; // in the order in which they remove unknowns
    rv_equation_term *terms;
    rv_fixture_site *fixture_sites;
    rv_structure_points receivers, sources, supports;
    rv_member_site *member_sites;

    // Not stored; set by rv_structure_index:
    int64_t line_count;
    double (*edge_normals)[3][3]; // by member; see rv_member_element
};

void rv_structure_index(rv_pool *pool, const rv_model *model);
// Round its nodes; empty for NULL.
rv_box rv_structure_box(const rv_structure *structure);
// A copy whose members may be changed; NULL for NULL.
rv_structure *rv_structure_with_own_members(rv_pool *pool, const rv_structure *structure);

// Of a node's displacement. That of its rotation is the next.
static inline int64_t rv_structure_id(const rv_model *model, int64_t node) {
    return model->node_total + 2 * node;
}

// -1 for an id of the solids.
static inline int64_t rv_structure_node_of(const rv_model *model, int64_t id) {
    return id < model->node_total ? -1 : (id - model->node_total) / 2;
}

static inline bool rv_id_is_rotation(const rv_model *model, int64_t id) {
    return id >= model->node_total && (id - model->node_total) % 2;
}

// The component that holds one of a node's six motions; -1 for those that 2D lacks.
static inline int rv_motion_component(const rv_model *model, int motion) {
    return model->dimension == 3 ? motion % 3 : motion < 2 ? motion : motion == 5 ? 0 : -1;
}

// The inverse, for any id. In 2D a rotation's second component is not used, and has -1.
static inline int rv_component_motion(const rv_model *model, int64_t id, int component) {
    if (!rv_id_is_rotation(model, id))
        return rv_model_axis(model, component);
    return model->dimension == 3 ? 3 + component : component ? -1 : 5;
}

static inline bool rv_equation_holds_in(const rv_equation *equation, int stage) {
    return equation->first_stage <= stage && stage <= equation->last_stage;
}

// NULL if the id is none.
const rv_anchor *rv_find_anchor(const rv_structure *structure, int64_t id);
// Of a node of the structure or an anchor; otherwise NULL.
const double *rv_place_of_id(const rv_model *model, int64_t id);

// -1 if the item is not on the structure.
int32_t rv_structure_point_node(const rv_structure_points *points, int item);

// Whether a traction on the group can act on the solids.
static inline bool rv_group_is_of_faces(const rv_model *model, int group) {
    return !model->groups[group].detached && model->groups[group].dimension == model->dimension - 1;
}

// Those of one group.
const rv_group_node *rv_nodes_of_group(const rv_structure *structure, int group, int64_t *count);

// Flags those of a group or, with none, that of the support with this number.
bool *rv_mark_structure_nodes(rv_pool *pool, const rv_model *model, const rv_group_name *group,
                              int support);

rv_member_element rv_model_member(const rv_model *model, int64_t index);

void rv_member_middle(const rv_structure *structure, int64_t index, double x[3]);

// The springs, dashpots or mass on a unit of a line's length, along x, y and z. False with none.
bool rv_bed_of(const rv_model *model, const rv_member *member, rv_fixture_kind kind,
               double amounts[3]);

// "element 12 of columns at (0, 1.5)".
const char *rv_describe_member(rv_pool *pool, const rv_model *model, int64_t index);
// "the node at (0, 4) of columns".
const char *rv_describe_structure_node(rv_pool *pool, const rv_model *model, int64_t node);

// The names of the section forces that a model has, and which of a line's or a surface's each is.
typedef struct {
    int count;
    const char *const *names;
    const int *places;
} rv_force_names;

rv_force_names rv_section_force_names(const rv_model *model, bool surface);

#endif
