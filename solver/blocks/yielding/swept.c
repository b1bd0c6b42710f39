#include "solver/blocks/yielding/swept.h"

#include "common/case/traits.h"
#include "common/materials/tensor.h"
#include "solver/blocks/kinds.h"

#include <assert.h>
#include <string.h>

enum { FIRST_PIECE = 1 << 18, LARGEST_PIECE = 1 << 26 };

typedef struct {
    rv_yielding_batch base;
    int lanes, point_count;
    bool single;
} swept_batch;

typedef struct {
    const swept_batch *batch;
    int lane;
} seat;

// The batches lie one after another in large pieces of memory, so that a sweep is one stream.
typedef struct {
    rv_pool *pool;
    char *next;
    size_t left, piece;
} arena;

typedef struct {
    rv_block base;
    arena *storage;
    seat *seats;              // by the space's cell
    const void **plain_modes; // by shape: those of uniform cells with straight, parallel sides
    double step;
} swept_block;

static const rv_flow_family *family_of(const rv_constitutive *law, int components,
                                       rv_flow_shape *shape) {
    static const rv_flow_family *const families[] = {&rv_spring_family, &rv_cone_family,
                                                     &rv_pyramid_family};
    for (int i = 0; i < RV_LENGTH(families); i++)
        if (families[i]->describe(law, components, shape))
            return families[i];
    return NULL;
}

static bool is_swept(const rv_domain *domain, const rv_constitutive *law) {
    const rv_space *space = domain->space;
    return rv_domain_regime(domain) == RV_REGIME_EXPLICIT && !domain->yields_plainly &&
           family_of(law, space->components, &(rv_flow_shape){0});
}

rv_yielding_blocks rv_find_yielding_blocks(const rv_domain *domain) {
    const rv_case *setup = domain->space->setup;
    rv_yielding_blocks needed = {0};
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        if (m->nonlinear)
            *(is_swept(domain, m->nonlinear) ? &needed.swept : &needed.plain) = true;
    return needed;
}

// The orthonormal deviators of kernel/yielding.h, as Mandel's vectors.
static const double *basis(int components, int part) {
#define ROOT_SIXTH 0.40824829046386301637
    static const double vectors[][6] = {{M_SQRT1_2, -M_SQRT1_2},
                                        {[3] = 1},
                                        {ROOT_SIXTH, ROOT_SIXTH, -2 * ROOT_SIXTH},
                                        {[4] = 1},
                                        {[5] = 1}};
    return vectors[components == 1 ? 4 - part : part];
}

void rv_deviator_to_parts(int components, const double deviator[6], double *parts) {
    for (int i = 0; i < rv_part_count(components) - 1; i++)
        parts[i] = rv_tensor_dot(basis(components, i), deviator);
}

void rv_parts_to_deviator(int components, const double *parts, double deviator[6]) {
    memset(deviator, 0, sizeof(double[6]));
    for (int i = 0; i < rv_part_count(components) - 1; i++)
        RV_FOR (k, 6)
            deviator[k] += parts[i] * basis(components, i)[k];
}

// One lane of the vectors from `first` on.
static rv_reals lane_of(seat at, const void *vectors, int64_t first) {
    return rv_reals_from((rv_reals){(void *)vectors, at.batch->single},
                         first * at.batch->lanes + at.lane);
}

static void put(seat at, const void *vectors, int64_t first, int count, const double *values) {
    for (int i = 0; i < count; i++)
        rv_set(lane_of(at, vectors, first + i), 0, values[i]);
}

static void take(seat at, const void *vectors, int64_t first, int count, double *values) {
    for (int i = 0; i < count; i++)
        values[i] = rv_real(lane_of(at, vectors, first + i), 0);
}

static size_t bytes_of(const swept_batch *batch, int64_t vectors) {
    return (size_t)(vectors * batch->lanes) * rv_real_size(batch->single);
}

