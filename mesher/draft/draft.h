// The model in the making, which every step works on. Private to the mesher.
#ifndef RAVINE_MESHER_DRAFT_DRAFT_H
#define RAVINE_MESHER_DRAFT_DRAFT_H

#include "common/base/vector.h"
#include "common/case/stages.h"
#include "common/model/construction.h"

// A side of a cell: an edge in 2D, a face in 3D.
typedef struct {
    int64_t cell;
    rv_corners corners;
    double x[3], normal[3]; // at its middle; the normal is outward and of unit length
    double size;            // its length, or the root of its area
} rv_facet;

// How element sizes follow graded soil, which the attempts at a mesh hand on.
typedef struct {
    const rv_model *rough; // the last attempt, which shows where the soil lies; NULL before it
    double *shares;        // by material: of the size that carries mesh.fmax
    uint64_t digest;       // of the sizes that were needed
} rv_size_grading;

// What a script asks of mesher/remesh/.
typedef struct {
    bool asked;
    double tolerance;    // how far an interface may move, in wavelengths
    double corner_share; // of the usual size, for the elements in a hollow corner of the outline
} rv_remesh_request;

// Where the strip comes from.
typedef enum {
    RV_STRIP_NONE,     // there is no wave, or it enters through the absorbing boundary
    RV_STRIP_NUMBERED, // the mesh's groups 10000 to 10999
    RV_STRIP_NAMED,    // those of mesh.strip
    RV_STRIP_GROWN,    // by the mesher, round a mesh that has none and takes a PML
} rv_strip_kind;

// A point, line or surface element of the file, which may be a part of the structure.
typedef struct {
    int64_t tag;
    int32_t group, entity; // the second is Gmsh's curve or surface
    int32_t corner_count;
    uint8_t shape, curved; // as in rv_cell, but for a point
    int64_t vertices[4];   // the file's nodes
    double x[9][3];        // its geometry nodes
} rv_drawn_element;

// Until the last steps the model has degree 1, so that its nodes are the mesh's vertices and the
// large table of solution nodes is made once, in its final order.
typedef struct {
    rv_pool *pool, *scratch; // for the model, and for the mesher's own use
    rv_error *error;
    const rv_case *setup;
    const char *file;
    struct rv_mesh_cache *cache; // or NULL
    rv_model *model;
    int degree;    // of the finished model
    bool bubbles;  // likewise
    double *sizes; // by material: of the elements, as told to the script; NULL without mesh.fmax
    rv_size_grading *grading; // with `sizes`
    rv_remesh_request remesh;
    rv_strings notes;             // what the script printed after "note: "
    rv_strings files;             // that were read
    const rv_receiver *receivers; // the case's, with a height for those that stand on mesh.terrain
    rv_stage all;                 // the loads and supports of all analyses; see rv_case_all_loads
    rv_conditions held;           // the supports that are on in every dynamic analysis

    rv_strip_kind strip;
    int output_group;               // that of the output line; -1 with none
    rv_group_state **states;        // [analysis][group]
    int *standing;                  // by group: in how many analyses it is present
    bool *absorbs;                  // by group
    bool *cuts;                     // by group, see cuts.c; NULL but in a 3D model with a strip
    int64_t *first_around, *around; // the cells at each vertex, ascending
    int64_t outer_count;
    rv_facet *outer; // the faces that only one cell has, before any PML is grown

    // In a case with a structure:
    int64_t drawn_count;
    rv_drawn_element *drawn;        // all the elements that are not cells
    int *member_materials;          // by group: that of its members, or -1
    bool *on_members;               // by group: whether it has a vertex of a member
    struct rv_framework *framework; // the structure in the making
} rv_draft;

#define rv_draft_warn(draft, ...)                                                                  \
    rv_strings_add((draft)->pool, &(draft)->model->warnings, __VA_ARGS__)

// adjacency.c: which cells meet where. Link again whenever the cells change.
void rv_draft_link(rv_draft *draft);
// Lists the vertices at these corners of a cell and returns their count.
int rv_draft_vertices(const rv_draft *draft, int64_t cell, rv_corners corners, int64_t vertices[8]);
// The corners of a cell that are among these vertices.
rv_corners rv_draft_corners(const rv_draft *draft, int64_t cell, const int64_t *vertices,
                            int count);
// The first cell after `after` with all these vertices, and its corners at them; -1 when none.
int64_t rv_draft_next_cell(const rv_draft *draft, const int64_t *vertices, int count, int64_t after,
                           rv_corners *corners);
