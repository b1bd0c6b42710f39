// The structure's beams, trusses, shells, springs, dashpots and masses, and the springs that stand
// for ties.
#include "solver/blocks/structure/members.h"

#include "solver/blocks/kinds.h"
#include "solver/domain/structure/elements.h"

#include <string.h>

// Turns matrices on any unknowns into ones on those that the ties leave.
typedef struct {
    rv_pool *pool;
    const rv_ties *ties;
    rv_assembly *to;
    rv_indices nodes;
    int32_t *position;
    int64_t room;
    double *matrix;
} reduction;

static reduction begin_reduction(const rv_domain *domain, rv_assembly *to) {
    rv_pool *pool = rv_pool_create();
    return (reduction){pool, domain->ties, to,
                       .position = rv_space_positions(pool, domain->space, (rv_indices){0})};
}

// Returns the count of the unknowns of the nodes that have been included.
static int64_t clear_matrix(reduction *self) {
    const int64_t size = self->nodes.count * self->ties->space->components;
    if (size * size > self->room) {
        rv_release(self->matrix);
        self->matrix = RV_NEW(self->pool, double, self->room = size * size);
    }
    if (size)
        memset(self->matrix, 0, (size_t)(size * size) * sizeof *self->matrix);
    return size;
}

static int32_t place_of(const reduction *self, int32_t unknown) {
    const rv_unknowns *map = &self->ties->space->unknowns;
    return rv_unknown(map, self->position[rv_unknown_node(map, unknown)],
                      rv_unknown_component(map, unknown));
}

static void hand_over(reduction *self, rv_matrix_kind kind, double scale) {
    if (self->nodes.count)
        self->to->add(self->to, kind, self->nodes, self->ties->space->components, scale,
                      self->matrix);
    for (; self->nodes.count; self->nodes.count--)
        self->position[self->nodes.items[self->nodes.count - 1]] = -1;
}

// `order` chooses the element's matrix, or with -1 none. A row of zeros couples nothing.
static void give(reduction *self, const rv_structure_element *element, int order,
                 rv_matrix_kind kind, double scale) {
    const int count = RV_MOTIONS * element->corner_count;
    rv_tie_term rooms[RV_MEMBER_SIZE];
    rv_tie_terms terms[RV_MEMBER_SIZE] = {{0}};
    for (int k = 0; k < count; k++) {
        if (element->unknowns[k] < 0 || (order >= 0 && element->matrices[order][k][k] == 0))
            continue;
        terms[k] = rv_terms_of(self->ties, element->unknowns[k], &rooms[k]);
        rv_include_tied(self->pool, self->ties, element->unknowns[k], &self->nodes, self->position);
    }
    const int64_t size = order < 0 ? 0 : clear_matrix(self);
    double *row = size ? RV_NEW(self->pool, double, size) : NULL;
    for (int i = 0; size && i < count; i++) {
        for (int j = 0; terms[i].count && j < count; j++)
            for (int t = 0; t < terms[j].count; t++)
                row[place_of(self, terms[j].items[t].unknown)] +=
                    element->matrices[order][i][j] * terms[j].items[t].weight;
        for (int t = 0; t < terms[i].count; t++) {
            double *to = self->matrix + place_of(self, terms[i].items[t].unknown) * size;
            for (int64_t k = 0; k < size; k++)
                to[k] += terms[i].items[t].weight * row[k];
        }
        memset(row, 0, (size_t)size * sizeof *row);
    }
    rv_release(row);
    hand_over(self, kind, scale);
}

void rv_assemble_members(const rv_domain *domain, const double *scales, rv_assembly *to) {
    reduction self = begin_reduction(domain, to);
    rv_structure_element *element = RV_NEW(self.pool, rv_structure_element, 1);
    const rv_indices members = domain->space->structure->members;
    for (const int32_t *m = members.items; m < members.items + members.count; m++) {
        const double scale = scales[domain->model->structure->members[*m].material];
        if (scale != 0 &&
            rv_get_member(domain, *m, false, !to->wants_nodes << RV_STIFFNESS, element))
            give(&self, element, to->wants_nodes ? -1 : RV_STIFFNESS, RV_STIFFNESS, scale);
    }
    rv_pool_destroy(self.pool);
}

static int32_t unknown_of(const rv_space *space, const rv_equation_term *term) {
    return rv_unknown(&space->unknowns, rv_space_node(space, term->id), term->component);
}