static void *new_vectors(arena *storage, const swept_batch *batch, int64_t count) {
    const size_t bytes = bytes_of(batch, count);
    if (bytes > storage->left) {
        storage->piece = RV_MIN(4 * storage->piece, LARGEST_PIECE);
        storage->left = RV_MAX(storage->piece, bytes);
        storage->next = RV_NEW(storage->pool, char, storage->left);
    }
    storage->left -= bytes;
    storage->next += bytes;
    return storage->next - bytes;
}

// A cell at rest, on its way into a batch or out of it, with room for one of its points.
typedef struct {
    rv_pool *pool;
    rv_yielding_cell cell;
    double (*strains)[6];
    double *records; // a copy of those that the stage found
    const rv_flow_family *family;
    rv_flow_point point;
    double *values; // a point's record in the kernel, and then its constants and its springs
    int record_length, spring_length, value_count;
} visit;

static visit visit_cell(const rv_domain *domain, rv_curve_fitter *fitter, int32_t index) {
    visit own = {.pool = rv_pool_create(), .point.components = domain->space->components};
    own.cell = rv_yielding_cell_create(own.pool, fitter, domain, index);
    const rv_material *material = own.cell.element.material;
    const rv_flow_shape *shape = &own.point.shape;
    const int parts = rv_part_count(own.point.components);
    const int length = own.cell.point_count * own.cell.record_size;
    const double *earlier = rv_yielding_earlier_records(domain, &own.cell.element);
    own.records = earlier ? RV_COPY(own.pool, earlier, length) : RV_NEW(own.pool, double, length);
    own.strains = rv_allocate(own.pool, (size_t)own.cell.point_count, sizeof *own.strains);
    rv_yielding_strain(domain, &own.cell, NULL, own.strains);
    own.family = family_of(material->nonlinear, own.point.components, &own.point.shape);
    own.record_length =
        RV_POINT_ELASTIC_STRAIN + (1 + material->relaxation.count) * parts + shape->own_length;
    own.spring_length = shape->spring_count * (parts - 1);
    own.value_count = own.record_length + shape->constant_length + own.spring_length;
    own.values = RV_NEW(own.pool, double, own.value_count);
    own.point.constants = own.values + own.record_length;
    own.point.own = own.point.constants - shape->own_length;
    own.point.springs = own.point.constants + shape->constant_length;
    return own;
}

// The weights sum to 1, so that like cells of any size have the same modes.
static void pack_modes(seat at, const rv_modes *modes) {
    double total = 0;
    for (int q = 0; q < modes->points; q++)
        total += modes->weights[q];
    for (int i = 0; i < (1 + modes->count) * modes->points; i++)
        rv_set(lane_of(at, at.batch->base.modes, i), 0,
               i < modes->points ? modes->weights[i] / total
                                 : modes->values[i - modes->points] * sqrt(total));
}

static void pack_points(const rv_space *space, seat at, bool spare, visit *own) {
    const rv_yielding_batch *batch = &at.batch->base;
    for (int q = 0; q < own->cell.point_count; q++) {
        const rv_yielding_point *point = &own->cell.points[q];
        const double *record = own->records + q * own->cell.record_size;
        double *values = memset(own->values, 0, (size_t)own->value_count * sizeof *values);
        values[RV_POINT_VOLUME] = spare ? 0 : own->cell.frames[q * rv_frame_size(space->dimension)];
        values[RV_POINT_TWICE_SHEAR] = 2 * point->shear;
        values[RV_POINT_BULK] = point->bulk;
        values[RV_POINT_DAMPING] = point->damping;
        values[RV_POINT_PLASTIC_STRAIN] = record[RV_RECORD_STATE + RV_STATE_PLASTIC_STRAIN];
        values[RV_POINT_DISSIPATED] = record[RV_RECORD_STATE + RV_STATE_DISSIPATED];
        own->point.law = point->law;
        own->family->pack(&own->point, own->strains[q], record);
        put(at, batch->records, q * own->record_length, own->record_length, values);
        put(at, batch->constants, q * batch->constant_stride, batch->constant_stride,
            own->point.constants);
        put(at, batch->springs, q * own->spring_length, own->spring_length, own->point.springs);
    }
}

