#include "mesher/remesh/load.h"

#include "common/model/cell_measures.h"
#include "mesher/input/input.h"

static bool load_quads(rv_remesh *job) {
    const rv_model *model = job->draft->model;
    rv_quads *mesh = &job->mesh;
    *mesh = rv_quads_create(mesh->pool, (int)model->node_total, (int)model->cell_count);
    for (int q = 0; q < model->cell_count; q++) {
        int vertices[4];
        for (int k = 0; k < 4; k++) {
            double x[3];
            vertices[k] = (int)model->nodes[model->cells[q].first_node + rv_corner_of_quad(k)];
            rv_draft_corner_point(job->draft, q, rv_corner_of_quad(k), x);
            mesh->vertices[vertices[k]].x = rv_xy_of(x);
            mesh->vertices[vertices[k]].cap = INFINITY;
        }
        mesh->quads[q].group = model->cells[q].group;
        if (!rv_quads_connect(mesh, q, vertices, 4))
            return false;
    }
    rv_quads_keep(mesh);
    return true;
}

static bool is_built_or_dug(const rv_draft *draft, int group) {
    bool staged = rv_is_named_as_built(draft->model->groups[group].name);
    for (int s = 0; s <= draft->setup->stage_count; s++)
        staged =
            staged || !draft->states[s][group].present || draft->states[s][group].material >= 0;
    return staged;
}

// Waves in soil that has yielded to half its modulus are this much shorter.
static const double softening = 0.7;

static void load_groups(rv_remesh *job) {
    const rv_draft *draft = job->draft;
    const rv_model *model = draft->model;
    const double *sizes = rv_element_sizes(job->mesh.pool, draft->setup);
    const bool *strip = rv_draft_strip_groups(draft);
    job->groups = RV_NEW(job->mesh.pool, rv_remesh_group, model->group_count);
    for (int g = 0; g < model->group_count; g++)
        job->groups[g] = (rv_remesh_group){.wavelength = INFINITY,
                                           .nearby_wavelength = INFINITY,
                                           .exact = strip[g] || is_built_or_dug(draft, g)};
    for (int q = 0; q < model->cell_count; q++) {
        rv_remesh_group *group = &job->groups[model->cells[q].group];
        const rv_material slowest = rv_cell_slowest_soil(model, q);
        const rv_material fastest = rv_cell_fastest_soil(model, q);
        const int material = model->cells[q].material;
        rv_xy x[4];
        rv_quads_corners(&job->mesh, &job->mesh.quads[q], x);
        group->area = group->drawn_area += rv_xy_quad_area(x);
        const rv_geometry geometry = rv_model_geometry(model, q);
        // A structure's stiffness needs smaller elements than its waves do.
        group->longest =
            rv_is_named_as_built(model->groups[model->cells[q].group].name)
                ? fmax(group->longest, rv_geometry_longest_edge(&geometry))
            : draft->setup->materials[material].grading
                ? HUGE_VAL
                : sizes[material] * (draft->setup->materials[material].nonlinear ? softening : 1);
        group->wavelength =
            fmin(group->wavelength, rv_shear_speed(&slowest) / draft->setup->mesh.fmax);
        group->speed =
            fmax(group->speed, rv_shear_speed(&fastest) *
                                   (model->components == 1 ? 1 : rv_speed_ratio(&fastest)));
    }
}

static void find_nearby_wavelengths(rv_remesh *job) {
    const rv_quads *mesh = &job->mesh;
    for (const rv_vertex *own = mesh->vertices; own < mesh->vertices + mesh->vertex_count; own++) {
        for (int i = 0; i < own->count * own->count; i++) {
            rv_remesh_group *group = &job->groups[mesh->quads[own->around[i / own->count]].group];
            const int other = mesh->quads[own->around[i % own->count]].group;
            group->nearby_wavelength =
                fmin(group->nearby_wavelength, job->groups[other].wavelength);
        }
    }
}

// The angle that a vertex's quads fill.
static double angle_at(const rv_quads *mesh, int index) {
    const rv_vertex *vertex = &mesh->vertices[index];
    double angle = 0;
    for (int i = 0; i < vertex->count; i++) {
        const rv_quad *quad = &mesh->quads[vertex->around[i]];
        const rv_xy a = mesh->vertices[rv_quad_after(quad, index, 1)].x - vertex->x;
        const rv_xy b = mesh->vertices[rv_quad_after(quad, index, 3)].x - vertex->x;
        angle += atan2(rv_xy_cross(a, b), rv_xy_dot(a, b));
    }
    return angle;
}

static bool absorbs_at(const rv_quads *mesh, const rv_vertex *vertex) {
    bool absorbs = false;
    for (int i = 0; i < vertex->rail_count; i++)
        absorbs = absorbs || mesh->rails[vertex->rails[i]].absorbs;
    return absorbs;
}

// Two places need smaller elements than the waves do, and keep about the size that was drawn. In a
// hollow corner of the outline, stress has no finite value. And a PML that grows from long elements
// of nearly incompressible ground can be unstable.
static void cap_sizes(rv_remesh *job) {
    const double least_turn = 0.5;
    const double leeway = 1.15;
    const rv_model *model = job->draft->model;
    rv_quads *mesh = &job->mesh;
    for (int v = 0; v < model->node_total; v++) {
        rv_vertex *vertex = &mesh->vertices[v];
        rv_remesh_limit_edges(job, vertex);
        double drawn = 0;
        double usual = vertex->longest;
        for (int i = 0; i < vertex->count; i++) {
            const rv_geometry geometry = rv_model_geometry(model, vertex->around[i]);
            drawn = fmax(drawn, rv_geometry_longest_edge(&geometry));
            usual = fmin(usual, job->groups[mesh->quads[vertex->around[i]].group].longest);
        }
        const double angle = angle_at(mesh, v);
        if (angle > RV_PI + least_turn && angle < 2 * RV_PI - 1e-6)
            vertex->cap = fmax(drawn, job->draft->remesh.corner_share * usual);
        else if (absorbs_at(mesh, vertex))
            vertex->cap = leeway * drawn;
        rv_remesh_limit_edges(job, vertex);
    }
}

static void pin_supports(rv_remesh *job) {
    const rv_conditions *supports = &job->draft->all.dirichlet;
    const double tolerance = rv_draft_tolerance(job->draft);
    for (const rv_condition *own = supports->items; own < supports->items + supports->count; own++)
        for (int v = 0; own->point.count && v < job->draft->model->node_total; v++)
            if (rv_xy_length(job->mesh.vertices[v].x - rv_xy_of(own->point.x)) < tolerance)
                job->mesh.vertices[v].pinned = true;
}

bool rv_remesh_load(rv_remesh *job) {
    if (!load_quads(job))
        return false;
    load_groups(job);
    find_nearby_wavelengths(job);
    pin_supports(job);
    if (!rv_remesh_trace_seams(job))
        return false;
    cap_sizes(job);
    return true;
}
