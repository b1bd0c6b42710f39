// A mesh of quadrilaterals that is edited in trials, each of which is then kept or undone.
#ifndef RAVINE_MESHER_REMESH_QUADS_H
#define RAVINE_MESHER_REMESH_QUADS_H

#include "mesher/remesh/drawing.h"

#include <stdint.h>

enum { RV_MOST_AROUND = 24, RV_MOST_RAILS = 6 };

// A line that the mesh must follow exactly: a straight run of the outline, of the strip's edge or
// of a named curve, or one curved edge. Its ends are pinned, and other vertices slide along it.
typedef struct {
    rv_xy bulge;    // of a curved edge's middle, from that of its chord
    bool is_ground; // so that a soil may come to it or leave it
    bool absorbs;
    int curve_count, *curves; // the groups that it is in
} rv_rail;

typedef struct {
    rv_xy x;
    double cap;     // on its edges, where they must be shorter than their group allows
    double longest; // the cap, or less in graded soil
    bool pinned;
    int rail_count, rails[RV_MOST_RAILS];
    int count, around[RV_MOST_AROUND]; // its quads; none once it is merged into another
    int trial;                         // the last that changed it
} rv_vertex;

typedef struct {
    int count;              // of corners: 4, or 3 in the middle of an edit, or 0 once it is removed
    int vertices[4];        // anticlockwise
    int group;              // that which covers most of it in the drawing
    double area, misplaced; // the latter is what the drawing gives to other groups
    double price;           // see price.h
    bool settled;           // no edit has helped since it last changed
    int trial;
} rv_quad;

typedef struct {
    int index;
    rv_quad before;
} rv_changed_quad;

typedef struct {
    int index;
    rv_vertex before;
} rv_changed_vertex;

typedef struct {
    rv_pool *pool;
    int vertex_count, quad_count, rail_count;
    rv_vertex *vertices;
    rv_quad *quads;
    rv_rail *rails;
    int spare_vertex, spare_quad; // where the last were found
    uint64_t seed;
    // The trial under way, from 1, and what it has changed.
    int trial, changed_quad_count, changed_vertex_count;
    rv_changed_quad *changed_quads;
    rv_changed_vertex *changed_vertices;
} rv_quads;

// With room for at least so many, none of which is yet connected.
rv_quads rv_quads_create(rv_pool *pool, int vertex_count, int quad_count);
// Each returns one that is not in use, or -1.
int rv_quads_spare_vertex(rv_quads *mesh);
int rv_quads_spare_quad(rv_quads *mesh);
// Each ends the trial and starts the next.
void rv_quads_keep(rv_quads *mesh);
void rv_quads_undo(rv_quads *mesh);
// All changes go through these three.
rv_quad *rv_quads_change(rv_quads *mesh, int quad);
rv_vertex *rv_quads_change_vertex(rv_quads *mesh, int vertex);
// Returns false if a vertex would have too many quads.
bool rv_quads_connect(rv_quads *mesh, int quad, const int *vertices, int count);

// A random number from 0 to count - 1. The series is fixed, so a case always gets the same mesh.
int rv_quads_draw(rv_quads *mesh, int count);
// The quad on the left of the edge from a to b, or -1.
int rv_quads_left_of(const rv_quads *mesh, int a, int b);
// The rail that the edge between two vertices lies on, or NULL.
const rv_rail *rv_quads_rail(const rv_quads *mesh, int a, int b);

// The vertex so many corners anticlockwise from one of the quad's own; `steps` is not negative.
static inline int rv_quad_after(const rv_quad *quad, int vertex, int steps) {
    int k = 0;
    while (k < 3 && quad->vertices[k] != vertex)
        k++;
    return quad->vertices[quad->count == 4 ? (k + steps) % 4 : (k + steps) % 3];
}

static inline void rv_quads_corners(const rv_quads *mesh, const rv_quad *quad, rv_xy x[4]) {
    for (int k = 0; k < 4; k++)
        x[k] = mesh->vertices[quad->vertices[k]].x;
}

#endif
