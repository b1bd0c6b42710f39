#include "solver/domain/sweep/operator.h"

#include "solver/domain/element.h"
#include "solver/domain/sweep/packing.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { MAX_LANES = 16, BATCHES_BETWEEN_POLLS = 128, CACHED_BYTES = 1 << 20, CACHED_BATCHES = 6 };

// What the cells of one batch have in common.
typedef struct {
    int shape, map, mechanisms, axes, graded;
    int flow; // its block's key; -1 if it does not yield in the sweep
} batch_kind;

typedef struct {
    batch_kind kind;
    int count;
    int32_t cells[MAX_LANES];
} batch_members;

typedef struct {
    int32_t count;
    batch_members *items;
} member_lists;

static batch_kind kind_of(const rv_operator *stiffness, int32_t cell) {
    const rv_element element = rv_space_element(stiffness->space, cell);
    const rv_block *block = stiffness->block_of[cell];
    batch_kind kind = {(int)element.basis->shape, (int)rv_element_map_kind(&element),
                       .graded = element.grades != NULL, .flow = -1};
    if (stiffness->scope == RV_SWEEP_BOUND)
        return kind;
    kind.mechanisms = rv_block_law(block, element.material, RV_LAW_STEPPING, 1).mechanisms;
    kind.axes = (int)rv_pml_axes(&stiffness->space->pml, cell);
    assert(block);
    kind.flow = block->batch_key ? block->batch_key(block, &element) : -1;
    return kind;
}

// Cells come along a space-filling curve, so each joins the latest batch of its kind.
static void form_batches(rv_pool *pool, const rv_operator *stiffness, const bool *wanted,
                         member_lists *list) {
    rv_indices open = {0};
    for (int32_t c = 0; c < stiffness->space->cell_count; c++) {
        if (!wanted[c])
            continue;
        const batch_kind kind = kind_of(stiffness, c);
        int32_t i = 0;
        while (i < open.count && memcmp(&list->items[open.items[i]].kind, &kind, sizeof kind) != 0)
            i++;
        if (i == open.count) {
            *RV_APPEND(pool, open.items, open.count) = list->count;
            RV_APPEND(pool, list->items, list->count)->kind = kind;
        }
        batch_members *members = &list->items[open.items[i]];
        members->cells[members->count++] = c;
        if (members->count == stiffness->kernel->lanes)
            open.items[i] = open.items[--open.count];
    }
}

// An affine cell is a multilinear one too, so two batches that are half empty can be one.
static void merge_remainders(int lanes, int32_t first, member_lists *list) {
    for (int32_t a = list->count - 1; a >= first; a--) {
        const batch_members *affine = &list->items[a];
        batch_kind kind = affine->kind;
        if (affine->count == lanes || kind.map != RV_MAP_AFFINE)
            continue;
        kind.map = RV_MAP_MULTILINEAR;
        int32_t b = first;
        while (b < list->count && (memcmp(&list->items[b].kind, &kind, sizeof kind) != 0 ||
                                   list->items[b].count + affine->count > lanes))
            b++;
        if (b == list->count)
            continue;
        for (int i = 0; i < affine->count; i++)
            list->items[b].cells[list->items[b].count++] = affine->cells[i];
        memmove(&list->items[a], &list->items[a + 1], (size_t)(--list->count - a) * sizeof *affine);
    }
}

static member_lists sort_cells(rv_pool *pool, rv_pool *scratch, rv_operator *stiffness,
                               const bool *cells) {
    const rv_space *space = stiffness->space;
    bool all_plain = space->setup->kernel == RV_KERNEL_REFERENCE;
    bool *shared = RV_NEW(scratch, bool, space->node_count);
    bool *plain = RV_NEW(scratch, bool, space->cell_count);
    bool *border = RV_NEW(scratch, bool, space->cell_count);
    bool *inland = RV_NEW(scratch, bool, space->cell_count);
    for (int32_t i = 0; i < space->halo->count; i++)
        shared[space->halo->nodes[i]] = true;
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (!stiffness->block_of[c] || (cells && !cells[c]))
            continue;
        rv_element element = rv_space_element(space, c);
        bool touches = false;
        for (int n = 0; n < element.node_count; n++)
            touches = touches || shared[element.nodes[n]];
        (all_plain ? plain : touches ? border : inland)[c] = true;
    }
    stiffness->plain_cells = rv_indices_of(pool, plain, space->cell_count);
    member_lists list = {0};
    form_batches(scratch, stiffness, border, &list);
    merge_remainders(stiffness->kernel->lanes, 0, &list);
    stiffness->border_count = list.count;
    form_batches(scratch, stiffness, inland, &list);
    merge_remainders(stiffness->kernel->lanes, stiffness->border_count, &list);
    return list;
}

