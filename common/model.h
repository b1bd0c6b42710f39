// The model: a checked, classified, numbered and partitioned mesh with its case.
#ifndef RAVINE_COMMON_MODEL_H
#define RAVINE_COMMON_MODEL_H

#include "common/case.h"
#include "common/geometry.h"

#include <stdint.h>

// The group conventions of soil dynamics.
enum {
    RV_ABSORBING_GROUP = 1,
    RV_OUTPUT_GROUP = 2,
    RV_FIRST_STRIP_GROUP = 10000,
    RV_FIRST_INTERIOR_GROUP = 11000,
};

// A cell's part in the Domain Reduction Method. The values are stored and shown as `drm_role`.
// An incoming cell is named for the largest thing with which it touches the interior.
typedef enum {
    RV_ROLE_INTERIOR, // every cell of a model with no wave
    RV_ROLE_STRIP,    // drawn, or grown as the PML is
    RV_ROLE_INCOMING_FACE,
    RV_ROLE_INCOMING_EDGE, // 3D only
    RV_ROLE_INCOMING_NODE,
    RV_ROLE_PML, // grown by the mesher, with the group and material of the cell that it continues
    RV_ROLE_COUNT
} rv_role;

extern const char *const rv_role_names[RV_ROLE_COUNT];

typedef struct {
    int64_t tag;      // the element's number in the mesh file, for messages
    int32_t group;    // index into rv_model.groups
    int32_t material; // index into rv_case.materials
    int32_t part;
    uint8_t shape;  // rv_shape
    uint8_t curved; // its geometry has degree 2, not 1
    uint8_t role;   // rv_role
    uint8_t level;  // of local time stepping, as the partition expected it
    // Not stored; set by rv_model_index:
    int64_t first_node, first_point;
} rv_cell;

typedef struct {
    int32_t dimension, number;
    const char *name; // "" when it has none
    int32_t detached; // some of its elements are on no cell, and so of the structure alone
} rv_group;

// A face, edge or vertex in a group of lower dimension than the mesh. It is listed once for each
// of its groups, with any one cell that has it.
typedef struct {
    int64_t cell;
    int32_t group; // index into rv_model.groups
    rv_corners corners;
} rv_patch;

// A point found in the mesh.
typedef struct {
    int64_t cell;
    int32_t item;  // which receiver, line point or source it belongs to
    double weight; // a source where cells meet has a site in each, with weights that sum to 1
    double xi[3], x[3];
} rv_site;

typedef struct {
    int64_t count;
    rv_site *items;
} rv_sites;

// A point at which a regional run records the motion for a local model.
typedef struct {
    double x[3];
    int32_t output;   // index into rv_case.drm_outputs
    int32_t internal; // the local model's interior has this node too
} rv_drm_station;

// The undisturbed site, read from the strip. Set only when the case has a wave.
typedef struct {
    double up[3];     // a unit vector along an axis
    double origin[3]; // at ground level, above the middle of the interior
    int64_t layer_count;
    rv_layer *layers; // from the top; the last is the half-space
    // With `wave.sides: separate`, all of the above is the left side's, that of least x.
    int64_t right_layer_count; // 0 when the sides are one
    rv_layer *right_layers;    // with depths below the right side's own ground
    double right_drop;         // how far that ground lies below the left one
    double left_x, right_x;    // the interior's ends, between which one side turns into the other
} rv_ground;

// The solver gives both nodes the leader's unknowns, and writes fields at the leader only.
typedef struct {
    int64_t follower, leader;
} rv_node_tie;

// A face at which a group ends, above or below.
typedef struct {
    int32_t group, material;
    uint8_t shape, curved, faces_up;
    double x[9][3]; // its geometry nodes
} rv_contact;

typedef struct rv_strata rv_strata;       // in model/strata.h
typedef struct rv_structure rv_structure; // in model/structure.h

typedef struct {
    int32_t profile; // of output.profiles
    double depth;
} rv_profile_row;

typedef struct {
    int32_t cut; // of output.sections
    double x[3];
} rv_cut_point;

