// This rank's part of the discretisation: cells, nodes and integration points.
// Local indices are 32-bit and global ones 64-bit. On quadrilaterals and hexahedra the
// nodes are Gauss-Lobatto points, so a lumped space is that of the spectral element method.
#ifndef RAVINE_SOLVER_DOMAIN_SPACE_H
#define RAVINE_SOLVER_DOMAIN_SPACE_H

#include "solver/domain/pml_profile.h"
#include "solver/domain/structure/share.h"
#include "solver/domain/tables.h"
#include "solver/parallel/unknowns.h"

enum { RV_MAX_FACE_NODES = (RV_MAX_DEGREE + 1) * (RV_MAX_DEGREE + 1) };

typedef struct {
    rv_tables inside;         // for stiffness
    rv_tables mass;           // for mass and body forces
    rv_tables nodes;          // at the nodes, in order
    rv_tables faces[6];       // `xi` is in the cell
    rv_tables face_slopes[6]; // the same, with the functions that have only a slope there
    rv_rule face_rule;        // the same points on the face's own reference cell
} rv_shape_tables;

// The moduli at an integration point of graded soil, over those of its material.
typedef struct {
    double bulk, shear;
} rv_grade;

// Gives the material at a point of a cell the stiffness and the damping that shaking leaves it.
typedef struct rv_softener rv_softener;
struct rv_softener {
    // `point` is among the cell's integration points, or -1. `cell` counts in the whole model.
    void (*soften)(const rv_softener *self, int64_t cell, int point, const double x[3],
                   rv_material *material);
};

typedef struct {
    rv_pool *pool;
    const rv_model *model;
    const rv_case *setup;
    rv_team team;
    int dimension, components;
    bool lumped; // mass and faces are integrated at the nodes, which makes them diagonal
    int32_t cell_count, node_count;
    int32_t solid_node_count;            // the structure's come after them; see structure.h
    const rv_structure_share *structure; // NULL with none
    int32_t *cell_nodes;                 // from each cell's first_node
    int64_t *node_ids;                   // global, ascending
    rv_halo *halo;
    rv_unknowns unknowns; // of the displacement. Tied nodes have their leader's.
    bool *present;        // by cell, in the stage under way
    rv_pml pml;
    rv_shape_tables tables[RV_SHAPE_COUNT];
    rv_grade **grades; // [cell][integration point]; NULL, or NULL by cell, where soil is uniform
    const rv_softener *softener;      // NULL but for soil with curves
    struct rv_modes **pressure_modes; // by cell; see dilatation.h
} rv_space;

// Collective. Takes over the model's node numbers, which are NULL afterwards.
rv_space *rv_space_create(rv_pool *pool, const rv_team *team, rv_model *model, bool lumped);

// Finds the grades anew, after cells have changed their materials.
void rv_space_grade(rv_pool *pool, rv_space *space);

// One cell, ready for integration.
typedef struct {
    int32_t index;
    int node_count;
    const int32_t *nodes;
    const rv_basis *basis;
    const rv_shape_tables *tables;
    const rv_material *material;
    rv_geometry geometry;
    int role;
    const rv_grade *grades; // by integration point; NULL in uniform soil
} rv_element;

rv_element rv_space_element(const rv_space *space, int64_t cell);

static inline rv_indices rv_element_nodes(const rv_element *element) {
    return (rv_indices){element->node_count, (int32_t *)element->nodes};
}

// As rv_indices_include, for each of its nodes.
void rv_include_nodes(rv_pool *pool, rv_indices *list, int32_t *position,
                      const rv_element *element);

typedef struct {
    int index; // among the cell's integration points, or -1 if it is none of them
    const rv_term *terms;
    int term_count;
    double weight; // the volume, or on a face the area, that the point stands for
    rv_frame frame;
    double normal[3]; // on a face: outward, of unit length
} rv_point;

rv_point rv_element_point(const rv_element *element, const rv_tables *tables, int index);
// Anywhere in the cell, with a term for each node.
rv_point rv_element_point_at(rv_pool *pool, const rv_element *element, const double xi[3]);
// The uniform material that the element has at a point. It is `room` unless it is the element's
// own.
const rv_material *rv_point_material(const rv_space *space, const rv_element *element,
                                     const rv_point *point, rv_material *room);
double rv_point_density(const rv_space *space, const rv_element *element, const rv_point *point);
// `face` indexes the shape's faces.
rv_point rv_element_face_point(const rv_element *element, int face, int index);

// Whether the case takes its mass away.
bool rv_element_is_massless(const rv_space *space, const rv_element *element);

// The local number of a node that this rank has; otherwise -1.
int32_t rv_space_node(const rv_space *space, int64_t id);
// Which of the six motions an unknown is; -1 for one that is not used.
int rv_motion_of_unknown(const rv_space *space, int32_t unknown);

// A cell that is present and has this node; -1 with none.
int32_t rv_space_cell_at(const rv_space *space, int32_t node);
// By that cell, or as a node of the structure.
const char *rv_describe_node(rv_pool *pool, const rv_space *space, int32_t node);

// Collective. Describes the cell of the rank with the least `value`, the same on every rank.
// `cell` may be -1 where the value is infinite.
const char *rv_name_least_cell(rv_pool *pool, const rv_space *space, double *value, int32_t cell);

// The same for any text, which may be NULL there.
const char *rv_least_text(rv_pool *pool, const rv_space *space, double *value, const char *text);

// The coordinates of the listed nodes.
double (*rv_space_locate(rv_pool *pool, const rv_space *space, rv_indices nodes))[3];
// x[i] for the nodes with `position[node]` = i >= 0, or for all nodes when `position` is NULL.
void rv_space_coordinates(const rv_space *space, const int32_t *position, double (*x)[3]);
// The inverse of a list of nodes, with -1 for those not in it.
int32_t *rv_space_positions(rv_pool *pool, const rv_space *space, rv_indices nodes);

#endif
