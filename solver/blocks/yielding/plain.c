#include "solver/blocks/yielding/plain.h"

#include "common/case/traits.h"
#include "solver/blocks/kinds.h"
#include "solver/blocks/yielding/swept.h"
#include "solver/kernel/scalar.h"

#include <string.h>

// A point's memory of Q: the last strain and the stress that Q added to it, the work of that
// stress, and then [mechanism][RV_RELAXING_PARTS].
enum { LAST_STRAIN = 0, LAST_ADDED = 6, RELAXED = 12, MECHANISMS };

static int memory_size(const rv_plain_cell *cell) {
    const int count = cell->shape.element.material->relaxation.count;
    return count ? MECHANISMS + count * RV_RELAXING_PARTS : 0;
}

static int memory_length(const rv_plain_cell *cell) {
    return cell->shape.point_count * memory_size(cell);
}

// Only what the stage has added to the stress at rest takes part.
static void relax(const rv_law *law, double share, const double *rest, const double strain[6],
                  double *memory, double stress[6]) {
    double dynamic[6];
    RV_FOR (k, 6)
        dynamic[k] = stress[k] - (rest ? rest[k] : 0);
    rv_relax_stress(law->mechanisms, law->values, share, memory + MECHANISMS, dynamic);
    RV_FOR (k, 6) {
        const double added = (rest ? rest[k] : 0) + dynamic[k] - stress[k];
        memory[RELAXED] +=
            (added + memory[LAST_ADDED + k]) / 2 * (strain[k] - memory[LAST_STRAIN + k]);
        memory[LAST_STRAIN + k] = strain[k];
        memory[LAST_ADDED + k] = added;
        stress[k] += added;
    }
}

static void relax_cell(rv_plain_block *block, const rv_plain_cell *cell, double (*strain)[6],
                       double (*stress)[6]) {
    const rv_domain *domain = block->base.domain;
    const rv_yielding_cell *shape = &cell->shape;
    const rv_law *law = &block->relaxations[domain->model->cells[shape->element.index].material];
    const double *rest = rv_yielding_earlier_records(domain, &shape->element);
    memcpy(cell->trial_memory, cell->memory, (size_t)memory_length(cell) * sizeof(double));
    for (int q = 0; q < shape->point_count; q++) {
        double *memory = cell->trial_memory + q * memory_size(cell);
        relax(law, shape->points[q].damping, rest ? rest + q * shape->record_size : NULL, strain[q],
              memory, stress[q]);
        block->base.relaxed +=
            shape->frames[q * rv_frame_size(domain->space->dimension)] * memory[RELAXED];
    }
}

static bool try_cell(rv_plain_block *block, const rv_plain_cell *cell, const double *displacement,
                     double *forces) {
    const rv_domain *domain = block->base.domain;
    const rv_yielding_cell *shape = &cell->shape;
    double strain[RV_MAX_NODES][6];
    double stress[RV_MAX_NODES][6];
    rv_yielding_strain(domain, shape, displacement, strain);
    for (int q = 0; q < shape->point_count; q++) {
        const rv_constitutive *law = shape->points[q].law;
        double *after = cell->trial + q * shape->record_size;
        if (!law->update(law->parameters, strain[q],
                         cell->records + q * shape->record_size + RV_RECORD_STATE,
                         after + RV_RECORD_STATE, after, NULL))
            return false;
        memcpy(stress[q], after, sizeof stress[q]);
        block->base.dissipated += shape->frames[q * rv_frame_size(domain->space->dimension)] *
                                  after[RV_RECORD_STATE + RV_STATE_DISSIPATED];
    }
    if (cell->memory)
        relax_cell(block, cell, strain, stress);
    rv_yielding_add_stresses(domain->space, shape, stress, forces);
    return true;
}

static int32_t add_forces(rv_block *base, double *const motion[3], double *forces) {
    rv_plain_block *block = (rv_plain_block *)base;
    base->dissipated = base->relaxed = 0;
    for (int32_t i = 0; i < base->cells.count; i++)
        if (!try_cell(block, &block->cells[i], motion[0], forces))
            return base->cells.items[i];
    return -1;
}

static void begin(rv_block *base, double step, const double *displacement) {
    (void)displacement;
    rv_plain_block *block = (rv_plain_block *)base;
    const rv_case *setup = base->domain->space->setup;

    for (int m = 0; base->regime != RV_REGIME_STATIC && m < setup->material_count; m++)
        block->relaxations[m] = rv_relative_relaxation(&setup->materials[m], step);
}

static void swap(double **one, double **other) {
    double *first = *one;
    *one = *other;
    *other = first;
}

static void commit(rv_block *base, double step) {
    rv_plain_block *block = (rv_plain_block *)base;
    block->last_step = step;
    for (rv_plain_cell *cell = block->cells; cell < block->cells + base->cells.count; cell++)
        swap(&cell->records, &cell->trial);
}

static void end_step(rv_block *base, double step) {
    (void)step;
    rv_plain_block *block = (rv_plain_block *)base;
    for (rv_plain_cell *cell = block->cells; cell < block->cells + base->cells.count; cell++)
        swap(&cell->memory, &cell->trial_memory);
}

static rv_state_item find_records(const void *cells, int32_t item) {
    const rv_plain_cell *cell = (const rv_plain_cell *)cells + item;
    return (rv_state_item){cell->shape.element.index,
                           {cell->records, false},
                           (int64_t)cell->shape.point_count * cell->shape.record_size,
                           1};
}

