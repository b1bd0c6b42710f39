// An .inp file has no groups. The strip is its incoming elements and all that lies between them
// and the dashpots; the boundaries are the sides that have a dashpot, or only fixed nodes.
#include "cli/import/inp.h"

#include "common/model.h"

#include <stdlib.h>
#include <string.h>

// A side of a solid element, or a dashpot.
typedef struct {
    int key[4]; // its corners, sorted, after -1 for each that it lacks
    int corners[4];
    int middle; // -1 when it has no such node
    int element;
} side;

typedef struct {
    rv_inp *model;
    rv_error *error;
    int side_count;
    side *sides;
    int *parents;  // by element: joins those that touch and are not incoming
    bool *absorbs; // by element: it has a dashpot
    bool unlike_dashpots;
} survey;

static int compare_numbers(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

static int compare_sides(const void *left, const void *right) {
    const side *a = left;
    const side *b = right;
    int order = memcmp(a->key, b->key, sizeof a->key);
    return order ? order : a->element - b->element;
}

static void add_sides(survey *self, int index) {
    static const int box[6][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                  {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
    const rv_inp_element *element = &self->model->elements[index];
    int corners = element->type->corner_count;
    bool solid = self->model->dimension == 3;
    int count = element->type->role == RV_INP_DASHPOT ? 1 : solid ? 6 : corners;
    for (int s = 0; s < count; s++) {
        side own = {.corners = {-1, -1, -1, -1}, .middle = -1, .element = index};
        for (int k = 0; k < (solid ? 4 : 2); k++)
            own.corners[k] = element->nodes[solid ? box[s][k] : (s + k) % corners];
        if (element->type->node_count > corners)
            own.middle = element->nodes[corners + s];
        memcpy(own.key, own.corners, sizeof own.key);
        qsort(own.key, 4, sizeof *own.key, compare_numbers);
        *RV_APPEND(self->model->pool, self->sides, self->side_count) = own;
    }
}

static int root_of(int *parents, int element) {
    while (parents[element] != element)
        element = parents[element] = parents[parents[element]];
    return element;
}

static bool same_material(const rv_inp *model, const rv_inp_element *a, const rv_inp_element *b) {
    const rv_damian_material *one = &model->materials[a->material];
    const rv_damian_material *other = &model->materials[b->material];
    return one->vp == other->vp && one->vs == other->vs && one->rho == other->rho;
}

static void add_patch(rv_inp *model, const side *own, int group) {
    rv_inp_patch *patch = RV_APPEND(model->pool, model->patches, model->patch_count);
    memcpy(patch->corners, own->corners, sizeof patch->corners);
    patch->group = group;
}

// Returns whether the side is held along any axis.
static bool add_supports(rv_inp *model, const side *own) {
    const int nodes[] = {own->corners[0], own->corners[1], own->corners[2], own->corners[3],
                         own->middle};
    unsigned fixed = ~0U;
    for (int k = 0; k < RV_LENGTH(nodes); k++)
        fixed &= nodes[k] < 0 ? ~0U : model->nodes[nodes[k]].fixed;
    for (int k = 0; k < RV_LENGTH(nodes); k++)
        if (nodes[k] >= 0)
            model->nodes[nodes[k]].held |= fixed;
    for (int a = 0; a < model->dimension; a++)
        if (fixed >> a & 1)
            add_patch(model, own, RV_INP_FIXED_GROUP + a);
    return fixed != 0;
}

// `sides` are all those with the same corners.
static bool join(survey *self, const side *sides, int count) {
    rv_inp *model = self->model;
    const side *solid = NULL;
    const rv_inp_element *dashpot = NULL;
    int solids = 0;
    int plain = -1;
    for (const side *own = sides; own < sides + count; own++) {
        const rv_inp_element *element = &model->elements[own->element];
        if (element->type->role == RV_INP_DASHPOT) {
            dashpot = element;
            continue;
        }
        solid = own;
        solids++;
        if (element->type->role == RV_INP_SOLID && plain >= 0)
            self->parents[root_of(self->parents, own->element)] = root_of(self->parents, plain);
        plain = element->type->role == RV_INP_SOLID ? own->element : plain;
    }
    if (dashpot && solids != 1)
        return rv_refuse(self->error,
                         "%s:%d: dashpot %d is not on the outer boundary; give it the nodes of "
                         "one element's outer side%s",
                         model->path, dashpot->line, dashpot->id,
                         model->dimension == 2 && dashpot->type->node_count == 3
                             ? ", in the order end, middle, end"
                             : "");
    bool held = solid && add_supports(model, solid);
    if (dashpot && solid) {
        add_patch(model, solid, RV_ABSORBING_GROUP);
        self->absorbs[solid->element] = true;
        self->unlike_dashpots |= !same_material(model, dashpot, &model->elements[solid->element]);
    } else if (solid && solids == 1 && !held && model->has_wave) {
        add_patch(model, solid, RV_OUTPUT_GROUP);
    }
    return true;
}

static bool find_boundaries(survey *self) {
    for (int e = 0; e < self->model->element_count; e++) {
        self->parents[e] = e;
        add_sides(self, e);
    }
    if (self->side_count)
        qsort(self->sides, (size_t)self->side_count, sizeof *self->sides, compare_sides);
    for (int first = 0, end = 0; first < self->side_count; first = end) {
        const side *own = &self->sides[first];
        while (end < self->side_count &&
               memcmp(self->sides[end].key, own->key, sizeof own->key) == 0)
            end++;
        if (!join(self, own, end - first))
            return false;
    }
    return true;
}

// WAVES gives each incoming element the free field of a half-space of its own material, which is no
// solution under layers.
static bool check_strip(const rv_inp *model, bool absorbs, rv_error *error) {
    const rv_inp_element *first = NULL;
    bool enclosed = false;
    for (int e = 0; e < model->element_count; e++)
        enclosed |= model->elements[e].group >= RV_FIRST_INTERIOR_GROUP;
    for (int e = 0; enclosed && e < model->element_count; e++) {
        const rv_inp_element *element = &model->elements[e];
        if (element->group != RV_FIRST_STRIP_GROUP)
            continue;
        first = first ? first : element;
        if (!same_material(model, first, element))
            return rv_refuse(error,
                             "%s:%d: a strip of several materials cannot be imported (elements %d "
                             "and %d differ); for layers, write a case whose strip has a group for "
                             "each",
                             model->path, element->line, first->id, element->id);
    }
    return (enclosed && absorbs) ||
           rv_refuse(error,
                     "%s: the incoming elements (types 4 and 5) do not part an interior from "
                     "dashpots (type 7); carry both round the sides and the bottom, with no gap",
                     model->path);
}

bool rv_inp_find_groups(rv_inp *model, rv_error *error) {
    survey self = {.model = model,
                   .error = error,
                   .parents = RV_NEW(model->pool, int, model->element_count),
                   .absorbs = RV_NEW(model->pool, bool, model->element_count)};
    if (!find_boundaries(&self))
        return false;
    bool absorbs = false;
    for (int e = 0; e < model->element_count; e++) {
        self.absorbs[root_of(self.parents, e)] |= self.absorbs[e];
        absorbs |= self.absorbs[e];
    }
    for (int e = 0; e < model->element_count; e++) {
        rv_inp_element *element = &model->elements[e];
        bool outside = model->has_wave && self.absorbs[root_of(self.parents, e)];
        if (element->type->role == RV_INP_INCOMING || outside)
            element->group = RV_FIRST_STRIP_GROUP;
        else if (element->type->role == RV_INP_SOLID)
            element->group = RV_FIRST_INTERIOR_GROUP + element->material + 1;
    }
    if (self.unlike_dashpots)
        rv_strings_add(model->pool, &model->notes,
                       "some dashpots have another material than their element; here they take "
                       "the element's, which absorbs best");
    return !model->has_wave || check_strip(model, absorbs, error);
}
