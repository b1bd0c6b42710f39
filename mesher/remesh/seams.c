// Finds the rails and the drawing's borders, as straight runs of the drawn mesh's edges.
#include "mesher/remesh/load.h"

#include "common/model/contacts.h"

// An edge between two groups, on the outline or in a named curve.
typedef struct {
    int ends[2];
    rv_xy from, to;
    int left, right; // groups
    rv_rail rail;    // as if of this edge alone
    bool is_rail;
    bool taken; // into a run
} seam;

typedef struct {
    int count;
    seam *items;
    int *at_side; // [quad][corner]: 1 + the seam that leaves the corner, or 0
    struct meeting {
        int count, *seams;
    } * at_vertex;
} seams;

static rv_xy find_bulge(const rv_remesh *job, int quad, int corner) {
    const rv_draft *draft = job->draft;
    if (!draft->model->cells[quad].curved)
        return 0;
    const rv_facet side = rv_draft_facet(draft, quad, rv_corners_of_side(corner));
    rv_xy x[4];
    rv_quads_corners(&job->mesh, &job->mesh.quads[quad], x);
    const rv_xy bulge = rv_xy_of(side.x) - (x[corner] + x[(corner + 1) % 4]) / 2;
    return rv_xy_length(bulge) > rv_tolerance(side.size, side.x) ? bulge : 0;
}

// Returns the seam along a quad's side, which is added if it is new.
static seam *seam_at(rv_remesh *job, seams *all, int quad, int corner) {
    const rv_quads *mesh = &job->mesh;
    int *known = &all->at_side[4 * quad + corner];
    if (*known)
        return &all->items[*known - 1];
    const int a = mesh->quads[quad].vertices[corner];
    const int b = mesh->quads[quad].vertices[(corner + 1) % 4];
    const int other = rv_quads_left_of(mesh, b, a);
    seam *own = RV_APPEND(mesh->pool, all->items, all->count);
    *own = (seam){.ends = {a, b},
                  .left = mesh->quads[quad].group,
                  .right = other < 0 ? RV_NO_GROUP : mesh->quads[other].group,
                  .from = mesh->vertices[a].x,
                  .to = mesh->vertices[b].x};
    double up[3];
    rv_model_up(job->draft->model, up);
    const rv_xy run = own->to - own->from;
    own->rail.is_ground = other < 0 && rv_xy_cross(rv_xy_of(up), run) > 0.01 * rv_xy_length(run);
    own->rail.absorbs = other < 0 && !own->rail.is_ground && job->draft->strip == RV_STRIP_GROWN;
    own->rail.bulge = find_bulge(job, quad, corner);
    own->is_rail = other < 0 || own->rail.bulge != 0 || job->groups[own->left].exact ||
                   job->groups[own->right].exact;
    *known = all->count;
    for (int k = 0; k < 4 && other >= 0; k++)
        if (mesh->quads[other].vertices[k] == b)
            all->at_side[4 * other + k] = all->count;
    for (int end = 0; end < 2; end++) {
        struct meeting *meeting = &all->at_vertex[own->ends[end]];
        *RV_APPEND(mesh->pool, meeting->seams, meeting->count) = all->count - 1;
    }
    return own;
}

// A named curve is a rail. Only the absorbing boundary and the output line may be divided anew,
// since others may be tied node for node, or be finely divided for a load.
static void enter_patch(rv_remesh *job, seams *all, const rv_patch *patch) {
    const rv_draft *draft = job->draft;
    const bool absorbs = draft->absorbs[patch->group];
    for (int k = 0; k < 4; k++) {
        if (patch->corners >> rv_corner_of_quad(k) & 1 && !absorbs &&
            patch->group != draft->output_group)
            job->mesh.vertices[job->mesh.quads[patch->cell].vertices[k]].pinned = true;
        if (patch->corners != rv_corners_of_side(k))
            continue;
        seam *own = seam_at(job, all, (int)patch->cell, k);
        own->is_rail = true;
        own->rail.absorbs = own->rail.absorbs || absorbs;
        *RV_APPEND(job->mesh.pool, own->rail.curves, own->rail.curve_count) = patch->group;
    }
}

static seams find_seams(rv_remesh *job) {
    const rv_quads *mesh = &job->mesh;
    const rv_model *model = job->draft->model;
    seams all = {.at_side = RV_NEW(mesh->pool, int, 4 * mesh->quad_count),
                 .at_vertex = RV_NEW(mesh->pool, struct meeting, mesh->vertex_count)};
    for (int q = 0; q < model->cell_count; q++) {
        const rv_quad *quad = &mesh->quads[q];
        for (int k = 0; k < 4; k++) {
            const int a = quad->vertices[k];
            const int b = quad->vertices[(k + 1) % 4];
            const int other = rv_quads_left_of(mesh, b, a);
            if (other < 0 || mesh->quads[other].group != quad->group || find_bulge(job, q, k) != 0)
                seam_at(job, &all, q, k);
        }
    }
    for (int64_t p = 0; p < model->patch_count; p++)
        enter_patch(job, &all, &model->patches[p]);
    return all;
}

