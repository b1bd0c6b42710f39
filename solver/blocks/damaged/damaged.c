#include "solver/blocks/damaged/damaged.h"

#include "solver/blocks/kinds.h"
#include "solver/blocks/solid.h"
#include "solver/domain/element.h"

#include <assert.h>
#include <math.h>

// Weighs a cell's points by how near they are to x, so that points as near count alike.
static void weigh_points(const rv_damage_points *points, const rv_cell_points *cell,
                         const double x[3], double *weights) {
    double least = INFINITY;
    for (int q = 0; q < cell->count; q++) {
        weights[q] = rv_distance(points->places[cell->first + q], x);
        least = fmin(least, weights[q]);
    }
    int count = 0;
    for (int q = 0; q < cell->count; q++)
        count += weights[q] <= 1.001 * least;
    for (int q = 0; q < cell->count; q++)
        weights[q] = weights[q] <= 1.001 * least ? 1.0 / count : 0;
}

// The stress of the nearest points, continued to this one with the cell's least stiffness. That is
// exact where damage is even, and a crack's huge strain never meets the stiffness beside it.
static void output_at(const rv_damaged_block *block, const rv_element *element, const double *u,
                      const rv_point *point, double values[RV_OUTPUT_SIZE]) {
    const rv_space *space = block->points.space;
    const rv_cell_points *cell = &block->points.cells[element->index];
    const double *shares = block->shares + cell->first;
    double least = 1;
    for (int q = 0; q < cell->count; q++)
        least = fmin(least, shares[q]);
    rv_elastic_stresses(space, element, u, 1, point, 6, values);
    for (int k = 0; k < 6; k++)
        values[k] *= least;
    double weights[RV_MAX_NODES];
    double damage = 0;
    weigh_points(&block->points, cell, point->frame.x, weights);
    for (int q = 0; q < cell->count; q++) {
        damage += block->field ? 0 : weights[q] * block->damage[cell->first + q];
        if (weights[q] == 0 || shares[q] == least)
            continue;
        rv_point near = rv_element_point(element, &element->tables->inside, q);
        double sound[6];
        rv_elastic_stresses(space, element, u, 1, &near, 6, sound);
        for (int k = 0; k < 6; k++)
            values[k] += weights[q] * (shares[q] - least) * sound[k];
    }
    for (int t = 0; block->field && t < point->term_count; t++)
        damage += point->terms[t].value * block->field[element->nodes[point->terms[t].node]];
    values[6] = RV_MAX(0, RV_MIN(1, damage));
}

static void output(const rv_block *block, const rv_element *element, const double *u, int count,
                   const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    for (int i = 0; i < count; i++)
        output_at((const rv_damaged_block *)block, element, u, &points[i], values[i]);
}

static int32_t add_forces(rv_block *base, double *const motion[3], double *forces) {
    const rv_damaged_block *block = (const rv_damaged_block *)base;
    rv_points_add_forces(&block->points, block->shares, motion[0], forces);
    return -1;
}

static void add_tangent(const rv_block *base, const rv_linearisation *at, rv_assembly *to) {
    (void)at;
    rv_pool *scratch = rv_pool_create();
    const rv_damaged_block *block = (const rv_damaged_block *)base;
    const rv_space *space = block->points.space;
    rv_matrix_workspace work = rv_matrix_workspace_create(scratch, space);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const rv_law law = rv_law_of(element.material, RV_REGIME_STATIC, RV_LAW_ELASTIC, 0);
        work.shares = block->shares + block->points.cells[c].first;
        rv_element_stiffness(space, &element, &law, &work);
        to->add(to, RV_STIFFNESS, rv_element_nodes(&element), space->components, 1, work.matrix);
    }
    rv_pool_destroy(scratch);
}

// An initial crack may cross any material, so a damage run has no other solids.
static bool takes(const rv_domain *domain, const rv_element *element) {
    (void)element;
    return domain->space->setup->damage;
}

static rv_block *create(rv_pool *pool, rv_block base) {
    static const char *fields[] = {"damage"};
    const rv_space *space = base.domain->space;
    if (!space->setup->damage)
        return NULL;
    assert(base.cells.count == space->cell_count);
    base.linear = true;
    base.fields = (rv_strings){RV_LENGTH(fields), fields};
    base.assemble = rv_solid_assemble;
    base.add_forces = add_forces;
    base.add_tangent = add_tangent;
    base.output = output;
    rv_damaged_block block = {base, .points = rv_damage_points_create(pool, space)};
    block.shares = RV_NEW(pool, double, block.points.count);
    block.damage = RV_NEW(pool, double, block.points.count);
    for (int64_t p = 0; p < block.points.count; p++)
        block.shares[p] = 1;
    return RV_COPY(pool, &block, 1);
}

const rv_block_kind rv_damaged_kind = {"damaged", takes, create, true};

rv_damaged_block *rv_find_damaged_block(const rv_blocks *blocks) {
    for (int b = 0; b < blocks->count; b++)
        if (blocks->items[b]->add_forces == add_forces)
            return (rv_damaged_block *)blocks->items[b];
    return NULL;
}
