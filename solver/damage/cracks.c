#include "solver/damage/cracks.h"

static bool is_marked(const rv_element *element, rv_corners face, const bool *marks) {
    for (int n = 0; n < element->node_count; n++)
        if (rv_basis_node_is_on(element->basis, n, face) && !marks[element->nodes[n]])
            return false;
    return true;
}

static void count_face(const rv_element *element, rv_corners face, double amount, double *counts) {
    for (int n = 0; n < element->node_count; n++)
        if (rv_basis_node_is_on(element->basis, n, face))
            counts[element->nodes[n]] += amount;
}

// A face inside the mesh belongs to two cells, and is listed in its group once. So this is positive
// at its nodes, and 0 along a notch that the mesh has already.
static double *count_second_cells(rv_pool *pool, const rv_space *space,
                                  const rv_group_names *groups, const bool *marks) {
    const rv_cell *cells = space->model->cells;
    double *counts = RV_NEW(pool, double, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        const rv_topology *topology = &rv_topologies[cells[c].shape];
        for (int f = 0; f < topology->face_count; f++)
            if (is_marked(&element, topology->faces[f], marks))
                count_face(&element, topology->faces[f], 1, counts);
    }
    rv_faces listed = rv_space_faces(pool, space, groups);
    for (const rv_face *face = listed.items; face < listed.items + listed.count; face++) {
        rv_element element = rv_space_element(space, face->cell);
        count_face(&element, rv_topologies[cells[face->cell].shape].faces[face->face], -1, counts);
    }
    rv_halo_sum(space->halo, counts, 1);
    return counts;
}

rv_cracks rv_cracks_find(rv_pool *pool, const rv_space *space, const rv_group_names *groups) {
    rv_cracks cracks = {rv_space_mark_patches(pool, space, groups),
                        RV_NEW(pool, bool, space->cell_count)};
    if (groups->count == 0)
        return cracks;
    rv_pool *scratch = rv_pool_create();
    const double *inside = count_second_cells(scratch, space, groups, cracks.nodes);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++)
            cracks.cells[c] = cracks.cells[c] || inside[element.nodes[n]] > 0;
    }
    rv_pool_destroy(scratch);
    return cracks;
}