// In vectors. The slots follow the constants, so that a batch's data is one stream.
static int64_t stored_length(const rv_operator *stiffness, const rv_batch *batch) {
    int slots = batch->pattern->outer_count;
    return rv_batch_length(stiffness->space, batch) +
           (stiffness->kernel->single ? slots : (slots + 1) / 2);
}

static int64_t yielding_bytes(const rv_operator *stiffness, const rv_batch *batch) {
    const rv_yielding_batch *own = batch->yielding;
    if (!own)
        return 0;
    const int springs = own->spring_count * (rv_part_count(stiffness->space->components) - 1);
    return (int64_t)batch->pattern->point_count * (own->record_length + springs) *
           stiffness->kernel->lanes * (int)rv_real_size(stiffness->kernel->single);
}

static void create_batches(rv_pool *pool, rv_operator *stiffness, member_lists list) {
    const rv_space *space = stiffness->space;
    const rv_kernel *kernel = stiffness->kernel;
    const rv_pattern *patterns[RV_SHAPE_COUNT] = {0};
    stiffness->batch_count = list.count;
    stiffness->batches = RV_NEW(pool, rv_batch, list.count);
    int64_t length = 0;
    int workspace = 0;
    for (int32_t b = 0; b < list.count; b++) {
        const batch_kind kind = list.items[b].kind;
        if (!patterns[kind.shape]) {
            rv_element element = rv_space_element(space, list.items[b].cells[0]);
            patterns[kind.shape] = rv_pattern_create(pool, &element, kernel->single);
        }
        rv_batch *batch = &stiffness->batches[b];
        *batch = (rv_batch){.pattern = patterns[kind.shape],
                            .map = (rv_map_kind)kind.map,
                            .mechanisms = kind.mechanisms,
                            .law_stride = kind.graded ? 2 + 3 * kind.mechanisms : 0,
                            .axes = (unsigned)kind.axes,
                            .first_inner = stiffness->first_outer};
        stiffness->first_outer += batch->pattern->inner_count * kernel->lanes;
        length += stored_length(stiffness, batch);
        workspace = RV_MAX(workspace, rv_workspace_length(batch->pattern));
    }
    stiffness->workspace = rv_reals_create(pool, workspace * kernel->lanes, kernel->single).data;
    rv_reals storage = rv_reals_create(pool, length * kernel->lanes, kernel->single);
    int64_t swept_bytes = 0;
    for (int32_t b = 0; b < list.count; b++) {
        rv_batch *batch = &stiffness->batches[b];
        rv_batch_pack(space, kernel, list.items[b].cells, list.items[b].count, storage, batch);
        const rv_block *block = stiffness->block_of[list.items[b].cells[0]];
        if (list.items[b].kind.flow >= 0)
            batch->yielding = block->join_sweep(
                block, kernel, batch, (rv_indices){list.items[b].count, list.items[b].cells});
        batch->slots = rv_reals_from(storage, rv_batch_length(space, batch) * kernel->lanes).data;
        storage = rv_reals_from(storage, stored_length(stiffness, batch) * kernel->lanes);
        batch->own_lines = (int32_t)(((char *)storage.data - (char *)batch->law) / RV_LINE_BYTES);
        swept_bytes += (int64_t)batch->own_lines * RV_LINE_BYTES + yielding_bytes(stiffness, batch);
    }
    stiffness->large = swept_bytes > CACHED_BYTES;
}

// Until a node has its slot, `slot_of` counts down from -1 the cells that have yet to use it.
static void count_uses(rv_operator *stiffness, const int32_t *cells, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        rv_element element = rv_space_element(stiffness->space, cells[i]);
        for (int n = 0; n < element.node_count; n++)
            stiffness->slot_of[element.nodes[n]]--;
    }
}

static void use_node(rv_operator *stiffness, int32_t node) {
    if (++stiffness->slot_of[node] == -1)
        stiffness->slot_of[node] = stiffness->slot_count++;
}

