#include "solver/domain/rigid.h"

#include "common/case/soil/soil.h"
#include "solver/algebra/blas.h"
#include "solver/domain/groups.h"

// A motion that moves the held unknowns by less than this, in squares, is free.
static const double FREE = 1e-10;

typedef struct {
    const rv_space *space;
    rv_indices nodes;
    double (*x)[3];
    double size; // the greatest distance from the body's point
    rv_rigid_body *body;
} draft;

static bool *mark_group(rv_pool *pool, const rv_space *space, rv_group_name name, rv_error *error) {
    const rv_model *model = space->model;
    const int group = rv_model_find_group(model, model->dimension, name.name);
    if (group < 0 && rv_model_find_lower_group(model, name.name) < 0) {
        rv_refuse(error,
                  "%s: the mesh has no group '%s' to make rigid; name one of its physical groups",
                  name.where, name.name);
        return NULL;
    }
    if (group < 0)
        return rv_space_mark_patches(pool, space, &(rv_group_names){1, &name});
    bool *cells = RV_NEW(pool, bool, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++)
        cells[c] = model->cells[c].group == group && space->present[c];
    return rv_space_mark_roles(pool, space, ~(1U << RV_ROLE_PML), cells);
}

// By default the modes are about the middle of the group's bounding box.
static void measure(draft *self, const rv_tuple *about) {
    double ends[2][3];
    rv_team_bounds(&self->space->team, self->nodes.count, self->x, ends);
    for (int a = 0; a < 3; a++) {
        self->body->about[a] = about && about->count ? about->x[a] : (ends[0][a] + ends[1][a]) / 2;
        self->size = hypot(self->size, ends[1][a] - ends[0][a]);
    }
}

// Of a node along an axis, for a unit of one of the six motions.
static double follow(const draft *self, int32_t place, int axis, int motion) {
    return rv_rigid_displacement(self->body->about, self->x[place], motion, axis);
}

// mixes[mode][motion]: the mixes of the body's motions that leave its held unknowns still.
static void find_free_mixes(const draft *self, const bool *held, double mixes[6][6]) {
    const rv_space *space = self->space;
    const int w = space->components;
    const double scales[2] = {1, self->size > 0 ? 1 / self->size : 0};
    double products[6][6] = {{0}};
    for (int32_t i = 0; i < self->nodes.count * w; i++) {
        const int axis = rv_model_axis(space->model, i % w);
        for (int k = 0;
             held[rv_unknown(&space->unknowns, self->nodes.items[i / w], i % w)] && k < 36; k++)
            products[k / 6][k % 6] += follow(self, i / w, axis, k / 6) * scales[k / 18] *
                                      follow(self, i / w, axis, k % 6) * scales[k % 6 / 3];
    }
    rv_team_reduce(&space->team, MPI_SUM, products[0], 36);
    double own[6];
    double sizes[6];
    for (int m = 0; m < 6; m++)
        // Antiplane motion has no turns of its own: they would move its neighbours along z.
        own[m] = products[m][m] +=
            !rv_has_rigid_motion(w, m) || (m >= 3 && (w == 1 || self->size == 0));
    dsyev_("V", "L", &(int){6}, products[0], &(int){6}, sizes, (double[64]){0}, &(int){64},
           &(int){0});
    int mixed = 0;
    for (int m = 0; m < 6; m++)
        mixed += (sizes[m] <= FREE) - (own[m] <= FREE);
    const bool plain = !mixed; // each motion is either free or prevented
    for (int m = 0; m < 6; m++) {
        if ((plain ? own : sizes)[m] > FREE)
            continue;
        for (int k = 0; k < 6; k++)
            mixes[self->body->count][k] = plain ? k == m : products[m][k] * scales[k / 3];
        self->body->motions[self->body->count++] = plain ? m : -1;
    }
}