static void allocate(rv_pool *scratch, const swept_block *block, const rv_batch *linear,
                     const visit *first, swept_batch *batch) {
    const rv_flow_shape *shape = &first->point.shape;
    const int points = batch->point_count;
    rv_yielding_batch *own = &batch->base;
    *own = (rv_yielding_batch){.kind = shape->kind,
                               .features = shape->features,
                               .mechanisms = first->cell.element.material->relaxation.count,
                               .record_length = first->record_length,
                               .constant_stride = shape->constant_length,
                               .mode_count = first->cell.modes.count,
                               .spring_count = shape->spring_count,
                               .watch = RV_NEW(block->storage->pool, rv_spring_watch, points)};
    const bool plain = linear->map == RV_MAP_AFFINE && !first->cell.element.grades;
    const void **shared = &block->plain_modes[first->cell.element.basis->shape];
    own->modes = plain && *shared
                     ? *shared
                     : new_vectors(block->storage, batch, (1 + own->mode_count) * points);
    *shared = plain ? own->modes : *shared;
    own->relaxation = new_vectors(block->storage, batch, 2 + 3 * own->mechanisms);
    own->records = new_vectors(block->storage, batch, points * own->record_length);
    own->springs = new_vectors(block->storage, batch, points * first->spring_length);
    own->constants = RV_NEW(scratch, char, bytes_of(batch, points * own->constant_stride));
}

// Where all the points have the same constants, one set does.
static void store_constants(arena *storage, swept_batch *batch) {
    rv_yielding_batch *own = &batch->base;
    const char *all = own->constants;
    assert(all);
    const bool same = memcmp(all, all + bytes_of(batch, own->constant_stride),
                             bytes_of(batch, (batch->point_count - 1) * own->constant_stride)) == 0;
    const int count = own->constant_stride * (same ? 1 : batch->point_count);
    own->constants = memcpy(new_vectors(storage, batch, count), all, bytes_of(batch, count));
    own->constant_stride = same ? 0 : own->constant_stride;
}

// Spare lanes repeat the first cell. They never move, and have no volume in which to count energy.
static const rv_yielding_batch *join_sweep(const rv_block *base, const rv_kernel *kernel,
                                           const rv_batch *linear, rv_indices cells) {
    const swept_block *block = (const swept_block *)base;
    rv_pool *scratch = rv_pool_create();
    rv_curve_fitter *fitter = rv_curve_fitter_create(scratch);
    swept_batch *batch = RV_NEW(block->storage->pool, swept_batch, 1);
    *batch = (swept_batch){.lanes = kernel->lanes,
                           .point_count = linear->pattern->point_count,
                           .single = kernel->single};
    for (int lane = kernel->lanes - 1; lane >= 0; lane--) {
        const int32_t index = cells.items[lane < cells.count ? lane : 0];
        const seat at = block->seats[index] = (seat){batch, lane};
        visit own = visit_cell(base->domain, fitter, index);
        if (!batch->base.records)
            allocate(scratch, block, linear, &own, batch);
        pack_modes(at, &own.cell.modes);
        pack_points(base->domain->space, at, lane >= cells.count, &own);
        const rv_material *material = own.cell.element.material;
        batch->base.projects_twice |=
            own.point.shape.features & RV_STIFFENS ||
            (material->relaxation.count && own.point.shape.kind != RV_FLOW_SPRINGS);
        rv_pool_destroy(own.pool);
    }
    store_constants(block->storage, batch);
    rv_pool_destroy(scratch);
    return &batch->base;
}

static int batch_key(const rv_block *block, const rv_element *element) {
    rv_flow_shape shape = {0};
    family_of(element->material->nonlinear, block->domain->space->components, &shape);
    const int sizes =
        shape.spring_count * (RV_MAX_RELAXATIONS + 1) + element->material->relaxation.count;
    return (sizes * RV_FEATURE_END + (int)shape.features) * RV_FLOW_COUNT + (int)shape.kind;
}