static void assign_slots(rv_operator *stiffness, member_lists list) {
    const rv_space *space = stiffness->space;
    int lanes = stiffness->kernel->lanes;
    count_uses(stiffness, stiffness->plain_cells.items, stiffness->plain_cells.count);
    for (int32_t b = 0; b < list.count; b++)
        count_uses(stiffness, list.items[b].cells, list.items[b].count);
    stiffness->slot_count = stiffness->first_outer;
    for (int32_t i = 0; i < stiffness->plain_cells.count; i++) {
        rv_element element = rv_space_element(space, stiffness->plain_cells.items[i]);
        for (int n = 0; n < element.node_count; n++)
            use_node(stiffness, element.nodes[n]);
    }
    for (int32_t b = 0; b < list.count; b++) {
        rv_batch *batch = &stiffness->batches[b];
        for (int lane = 0; lane < list.items[b].count; lane++) {
            const int32_t *nodes = rv_space_element(space, list.items[b].cells[lane]).nodes;
            for (int k = 0; k < batch->pattern->inner_count; k++)
                stiffness->slot_of[nodes[batch->pattern->inner[k]]] =
                    batch->first_inner + k * lanes + lane;
            for (int k = 0; k < batch->pattern->outer_count; k++)
                use_node(stiffness, nodes[batch->pattern->outer[k]]);
        }
        batch->finished = stiffness->slot_count;
    }
    for (int32_t n = 0; stiffness->scope == RV_SWEEP_ALL_NODES && n < space->node_count; n++)
        if (stiffness->slot_of[n] < 0)
            stiffness->slot_of[n] = stiffness->slot_count++;
    // Each spare lane has a slot of its own, so that its sums need not wait for another's.
    stiffness->slot_count = (stiffness->slot_count + 2 * lanes - 1) / lanes * lanes;
}

static void link_batches(rv_pool *pool, rv_operator *stiffness, member_lists list) {
    int lanes = stiffness->kernel->lanes;

    stiffness->batch_cells = RV_NEW(pool, int32_t, list.count * lanes);
    for (int32_t b = 0; b < list.count; b++) {
        const rv_pattern *pattern = stiffness->batches[b].pattern;
        int32_t *slots = stiffness->batches[b].slots;
        for (int lane = 0; lane < lanes; lane++) {
            bool spare = lane >= list.items[b].count;
            stiffness->batch_cells[b * lanes + lane] = spare ? -1 : list.items[b].cells[lane];
            const int32_t *nodes =
                rv_space_element(stiffness->space, list.items[b].cells[spare ? 0 : lane]).nodes;
            for (int k = 0; k < pattern->outer_count; k++)
                slots[k * lanes + lane] = spare ? stiffness->slot_count - 1 - lane
                                                : stiffness->slot_of[nodes[pattern->outer[k]]];
        }
    }
}

static void list_fresh_lines(rv_pool *pool, rv_pool *scratch, rv_operator *stiffness) {
    const int lanes = stiffness->kernel->lanes;
    const int slot_bytes = stiffness->width * (int)rv_real_size(stiffness->kernel->single);
    const int a_line = RV_LINE_BYTES / slot_bytes;
    stiffness->large = stiffness->large || stiffness->slot_count > CACHED_BYTES / (2 * slot_bytes);
    int32_t *cached_until = RV_NEW(scratch, int32_t, stiffness->slot_count / a_line + 1);
    int32_t *fresh = NULL;
    int64_t total = 0;
    for (int32_t b = 0; stiffness->large && b < stiffness->batch_count; b++) {
        rv_batch *batch = &stiffness->batches[b];
        int inner = batch->pattern->inner_count * lanes;
        for (int i = 0; i < batch->pattern->node_count * lanes; i++) {
            int32_t line = (i < inner ? batch->first_inner + i : batch->slots[i - inner]) / a_line;
            if (cached_until[line] <= b) {
                *RV_APPEND(scratch, fresh, total) = line * a_line;
                batch->fresh_count++;
            }
            cached_until[line] = b + CACHED_BATCHES;
        }
    }
    fresh = RV_COPY(pool, fresh, total);
    for (int32_t b = 0; b < stiffness->batch_count; fresh += stiffness->batches[b++].fresh_count)
        stiffness->batches[b].fresh = fresh;
}

