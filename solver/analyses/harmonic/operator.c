// Sets up the dynamic stiffness, and tunes it to a band.
#include "common/case/soil/soil.h"
#include "common/materials/grading.h"
#include "common/waves/harmonic.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

static rv_slope_taps list_taps(rv_pool *pool, const rv_tables *tables, int dimension) {
    rv_slope_taps list = {RV_NEW(pool, int, tables->rule.count *dimension + 1), NULL};
    int count = 0;
    for (int i = 0; i < tables->rule.count * dimension; list.first[++i] = count)
        for (int t = tables->first[i / dimension]; t < tables->first[i / dimension + 1]; t++)
            if (fabs(tables->terms[t].slope[i % dimension]) > 1e-13)
                *RV_APPEND(pool, list.taps, count) =
                    (rv_slope_tap){tables->terms[t].node, tables->terms[t].slope[i % dimension]};
    return list;
}

static void measure_cell(rv_harmonic_operator *self, const rv_element *element) {
    const rv_space *space = self->space;
    const int d = space->dimension;
    const rv_tables *tables = &element->tables->inside;
    const rv_cell_batch *batch = &self->batches[self->seats[element->index].batch];
    const int lane = self->seats[element->index].lane;
    const int64_t stretch = batch->first_stretch;
    if (!self->taps[element->basis->shape].first)
        self->taps[element->basis->shape] = list_taps(self->pool, tables, d);
    for (int q = 0; q < tables->rule.count; q++) {
        const rv_point point = rv_element_point(element, tables, q);
        rv_real_lanes *map = self->maps + (batch->first_point + q) * (d * d + 1);
        for (int i = 0; i < d * d; i++)
            map[i].lanes[lane] = point.frame.inverse[i / d][i % d];
        map[d * d].lanes[lane] = point.weight;
        if (stretch >= 0)
            rv_pml_own_damping(&space->pml, point.frame.x, self->absorption[stretch + q][lane]);
    }
    const bool massless = rv_element_is_massless(space, element);
    for (int n = 0; n < element->node_count && !massless; n++) {
        const rv_point node = {.frame =
                                   rv_tables_frame(&element->tables->nodes, &element->geometry, n)};
        const double mass = rv_point_density(space, element, &node) * node.frame.determinant *
                            element->basis->weights[n];
        self->masses[element->nodes[n]][0] += mass;
        self->masses[element->nodes[n]][1] += mass * element->material->damping.mass;
        if (stretch >= 0)
            rv_pml_own_damping(&space->pml, node.frame.x, self->node_absorption[element->nodes[n]]);
    }
}

// Counts the batches' points: all, and those in the PML.
static void seat_cells(rv_harmonic_operator *self, size_t counts[2]) {
    const rv_space *space = self->space;
    rv_cell_seat next[RV_SHAPE_COUNT][2] = {{{0}}}; // by shape and stretch
    self->seats = RV_NEW(self->pool, rv_cell_seat, space->cell_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (!space->present[c])
            continue;
        const rv_element element = rv_space_element(space, c);
        const bool stretched = element.role == RV_ROLE_PML;
        const int points = element.tables->inside.rule.count;
        rv_cell_seat *seat = &next[element.basis->shape][stretched];
        if (seat->lane == 0) {
            seat->batch = self->batch_count;
            *RV_APPEND(self->pool, self->batches, self->batch_count) =
                (rv_cell_batch){.point_count = points,
                                .first_point = (int64_t)counts[0],
                                .first_stretch = stretched ? (int64_t)counts[1] : -1};
            counts[0] += (size_t)points;
            counts[1] += stretched * (size_t)points;
        }
        rv_cell_batch *batch = &self->batches[seat->batch];
        batch->cells[batch->count++] = c;
        self->seats[c] = *seat;
        seat->lane = batch->count % RV_BATCH_CELLS;
        if (element.material->quality.s > 0 || element.material->damping.stiffness > 0)
            self->powers = RV_POWERS;
    }
}

static void measure(rv_harmonic_operator *self) {
    rv_pool *pool = self->pool;
    const rv_space *space = self->space;
    const size_t d = (size_t)space->dimension;
    const size_t nodes = (size_t)space->node_count;
    size_t points[2] = {0};
    seat_cells(self, points);
    self->maps = RV_NEW(pool, rv_real_lanes, points[0] * (d * d + 1));
    self->soils = rv_allocate(pool, points[0], sizeof *self->soils);
    self->moduli = rv_allocate(pool, points[0] * (size_t)self->powers, sizeof *self->moduli);
    self->absorption = rv_allocate(pool, points[1], sizeof *self->absorption);
    self->shrinkage = RV_NEW(pool, rv_complex_lanes, points[1] * d);
    self->room = RV_NEW(pool, rv_complex_lanes, (1 + RV_POWERS) * 3 * RV_MAX_NODES);
    self->node_absorption = rv_allocate(pool, nodes, sizeof *self->node_absorption);
    self->masses = rv_allocate(pool, nodes, sizeof *self->masses);
    self->inertia = rv_allocate(pool, nodes, sizeof *self->inertia);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        if (space->present[c])
            measure_cell(self, &element);
    }
}