static void add_modes(rv_pool *pool, const draft *self, const bool *held, rv_shapes *modes) {
    const rv_unknowns *map = &self->space->unknowns;
    double mixes[6][6];
    self->body->first = modes->count;
    find_free_mixes(self, held, mixes);
    for (int m = 0; m < self->body->count; m++) {
        double *shape = *RV_APPEND(pool, modes->items, modes->count) = rv_vector_create(pool, map);
        for (int32_t i = 0; i < self->nodes.count * map->width; i++) {
            const int32_t unknown =
                rv_unknown(map, self->nodes.items[i / map->width], i % map->width);
            for (int k = 0; k < 6 && !held[unknown]; k++)
                shape[unknown] +=
                    mixes[m][k] * follow(self, i / map->width,
                                         rv_model_axis(self->space->model, i % map->width), k);
        }
    }
}

static bool is_tied(const rv_space *space, int32_t node) {
    for (int64_t t = 0; t < space->model->tie_count; t++)
        if (space->model->ties[t].leader == space->node_ids[node])
            return true;
    return false;
}

static const char *find_fault(const draft *self, const bool *moved, const bool *taken,
                              const bool *outside) {
    const rv_unknowns *map = &self->space->unknowns;
    for (const int32_t *node = self->nodes.items; node < self->nodes.items + self->nodes.count;
         node++) {
        if (taken[*node])
            return "touches another rigid group; make the two one physical group";
        if (outside[*node] || is_tied(self->space, *node))
            return "reaches a tie, the strip or the PML; keep it inside the model";
        for (int c = 0; c < map->width; c++)
            if (moved[rv_unknown(map, *node, c)])
                return "is on a support that moves; load it with a traction or a force instead";
    }
    return NULL;
}

bool rv_rigid_bodies_create(rv_pool *pool, const rv_domain *domain, const bool *held,
                            const bool *moved, rv_rigid_bodies *rigid, rv_error *error) {
    const rv_space *space = domain->space;
    const rv_soil_case *soil = space->setup->soil;
    *rigid = (rv_rigid_bodies){RV_NEW(pool, rv_rigid_body, soil->rigid.count), .bound = held};
    if (!soil->rigid.count)
        return true;
    rv_pool *scratch = rv_pool_create();
    bool *taken = RV_NEW(scratch, bool, space->node_count);
    const bool *outside = rv_space_mark_roles(scratch, space, ~(1U << RV_ROLE_INTERIOR), NULL);
    const bool *standing = rv_space_mark_roles(scratch, space, ~0U, space->present);
    for (int b = 0; b < soil->rigid.count && rv_ok(error); b++) {
        bool *marks = mark_group(scratch, space, soil->rigid.items[b], error);
        for (int32_t n = 0; marks && n < space->node_count; n++)
            marks[n] = marks[n] && standing[n];
        draft self = {space, rv_indices_of(scratch, marks, marks ? space->node_count : 0),
                      .body = &rigid->bodies[b]};
        const char *fault = find_fault(&self, moved, taken, outside);
        if (fault)
            rv_refuse(error, "%s: rigid group %s %s", soil->rigid.items[b].where,
                      soil->rigid.items[b].name, fault);
        if (!rv_team_agree(&space->team, error) || rv_team_sum(&space->team, self.nodes.count) == 0)
            continue;
        self.x = rv_space_locate(scratch, space, self.nodes);
        measure(&self,
                soil->impedance.count && soil->impedance.body == b ? &soil->impedance.about : NULL);
        add_modes(pool, &self, held, &rigid->modes);
        for (int32_t i = 0; i < self.nodes.count; i++)
            taken[self.nodes.items[i]] = true;
    }
    bool *bound = RV_NEW(pool, bool, space->unknowns.count);
    for (int32_t i = 0; i < space->unknowns.count; i++)
        bound[i] = held[i] || taken[rv_unknown_node(&space->unknowns, i)];
    rigid->bound = bound;
    rv_pool_destroy(scratch);
    return rv_ok(error);
}