static void give_spring(reduction *self, const rv_equation *equation) {
    const rv_space *space = self->ties->space;
    const rv_equation_term *terms = space->model->structure->terms + equation->first_term;
    for (int64_t t = 0; t < equation->term_count; t++)
        rv_include_tied(self->pool, self->ties, unknown_of(space, &terms[t]), &self->nodes,
                        self->position);
    const int64_t size = clear_matrix(self);
    double *stretch = RV_NEW(self->pool, double, size);
    for (int64_t t = 0; t < equation->term_count; t++) {
        rv_tie_term room;
        const rv_tie_terms own = rv_terms_of(self->ties, unknown_of(space, &terms[t]), &room);
        for (int k = 0; k < own.count; k++)
            stretch[place_of(self, own.items[k].unknown)] += terms[t].weight * own.items[k].weight;
    }
    for (int64_t k = 0; k < size * size; k++)
        self->matrix[k] = stretch[k / size] * stretch[k % size];
    rv_release(stretch);
    hand_over(self, RV_STIFFNESS, equation->stiffness);
}

static void give_element(reduction *self, const rv_structure_element *element) {
    const rv_damping damping = element->material ? element->material->damping : (rv_damping){0};
    for (rv_matrix_kind kind = RV_STIFFNESS; kind <= RV_MASS; kind++) {
        if (!element->has[kind])
            continue;
        self->to->material = kind == RV_STIFFNESS ? element->material : NULL;
        give(self, element, (int)kind, kind, 1);
        self->to->material = NULL;
        const double rayleigh = kind == RV_STIFFNESS ? damping.stiffness : damping.mass;
        if (rayleigh > 0)
            give(self, element, (int)kind, RV_DAMPING, rayleigh);
    }
}

static void assemble(const rv_block *block, rv_assembly *to) {
    const rv_domain *domain = block->domain;
    reduction self = begin_reduction(domain, to);
    rv_structure_element *element = RV_NEW(self.pool, rv_structure_element, 1);
    const int32_t of_members = 2 * domain->space->structure->members.count;
    for (int32_t i = 0; i < rv_structure_element_count(domain); i++) {
        const bool bare = to->wants_nodes && i < of_members;
        if (!rv_get_structure_element(domain, i, bare ? 0 : ~0U, element))
            continue;
        if (bare)
            give(&self, element, -1, RV_STIFFNESS, 1);
        else
            give_element(&self, element);
    }
    for (int32_t i = 0; i < domain->ties->springs.count; i++)
        give_spring(&self, &domain->model->structure->equations[domain->ties->springs.items[i]]);
    rv_pool_destroy(self.pool);
}

static void add_resting_forces(const rv_block *block, double *forces) {
    const rv_domain *domain = block->domain;
    if (!domain->displacement)
        return;
    rv_structure_element element;
    for (int32_t i = 0; i < rv_structure_element_count(domain); i++) {
        if (!rv_get_structure_element(domain, i, 1 << RV_STIFFNESS, &element) ||
            !element.has[RV_STIFFNESS])
            continue;
        rv_member_row motion;
        rv_find_earlier_motion(domain, &element, motion);
        for (int k = 0; k < RV_MOTIONS * element.corner_count; k++)
            if (element.unknowns[k] >= 0)
                rv_add_tied_force(
                    domain->ties, element.unknowns[k],
                    rv_row_dot(element.matrices[RV_STIFFNESS][k], motion, element.corner_count),
                    forces);
    }
    for (int32_t i = 0; i < domain->space->unknowns.count; i++)
        rv_add_tied_force(domain->ties, i, domain->spring_forces[i], forces);
}

void rv_finish_structure(rv_domain *domain, double *const motion[2]) {
    for (int order = 0; order < 2; order++)
        rv_ties_expand(domain->ties, motion[order]);
    for (int32_t i = 0; domain->ties && i < domain->ties->springs.count; i++) {
        const rv_equation *equation =
            &domain->model->structure->equations[domain->ties->springs.items[i]];
        const rv_equation_term *terms = domain->model->structure->terms + equation->first_term;
        double stretch = 0;
        for (int64_t t = 0; t < equation->term_count; t++)
            stretch += terms[t].weight * motion[0][unknown_of(domain->space, &terms[t])];
        for (int64_t t = 0; t < equation->term_count; t++)
            domain->spring_forces[unknown_of(domain->space, &terms[t])] +=
                equation->stiffness * stretch * terms[t].weight;
    }
}

static rv_block *create(rv_pool *pool, rv_block base) {
    base.cells = (rv_indices){0};
    base.structural = true;
    base.assemble = assemble;
    base.add_resting_forces = add_resting_forces;
    return base.domain->ties ? RV_COPY(pool, &base, 1) : NULL;
}

const rv_block_kind rv_structure_kind = {"structure", NULL, create, true};
