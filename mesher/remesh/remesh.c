#include "mesher/remesh/remesh.h"

#include "mesher/remesh/load.h"
#include "mesher/remesh/search.h"
#include "mesher/topology/topology.h"

#include <string.h>

static rv_xy bulge_of(const rv_quads *mesh, const rv_quad *quad, int corner) {
    const rv_rail *rail =
        rv_quads_rail(mesh, quad->vertices[corner], quad->vertices[(corner + 1) % 4]);
    return rail ? rail->bulge : 0;
}

// Each edge's bulge fades linearly across the quad.
static void store_points(rv_draft *draft, const rv_quads *mesh, const rv_quad *quad, bool curved) {
    rv_model *model = draft->model;
    const rv_basis *basis = model->geometry_bases[RV_QUADRILATERAL][curved];
    rv_xy x[4];
    rv_quads_corners(mesh, quad, x);
    for (int n = 0; n < basis->node_count; n++) {
        const double u = basis->xi[n][0];
        const double v = basis->xi[n][1];
        const rv_xy point =
            (1 - v) * ((1 - u) * x[0] + u * x[1]) + v * ((1 - u) * x[3] + u * x[2]) +
            4 * u * (1 - u) * ((1 - v) * bulge_of(mesh, quad, 0) + v * bulge_of(mesh, quad, 2)) +
            4 * v * (1 - v) * ((1 - u) * bulge_of(mesh, quad, 3) + u * bulge_of(mesh, quad, 1));
        memcpy(RV_APPEND(draft->pool, model->points, model->point_count),
               (double[3]){creal(point), cimag(point)}, sizeof *model->points);
    }
}

// `numbers` has 1 + the new number of each vertex that has one so far.
static void store_cell(rv_draft *draft, const rv_quads *mesh, const rv_quad *quad, rv_cell cell,
                       int64_t *numbers) {
    rv_model *model = draft->model;
    for (int k = 0; k < 4; k++) {
        int64_t *number = &numbers[quad->vertices[rv_corner_of_quad(k)]];
        *number = *number ? *number : ++model->node_total;
        *RV_APPEND(draft->pool, model->nodes, model->cell_node_count) = *number - 1;
        cell.curved = cell.curved || bulge_of(mesh, quad, k) != 0;
        const int a = quad->vertices[k];
        const int b = quad->vertices[(k + 1) % 4];
        const rv_rail *rail = rv_quads_rail(mesh, a, b);
        for (int i = 0; rail && i < rail->curve_count; i++)
            if (a < b || rv_quads_left_of(mesh, b, a) < 0)
                *RV_APPEND(draft->pool, model->patches, model->patch_count) =
                    (rv_patch){model->cell_count, rail->curves[i], rv_corners_of_side(k)};
    }
    store_points(draft, mesh, quad, cell.curved);
    *RV_APPEND(draft->pool, model->cells, model->cell_count) = cell;
}

static void store(rv_draft *draft, const rv_quads *mesh) {
    rv_model *model = draft->model;
    const rv_model drawn = *model;
    int *materials = RV_NEW(mesh->pool, int, model->group_count);
    for (int64_t c = 0; c < drawn.cell_count; c++)
        materials[drawn.cells[c].group] = drawn.cells[c].material;
    model->cells = NULL;
    model->nodes = NULL;
    model->points = NULL;
    model->patches = NULL;
    model->cell_count = model->cell_node_count = model->point_count = model->patch_count = 0;
    model->node_total = 0;
    int64_t *numbers = RV_NEW(mesh->pool, int64_t, mesh->vertex_count);
    for (int q = 0; q < mesh->quad_count; q++) {
        const rv_quad *quad = &mesh->quads[q];
        const rv_cell cell = {.tag = model->cell_count + 1,
                              .group = quad->group,
                              .material = materials[quad->group],
                              .shape = RV_QUADRILATERAL};
        if (quad->count)
            store_cell(draft, mesh, quad, cell, numbers);
    }
    rv_model_index(draft->pool, model);
    rv_draft_link(draft);
    for (const rv_patch *old = drawn.patches; old < drawn.patches + drawn.patch_count; old++) {
        if (rv_corner_count(old->corners) > 1)
            continue;
        const int64_t corner = drawn.cells[old->cell].first_node + __builtin_ctz(old->corners);
        const int64_t vertex = numbers[drawn.nodes[corner]] - 1;
        rv_patch *patch = RV_APPEND(draft->pool, model->patches, model->patch_count);
        patch->group = old->group;
        patch->cell = rv_draft_next_cell(draft, &vertex, 1, -1, &patch->corners);
    }
}

