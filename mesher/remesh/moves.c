#include "mesher/remesh/moves.h"

static const double least_gain = 2e-3;
static const double long_share = 0.15; // from which the middle of the neighbours is tried too

// A vertex and its quads, at the best place found so far.
typedef struct {
    int index, count;
    rv_xy x;
    double price;
    bool plain; // its quads are sound and lie wholly in one group, wherever it goes among them
    bool moved;
    rv_quad quads[RV_MOST_AROUND];
} star;

static void try_place(rv_remesh *job, star *best, rv_xy x) {
    rv_vertex *vertex = &job->mesh.vertices[best->index];
    double prices[RV_MOST_AROUND];
    double sum = 0;
    vertex->x = x;
    const int count = best->count;
    for (int i = 0; i < count; i++) {
        sum += prices[i] = rv_quad_shape_price(job, &best->quads[i]);
        if (sum >= best->price - least_gain)
            return;
    }
    rv_quad quads[RV_MOST_AROUND];
    for (int i = 0; i < count; i++) {
        quads[i] = best->quads[i];
        quads[i].price = prices[i];
        if (!best->plain)
            rv_quad_appraise(job, &quads[i], prices[i]);
        sum += quads[i].price - prices[i];
        if (sum >= best->price - least_gain)
            return;
    }
    for (int i = 0; i < count; i++)
        best->quads[i] = quads[i];
    best->x = x;
    best->price = sum;
    best->moved = true;
}

// Back onto an interface, or onto a corner of one.
static void try_borders(rv_remesh *job, star *best, double reach) {
    const rv_border *last = NULL;
    for (int i = 0; i < best->count; i++) {
        if (best->quads[i].misplaced == 0)
            continue;
        const rv_border *border =
            rv_drawing_nearest_border(job->drawing, best->quads[i].group, best->x, reach);
        if (!border || border == last)
            continue;
        last = border;
        const bool from = rv_xy_square(border->from - best->x) < rv_xy_square(border->to - best->x);
        try_place(job, best, rv_xy_nearest(border->from, border->to, best->x));
        try_place(job, best, from ? border->from : border->to);
    }
}

// Tries this share of the way to each neighbour, which keeps a vertex on a straight interface.
static void try_neighbours(rv_remesh *job, star *best, double share) {
    const rv_quads *mesh = &job->mesh;
    const rv_vertex *vertex = &mesh->vertices[best->index];
    if (vertex->rail_count) {
        for (int i = 0; i < 2 * best->count; i++) {
            const int other = rv_quad_after(&best->quads[i / 2], best->index, i % 2 ? 1 : 3);
            if (rv_quads_rail(mesh, best->index, other))
                try_place(job, best, best->x + share * (mesh->vertices[other].x - best->x));
        }
        return;
    }
    rv_xy ends[RV_MOST_AROUND];
    rv_xy middle = 0;
    for (int i = 0; i < best->count; i++) {
        ends[i] = mesh->vertices[rv_quad_after(&best->quads[i], best->index, 1)].x;
        middle += ends[i] / best->count;
    }
    if (share > long_share)
        try_place(job, best, middle);
    for (int i = 0; i < best->count; i++)
        try_place(job, best, best->x + share * (ends[i] - best->x));
    try_borders(job, best, rv_xy_length(ends[0] - best->x));
}

void rv_remesh_relax(rv_remesh *job, int index, double share) {
    rv_quads *mesh = &job->mesh;
    rv_vertex *vertex = &mesh->vertices[index];
    if (vertex->pinned || vertex->count <= 0)
        return;
    star best;
    best.index = index;
    best.count = vertex->count;
    best.x = vertex->x;
    best.price = 0;
    best.plain = true;
    best.moved = false;
    for (int i = 0; i < best.count; i++) {
        const rv_quad *quad = &mesh->quads[vertex->around[i]];
        best.quads[i] = *quad;
        best.price += quad->price;
        best.plain = best.plain && quad->misplaced == 0 && quad->group == best.quads[0].group &&
                     quad->price < RV_FOLDED_PRICE;
    }
    const rv_xy start = vertex->x;
    try_neighbours(job, &best, share);
    vertex->x = start;
    if (!best.moved)
        return;
    rv_quads_change_vertex(mesh, index)->x = best.x;
    for (int i = 0; i < best.count; i++) {
        rv_quad *quad = rv_quads_change(mesh, vertex->around[i]);
        *quad = best.quads[i];
        quad->trial = mesh->trial;
    }
}
