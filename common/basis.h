// Nodal shape functions. Nodes are in lattice order, the first axis fastest, so that those of
// degree 1 are the corners. Edge nodes stand at Gauss-Lobatto points on every shape, which lets
// triangles and quadrilaterals share a mesh.
#ifndef RAVINE_COMMON_BASIS_H
#define RAVINE_COMMON_BASIS_H

#include "common/pool.h"
#include "common/shape.h"

enum {
    RV_MAX_DEGREE = 8,
    RV_MAX_SIMPLEX_DEGREE = 3,
    RV_MAX_LUMPED_SIMPLEX_DEGREE = 2,
    RV_MAX_NODES = (RV_MAX_DEGREE + 1) * (RV_MAX_DEGREE + 1) * (RV_MAX_DEGREE + 1),
};

typedef struct {
    rv_shape shape;
    int degree, node_count;
    double (*xi)[3];
    rv_corners *support; // the vertex, edge, face or cell that each node lies inside
    double *weights;     // positive quadrature weights at the nodes; NULL where none exist
    double axis_points[RV_MAX_DEGREE + 1];
    int (*powers)[4];     // simplices: barycentric monomials that span the space
    double *coefficients; // simplices: [monomial][node]
} rv_basis;

// With `bubbles`, quadratic simplices gain a node in each triangle and tetrahedron, after the
// lattice nodes (7 and 15 in all): the plain ones have no positive diagonal mass. Other shapes
// and degrees are unchanged by it.
const rv_basis *rv_basis_create(rv_pool *pool, rv_shape shape, int degree, bool bubbles);

// values[node] and, unless NULL, gradients[node][axis] with respect to xi.
void rv_basis_evaluate(const rv_basis *basis, const double xi[3], double *values,
                       double (*gradients)[3]);

static inline bool rv_basis_node_is_on(const rv_basis *basis, int node, rv_corners part) {
    return (basis->support[node] & ~part) == 0;
}

// No other cell shares such a node.
static inline bool rv_basis_node_is_inner(const rv_basis *basis, int node) {
    return basis->support[node] == (1U << rv_topologies[basis->shape].corner_count) - 1;
}

#endif
