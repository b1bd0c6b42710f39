#include "mesher/input/intake.h"

#include "common/base/vector.h"
#include "common/case/structure/structure.h"
#include "mesher/topology/topology.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// Returns whether the element is curved.
static bool find_geometry(const rv_intake *from, const rv_element_type *type, const size_t *nodes,
                          double (*x)[3]) {
    for (int n = 0; n < (type->basis ? type->basis->node_count : 1); n++)
        for (size_t a = 0; a < 3 && type->nodes[n] >= 0; a++)
            x[n][a] =
                from->draft->setup->mesh.scale * from->coordinates[3 * nodes[type->nodes[n]] + a];
    return type->basis && rv_element_complete(type, x);
}

void rv_intake_add_cell(rv_intake *from, const rv_element_type *type, size_t tag,
                        const size_t *nodes, int group) {
    assert(type->supported);
    rv_pool *pool = from->draft->pool;
    rv_model *model = from->draft->model;
    double x[RV_MAX_GEOMETRY_NODES][3];
    const bool curved = find_geometry(from, type, nodes, x);
    for (int n = 0; n < (curved ? type->basis->node_count : type->corner_count); n++)
        memcpy(RV_APPEND(pool, model->points, model->point_count), x[n], sizeof x[n]);
    for (int k = 0; k < type->corner_count; k++) {
        int64_t *vertex = &from->vertices[nodes[type->corner_nodes[k]]];
        if (!*vertex)
            *vertex = ++model->node_total;
        *RV_APPEND(pool, model->nodes, model->cell_node_count) = *vertex - 1;
    }
    *RV_APPEND(pool, model->cells, model->cell_count) = (rv_cell){
        .tag = (int64_t)tag, .group = group, .shape = (uint8_t)type->shape, .curved = curved};
}

static void keep_drawn(const rv_intake *from, const rv_element_type *type, const size_t *nodes,
                       rv_drawn_element element) {
    rv_draft *draft = from->draft;
    element.corner_count = type->corner_count;
    element.shape = (uint8_t)type->shape;
    element.curved = find_geometry(from, type, nodes, element.x);
    for (int k = 0; k < type->corner_count; k++)
        element.vertices[k] = (int64_t)nodes[type->corner_nodes[k]];
    for (int n = 0; draft->model->dimension == 2 && n < RV_LENGTH(element.x); n++)
        element.x[n][2] = 0;
    *RV_APPEND(draft->pool, draft->drawn, draft->drawn_count) = element;
}

void rv_intake_add_patch(rv_intake *from, const rv_element_type *type, size_t tag,
                         const size_t *nodes, int group, int entity) {
    assert(from->draft->absorbs); // the cells are finished
    rv_draft *draft = from->draft;
    if (rv_case_has_structure(draft->setup))
        keep_drawn(from, type, nodes, (rv_drawn_element){(int64_t)tag, group, .entity = entity});
    rv_patch patch = {.cell = -1, .group = group};
    int64_t vertices[8] = {0};
    bool known = true;
    for (int k = 0; k < type->corner_count; k++) {
        vertices[k] = from->vertices[nodes[k]] - 1;
        known = known && vertices[k] >= 0;
    }
    if (known)
        patch.cell = rv_draft_next_cell(draft, vertices, type->corner_count, -1, &patch.corners);
    const rv_basis *parts = NULL; // its nodes stand one on each vertex, edge and face
    if (patch.cell >= 0)
        parts = draft->model->geometry_bases[draft->model->cells[patch.cell].shape][1];
    bool attached = parts && rv_topologies[parts->shape].simplex;
    for (int n = 0; parts && n < parts->node_count; n++)
        attached = attached || parts->support[n] == patch.corners;
    if (attached)
        *RV_APPEND(draft->pool, draft->model->patches, draft->model->patch_count) = patch;
    else
        draft->model->groups[group].detached = true;
}

// Finds the bounding box, and brings a 2D mesh to z = 0.
static bool measure(rv_draft *draft) {
    rv_model *model = draft->model;
    if (!model->cell_count)
        return rv_case_has_structure(draft->setup) ||
               rv_refuse(draft->error,
                         "%s: the mesh has no elements; mesh it in Gmsh before saving",
                         draft->file);
    for (int a = 0; a < 3; a++) {
        model->lower[a] = model->upper[a] = model->points[0][a];
        for (int64_t p = 0; p < model->point_count; p++) {
            model->lower[a] = RV_MIN(model->lower[a], model->points[p][a]);
            model->upper[a] = RV_MAX(model->upper[a], model->points[p][a]);
        }
    }
    if (model->dimension == 3)
        return true;
    double size = rv_distance(model->lower, model->upper);
    if (model->upper[2] - model->lower[2] > rv_tolerance(size, model->upper))
        return rv_refuse(draft->error,
                         "%s: a 2D mesh must lie in a plane z = constant, but z runs "
                         "from %g to %g; draw it in x and y, or add a Physical Volume if it is 3D",
                         draft->file, model->lower[2], model->upper[2]);
    model->lower[2] = model->upper[2] = 0;
    for (int64_t p = 0; p < model->point_count; p++)
        model->points[p][2] = 0;
    return true;
}

bool rv_intake_finish_cells(rv_intake *from) {
    rv_draft *draft = from->draft;
    draft->absorbs = RV_NEW(draft->scratch, bool, draft->model->group_count);
    if (!measure(draft))
        return false;
    rv_model_index(draft->pool, draft->model);
    if (!rv_draft_orient(draft))
        return false;
    rv_draft_link(draft);
    return true;
}

static int compare_patches(const void *left, const void *right) {
    const rv_patch *a = left;
    const rv_patch *b = right;
    if (a->group != b->group)
        return RV_COMPARE(a->group, b->group);
    return a->cell != b->cell ? RV_COMPARE(a->cell, b->cell) : RV_COMPARE(a->corners, b->corners);
}

// Format 2.2 repeats an element for each of its groups, and Gmsh puts every copy in all of them.
void rv_intake_finish_patches(rv_intake *from) {
    rv_model *model = from->draft->model;
    if (!model->patch_count)
        return;
    qsort(model->patches, (size_t)model->patch_count, sizeof *model->patches, compare_patches);
    int64_t kept = 1;
    for (int64_t p = 1; p < model->patch_count; p++)
        if (compare_patches(&model->patches[p], &model->patches[kept - 1]) != 0)
            model->patches[kept++] = model->patches[p];
    model->patch_count = kept;
}