static rv_state_item find_memory(const void *cells, int32_t item) {
    const rv_plain_cell *cell = (const rv_plain_cell *)cells + item;
    return (rv_state_item){cell->memory ? cell->shape.element.index : -1,
                           {cell->memory, false},
                           memory_length(cell),
                           1};
}

static void checkpoint(rv_block *block, rv_registry *registry, const char *prefix) {
    (void)prefix;
    const rv_plain_cell *cells = ((rv_plain_block *)block)->cells;
    rv_register_items(registry, "nonlinear/records", RV_STATE_CELLS, block->cells.count,
                      find_records, cells);
    if (registry->format > 3)
        rv_register_items(registry, "nonlinear/memory", RV_STATE_CELLS, block->cells.count,
                          find_memory, cells);
}

static void finish(const rv_block *block, rv_domain *domain) {
    for (int32_t i = 0; i < block->cells.count; i++) {
        const rv_state_item item = find_records(((const rv_plain_block *)block)->cells, i);
        rv_domain_store_state(domain, item.index, item.length, item.values.data);
    }
}

static const rv_plain_cell *cell_of(const rv_block *base, int32_t index) {
    const rv_plain_block *block = (const rv_plain_block *)base;
    return &block->cells[block->index_of[index]];
}

static double stiffening(const rv_block *block, int32_t index, int point) {
    const rv_plain_cell *cell = cell_of(block, index);
    const rv_constitutive *law = cell->shape.points[point].law;
    return law->stiffening
               ? law->stiffening(law->parameters, cell->records + point * cell->shape.record_size)
               : 1;
}

// It is valid from a commit until the next try.
static void read_point(const rv_block *block, const rv_element *element, int point,
                       double values[RV_OUTPUT_SIZE]) {
    const rv_plain_cell *cell = cell_of(block, element->index);
    const double *record = cell->records + point * cell->shape.record_size;
    const double *older = cell->trial + point * cell->shape.record_size + RV_RECORD_STATE;
    memcpy(values, record, sizeof(double[6]));
    values[RV_OUTPUT_PLASTIC_STRAIN] = record[RV_RECORD_STATE + RV_STATE_PLASTIC_STRAIN];
    values[RV_OUTPUT_DISSIPATED] = record[RV_RECORD_STATE + RV_STATE_DISSIPATED];
    values[RV_OUTPUT_DISSIPATION_RATE] =
        (values[RV_OUTPUT_DISSIPATED] - older[RV_STATE_DISSIPATED]) /
        ((const rv_plain_block *)block)->last_step;
}

static void output(const rv_block *block, const rv_element *element, const double *u, int count,
                   const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    (void)u;
    rv_yielding_recover(block, read_point, element, count, points, values);
}

static rv_plain_cell create_cell(rv_pool *pool, rv_curve_fitter *fitter, const rv_block *block,
                                 int32_t index) {
    rv_plain_cell cell = {.shape = rv_yielding_cell_create(pool, fitter, block->domain, index)};
    const int length = cell.shape.point_count * cell.shape.record_size;
    const double *left = rv_yielding_earlier_records(block->domain, &cell.shape.element);
    cell.records = left ? RV_COPY(pool, left, length) : RV_NEW(pool, double, length);
    cell.trial = RV_COPY(pool, cell.records, length);
    if (block->regime == RV_REGIME_STATIC || !memory_length(&cell))
        return cell;
    cell.memory = RV_NEW(pool, double, memory_length(&cell));
    double strain[RV_MAX_NODES][6];
    rv_yielding_strain(block->domain, &cell.shape, NULL, strain);
    for (int q = 0; q < cell.shape.point_count; q++)
        memcpy(cell.memory + q * memory_size(&cell) + LAST_STRAIN, strain[q], sizeof strain[q]);
    cell.trial_memory = RV_COPY(pool, cell.memory, memory_length(&cell));
    return cell;
}

static rv_block *create(rv_pool *pool, rv_block base) {
    const rv_space *space = base.domain->space;
    if (!rv_find_yielding_blocks(base.domain).plain)
        return NULL;
    for (int m = 0; m < space->setup->material_count; m++) {
        const rv_constitutive *law = space->setup->materials[m].nonlinear;
        base.unsymmetric = base.unsymmetric || (law && !law->symmetric);
    }
    base = rv_yielding_base(base);
    base.begin = begin;
    base.add_forces = add_forces;
    base.add_tangent = rv_yielding_add_tangent;
    base.commit = commit;
    base.end_step = end_step;
    base.checkpoint = checkpoint;
    base.finish = finish;
    base.stiffening = rv_case_stiffens(space->setup) ? stiffening : NULL;
    base.output = output;
    rv_plain_block block = {base, RV_NEW(pool, rv_plain_cell, base.cells.count),
                            RV_NEW(pool, int32_t, space->cell_count),
                            RV_NEW(pool, rv_law, space->setup->material_count), .last_step = 1};
    rv_curve_fitter *fitter = rv_curve_fitter_create(pool);
    for (int32_t i = 0; i < base.cells.count; i++) {
        block.index_of[base.cells.items[i]] = i;
        block.cells[i] = create_cell(pool, fitter, &base, base.cells.items[i]);
    }
    return RV_COPY(pool, &block, 1);
}

const rv_block_kind rv_yielding_kind = {"yielding", rv_cell_yields, create, true};
