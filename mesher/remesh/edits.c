#include "mesher/remesh/edits.h"

enum { SHORT_ROW = 12 };

// The more that a vertex marks, the less it should move.
static int rank(const rv_quads *mesh, const rv_vertex *vertex) {
    int groups = 0;
    for (int i = 0; i < vertex->count; i++) {
        int first = 0;
        while (mesh->quads[vertex->around[first]].group != mesh->quads[vertex->around[i]].group)
            first++;
        groups += first == i;
    }
    return RV_MOST_AROUND * (2 * vertex->pinned + (vertex->rail_count > 0)) + groups;
}

// A quad that had both vertices becomes a triangle if they were neighbours, and otherwise goes.
static bool replace_vertex(rv_quads *mesh, int quad, int old, int kept) {
    const rv_quad *own = &mesh->quads[quad];
    int corners[4];
    int count = 0;
    for (int k = 0; k < own->count; k++) {
        const int vertex = own->vertices[k] == old ? kept : own->vertices[k];
        const int next = own->vertices[(k + 1) % own->count];
        if (vertex != (next == old ? kept : next))
            corners[count++] = vertex;
    }
    const bool flat =
        count < 3 || (count == 4 && (corners[0] == corners[2] || corners[1] == corners[3]));
    return rv_quads_connect(mesh, quad, corners, flat ? 0 : count);
}

// Returns the vertex that is left, or -1.
static int merge(rv_quads *mesh, int a, int b) {
    const int lead = rank(mesh, &mesh->vertices[a]) - rank(mesh, &mesh->vertices[b]);
    const int kept = lead >= 0 ? a : b;
    const int old = a + b - kept;
    const rv_vertex *gone = &mesh->vertices[old];
    const bool joined = rv_quads_left_of(mesh, a, b) >= 0 || rv_quads_left_of(mesh, b, a) >= 0;
    if (gone->pinned || (gone->rail_count && !(joined && rv_quads_rail(mesh, a, b))))
        return -1;
    rv_vertex *vertex = rv_quads_change_vertex(mesh, kept);
    if (!lead)
        vertex->x = (vertex->x + gone->x) / 2;
    while (gone->count)
        if (!replace_vertex(mesh, gone->around[0], old, kept))
            return -1;
    for (int i = 0; i < vertex->count; i++)
        rv_quads_change(mesh, vertex->around[i]);
    return vertex->count ? kept : -1;
}

// A free vertex with two quads makes one of them concave, so the two become one.
static bool remove_doublets(rv_quads *mesh) {
    for (int i = 0; i < mesh->changed_vertex_count; i++) {
        const int v = mesh->changed_vertices[i].index;
        const rv_vertex *vertex = &mesh->vertices[v];
        if (vertex->count == 0 && vertex->pinned)
            return false;
        if (vertex->count != 2 || vertex->rail_count || vertex->pinned)
            continue;
        const int other = vertex->around[1];
        const int far = rv_quad_after(&mesh->quads[other], v, 2);
        if (!rv_quads_connect(mesh, other, NULL, 0) ||
            !replace_vertex(mesh, vertex->around[0], v, far))
            return false;
        i = -1; // its neighbours have each lost a quad
    }
    return true;
}

bool rv_close_quad(rv_quads *mesh, int quad, int corner) {
    const int *vertices = mesh->quads[quad].vertices;
    return corner < 2 && merge(mesh, vertices[corner], vertices[corner + 2]) >= 0 &&
           remove_doublets(mesh);
}