static void collect(rv_assembly *to, rv_matrix_kind kind, rv_indices nodes, int width, double scale,
                    const double *matrix) {
    rv_harmonic_operator *self = (rv_harmonic_operator *)to;
    const int w = self->space->components;
    const int size = nodes.count * w;
    nodes.items = RV_COPY(self->loose_pool, nodes.items, nodes.count);
    const rv_loose_matrix own = {kind, nodes, RV_NEW(self->loose_pool, double, size *size),
                                 .material = to->material};
    for (int a = 0; a < size; a++)
        for (int b = 0; b < size; b++)
            own.matrix[a * size + b] =
                scale * (width == w ? matrix[a * size + b]
                                    : (a % w == b % w) * matrix[a / w * nodes.count + b / w]);
    *RV_APPEND(self->loose_pool, self->loose, self->loose_count) = own;
}

// The quadratic through Chebyshev's three points. Hysteretic damping is left to each point.
static void fit_moduli(rv_material material, rv_band_range range,
                       double complex fit[RV_POWERS][2]) {
    const double end = sqrt(0.75);
    double complex values[3][2];
    material.hysteretic = 0;
    for (int i = 0; i < 3; i++) {
        const rv_harmonic_material own =
            rv_material_at(&material, fmax(range.middle + (i - 1) * end * range.reach, 1e-9));
        values[i][0] = own.lambda;
        values[i][1] = own.mu;
    }
    for (int k = 0; k < 2; k++) {
        fit[0][k] = values[1][k];
        fit[1][k] = (values[2][k] - values[0][k]) / (2 * end);
        fit[2][k] = (values[2][k] - 2 * values[1][k] + values[0][k]) / (2 * end * end);
    }
}

// A member's Rayleigh damping comes as matrices of its own.
static void tune_loose(rv_harmonic_operator *self) {
    const rv_material *last = NULL;
    double complex fit[RV_POWERS][2] = {{0}};
    for (rv_loose_matrix *own = self->loose; own < self->loose + self->loose_count; own++) {
        rv_rate_powers(self->range, own->kind, own->rates);
        if (!own->material)
            continue;
        if (own->material != last) {
            rv_material plain = *(last = own->material);
            plain.damping = (rv_damping){0};
            fit_moduli(plain, self->range, fit);
        }
        for (int k = 0; k < RV_POWERS; k++)
            own->rates[k] = fit[k][1] / last->mu * rv_hysteretic_factor(last->hysteretic);
    }
}

static void release_loose(void *self) {
    rv_pool_destroy(((rv_harmonic_operator *)self)->loose_pool);
}

void rv_harmonic_refresh(rv_harmonic_operator *self) {
    const rv_space *space = self->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const rv_material *usual = element.material;
        const rv_cell_seat seat = self->seats[c];
        for (int q = 0; space->present[c] && q < element.tables->inside.rule.count; q++) {
            rv_material room;
            const rv_point point = usual->grading || usual->curves
                                       ? rv_element_point(&element, &element.tables->inside, q)
                                       : (rv_point){0};
            const rv_material *own = rv_point_material(space, &element, &point, &room);
            self->soils[self->batches[seat.batch].first_point + q][seat.lane] =
                (rv_point_soil){rv_bulk_modulus(own) / rv_bulk_modulus(usual), own->mu / usual->mu,
                                own->hysteretic};
        }
    }
    release_loose(self);
    self->loose_pool = rv_pool_create();
    self->loose = NULL;
    self->loose_count = 0;
    for (int b = 0; b < self->blocks->count; b++) {
        const rv_block *block = self->blocks->items[b];
        const int first = self->loose_count;
        if (!block->cells.count && !block->elastic && block->assemble)
            block->assemble(block, &self->collector);
        for (int i = first; i < self->loose_count; i++)
            self->loose[i].structural = block->structural;
    }
    tune_loose(self);
}

static bool check_blocks(const rv_blocks *blocks, rv_error *error) {
    for (rv_block *const *each = blocks->items; each < blocks->items + blocks->count; each++) {
        const rv_block *block = *each;
        const bool takes_cells =
            block->cells.count && blocks->of_cell[block->cells.items[0]] == block;
        if ((takes_cells && !block->elastic) || (block->add_forces && !block->linear) ||
            block->unsymmetric)
            rv_refuse(error,
                      "%s: %s elements have no complex stiffness; write 'analysis: time-domain'",
                      blocks->domain->where, block->name);
    }
    return rv_team_agree(&blocks->domain->space->team, error);
}