static void begin(rv_block *base, double step, const double *displacement) {
    (void)displacement;
    swept_block *block = (swept_block *)base;
    block->step = step;
    for (int32_t i = 0; i < base->cells.count; i++) {
        const rv_element element = rv_space_element(base->domain->space, base->cells.items[i]);
        const rv_law law = rv_relative_relaxation(element.material, step);
        const seat at = block->seats[element.index];
        put(at, at.batch->base.relaxation, 0, 2 + 3 * law.mechanisms, law.values);
    }
}

static void add_resting_forces(const rv_block *block, double *forces) {
    const rv_domain *domain = block->domain;
    for (int32_t i = 0; i < block->cells.count; i++) {
        const rv_element element = rv_space_element(domain->space, block->cells.items[i]);
        const double *records = rv_yielding_earlier_records(domain, &element);
        if (!records)
            continue;
        rv_pool *scratch = rv_pool_create();
        const rv_yielding_cell cell = rv_yielding_cell_create(scratch, NULL, domain, element.index);
        double stress[RV_MAX_NODES][6];
        for (int q = 0; q < cell.point_count; q++)
            memcpy(stress[q], records + q * cell.record_size, sizeof stress[q]);
        rv_yielding_add_stresses(domain->space, &cell, stress, forces);
        rv_pool_destroy(scratch);
    }
}

// The plain law then finds the stress, so that the next stage starts from one that it agrees with.
static void unpack_points(seat at, visit *own) {
    const rv_yielding_batch *batch = &at.batch->base;
    double *before = RV_NEW(own->pool, double, own->cell.record_size);
    for (int q = 0; q < own->cell.point_count; q++) {
        const rv_constitutive *law = own->point.law = own->cell.points[q].law;
        double *record = own->records + q * own->cell.record_size;
        take(at, batch->records, q * own->record_length, own->record_length, own->values);
        take(at, batch->springs, q * own->spring_length, own->spring_length, own->point.springs);
        memcpy(before, record, (size_t)own->cell.record_size * sizeof *before);
        before[RV_RECORD_STATE + RV_STATE_PLASTIC_STRAIN] = own->values[RV_POINT_PLASTIC_STRAIN];
        before[RV_RECORD_STATE + RV_STATE_DISSIPATED] = own->values[RV_POINT_DISSIPATED];
        own->family->unpack(&own->point, own->strains[q], before);
        law->update(law->parameters, own->strains[q], before + RV_RECORD_STATE,
                    record + RV_RECORD_STATE, record, NULL);
    }
}

static void finish(const rv_block *block, rv_domain *domain) {
    for (int32_t i = 0; i < block->cells.count; i++) {
        rv_pool *scratch = rv_pool_create();
        const int32_t index = block->cells.items[i];
        visit own = visit_cell(domain, rv_curve_fitter_create(scratch), index);
        unpack_points(((const swept_block *)block)->seats[index], &own);
        rv_domain_store_state(domain, index, own.cell.point_count * own.cell.record_size,
                              own.records);
        rv_pool_destroy(own.pool);
        rv_pool_destroy(scratch);
    }
}

static rv_state_item find_lane(const rv_block *block, int32_t item, bool springs) {
    const int32_t index = block->cells.items[item];
    const seat at = ((const swept_block *)block)->seats[index];
    const rv_yielding_batch *batch = &at.batch->base;
    const int length =
        springs ? batch->spring_count * (rv_part_count(block->domain->space->components) - 1)
                : batch->record_length;
    return (rv_state_item){index, lane_of(at, springs ? batch->springs : batch->records, 0),
                           at.batch->point_count * length, at.batch->lanes};
}

static rv_state_item find_records(const void *block, int32_t item) {
    return find_lane(block, item, false);
}

static rv_state_item find_springs(const void *block, int32_t item) {
    return find_lane(block, item, true);
}

static void checkpoint(rv_block *block, rv_registry *registry, const char *prefix) {
    (void)prefix;
    rv_register_items(registry, "swept/records", RV_STATE_CELLS, block->cells.count, find_records,
                      block);
    rv_register_items(registry, "swept/springs", RV_STATE_CELLS, block->cells.count, find_springs,
                      block);
    // What was watched before the springs came back says nothing of them.
    for (int32_t i = 0; registry->restores && i < block->cells.count; i++) {
        const swept_batch *batch = ((swept_block *)block)->seats[block->cells.items[i]].batch;
        memset(batch->base.watch, 0, (size_t)batch->point_count * sizeof *batch->base.watch);
    }
}

