// The rectangle of rectangle.geo in irregular quadrilaterals, about as many as its grid has.
// Each triangle of a Delaunay mesh is cut in three, so that no two elements are alike and from 3
// to 8 meet at a vertex.
DefineConstant[ width = 5, height = 1, cells = 10 ];

spacing = 2.82 * height / cells;
cells = 0;
size = spacing;
Include "rectangle.geo";
Mesh.Algorithm = 5;
Mesh.SubdivisionAlgorithm = 1;
