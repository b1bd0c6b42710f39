// The reference cells. Boxes are [0, 1]^d, and corner k has coordinate a equal to bit a of k.
// Simplices have corner 0 at the origin and corner a + 1 on axis a.
#ifndef RAVINE_COMMON_SHAPE_H
#define RAVINE_COMMON_SHAPE_H

#include <stdbool.h>

// The values are stored in model files.
typedef enum {
    RV_LINE,
    RV_TRIANGLE,
    RV_QUADRILATERAL,
    RV_TETRAHEDRON,
    RV_HEXAHEDRON,
    RV_SHAPE_COUNT
} rv_shape;

// A vertex, edge or face of a cell is named by the set of its corners: bit k is corner k.
typedef unsigned rv_corners;

typedef struct {
    const char *name;
    int dimension, corner_count, face_count;
    bool simplex;
    rv_shape face_shape;
    rv_corners faces[6]; // a 2D cell's faces are its edges
} rv_topology;

extern const rv_topology rv_topologies[RV_SHAPE_COUNT];

void rv_shape_corner(rv_shape shape, int corner, double xi[3]);
void rv_shape_centre(rv_shape shape, double xi[3]);
// The weight of each corner at `xi`: the shape functions of degree 1.
void rv_shape_corner_weights(rv_shape shape, const double xi[3], double weights[8]);

#endif
