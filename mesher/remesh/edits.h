// The changes of connection that are tried. Each starts from the edge that leaves one corner of a
// quad, leaves only quadrilaterals, and follows the rails. It may leave them folded, and returns
// false where it cannot be made; the trial must then be undone.
#ifndef RAVINE_MESHER_REMESH_EDITS_H
#define RAVINE_MESHER_REMESH_EDITS_H

#include "mesher/remesh/quads.h"

typedef bool rv_edit(rv_quads *mesh, int quad, int corner);

// Closes the quad, by merging the corner with the opposite one.
rv_edit rv_close_quad;
// Opens a new quad at the corner, by parting two or three of its quads from the others.
rv_edit rv_part_two_quads, rv_part_three_quads;
// Turns the edge one way or the other within the two quads that share it.
rv_edit rv_turn_edge_left, rv_turn_edge_right;
// Closes the whole row of quads that the edge lies across.
rv_edit rv_close_row;
// The same, for a row that turns at random.
rv_edit rv_close_winding_row;
// Shrinks the edge and the next in line with it to a point. This is how an interface or a rail
// loses edges, which it can only do in pairs.
rv_edit rv_close_two_edges;

#endif
