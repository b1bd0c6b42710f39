// Takes a file's elements into the draft, whatever its format: all groups and cells, then patches.
#ifndef RAVINE_MESHER_INPUT_INTAKE_H
#define RAVINE_MESHER_INPUT_INTAKE_H

#include "mesher/draft/draft.h"
#include "mesher/input/element.h"

typedef struct {
    rv_draft *draft;
    double *coordinates; // [node][3], unscaled
    int64_t *vertices;   // by node: 1 + its number as a cell's corner; 0 to begin with
} rv_intake;

// `nodes` index the file's nodes, in Gmsh's order for the type.
void rv_intake_add_cell(rv_intake *from, const rv_element_type *type, size_t tag,
                        const size_t *nodes, int group);
bool rv_intake_finish_cells(rv_intake *from);
void rv_intake_add_patch(rv_intake *from, const rv_element_type *type, size_t tag,
                         const size_t *nodes, int group, int entity);
void rv_intake_finish_patches(rv_intake *from);

#endif