// Whether two seams that meet at a vertex are one straight rail, or else one straight border.
static bool runs_on(const seam *a, const seam *b, bool as_rail) {
    const rv_xy first = a->to - a->from;
    const rv_xy second = b->to - b->from;
    const bool along = rv_xy_dot(first, second) > 0;
    const double rounding = 1e-9 * rv_xy_square(first) + 1e-9 * rv_xy_square(second) +
                            1e-14 * rv_xy_length(a->to) * rv_xy_length(first + second);
    if (fabs(rv_xy_cross(first, second)) > rounding || a->rail.bulge != 0 || b->rail.bulge != 0)
        return false;
    const bool same_sides =
        a->left == (along ? b->left : b->right) && a->right == (along ? b->right : b->left);
    if (!as_rail)
        return same_sides;
    bool same = a->rail.curve_count == b->rail.curve_count;
    for (int i = 0; same && i < a->rail.curve_count; i++)
        same = a->rail.curves[i] == b->rail.curves[i];
    return same && (same_sides || (a->rail.is_ground && b->rail.is_ground));
}

// The seam that carries a run on through a vertex at which nothing else of its kind ends; or NULL.
static seam *next_seam(const seams *all, const seam *last, int vertex, bool as_rail) {
    const struct meeting *meeting = &all->at_vertex[vertex];
    seam *next = NULL;
    int others = 0;
    for (int i = 0; i < meeting->count; i++) {
        seam *own = &all->items[meeting->seams[i]];
        if (own != last && (own->is_rail || !as_rail)) {
            next = own;
            others++;
        }
    }
    return others == 1 && !next->taken && runs_on(last, next, as_rail) ? next : NULL;
}

static bool join_rail(rv_vertex *vertex, int rail) {
    if (vertex->rail_count == RV_MOST_RAILS)
        return false;
    vertex->rails[vertex->rail_count++] = rail;
    return true;
}

// Follows the straight run from one end of a seam, and returns its last vertex. The vertices on
// the way join the rail, unless that is -1.
static rv_vertex *follow(rv_quads *mesh, const seams *all, seam *own, int end, int rail) {
    int vertex = own->ends[end];
    own->taken = true;
    while ((own = next_seam(all, own, vertex, rail >= 0))) {
        if (rail >= 0)
            join_rail(&mesh->vertices[vertex], rail);
        own->taken = true;
        vertex = own->ends[0] + own->ends[1] - vertex;
    }
    return &mesh->vertices[vertex];
}

static void make_drawing(rv_remesh *job, const seams *all) {
    rv_border *borders = NULL;
    int count = 0;
    double *perimeters = RV_NEW(job->mesh.pool, double, job->draft->model->group_count);
    for (seam *own = all->items; own < all->items + all->count; own++) {
        if (own->taken || own->left == own->right)
            continue;
        const rv_xy from = follow(&job->mesh, all, own, 0, -1)->x;
        const rv_xy to = follow(&job->mesh, all, own, 1, -1)->x;
        *RV_APPEND(job->mesh.pool, borders, count) = (rv_border){from, to, own->left, own->right};
        perimeters[own->left] += rv_xy_length(to - from);
        if (own->right != RV_NO_GROUP)
            perimeters[own->right] += rv_xy_length(to - from);
    }
    job->drawing = rv_drawing_create(job->mesh.pool, borders, count);
    for (int g = 0; g < job->draft->model->group_count; g++)
        job->groups[g].thickness = perimeters[g] > 0 ? 2 * job->groups[g].area / perimeters[g] : 0;
    for (int s = 0; s < all->count; s++)
        all->items[s].taken = false;
}

static bool lay_rails(rv_quads *mesh, const seams *all) {
    for (seam *own = all->items; own < all->items + all->count; own++) {
        if (own->taken || !own->is_rail)
            continue;
        const int index = mesh->rail_count;
        *RV_APPEND(mesh->pool, mesh->rails, mesh->rail_count) = own->rail;
        for (int end = 0; end < 2; end++) {
            rv_vertex *last = follow(mesh, all, own, end, index);
            last->pinned = true;
            if (!join_rail(last, index))
                return false;
        }
    }
    return true;
}

bool rv_remesh_trace_seams(rv_remesh *job) {
    const seams all = find_seams(job);
    make_drawing(job, &all);
    return lay_rails(&job->mesh, &all);
}