static double shortest_time(const rv_remesh *job) {
    double shortest = INFINITY;
    for (const rv_quad *quad = job->mesh.quads; quad < job->mesh.quads + job->mesh.quad_count;
         quad++)
        if (quad->count)
            shortest = fmin(shortest, rv_quad_crossing_time(job, quad));
    return shortest;
}

static const char *describe_shift(const rv_remesh *job) {
    rv_shift worst = {0};
    double misplaced = 0;
    for (const rv_quad *quad = job->mesh.quads; quad < job->mesh.quads + job->mesh.quad_count;
         quad++) {
        const rv_shift own = rv_quad_shift(job, quad);
        worst = own.wavelengths > worst.wavelengths ? own : worst;
        misplaced += quad->misplaced;
    }
    if (worst.distance == 0)
        return "no interface moved";
    return rv_format(job->mesh.pool,
                     "interfaces moved by at most %.2g, or %.2g %% of the shortest wavelength "
                     "there, at (%.7g, %.7g), and an area of %.3g changed material",
                     worst.distance, 100 * worst.wavelengths, creal(worst.x), cimag(worst.x),
                     misplaced);
}

static bool check_request(const rv_draft *draft) {
    const rv_model *model = draft->model;
    const char *const subject = "the script sets Ravine/Remesh";
    const double greatest_tolerance = 0.25;
    if (!(draft->remesh.tolerance >= 0 && draft->remesh.tolerance <= greatest_tolerance))
        return rv_refuse(draft->error,
                         "%s: %s to %g; give how far an interface may move, from 0 to %g "
                         "wavelengths (in a template, that is half of mesh.parameters.blunting)",
                         draft->file, subject, draft->remesh.tolerance, greatest_tolerance);
    if (model->dimension != 2 || !draft->sizes)
        return rv_refuse(draft->error, "%s: %s, which needs %s; %sremove that line", draft->file,
                         subject, draft->sizes ? "a 2D mesh" : "mesh.fmax",
                         draft->sizes ? "" : "give that key, or ");
    for (int64_t c = 0; c < model->cell_count; c++)
        if (model->cells[c].shape != RV_QUADRILATERAL)
            return rv_refuse(
                draft->error,
                "%s: %s, which needs quadrilaterals; set mesh.order to 4, which splits "
                "the triangles, or add Mesh.SubdivisionAlgorithm = 1;",
                draft->file, subject);
    return true;
}

// Returns false, with the draft as it was, if the mesh cannot be edited or a curved cell has
// folded.
static bool improve(rv_draft *draft, rv_remesh *job) {
    const rv_model drawn = *draft->model;
    if (!rv_remesh_load(job))
        return false;
    const double drawn_time = shortest_time(job);
    rv_remesh_search(job);
    store(draft, &job->mesh);
    rv_draft probe = *draft;
    probe.error = &(rv_error){0};
    if (!rv_draft_orient(&probe)) {
        *draft->model = drawn;
        rv_draft_link(draft);
        return false;
    }
    rv_strings_add(draft->pool, &draft->notes,
                   "remeshing turned %lld elements into %lld, with a shortest step %.1f times as "
                   "long; %s",
                   (long long)drawn.cell_count, (long long)draft->model->cell_count,
                   shortest_time(job) / drawn_time, describe_shift(job));
    return true;
}

bool rv_draft_remesh(rv_draft *draft) {
    if (!check_request(draft))
        return false;
    rv_remesh job = {
        .draft = draft, .mesh.pool = rv_pool_create(), .tolerance = draft->remesh.tolerance};
    if (!improve(draft, &job))
        rv_draft_warn(draft,
                      "%s: the mesh is too distorted to be remeshed and is used as it was drawn, "
                      "so the run may be slow; make the elements' sizes change more gently",
                      draft->file);
    rv_pool_destroy(job.mesh.pool);
    return rv_draft_find_outer_faces(draft);
}