// The first other cell with this face, edge or vertex; -1 when none.
int64_t rv_draft_neighbour(const rv_draft *draft, int64_t cell, rv_corners corners);
rv_facet rv_draft_facet(const rv_draft *draft, int64_t cell, rv_corners corners);
void rv_draft_corner_point(const rv_draft *draft, int64_t cell, int corner, double x[3]);
// Distances under this, in something of this size at x, are rounding.
double rv_tolerance(double size, const double x[3]);
// The same for the whole model.
double rv_draft_tolerance(const rv_draft *draft);
// Flags for each of the outer faces: whether it is in one of the flagged groups.
bool *rv_draft_outer_faces_in(const rv_draft *draft, const bool *groups);

static inline int rv_corner_count(rv_corners corners) {
    return __builtin_popcount(corners);
}

static inline bool rv_draft_is_present(const rv_draft *draft, int stage, int64_t cell) {
    return draft->states[stage][draft->model->cells[cell].group].present;
}

static inline const rv_material *rv_draft_material(const rv_draft *draft, int stage, int64_t cell) {
    const rv_cell *own = &draft->model->cells[cell];
    const int given = draft->states[stage][own->group].material;
    return &draft->setup->materials[given < 0 ? own->material : given];
}

// Whether the first cell is present in more analyses than the second.
static inline bool rv_draft_outlasts(const rv_draft *draft, int64_t first, int64_t second) {
    const rv_cell *cells = draft->model->cells;
    return draft->standing[cells[first].group] > draft->standing[cells[second].group];
}

// strip_groups.c: flags the groups that are drawn as the strip.
bool *rv_draft_strip_groups(const rv_draft *draft);
rv_strip_kind rv_draft_strip_kind(const rv_draft *draft);

static inline bool rv_draft_has_strip(const rv_draft *draft) {
    return draft->strip != RV_STRIP_NONE;
}

static inline bool rv_draft_has_drawn_strip(const rv_draft *draft) {
    return draft->strip == RV_STRIP_NUMBERED || draft->strip == RV_STRIP_NAMED;
}

// Whether a wave comes to a mesh whose groups may have only names. Gmsh then numbers them from 1,
// so it may be by chance that one has a special number.
static inline bool rv_draft_goes_by_names(const rv_draft *draft) {
    return rv_draft_has_strip(draft) && draft->strip != RV_STRIP_NUMBERED;
}

// Whether the mesher finds the absorbing boundary itself, as the sides and the base of the box.
static inline bool rv_draft_has_found_boundary(const rv_draft *draft) {
    const rv_absorbing *absorbing = &draft->setup->absorbing;
    return rv_draft_goes_by_names(draft) && absorbing->type == RV_PML && absorbing->unnamed;
}

// A wave from a file is not known beyond the incoming cells.
static inline bool rv_draft_has_total_motion(const rv_draft *draft, int64_t cell) {
    int role = draft->model->cells[cell].role;
    return role != RV_ROLE_PML && (role != RV_ROLE_STRIP || !draft->all.wave_file);
}

static inline bool rv_draft_has_two_sides(const rv_draft *draft) {
    return draft->all.wave_count && draft->all.waves[0].separate_sides;
}

// Whether the right side's own ground and layers hold at x. The origin must be known.
static inline bool rv_draft_is_right(const rv_draft *draft, const double x[3]) {
    return rv_draft_has_two_sides(draft) && x[0] > draft->model->ground.origin[0];
}

// describe.c: pieces of messages.
const char *rv_draft_point_text(const rv_draft *draft, const double x[3]);
const char *rv_draft_cell_text(const rv_draft *draft, int64_t cell);
const char *rv_draft_group_text(const rv_draft *draft, int group); // 3 ("top")
const char *rv_draft_groups_text(const rv_draft *draft, int dimension);
const char *rv_draft_stage_text(const rv_draft *draft, int stage); // stage "dig"
const char *rv_draft_strip_text(const rv_draft *draft);            // the strip (group 10000)
// "group 3 at (0, -5)": a grown cell is placed on the edge that it grew from.
const char *rv_draft_soil_text(const rv_draft *draft, int64_t cell);
const char *rv_draft_in_strip_text(const rv_draft *draft, int64_t cell); // group 3 is in the strip
// A last sentence for a refusal that a wrong guess at which way is up would explain; or "".
const char *rv_draft_up_hint(const rv_draft *draft);
// Where to keep what the strip cannot have: "the interior, in groups from 11000".
const char *rv_draft_interior_text(const rv_draft *draft);
const char *rv_entity_word(int dimension);   // "curve"
const char *rv_physical_word(int dimension); // "Physical Curve"

#endif
