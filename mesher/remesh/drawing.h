// Where each group lies in the mesh as it was drawn. The changing mesh is measured against this.
#ifndef RAVINE_MESHER_REMESH_DRAWING_H
#define RAVINE_MESHER_REMESH_DRAWING_H

#include "common/pool.h"
#include "mesher/remesh/plane.h"

enum { RV_NO_GROUP = -1, RV_MOST_OVERLAPS = 16 };

// A straight stretch of the border between two groups, or between a group and nothing.
typedef struct {
    rv_xy from, to;
    int left, right;
} rv_border;

typedef struct rv_drawing rv_drawing;

// The areas that a quadrilateral shares with the groups.
typedef struct {
    int count;
    int groups[RV_MOST_OVERLAPS];
    double areas[RV_MOST_OVERLAPS];
} rv_overlaps;

// The borders meet only at their ends.
rv_drawing *rv_drawing_create(rv_pool *pool, const rv_border *borders, int count);
// The corners go anticlockwise. Returns false if they hold too many groups to list.
bool rv_drawing_overlaps(const rv_drawing *drawing, const rv_xy corners[4], rv_overlaps *found);
int rv_drawing_group_at(const rv_drawing *drawing, rv_xy x);
// The nearest border of a group, or NULL if there is none within reach.
const rv_border *rv_drawing_nearest_border(const rv_drawing *drawing, int group, rv_xy x,
                                           double reach);

#endif
