#include "mesher/remesh/quads.h"

rv_quads rv_quads_create(rv_pool *pool, int vertex_count, int quad_count) {
    vertex_count += vertex_count / 8 + 8;
    quad_count += quad_count / 8 + 8;
    return (rv_quads){.pool = pool,
                      .vertex_count = vertex_count,
                      .quad_count = quad_count,
                      .vertices = RV_NEW(pool, rv_vertex, vertex_count),
                      .quads = RV_NEW(pool, rv_quad, quad_count),
                      .trial = 1,
                      .changed_quads = RV_NEW(pool, rv_changed_quad, quad_count),
                      .changed_vertices = RV_NEW(pool, rv_changed_vertex, vertex_count)};
}

int rv_quads_spare_vertex(rv_quads *mesh) {
    for (int i = 0; i < mesh->vertex_count; i++) {
        if (!mesh->vertices[mesh->spare_vertex].count)
            return mesh->spare_vertex;
        mesh->spare_vertex = (mesh->spare_vertex + 1) % mesh->vertex_count;
    }
    return -1;
}

int rv_quads_spare_quad(rv_quads *mesh) {
    for (int i = 0; i < mesh->quad_count; i++) {
        if (!mesh->quads[mesh->spare_quad].count)
            return mesh->spare_quad;
        mesh->spare_quad = (mesh->spare_quad + 1) % mesh->quad_count;
    }
    return -1;
}

void rv_quads_keep(rv_quads *mesh) {
    mesh->changed_quad_count = mesh->changed_vertex_count = 0;
    mesh->trial++;
}

void rv_quads_undo(rv_quads *mesh) {
    for (int i = 0; i < mesh->changed_quad_count; i++)
        mesh->quads[mesh->changed_quads[i].index] = mesh->changed_quads[i].before;
    for (int i = 0; i < mesh->changed_vertex_count; i++)
        mesh->vertices[mesh->changed_vertices[i].index] = mesh->changed_vertices[i].before;
    rv_quads_keep(mesh);
}

rv_quad *rv_quads_change(rv_quads *mesh, int quad) {
    rv_quad *own = &mesh->quads[quad];
    if (own->trial != mesh->trial)
        mesh->changed_quads[mesh->changed_quad_count++] = (rv_changed_quad){quad, *own};
    own->trial = mesh->trial;
    return own;
}

rv_vertex *rv_quads_change_vertex(rv_quads *mesh, int vertex) {
    rv_vertex *own = &mesh->vertices[vertex];
    if (own->trial != mesh->trial)
        mesh->changed_vertices[mesh->changed_vertex_count++] = (rv_changed_vertex){vertex, *own};
    own->trial = mesh->trial;
    return own;
}

bool rv_quads_connect(rv_quads *mesh, int quad, const int *vertices, int count) {
    rv_quad *own = rv_quads_change(mesh, quad);
    for (int k = 0; k < own->count; k++) {
        rv_vertex *vertex = rv_quads_change_vertex(mesh, own->vertices[k]);
        int i = 0;
        while (vertex->around[i] != quad)
            i++;
        vertex->around[i] = vertex->around[--vertex->count];
    }
    own->count = count;
    own->price = own->area = own->misplaced = 0;
    for (int k = 0; k < count; k++) {
        rv_vertex *vertex = rv_quads_change_vertex(mesh, vertices[k]);
        if (vertex->count == RV_MOST_AROUND)
            return false;
        vertex->around[vertex->count++] = quad;
        own->vertices[k] = vertices[k];
    }
    return true;
}

int rv_quads_draw(rv_quads *mesh, int count) {
    mesh->seed = mesh->seed * 6364136223846793005U + 1442695040888963407U;
    return (int)(mesh->seed >> 33) % count;
}

int rv_quads_left_of(const rv_quads *mesh, int a, int b) {
    const rv_vertex *vertex = &mesh->vertices[a];
    for (int i = 0; i < vertex->count; i++)
        if (rv_quad_after(&mesh->quads[vertex->around[i]], a, 1) == b)
            return vertex->around[i];
    return -1;
}

const rv_rail *rv_quads_rail(const rv_quads *mesh, int a, int b) {
    const rv_vertex *first = &mesh->vertices[a];
    const rv_vertex *second = &mesh->vertices[b];
    for (int i = 0; i < first->rail_count; i++)
        for (int j = 0; j < second->rail_count; j++)
            if (first->rails[i] == second->rails[j])
                return &mesh->rails[first->rails[i]];
    return NULL;
}