rv_harmonic_operator *rv_harmonic_operator_create(rv_pool *pool, const rv_blocks *blocks,
                                                  const rv_kernel *kernel, const bool *held,
                                                  rv_error *error) {
    if (!check_blocks(blocks, error))
        return NULL;
    rv_harmonic_operator *self = RV_NEW(pool, rv_harmonic_operator, 1);
    *self = (rv_harmonic_operator){
        {.add = collect}, pool,
        .blocks = blocks, .space = blocks->domain->space,
        .held = held,     .wide = kernel->lanes >= RV_BATCH_CELLS * (1 + kernel->single),
        .powers = 1};
    rv_pool_defer(pool, release_loose, self);
    measure(self);
    rv_harmonic_refresh(self);
    return self;
}

void rv_rate_powers(rv_band_range range, rv_matrix_kind kind, double complex powers[RV_POWERS]) {
    const double m = range.middle, r = range.reach;
    const double complex all[][RV_POWERS] = {
        {1, 0, 0}, {I * m, I * r, 0}, {-m * m, -2 * m * r, -r * r}};
    memcpy(powers, all[kind], sizeof all[kind]);
}

// Sets 1 / s along each axis, and returns the product of the s.
static double complex stretch(const rv_harmonic_operator *self, const double absorption[3],
                              double complex shrinkage[3]) {
    const double complex rate = 1 / (self->space->pml.shift + I * self->range.middle);
    double complex product = 1;
    for (int j = 0; j < 3; j++) {
        const double complex s = absorption[j] > 0 ? 1 + absorption[j] * rate : 1;
        shrinkage[j] = conj(s) / rv_squared(s);
        product = rv_times(product, s);
    }
    return product;
}

static void set_lane(rv_complex_lanes *numbers, int lane, double complex value) {
    numbers->real[lane] = creal(value);
    numbers->imaginary[lane] = cimag(value);
}

static void tune_cell(rv_harmonic_operator *self, const rv_cell_batch *batch, int lane,
                      double complex fit[RV_POWERS][2]) {
    const int d = self->space->dimension;
    for (int64_t p = batch->first_point, s = batch->first_stretch;
         p < batch->first_point + batch->point_count; p++, s += s >= 0) {
        const rv_point_soil *soil = &self->soils[p][lane];
        double complex scale = self->maps[p * (d * d + 1) + d * d].lanes[lane] *
                               rv_hysteretic_factor(soil->hysteretic);
        if (s >= 0) {
            double complex shrinkage[3];
            scale = rv_times(scale, stretch(self, self->absorption[s][lane], shrinkage));
            for (int j = 0; j < d; j++)
                set_lane(&self->shrinkage[s * d + j], lane, shrinkage[j]);
        }
        for (int k = 0; k < self->powers; k++) {
            rv_complex_lanes *moduli = self->moduli[p * self->powers + k];
            set_lane(&moduli[0], lane,
                     rv_times(scale, soil->bulk * fit[k][0] +
                                         (soil->bulk - soil->shear) * 2 / 3 * fit[k][1]));
            set_lane(&moduli[1], lane, rv_times(scale, soil->shear * fit[k][1]));
        }
    }
}

void rv_harmonic_tune(rv_harmonic_operator *self, rv_band_range range) {
    const rv_space *space = self->space;
    self->range = range;
    double complex(*fits)[RV_POWERS][2] =
        rv_allocate(self->pool, (size_t)space->setup->material_count, sizeof *fits);
    for (int m = 0; m < space->setup->material_count; m++)
        fit_moduli(space->setup->materials[m], range, fits[m]);
    for (const rv_cell_batch *batch = self->batches; batch < self->batches + self->batch_count;
         batch++)
        for (int lane = 0; lane < batch->count; lane++)
            tune_cell(self, batch, lane, fits[space->model->cells[batch->cells[lane]].material]);
    rv_release(fits);
    tune_loose(self);
    double complex rates[2][RV_POWERS];
    rv_rate_powers(range, RV_MASS, rates[0]);
    rv_rate_powers(range, RV_DAMPING, rates[1]);
    for (int32_t n = 0; n < space->node_count; n++) {
        const double complex volume =
            stretch(self, self->node_absorption[n], (double complex[3]){0});
        for (int k = 0; k < RV_POWERS; k++)
            self->inertia[n][k] = rv_times(volume, self->masses[n][0] * rates[0][k] +
                                                       self->masses[n][1] * rates[1][k]);
    }
}
