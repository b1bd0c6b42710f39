#include "solver/domain/structure/ties.h"

#include "common/case/stages.h"

#include <assert.h>

// Shares of an equation's largest weight: the least on which it is solved, and what is rounding.
static const double LEAST_PIVOT = 1e-6, NO_WEIGHT = 1e-12;

typedef struct {
    int64_t count;
    rv_equation_term *items;
} sum;

// Gauss' elimination over the whole structure, which gives every rank the same result.
typedef struct {
    rv_pool *pool;
    const rv_model *model;
    bool *held, *removed; // by unknown of the whole structure
    sum *sums;
} elimination;

// -1 for one of the solids.
static int64_t index_of(const rv_model *model, int64_t id, int component) {
    return id < model->node_total ? -1 : (id - model->node_total) * model->components + component;
}

static void hold_supports(elimination *self, const rv_stage *stage) {
    const rv_model *model = self->model;
    for (int i = 0; i < stage->dirichlet.count; i++) {
        const rv_condition *support = &stage->dirichlet.items[i];
        for (int g = 0; g < RV_MAX(support->groups.count, 1); g++) {
            bool *marks = rv_mark_structure_nodes(
                self->pool, model, support->groups.count ? &support->groups.items[g] : NULL,
                stage->first_support + i);
            for (int64_t k = 0; k < RV_MOTIONS * model->structure->node_count; k++) {
                const int motion = (int)(k % RV_MOTIONS),
                          component = rv_motion_component(model, motion);
                if (marks[k / RV_MOTIONS] && component >= 0 &&
                    rv_support_value(support, motion)->given)
                    self->held[index_of(model, rv_structure_id(model, k / RV_MOTIONS) + motion / 3,
                                        component)] = true;
            }
            rv_release(marks);
        }
    }
}

static void add_substituted(const elimination *self, sum terms, double scale, sum *result) {
    for (const rv_equation_term *term = terms.items; term < terms.items + terms.count; term++) {
        const int64_t index = index_of(self->model, term->id, term->component);
        if (index >= 0 && self->removed[index])
            add_substituted(self, self->sums[index], scale * term->weight, result);
        else
            *RV_APPEND(self->pool, result->items, result->count) =
                (rv_equation_term){term->id, term->component, scale * term->weight};
    }
}

// In the unknowns that are still there.
static sum substitute(const elimination *self, sum terms) {
    sum result = {0};
    add_substituted(self, terms, 1, &result);
    result.count = result.count ? rv_merge_terms(result.items, result.count, NO_WEIGHT) : 0;
    return result;
}

// Returns whether anything is left of the equation for a spring to keep.
static bool eliminate(elimination *self, const rv_equation *equation) {
    const sum given = {equation->term_count, self->model->structure->terms + equation->first_term};
    sum terms = substitute(self, given);
    double best = 0;
    for (int64_t t = 0; t < given.count; t++)
        best =
            fmax(best,
                 given.items[t].id == equation->id ? LEAST_PIVOT * fabs(given.items[t].weight) : 0);
    rv_equation_term *pivot = NULL;
    bool free = false;
    for (rv_equation_term *term = terms.items; term < terms.items + terms.count; term++) {
        const int64_t index = index_of(self->model, term->id, term->component);
        if (index >= 0 && self->held[index])
            continue;
        free = true;
        if (index >= 0 && term->id == equation->id && fabs(term->weight) > best) {
            pivot = term;
            best = fabs(term->weight);
        }
    }
    if (!pivot)
        return free && equation->stiffness > 0;
    const int64_t index = index_of(self->model, pivot->id, pivot->component);
    const double scale = -1 / pivot->weight;
    *pivot = terms.items[--terms.count];
    for (int64_t t = 0; t < terms.count; t++)
        terms.items[t].weight *= scale;
    self->removed[index] = true;
    self->sums[index] = terms;
    return false;
}

