// The map from a reference cell to space.
#ifndef RAVINE_COMMON_GEOMETRY_H
#define RAVINE_COMMON_GEOMETRY_H

#include "common/basis.h"

enum { RV_MAX_GEOMETRY_NODES = 27 };

typedef struct {
    const rv_basis *basis; // of degree 1, or 2 for a curved cell
    double (*x)[3];        // at the basis' nodes
} rv_geometry;

// In 2D the matrices are completed with a 1 for z.
typedef struct {
    double x[3];
    double jacobian[3][3]; // [i][a] = dx_i / dxi_a
    double inverse[3][3];  // [a][i] = dxi_a / dx_i
    double determinant;
} rv_frame;

rv_frame rv_geometry_frame(const rv_geometry *geometry, const double xi[3]);
// The same, from the geometry basis already evaluated at the point.
rv_frame rv_geometry_frame_from(const rv_geometry *geometry, const double *values,
                                double (*gradients)[3]);
rv_frame rv_geometry_centre(const rv_geometry *geometry);

// The frame at point `face_xi` of a face's own reference cell. Also gives the point's `xi` in the
// cell and the outward normal, whose length is the face's area per unit of reference area.
rv_frame rv_geometry_face_frame(const rv_geometry *geometry, rv_corners face,
                                const double face_xi[3], double xi[3], double normal[3]);

// The longest straight distance between the ends of an edge.
double rv_geometry_longest_edge(const rv_geometry *geometry);

#endif
