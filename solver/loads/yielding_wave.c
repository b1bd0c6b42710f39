// The ground beyond the interior has the stress s0 of its column, whose motion is u0, and answers
// linearly to the scattered motion u - u0. With n the normal that leaves the interior, and A the
// operator of the incoming cells, the forces are
//     through a strip:                 s0 n on the interior's edge  +  A u0 with u0 only there;
//     through the absorbing boundary:  s0 n on it  +  the dashpots' share of v0.
// In linear ground these are the forces of incoming_wave.c. In this form A never meets the column's
// strain, to which it would answer with many times the true stress.
#include "solver/loads/yielding_wave.h"

#include "solver/blocks/dashpots.h"
#include "solver/domain/groups.h"
#include "solver/loads/incoming_wave.h"
#include "solver/loads/outer_ground.h"

#include <string.h>

typedef struct {
    const rv_term *terms;
    int term_count;
    const int32_t *nodes; // of its cell, as positions in the load
    double area[3];       // that it stands for, along the normal
    double (*drag)[3];    // of its dashpots, on a unit of area; NULL with a strip
} face_point;

typedef struct {
    rv_load load;
    const rv_side_columns *sides;
    int components;
    int32_t point_count;
    face_point *points;
    rv_levels point_levels;
    // With a strip:
    rv_contrasts contrasts;
    rv_response *response;
    rv_levels edge_levels;
    double *motion[3]; // u0 on the interior's edge, and 0 at the other nodes
} wave_load;

static void add_tractions(const wave_load *wave, double *forces) {
    const rv_side_columns *sides = wave->sides;
    const int w = wave->components;
    const int count = sides->runs[0]->cells->degree + 1;
    for (int side = 0; side < sides->count; side++)
        rv_column_run_tractions(sides->runs[side], sides->tractions[side]);
    for (int32_t i = 0; i < wave->point_levels.count; i++) {
        const rv_level *level = &wave->point_levels.items[i];
        const face_point *point = &wave->points[level->item];
        double(*tractions)[3][3] = sides->tractions[level->side] + level->cell * count;
        double force[3] = {0}, velocity[3] = {0};
        for (int q = 0; q < count; q++)
            for (int c = 0; c < w; c++)
                force[c] += level->weights[q] * rv_dot(tractions[q][c], point->area);
        if (point->drag)
            rv_add_level_motion(sides->runs[level->side], level, 1, velocity);
        for (int c = 0; c < w; c++) {
            force[c] += point->drag ? rv_norm(point->area) * rv_dot(point->drag[c], velocity) : 0;
            for (const rv_term *t = point->terms; t < point->terms + point->term_count; t++)
                forces[point->nodes[t->node] * w + c] += t->value * force[c];
        }
    }
}

static void update(rv_load *load, double time) {
    const wave_load *wave = (const wave_load *)load;
    const size_t size = (size_t)(load->nodes.count * wave->components) * sizeof(double);
    rv_side_columns_advance(wave->sides, time);
    for (int order = 0; wave->response && order < 3; order++)
        rv_side_columns_add_motion(wave->sides, wave->edge_levels, order,
                                   memset(wave->motion[order], 0, size));
    if (wave->response)
        wave->response->answer(wave->response, wave->motion, 1, load->forces);
    else
        memset(load->forces, 0, size);
    add_tractions(wave, load->forces);
}

static void begin(rv_load *load, double start, double step) {
    (void)start;
    const wave_load *wave = (const wave_load *)load;
    rv_side_columns_begin(wave->sides, step);
    if (wave->response)
        wave->response->begin(wave->response, step);
}

static void checkpoint(rv_load *load, rv_registry *registry) {
    const wave_load *wave = (const wave_load *)load;
    if (wave->response)
        wave->response->checkpoint(wave->response, registry, "wave/edge");
}

// Of the incoming cells, those that have only nodes of the interior. One between two such cells is
// listed for both, and cancels.
static rv_faces find_edge(rv_pool *pool, const rv_space *space, const rv_response_plan *plan) {
    bool *on_edge = RV_NEW(pool, bool, space->node_count);
    for (int32_t i = 0; i < plan->loaded.count; i++)
        on_edge[plan->nodes.items[plan->loaded.items[i]]] = true;
    rv_faces faces = {0};
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const rv_topology *topology = &rv_topologies[element.basis->shape];
        for (int f = 0; plan->cells[c] && f < topology->face_count; f++) {
            bool all = true;
            for (int n = 0; n < element.node_count; n++)
                all = all && (on_edge[element.nodes[n]] ||
                              !rv_basis_node_is_on(element.basis, n, topology->faces[f]));
            if (all)
                *RV_APPEND(pool, faces.items, faces.count) = (rv_face){c, f};
        }
    }
    return faces;
}