static const double *resting_stress(const rv_block *block, const rv_element *element, int point) {
    static const double none[6] = {0};
    const double *earlier = rv_yielding_earlier_records(block->domain, element);
    return earlier ? earlier + point * (RV_RECORD_STATE + element->material->nonlinear->state_size)
                   : none;
}

static void read_point(const rv_block *base, const rv_element *element, int point,
                       double values[RV_OUTPUT_SIZE]) {
    const swept_block *block = (const swept_block *)base;
    const int components = base->domain->space->components;
    const int parts = rv_part_count(components);
    const seat at = block->seats[element->index];
    double own[RV_POINT_ELASTIC_STRAIN + 6] = {0};
    double deviator[6];
    take(at, at.batch->base.records, point * at.batch->base.record_length,
         RV_POINT_ELASTIC_STRAIN + parts, own);
    rv_parts_to_deviator(components, own + RV_POINT_ELASTIC_STRAIN, deviator);
    RV_FOR (k, 6)
        deviator[k] *= own[RV_POINT_TWICE_SHEAR];
    rv_tensor_join(deviator, -own[RV_POINT_BULK] * own[RV_POINT_ELASTIC_STRAIN + parts - 1],
                   values);
    const double *resting = resting_stress(base, element, point);
    RV_FOR (k, 6)
        values[k] += resting[k];
    values[RV_OUTPUT_PLASTIC_STRAIN] = own[RV_POINT_PLASTIC_STRAIN];
    values[RV_OUTPUT_DISSIPATED] = own[RV_POINT_DISSIPATED];
    values[RV_OUTPUT_DISSIPATION_RATE] = own[RV_POINT_LAST_DISSIPATED] / block->step;
}

static void output(const rv_block *block, const rv_element *element, const double *u, int count,
                   const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    (void)u;
    rv_yielding_recover(block, read_point, element, count, points, values);
}

static double stiffening(const rv_block *block, int32_t cell, int point) {
    const rv_element element = rv_space_element(block->domain->space, cell);
    const rv_constitutive *law = element.material->nonlinear;
    const seat at = ((const swept_block *)block)->seats[cell];
    if (!law->stiffening)
        return 1;
    if (!at.batch) // there is no sweep yet
        return law->stiffening(law->parameters, resting_stress(block, &element, point));
    const rv_yielding_batch *batch = &at.batch->base;
    const int own = RV_POINT_ELASTIC_STRAIN +
                    (1 + batch->mechanisms) * rv_part_count(block->domain->space->components);
    return rv_real(
        lane_of(at, batch->records, point * batch->record_length + own + RV_PLASTIC_FACTOR), 0);
}

static bool takes(const rv_domain *domain, const rv_element *element) {
    return rv_cell_yields(domain, element) && is_swept(domain, element->material->nonlinear);
}

static rv_block *create(rv_pool *pool, rv_block base) {
    const rv_space *space = base.domain->space;
    if (!rv_find_yielding_blocks(base.domain).swept)
        return NULL;
    base = rv_yielding_base(base);
    base.batch_key = batch_key;
    base.join_sweep = join_sweep;
    base.add_resting_forces = add_resting_forces;
    base.begin = begin;
    base.checkpoint = checkpoint;
    base.finish = finish;
    base.stiffening = rv_case_stiffens(space->setup) ? stiffening : NULL;
    base.output = output;
    const arena storage = {pool, .piece = FIRST_PIECE};
    const swept_block block = {base, RV_COPY(pool, &storage, 1),
                               RV_NEW(pool, seat, space->cell_count),
                               RV_NEW(pool, const void *, RV_SHAPE_COUNT), 1};
    return RV_COPY(pool, &block, 1);
}

const rv_block_kind rv_swept_yielding_kind = {"yielding", takes, create, true};