rv_operator *rv_operator_create(rv_pool *pool, const rv_blocks *blocks, const rv_kernel *kernel,
                                const bool *cells, rv_sweep_scope scope) {
    assert(kernel->lanes <= MAX_LANES && blocks->domain->space->lumped);
    const rv_space *space = blocks->domain->space;
    rv_pool *scratch = rv_pool_create();
    rv_operator *stiffness = RV_NEW(pool, rv_operator, 1);
    *stiffness = (rv_operator){.space = space,
                               .kernel = kernel,
                               .block_of = blocks->of_cell,
                               .scope = scope,
                               .width = rv_slot_width(space->components),
                               .slot_of = rv_space_positions(pool, space, (rv_indices){0})};
    member_lists list = sort_cells(pool, scratch, stiffness, cells);
    create_batches(pool, stiffness, list);
    assign_slots(stiffness, list);
    link_batches(pool, stiffness, list);
    list_fresh_lines(pool, scratch, stiffness);
    int64_t state_size = 0;
    for (int32_t i = 0; i < stiffness->plain_cells.count; i++) {
        rv_element element = rv_space_element(space, stiffness->plain_cells.items[i]);
        state_size += rv_element_state_size(space, &element, RV_REGIME_EXPLICIT);
    }
    stiffness->plain_state = RV_NEW(pool, double, state_size);
    rv_operator_set_laws(stiffness, (rv_law_choice){RV_LAW_ELASTIC, .step = 1});
    rv_pool_destroy(scratch);
    return stiffness;
}

rv_reals rv_operator_vector(rv_pool *pool, const rv_operator *stiffness) {
    return rv_reals_create(pool, (int64_t)stiffness->slot_count * stiffness->width,
                           stiffness->kernel->single);
}

int32_t *rv_operator_indices(rv_pool *pool, const rv_operator *stiffness, rv_indices nodes) {
    int32_t *at = RV_NEW(pool, int32_t, nodes.count);
    for (int32_t i = 0; i < nodes.count; i++)
        at[i] = (int32_t)rv_operator_index(stiffness, nodes.items[i]);
    return at;
}

void rv_operator_clear(const rv_operator *stiffness, rv_reals vector) {
    memset(vector.data, 0,
           (size_t)stiffness->slot_count * (size_t)stiffness->width * rv_real_size(vector.single));
}

// What decides a cell's law.
typedef struct {
    const rv_block *block; // NULL for a cell with no stiffness
    int material;
} law_source;

static law_source source_of(const rv_operator *stiffness, int32_t cell) {
    const bool chosen = !stiffness->laws.cells || stiffness->laws.cells[cell];
    return (law_source){chosen ? stiffness->block_of[cell] : NULL,
                        stiffness->space->model->cells[cell].material};
}

static rv_law law_of(const rv_operator *stiffness, law_source source) {
    const rv_law_choice *choice = &stiffness->laws;
    if (!source.block)
        return (rv_law){0};
    rv_law law = rv_block_law(source.block, &stiffness->space->setup->materials[source.material],
                              choice->purpose, choice->step);
    for (int k = 0; choice->scales && k < 2; k++)
        law.values[k] *= choice->scales[source.material];
    return law;
}

rv_law rv_operator_law(const rv_operator *stiffness, int32_t cell) {
    return law_of(stiffness, source_of(stiffness, cell));
}

void rv_operator_set_laws(rv_operator *stiffness, rv_law_choice laws) {
    assert(stiffness->scope != RV_SWEEP_BOUND || laws.purpose != RV_LAW_STEPPING);
    const int lanes = stiffness->kernel->lanes;
    stiffness->laws = laws;
    law_source last = {NULL, -1};
    rv_law law = {0};
    for (int32_t i = 0; i < stiffness->batch_count * lanes; i++) {
        if (stiffness->batch_cells[i] < 0)
            continue;
        const law_source source = source_of(stiffness, stiffness->batch_cells[i]);
        if (source.block != last.block || source.material != last.material)
            law = law_of(stiffness, last = source);
        rv_batch_set_law(
            stiffness->kernel, &stiffness->batches[i / lanes], i % lanes, &law,
            stiffness->space->grades ? stiffness->space->grades[stiffness->batch_cells[i]] : NULL);
    }
}