static void add_face(rv_pool *pool, const rv_space *space, rv_face face, const int32_t *position,
                     wave_load *wave) {
    const bool absorbs = space->model->wave_on_boundary;
    const rv_element element = rv_space_element(space, face.cell);
    const rv_frame centre = rv_geometry_centre(&element.geometry);
    int32_t *nodes = RV_NEW(pool, int32_t, element.node_count);
    for (int n = 0; n < element.node_count; n++)
        nodes[n] = position[element.nodes[n]];
    for (int q = 0; q < element.tables->face_rule.count; q++) {
        const rv_point point = rv_element_face_point(&element, face.face, q);
        face_point own = {point.terms, point.term_count, nodes,
                          .drag = absorbs ? rv_allocate(pool, 3, sizeof *own.drag) : NULL};
        for (int a = 0; a < 3; a++)
            own.area[a] = (absorbs ? 1 : -1) * point.weight * point.normal[a];
        if (absorbs)
            rv_dashpots_at(space, &element, &point, own.drag);
        rv_add_levels(pool, wave->sides, wave->point_count, point.frame.x, centre.x,
                      &wave->point_levels);
        *RV_APPEND(pool, wave->points, wave->point_count) = own;
    }
}

// The edge moves, and all the nodes of the incoming cells answer.
static bool create_response(rv_pool *pool, rv_domain *domain, const rv_kernel *kernel,
                            const rv_response_plan *plan, wave_load *wave, rv_error *error) {
    wave->contrasts = rv_match_outer_ground(domain, error);
    if (!rv_ok(error))
        return false;
    const int32_t count = plan->nodes.count;
    double(*x)[3] = rv_space_locate(pool, domain->space, plan->nodes);
    for (const int32_t *i = plan->loaded.items; i < plan->loaded.items + plan->loaded.count; i++)
        rv_add_levels(pool, wave->sides, *i, x[*i], x[*i], &wave->edge_levels);
    rv_release(x);
    for (int order = 0; order < 3; order++)
        wave->motion[order] = RV_NEW(pool, double, count * wave->components);
    const rv_indices all = {count, RV_NEW(pool, int32_t, count)};
    for (int32_t i = 0; i < count; i++)
        all.items[i] = i;
    wave->response = rv_response_create(
        pool, domain, kernel,
        &(rv_response_plan){plan->cells, plan->nodes, plan->loaded, all, true}, error);
    return wave->response;
}

rv_load *rv_yielding_wave_create(rv_pool *pool, rv_domain *domain, const rv_kernel *kernel,
                                 const rv_side_columns *sides, rv_error *error) {
    const rv_space *space = domain->space;
    const rv_response_plan plan = rv_incoming_plan(pool, space);
    wave_load *wave = RV_NEW(pool, wave_load, 1);
    *wave = (wave_load){{update, begin, checkpoint, plan.nodes,
                         RV_NEW(pool, double, plan.nodes.count * space->components),
                         fmin(sides->runs[0]->drive->onset, domain->stage->time.duration)},
                        sides,
                        .components = space->components};
    rv_pool *scratch = rv_pool_create();
    const int32_t *position = rv_space_positions(scratch, space, plan.nodes);
    const rv_faces faces =
        plan.on_boundary
            ? rv_space_faces(scratch, space, &space->setup->absorbing.groups, space->present)
            : find_edge(scratch, space, &plan);
    for (int32_t f = 0; f < faces.count; f++)
        add_face(pool, space, faces.items[f], position, wave);
    rv_pool_destroy(scratch);
    return plan.on_boundary || create_response(pool, domain, kernel, &plan, wave, error)
               ? &wave->load
               : NULL;
}

void rv_yielding_wave_finish(const rv_load *load, rv_domain *domain, const double *displacement) {
    rv_pool *scratch = rv_pool_create();
    const wave_load *wave = (const wave_load *)load;
    const rv_unknowns *map = &domain->space->unknowns;
    double *forces = RV_NEW(scratch, double, load->nodes.count * wave->components);
    for (int side = 0; side < wave->sides->count; side++)
        rv_column_run_stop(wave->sides->runs[side]);
    add_tractions(wave, forces);
    rv_vector_scatter_add(map, load->nodes, 1, forces, domain->outside_forces);
    if (wave->response) {
        double *scattered = RV_COPY(scratch, displacement, map->count);
        rv_vector_scatter_add(map, load->nodes, -1, wave->motion[0], scattered);
        rv_restore_outer_ground(domain, &wave->contrasts, displacement, scattered);
    }
    rv_pool_destroy(scratch);
}