typedef struct rv_model {
    const rv_case *setup;
    rv_strings warnings; // the mesher's

    int32_t dimension, degree;
    int32_t components; // of the displacement: 1 for antiplane (SH) motion, else the dimension
    int32_t bubbles;    // see rv_basis_create
    int32_t part_count;
    int64_t node_total, cell_total; // of the whole model, whichever part was read
    double lower[3], upper[3];      // its bounding box
    rv_ground ground;
    // The PML lies outside these planes, [axis][lower, upper]; a side with none has no thickness.
    double pml_planes[3][2], pml_thickness[3][2];
    double pml_contrast[3][2]; // the fastest shear speed along each side, over the slowest
    double carried_frequency;  // by all the cells that matter, and so by the records; 0 if static
    int32_t wave_on_boundary;  // with no strip, the absorbing boundary brings the wave in
    int64_t tie_count;
    rv_node_tie *ties; // sorted by follower; no leader is itself a follower
    int64_t group_count;
    rv_group *groups;
    int64_t drm_station_count;
    rv_drm_station *drm_stations; // sorted by output

    // What follows covers the cells that were read, and `cell` members index into them.
    // Cells are sorted by part, and along a space-filling curve within a part.
    int64_t cell_count;
    rv_cell *cells;      // all have a positive Jacobian
    int64_t *cell_ids;   // each cell's index in the whole model; NULL when all were read
    int64_t *nodes;      // each cell's node numbers in its basis' order, in [0, node_total)
    double (*points)[3]; // each cell's geometry nodes
    int64_t patch_count;
    rv_patch *patches;
    rv_sites receivers, sources; // `item` follows the case's lists; see rv_stage.first_source
    rv_sites supports;           // for each dirichlet item with a point: the node there
    rv_sites line;               // the output group's nodes; `item` counts along it
    int32_t line_total;
    rv_sites drm_sites; // `item` follows drm_stations, and rises

    // Set by rv_model_index; NULL for shapes of another dimension or without this degree.
    const rv_basis *bases[RV_SHAPE_COUNT];
    const rv_basis *geometry_bases[RV_SHAPE_COUNT][2];
    int64_t cell_node_count, point_count; // the lengths of `nodes` and `points`

    // Of the whole model, where soil varies or softens, or the case has profiles or a study.
    int64_t contact_count;
    rv_contact *contacts;
    rv_strata *strata; // made from them
    int64_t profile_row_count;
    rv_profile_row *profile_rows; // by profile and depth
    rv_sites profile_sites;       // in the cells that were read; `item` follows the rows

    // Of a strip that the mesher grew, [axis][lower, upper]. The bounding box includes it.
    double strip_thickness[3][2];

    int64_t cut_point_count;
    rv_cut_point *cut_points; // of the whole model, by cut
    rv_sites cut_sites;       // in the cells that were read; `item` follows the points

    rv_strings notes; // what the mesher and its script did to the geometry and the mesh

    // The whole of it, whichever part was read; NULL with none. All else here is of the solids, and
    // a model with a structure need have none.
    rv_structure *structure;
} rv_model;

// Derives the bases and the cells' offsets from dimension, degree, bubbles and cells.
void rv_model_index(rv_pool *pool, rv_model *model);

static inline rv_geometry rv_model_geometry(const rv_model *model, int64_t index) {
    const rv_cell *cell = &model->cells[index];
    return (rv_geometry){model->geometry_bases[cell->shape][cell->curved],
                         model->points + cell->first_point};
}

static inline bool rv_role_is_incoming(int role) {
    return role >= RV_ROLE_INCOMING_FACE && role <= RV_ROLE_INCOMING_NODE;
}

// The axis (0 to 2) of a displacement component: antiplane motion is along z.
static inline int rv_model_axis(const rv_model *model, int component) {
    return model->components == 1 ? 2 : component;
}

// The index of the group of this dimension that has this number or name, or -1.
int rv_model_find_group(const rv_model *model, int dimension, const char *name);

// The same among the groups below the mesh's dimension; the highest dimension wins.
int rv_model_find_lower_group(const rv_model *model, const char *name);

// The same among the groups that can have a material: those of cells, and else of members.
int rv_model_find_body(const rv_model *model, const char *name);

// The node whose unknowns this one has: itself, unless it is tied.
int64_t rv_model_leader(const rv_model *model, int64_t node);

// "(1.5, -20)", with as many coordinates as the model has.
const char *rv_model_describe_point(rv_pool *pool, const rv_model *model, const double x[3]);
// "element 412 of silty clay (12001) at (1.5, -20)", or with no name "... of group 12001 ...".
const char *rv_model_describe_cell(rv_pool *pool, const rv_model *model, int64_t index);

#endif