static void apply_plain_cells(const rv_operator *stiffness, rv_reals displacement,
                              rv_reals momentum) {
    const rv_space *space = stiffness->space;
    int components = space->components;
    double u[RV_MAX_UNKNOWNS];
    double force[RV_MAX_UNKNOWNS];
    double *state = stiffness->plain_state;
    for (int32_t i = 0; i < stiffness->plain_cells.count; i++) {
        rv_element element = rv_space_element(space, stiffness->plain_cells.items[i]);
        for (int n = 0; n < element.node_count; n++)
            for (int c = 0; c < components; c++)
                u[n * components + c] =
                    rv_real(displacement, rv_operator_index(stiffness, element.nodes[n]) + c);
        const rv_law law = rv_operator_law(stiffness, element.index);
        rv_element_force(space, &element, &law, u, state, force);
        state += rv_element_state_size(space, &element, RV_REGIME_EXPLICIT);
        for (int n = 0; n < element.node_count; n++)
            for (int c = 0; c < components; c++)
                rv_add(momentum, rv_operator_index(stiffness, element.nodes[n]) + c,
                       -force[n * components + c]);
    }
}

// An interruption can only lengthen a time, so a rise counts for less than a fall.
static void sweep_batches(const rv_operator *stiffness, rv_sweep *sweep, int32_t first,
                          int32_t count) {
    if (!sweep->timed)
        stiffness->kernel->sweep(sweep, stiffness->batches + first, count);
    for (int32_t b = first; sweep->timed && b < first + count; b++) {
        const double began = MPI_Wtime();
        stiffness->kernel->sweep(sweep, stiffness->batches + b, 1);
        const double taken = MPI_Wtime() - began;
        double *mean = &stiffness->batch_seconds[b];
        *mean = *mean > 0 ? 0.75 * *mean + 0.25 * fmin(taken, 2 * *mean) : taken;
    }
}

void rv_operator_time_cells(const rv_operator *stiffness, double *seconds) {
    const int lanes = stiffness->kernel->lanes;
    for (int32_t b = 0; stiffness->batch_seconds && b < stiffness->batch_count; b++) {
        const int32_t *cells = stiffness->batch_cells + b * lanes;
        int count = 1;
        while (count < lanes && cells[count] >= 0)
            count++;
        for (int lane = 0; lane < count; lane++)
            seconds[cells[lane]] = stiffness->batch_seconds[b] / count;
    }
}

void rv_operator_begin(const rv_operator *stiffness, rv_sweep *sweep) {
    bool single = stiffness->kernel->single;
    sweep->components = stiffness->space->components;
    sweep->moved = stiffness->first_outer;
    sweep->workspace = stiffness->workspace;
    sweep->fetches = stiffness->large;
    sweep->half_step = stiffness->laws.purpose == RV_LAW_STEPPING ? stiffness->laws.step / 2 : 0;
    sweep->shift = stiffness->space->pml.shift;
    apply_plain_cells(stiffness, (rv_reals){sweep->input, single},
                      (rv_reals){sweep->forces, single});
    sweep_batches(stiffness, sweep, 0, stiffness->border_count);
}

void rv_operator_finish(const rv_operator *stiffness, rv_sweep *sweep, rv_halo *halo) {
    for (int32_t b = stiffness->border_count; b < stiffness->batch_count;
         b += BATCHES_BETWEEN_POLLS) {
        sweep_batches(stiffness, sweep, b,
                      RV_MIN(BATCHES_BETWEEN_POLLS, stiffness->batch_count - b));
        if (halo)
            rv_halo_progress(halo);
    }
    if (sweep->mobility)
        stiffness->kernel->move(sweep, stiffness->slot_count);
}

void rv_operator_apply(const rv_operator *stiffness, rv_reals displacement, rv_reals momentum) {
    rv_sweep sweep = {.input = displacement.data, .forces = momentum.data};
    rv_operator_begin(stiffness, &sweep);
    rv_operator_finish(stiffness, &sweep, NULL);
}

void rv_operator_sum_shares(const rv_operator *stiffness, rv_halo *halo, rv_indices nodes,
                            rv_reals vector) {
    const int w = stiffness->space->components;
    for (int32_t i = 0; i < halo->count * w; i++)
        halo->packed[i] = rv_real(
            vector, rv_operator_index(stiffness, rv_index(nodes, halo->nodes[i / w])) + i % w);
    rv_halo_begin(halo, halo->packed, w);
    rv_halo_end(halo, halo->packed, w);
    for (int32_t i = 0; i < halo->count * w; i++)
        rv_set(vector, rv_operator_index(stiffness, rv_index(nodes, halo->nodes[i / w])) + i % w,
               halo->packed[i]);
}
