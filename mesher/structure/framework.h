// The structure in the making, which this folder's files share.
#ifndef RAVINE_MESHER_STRUCTURE_FRAMEWORK_H
#define RAVINE_MESHER_STRUCTURE_FRAMEWORK_H

#include "common/model/structure.h"
#include "mesher/structure/structure.h"
#include "mesher/topology/locator.h"

// What a member keeps of the element that it was cut from.
typedef struct {
    double middle[3]; // on the curve or surface as drawn
    double bulge;     // how far that is from the member
    bool ends[2];     // of a line: whether its curve starts, and ends, with it
} rv_piece;

// How far a node's rotation has a meaning.
typedef enum { RV_DOES_NOT_TURN, RV_HINGED, RV_TURNS } rv_turning;

typedef struct {
    int32_t host; // the member on which it rides, between that one's nodes; or -1
    double xi[2];
    bool unbonded; // a link holds it, and no solid may
    bool sprung;
    bool turned[3]; // about each axis, by a link or a fixture
    int count;      // of the members that have it as a corner
    int32_t *members;
} rv_node_facts;

// The nodes of one of the case's links.
typedef struct {
    int32_t leader, point; // the second follows; each is -1 until it is known
    int64_t count;
    rv_anchor *followers;
} rv_linked_nodes;

typedef struct rv_framework {
    rv_draft *draft;
    rv_model *model;
    rv_structure *structure;
    rv_locator *locator;         // NULL with no cells
    rv_piece *pieces;            // by member
    rv_node_facts *facts;        // by node
    rv_linked_nodes *links;      // as the case lists them
    int32_t (*fixture_nodes)[2]; // at the ends that are points
    bool *anchored;              // by node of the solids
    bool *partial;               // by group: some of it lies on no member
    bool *warned;                // by group

    // The stages for which equations are being written, which build and dig nothing after the
    // first.
    int first_stage, last_stage;
    bool *standing; // by node
} rv_framework;

static inline bool rv_member_stands(const rv_framework *frame, int64_t member) {
    return frame->draft->states[frame->first_stage][frame->structure->members[member].group]
        .present;
}

static inline const rv_cross_section *rv_section_of(const rv_framework *frame, int64_t member) {
    return frame->model->setup->materials[frame->structure->members[member].material].section;
}

// It belongs to no member.
static inline bool rv_node_is_loose(const rv_framework *frame, int32_t node) {
    return !frame->facts[node].count && frame->facts[node].host < 0;
}

// pieces.c
int32_t rv_add_node(rv_framework *frame, const double x[3]);
// Each of the drawn elements becomes as many members along an edge as there are gaps between
// `cuts`.
bool rv_cut_members(rv_framework *frame, int count, const double *cuts);
// Refuses a group that lies only in part on members.
bool rv_check_whole(const rv_framework *frame, int group, const char *where);
// Sorts them, and sums those that repeat.
void rv_merge_group_nodes(rv_structure *structure);
// Puts a node inside a line, which becomes two. Returns the node.
int32_t rv_split_line(rv_framework *frame, int32_t member, double xi);
// Once no more are split: sets the nodes' lists of members.
void rv_list_members_at_nodes(rv_framework *frame);

// points.c: finds or makes the nodes of the points that the case gives by their coordinates.
bool rv_place_points(rv_framework *frame);
// -1 unless one is there already.
int32_t rv_find_node(const rv_framework *frame, const double x[3]);
rv_turning rv_turning_of(const rv_framework *frame, int32_t node);

typedef struct {
    rv_anchor node;
    double size; // its share of a group's length or area
} rv_sized_node;

// fixtures.c. A curve or surface that lies on the solids and is not of members gives the solids'
// nodes, and with `both` any of the structure that it meets too. Any other gives the structure's,
// if it has some.
rv_sized_node *rv_nodes_of_groups(const rv_framework *frame, const rv_group_names *groups,
                                  bool both, int64_t *count);
bool rv_place_fixtures(rv_framework *frame);

// links.c
bool rv_find_links(rv_framework *frame);
// Also marks the loose nodes that stand or fall with them.
void rv_write_links(rv_framework *frame);

typedef struct {
    int64_t cell; // -1 outside the solids
    double xi[3], x[3], weight;
} rv_solid_point;

// spacing.c: flags the nodes that go without a bond, because one nearby has it. `hosts` are by
// node, and `lying` flags the members that lie in or on the solids.
bool *rv_find_spare_nodes(const rv_framework *frame, const rv_solid_point *hosts,
                          const bool *lying);

// bonds.c
bool rv_write_bonds(rv_framework *frame);
// Whether a cell that is not of the PML holds x, in any stage.
bool rv_solid_holds(const rv_framework *frame, const double x[3]);
// Of a spring that holds the solids as if they were tied there.
double rv_bond_stiffness(const rv_framework *frame, int64_t cell);

// equations.c. An equation is begun, given its terms and ended. Those that 2D lacks come to
// nothing.
void rv_begin_equation(rv_framework *frame, int64_t id, double stiffness);
// The motion along a direction or, with `turn`, about it. `id` is that of the node's displacement.
void rv_add_term(rv_framework *frame, int64_t id, bool turn, double weight,
                 const double direction[3]);
void rv_end_equation(rv_framework *frame);
// Every solid's node that an equation or a fixture has must be one.
void rv_add_anchor(rv_framework *frame, rv_anchor anchor);
// Of a spring that holds the structure's own nodes as if they were tied.
double rv_tie_stiffness(const rv_framework *frame, bool turn);
bool rv_write_equations(rv_framework *frame);

#endif