static void localise(rv_pool *pool, const elimination *self, rv_ties *ties) {
    const rv_space *space = ties->space;
    const rv_unknowns *map = &space->unknowns;
    for (int32_t i = ties->first; i < map->count; i++) {
        const int64_t index = index_of(self->model, space->node_ids[rv_unknown_node(map, i)],
                                       rv_unknown_component(map, i));
        ties->removed[i - ties->first] = self->removed[index] || rv_motion_of_unknown(space, i) < 0;
        const sum terms = substitute(self, self->sums[index]);
        rv_tie_term *own = terms.count ? RV_NEW(pool, rv_tie_term, terms.count) : NULL;
        for (int64_t t = 0; t < terms.count; t++) {
            const int32_t node = rv_space_node(space, terms.items[t].id);
            assert(node >= 0);
            own[t] = (rv_tie_term){rv_unknown(map, node, terms.items[t].component),
                                   terms.items[t].weight};
        }
        ties->sums[i - ties->first] = (rv_tie_terms){(int)terms.count, own};
        rv_release(terms.items);
    }
}

const rv_ties *rv_ties_create(rv_pool *pool, const rv_space *space, const rv_stage *stages,
                              int stage_index) {
    const rv_model *model = space->model;
    const rv_structure *structure = model->structure;
    if (!structure)
        return NULL;
    rv_pool *scratch = rv_pool_create();
    const int64_t total = 2 * structure->node_count * space->components;
    elimination self = {scratch, model, RV_NEW(scratch, bool, total), RV_NEW(scratch, bool, total),
                        RV_NEW(scratch, sum, total)};
    for (int s = 0; s <= space->setup->stage_count; s++)
        if (rv_supports_hold_in(space->setup, s, stage_index))
            hold_supports(&self, &stages[s]);
    rv_ties ties = {space, .first = rv_unknown(&space->unknowns, space->solid_node_count, 0)};
    ties.sums = RV_NEW(pool, rv_tie_terms, space->unknowns.count - ties.first);
    ties.removed = RV_NEW(pool, bool, space->unknowns.count - ties.first);
    for (int32_t e = 0; e < structure->equation_count; e++) {
        const rv_equation *equation = &structure->equations[e];
        if (rv_equation_holds_in(equation, stage_index) && eliminate(&self, equation) &&
            rv_rank_of_id(space->structure, model, equation->id) == space->team.rank)
            *RV_APPEND(pool, ties.springs.items, ties.springs.count) = e;
    }
    localise(pool, &self, &ties);
    rv_pool_destroy(scratch);
    return RV_COPY(pool, &ties, 1);
}

int32_t rv_unknown_of_motion(const rv_space *space, int64_t id, int motion) {
    const int component = rv_motion_component(space->model, motion);
    if (component < 0 || (motion >= 3 && id < space->model->node_total))
        return -1;
    return rv_unknown(&space->unknowns, rv_space_node(space, id) + motion / 3, component);
}

double rv_tied_value(const rv_ties *ties, const double *values, const int32_t *position,
                     int32_t unknown) {
    const rv_unknowns *map = &ties->space->unknowns;
    rv_tie_term room;
    const rv_tie_terms terms = rv_terms_of(ties, unknown, &room);
    double value = 0;
    for (const rv_tie_term *term = terms.items; term < terms.items + terms.count; term++)
        value += term->weight *
                 values[position ? rv_unknown(map, position[rv_unknown_node(map, term->unknown)],
                                              rv_unknown_component(map, term->unknown))
                                 : term->unknown];
    return value;
}

void rv_add_tied_force(const rv_ties *ties, int32_t unknown, double force, double *forces) {
    rv_tie_term room;
    const rv_tie_terms terms = rv_terms_of(ties, unknown, &room);
    for (int t = 0; t < terms.count; t++)
        forces[terms.items[t].unknown] += terms.items[t].weight * force;
}

void rv_ties_expand(const rv_ties *ties, double *motion) {
    for (int32_t i = ties ? ties->first : 0; ties && i < ties->space->unknowns.count; i++)
        motion[i] = rv_tied_value(ties, motion, NULL, i);
}

void rv_include_tied(rv_pool *pool, const rv_ties *ties, int32_t unknown, rv_indices *nodes,
                     int32_t *position) {
    rv_tie_term room;
    const rv_tie_terms terms = rv_terms_of(ties, unknown, &room);
    for (int t = 0; t < terms.count; t++)
        rv_indices_include(pool, nodes, position,
                           rv_unknown_node(&ties->space->unknowns, terms.items[t].unknown));
}