static bool part_quads(rv_quads *mesh, int quad, int corner, int count) {
    const int old = mesh->quads[quad].vertices[corner];
    const rv_vertex *vertex = &mesh->vertices[old];
    const int parted = rv_quads_spare_vertex(mesh);
    const int opened = rv_quads_spare_quad(mesh);
    if (parted < 0 || opened < 0 || vertex->count < count + (vertex->rail_count ? 0 : 2))
        return false;
    int corners[4] = {old, rv_quad_after(&mesh->quads[quad], old, 1), parted};
    rv_vertex *fresh = rv_quads_change_vertex(mesh, parted);
    *fresh = (rv_vertex){.cap = INFINITY, .longest = INFINITY, .trial = mesh->trial};
    rv_quads_change(mesh, opened)->group = mesh->quads[quad].group;
    rv_xy middle = 0;
    for (int i = 0; i < count; i++) {
        corners[3] = rv_quad_after(&mesh->quads[quad], old, 3);
        middle += mesh->vertices[rv_quad_after(&mesh->quads[quad], old, 2)].x / count;
        if (!replace_vertex(mesh, quad, old, parted))
            return false;
        quad = rv_quads_left_of(mesh, old, corners[3]);
        if (i + 1 < count && (quad < 0 || rv_quads_rail(mesh, old, corners[3])))
            return false;
    }
    fresh->x = vertex->x + 0.4 * (middle - vertex->x);
    return rv_quads_connect(mesh, opened, corners, 4);
}

bool rv_part_two_quads(rv_quads *mesh, int quad, int corner) {
    return part_quads(mesh, quad, corner, 2);
}

bool rv_part_three_quads(rv_quads *mesh, int quad, int corner) {
    return part_quads(mesh, quad, corner, 3);
}

// Lists the vertices of the two cells on an edge, anticlockwise from a, and returns their count.
static int outline_of_pair(const rv_quads *mesh, int a, int b, int pair[2], int ring[6]) {
    pair[0] = rv_quads_left_of(mesh, b, a);
    pair[1] = rv_quads_left_of(mesh, a, b);
    if (pair[0] < 0 || pair[1] < 0 || rv_quads_rail(mesh, a, b))
        return 0;
    int count = 0;
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < mesh->quads[pair[side]].count - 1; k++)
            ring[count++] = rv_quad_after(&mesh->quads[pair[side]], side ? b : a, k);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            if (ring[i] == ring[j])
                return 0;
    return count;
}

// The first of the pair takes four of the ring's vertices from `start`, and the second the rest.
static bool divide_ring(rv_quads *mesh, const int pair[2], const int *ring, int count, int start) {
    int corners[7] = {0};
    for (int k = 0; k <= count; k++)
        corners[k] = ring[(start + k) % count];
    return rv_quads_connect(mesh, pair[0], corners, 4) &&
           rv_quads_connect(mesh, pair[1], corners + 3, count > 4 ? count - 2 : 0);
}

static bool turn_edge(rv_quads *mesh, int quad, int corner, int turn) {
    const int a = mesh->quads[quad].vertices[corner];
    const int b = mesh->quads[quad].vertices[(corner + 1) % 4];
    int pair[2];
    int ring[6];
    return outline_of_pair(mesh, a, b, pair, ring) == 6 && divide_ring(mesh, pair, ring, 6, turn) &&
           remove_doublets(mesh);
}

bool rv_turn_edge_left(rv_quads *mesh, int quad, int corner) {
    return turn_edge(mesh, quad, corner, 1);
}

bool rv_turn_edge_right(rv_quads *mesh, int quad, int corner) {
    return turn_edge(mesh, quad, corner, 2);
}

static int triangle_at(const rv_quads *mesh, int vertex) {
    const rv_vertex *own = &mesh->vertices[vertex];
    for (int i = 0; i < own->count; i++)
        if (mesh->quads[own->around[i]].count == 3)
            return own->around[i];
    return -1;
}

static bool has_triangles(const rv_quads *mesh) {
    for (int i = 0; i < mesh->changed_quad_count; i++)
        if (mesh->quads[mesh->changed_quads[i].index].count == 3)
            return true;
    return false;
}

