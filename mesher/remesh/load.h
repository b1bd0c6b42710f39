// From the draft to a mesh that can be edited, with its rails and its drawing.
#ifndef RAVINE_MESHER_REMESH_LOAD_H
#define RAVINE_MESHER_REMESH_LOAD_H

#include "mesher/remesh/price.h"

// The model's corner at each of a quad's, which go anticlockwise.
static inline int rv_corner_of_quad(int corner) {
    return corner ^ corner >> 1;
}

// The model's corners on the side that leaves one of a quad's.
static inline rv_corners rv_corners_of_side(int corner) {
    return 1U << rv_corner_of_quad(corner) | 1U << rv_corner_of_quad((corner + 1) % 4);
}

// Quads and vertices keep the draft's numbers. Each returns false if too many meet at one vertex.
bool rv_remesh_load(rv_remesh *job);
bool rv_remesh_trace_seams(rv_remesh *job); // seams.c: one of its steps

#endif
