// The dynamic stiffness times a vector, with no matrix.
#include "common/unroll.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

// y += scale x, two complex numbers at a time.
RV_INLINE void add_scaled(int count, double scale, const rv_pair *x, rv_pair *y) {
    RV_FOR (i, count / 2)
        *(rv_quad *)(y + 2 * i) += scale * *(const rv_quad *)(x + 2 * i);
    if (count % 2)
        y[count - 1] += scale * x[count - 1];
}

// One pass over the cells: for all the powers of x, or with `count` 1 for their sum at one x.
typedef struct {
    const rv_harmonic_operator *self;
    const bool *cells;
    const rv_pair *u;
    double x;
    int count;
    rv_pair *forces[RV_POWERS];
} pass;

// gradient[axis][component]
RV_INLINE void find_gradient(int d, int w, const rv_slope_taps *taps, int point, const double *map,
                             const rv_pair *u, rv_pair gradient[3][3]) {
    RV_FOR (j, d)
        RV_FOR (c, w)
            gradient[j][c] = (rv_pair){0};
    RV_FOR (a, d) {
        rv_pair slope[3] = {{0}};
        for (const rv_slope_tap *tap = taps->taps + taps->first[point * d + a];
             tap < taps->taps + taps->first[point * d + a + 1]; tap++)
            add_scaled(w, tap->slope, u + tap->node * w, slope);
        RV_FOR (j, d)
            RV_FOR (c, w)
                gradient[j][c] += map[a * d + j] * slope[c];
    }
}

RV_INLINE void find_stress(int d, int w, const double complex moduli[2],
                           const double complex *shrinkage, rv_pair gradient[3][3],
                           rv_pair stress[3][3]) {
    rv_pair trace = {0};
    RV_FOR (j, w == 1 ? 0 : d)
        trace += gradient[j][j];
    trace = rv_pair_times(moduli[0], trace);
    RV_FOR (j, d) {
        RV_FOR (c, w) {
            rv_pair strain = gradient[j][c];
            if (w > 1)
                strain += gradient[c][j];
            stress[j][c] = rv_pair_times(moduli[1], strain);
            if (w > 1 && j == c)
                stress[j][c] += trace;
            if (shrinkage)
                stress[j][c] = rv_pair_times(shrinkage[j], stress[j][c]);
        }
    }
}

// force[node][power][component]
RV_INLINE void add_divergence(int d, int w, int count, const rv_slope_taps *taps, int point,
                              const double *map, rv_pair stress[RV_POWERS][3][3],
                              rv_pair *restrict force) {
    RV_FOR (a, d) {
        rv_pair flux[RV_POWERS * 3] = {{0}};
        RV_FOR (k, count)
            RV_FOR (c, w)
                RV_FOR (j, d)
                    flux[k * w + c] += map[a * d + j] * stress[k][j][c];
        for (const rv_slope_tap *tap = taps->taps + taps->first[point * d + a];
             tap < taps->taps + taps->first[point * d + a + 1]; tap++)
            add_scaled(count * w, tap->slope, flux, force + tap->node * count * w);
    }
}

RV_INLINE void apply_cell(int d, int w, int count, const pass *job, int32_t cell, rv_pair *u,
                          rv_pair *force) {
    const rv_harmonic_operator *self = job->self;
    const rv_element element = rv_space_element(self->space, cell);
    const rv_slope_taps *taps = &self->taps[element.basis->shape];
    const int64_t first = self->first_point[cell];
    for (int n = 0; n < element.node_count; n++)
        RV_FOR (c, w)
            u[n * w + c] = job->u[element.nodes[n] * w + c];
    memset(force, 0, (size_t)(element.node_count * count * w) * sizeof *force);
    for (int q = 0; q < self->first_point[cell + 1] - first; q++) {
        const double *map = self->maps + (first + q) * (d * d + 1);
        const double complex *shrinkage =
            self->first_stretch[cell] < 0 ? NULL : self->shrinkage[self->first_stretch[cell] + q];
        rv_pair gradient[3][3];
        rv_pair stress[RV_POWERS][3][3] = {{{{0}}}};
        find_gradient(d, w, taps, q, map, u, gradient);
        RV_FOR (j, shrinkage ? d : 0)
            RV_FOR (c, w)
                gradient[j][c] = rv_pair_times(shrinkage[j], gradient[j][c]);
        double complex mixed[2];
        if (count == 1)
            rv_moduli_at(self, first + q, job->x, mixed);
        RV_FOR (k, count)
            find_stress(d, w, count == 1 ? mixed : self->moduli[(first + q) * count + k], shrinkage,
                        gradient, stress[k]);
        add_divergence(d, w, count, taps, q, map, stress, force);
    }
    for (int n = 0; n < element.node_count; n++)
        RV_FOR (k, count)
            RV_FOR (c, w)
                job->forces[k][element.nodes[n] * w + c] += force[(n * count + k) * w + c];
}

RV_INLINE void apply_cells(int d, int w, const pass *job, rv_pair *u, rv_pair *force) {
    const rv_space *space = job->self->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (!space->present[c] || (job->cells && !job->cells[c]))
            continue;
        if (job->count == 1 || job->self->powers == 1)
            apply_cell(d, w, 1, job, c, u, force);
        else
            apply_cell(d, w, RV_POWERS, job, c, u, force);
    }
}

static void apply_loose(const pass *job, const rv_loose_matrix *loose) {
    const int w = job->self->space->components;
    const int size = loose->nodes.count * w;
    double complex rates[RV_POWERS];
    rv_rate_powers(job->self->range, loose->kind, rates);
    for (int a = 0; a < size; a++) {
        rv_pair sum = {0};
        for (int b = 0; b < size; b++)
            sum += loose->matrix[a * size + b] * job->u[loose->nodes.items[b / w] * w + b % w];
        for (int k = 0; k < job->count; k++)
            job->forces[k][loose->nodes.items[a / w] * w + a % w] +=
                rv_pair_times(job->count == 1 ? rv_at_power(rates, job->x) : rates[k], sum);
    }
}

RV_VECTORISED static void apply(const pass *job) {
    const rv_harmonic_operator *self = job->self;
    const int w = self->space->components;
    for (int32_t n = 0; n < self->space->node_count; n++) {
        for (int k = 0; k < job->count; k++) {
            const double complex inertia =
                job->count == 1 ? rv_at_power(self->inertia[n], job->x) : self->inertia[n][k];
            for (int32_t i = n * w; i < (n + 1) * w; i++)
                job->forces[k][i] = rv_pair_times(inertia, job->u[i]);
        }
    }
    for (int i = 0; i < self->loose_count; i++)
        apply_loose(job, &self->loose[i]);
    rv_pair u[3 * RV_MAX_NODES];
    rv_pair force[RV_POWERS * 3 * RV_MAX_NODES];
    if (w == 1)
        apply_cells(2, 1, job, u, force);
    else if (w == 2)
        apply_cells(2, 2, job, u, force);
    else
        apply_cells(3, 3, job, u, force);
}

void rv_harmonic_apply_parts(const rv_harmonic_operator *self, const bool *cells,
                             const double complex *u, double complex *const forces[RV_POWERS]) {
    apply(&(pass){self,
                  cells,
                  (const rv_pair *)u,
                  0,
                  RV_POWERS,
                  {(rv_pair *)forces[0], (rv_pair *)forces[1], (rv_pair *)forces[2]}});
}

void rv_harmonic_apply(const rv_harmonic_operator *self, double x, const double complex *u,
                       double complex *forces) {
    apply(&(pass){self, NULL, (const rv_pair *)u, x, 1, {(rv_pair *)forces}});
}