// Each closed edge leaves a triangle on either side. Closing its far edge carries the row straight
// on, and closing another turns it. Gives up after `most` quads one way.
static bool close_row(rv_quads *mesh, int quad, int corner, int most, bool turns) {
    const int *ends = mesh->quads[quad].vertices;
    const int start = merge(mesh, ends[corner], ends[(corner + 1) % 4]);
    for (int way = 0; start >= 0 && way < 2; way++) {
        int vertex = start;
        for (int left = most, triangle; (triangle = triangle_at(mesh, vertex)) >= 0; left--) {
            const int side = turns && rv_quads_draw(mesh, 4) == 0 ? 2 * rv_quads_draw(mesh, 2) : 1;
            vertex = merge(mesh, rv_quad_after(&mesh->quads[triangle], vertex, side),
                           rv_quad_after(&mesh->quads[triangle], vertex, side + 1));
            if (vertex < 0 || left == 0)
                return false;
        }
    }
    return start >= 0 && !has_triangles(mesh) && remove_doublets(mesh);
}

// Each quad of a row offers it for closing, so a long one is followed only from where it meets a
// rail, and from a few of its quads.
bool rv_close_row(rv_quads *mesh, int quad, int corner) {
    const int *ends = mesh->quads[quad].vertices;
    if (rv_quads_rail(mesh, ends[corner], ends[(corner + 1) % 4]))
        return close_row(mesh, quad, corner, mesh->quad_count, false);
    const int rarity = __builtin_ctz((unsigned)quad | 1U << 20);
    return corner < 2 && close_row(mesh, quad, corner, SHORT_ROW << rarity, false);
}

bool rv_close_winding_row(rv_quads *mesh, int quad, int corner) {
    return close_row(mesh, quad, corner, 2 * SHORT_ROW, true);
}

// Passes a triangle anticlockwise round a vertex until it meets another and makes a quad with it.
static bool pair_triangle(rv_quads *mesh, int vertex, int triangle) {
    for (int step = 0; step < RV_MOST_AROUND; step++) {
        int pair[2];
        int ring[6];
        const int last = rv_quad_after(&mesh->quads[triangle], vertex, 2);
        const int count = outline_of_pair(mesh, vertex, last, pair, ring);
        if (!count || !divide_ring(mesh, pair, ring, count, 0))
            return false;
        if (count == 4)
            return true;
        triangle = pair[1];
    }
    return false;
}

// The neighbour of b that lies most nearly straight on from a, and on a's rail if b slides.
static int next_in_line(const rv_quads *mesh, int a, int b) {
    const rv_vertex *middle = &mesh->vertices[b];
    int next = -1;
    double best = 0;
    for (int i = 0; i < 2 * middle->count; i++) {
        const int c = rv_quad_after(&mesh->quads[middle->around[i / 2]], b, i % 2 ? 1 : 3);
        const rv_xy edge = mesh->vertices[c].x - middle->x;
        const double ahead = rv_xy_dot(edge, middle->x - mesh->vertices[a].x) / rv_xy_length(edge);
        if (ahead > best) {
            best = ahead;
            next = c;
        }
    }
    return next;
}

bool rv_close_two_edges(rv_quads *mesh, int quad, int corner) {
    const int a = mesh->quads[quad].vertices[corner];
    const int b = mesh->quads[quad].vertices[(corner + 1) % 4];
    const int c = next_in_line(mesh, a, b);
    if (c < 0)
        return false;
    // On each side, the quad from which b's others lie anticlockwise.
    const int firsts[2] = {rv_quads_left_of(mesh, b, c), rv_quads_left_of(mesh, b, a)};
    int vertex = merge(mesh, a, b);
    vertex = vertex < 0 ? -1 : merge(mesh, vertex, c);
    for (int side = 0; vertex >= 0 && side < 2; side++)
        if (firsts[side] >= 0 && mesh->quads[firsts[side]].count == 3 &&
            !pair_triangle(mesh, vertex, firsts[side]))
            return false;
    return vertex >= 0 && !has_triangles(mesh) && remove_doublets(mesh);
}
