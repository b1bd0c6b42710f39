// The cells' stiffness times a vector, with one cell to a SIMD lane. The includer names the LANES
// of a register, and the FUNCTION that this defines.
#include "common/unroll.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

typedef double reals __attribute__((vector_size(8 * LANES)));
typedef struct {
    reals real, imaginary;
} numbers;

enum { AHEAD = 4 }; // the points whose data is on its way from memory

RV_INLINE void load(numbers *own, const rv_complex_lanes *all, int first) {
    memcpy(&own->real, all->real + first, sizeof own->real);
    memcpy(&own->imaginary, all->imaginary + first, sizeof own->imaginary);
}

RV_INLINE void add(numbers *sum, const numbers *term) {
    sum->real += term->real;
    sum->imaginary += term->imaginary;
}

// The scale is one number, or one for each cell.
#define ADD_SCALED(sum, scale, term)                                                               \
    ((sum).real += (scale) * (term).real, (sum).imaginary += (scale) * (term).imaginary)

RV_INLINE void multiply(numbers *number, const numbers *factor) {
    *number = (numbers){factor->real * number->real - factor->imaginary * number->imaginary,
                        factor->real * number->imaginary + factor->imaginary * number->real};
}

// gradient[axis][component]
RV_INLINE void find_gradient(int d, int w, const rv_slope_taps *taps, int point, const reals *map,
                             const numbers *u, numbers gradient[3][3]) {
    RV_FOR (j, d)
        RV_FOR (c, w)
            gradient[j][c] = (numbers){0};
    RV_FOR (a, d) {
        numbers slope[3];
        RV_FOR (c, w)
            slope[c] = (numbers){0};
        for (const rv_slope_tap *tap = taps->taps + taps->first[point * d + a];
             tap < taps->taps + taps->first[point * d + a + 1]; tap++)
            RV_FOR (c, w)
                ADD_SCALED(slope[c], tap->slope, u[tap->node * w + c]);
        RV_FOR (j, d)
            RV_FOR (c, w)
                ADD_SCALED(gradient[j][c], map[a * d + j], slope[c]);
    }
}

RV_INLINE void find_stress(int d, int w, const numbers moduli[2], const numbers *shrinkage,
                           numbers gradient[3][3], numbers stress[3][3]) {
    numbers trace = {0};
    RV_FOR (j, w == 1 ? 0 : d)
        add(&trace, &gradient[j][j]);
    multiply(&trace, &moduli[0]);
    RV_FOR (j, d) {
        RV_FOR (c, w) {
            stress[j][c] = gradient[j][c];
            if (w > 1)
                add(&stress[j][c], &gradient[c][j]);
            multiply(&stress[j][c], &moduli[1]);
            if (w > 1 && j == c)
                add(&stress[j][c], &trace);
            if (shrinkage)
                multiply(&stress[j][c], &shrinkage[j]);
        }
    }
}

// force[node][component]
RV_INLINE void add_divergence(int d, int w, const rv_slope_taps *taps, int point, const reals *map,
                              numbers stress[3][3], numbers *restrict force) {
    RV_FOR (a, d) {
        numbers flux[3];
        RV_FOR (c, w) {
            flux[c] = (numbers){0};
            RV_FOR (j, d)
                ADD_SCALED(flux[c], map[a * d + j], stress[j][c]);
        }
        const rv_slope_tap *const end = taps->taps + taps->first[point * d + a + 1];
        for (const rv_slope_tap *tap = taps->taps + taps->first[point * d + a]; tap < end; tap++) {
            const rv_slope_tap own = *tap;
            RV_FOR (c, w)
                ADD_SCALED(force[own.node * w + c], own.slope, flux[c]);
        }
    }
}

// Of one power of x, or with `summed` of them all at x.
RV_INLINE void find_moduli(rv_complex_lanes (*powers)[2], int first, bool summed, double x,
                           numbers moduli[2]) {
    RV_FOR (m, 2) {
        load(&moduli[m], &powers[0][m], first);
        for (int k = 1; summed && k < RV_POWERS; k++) {
            numbers term;
            load(&term, &powers[k][m], first);
            ADD_SCALED(moduli[m], k == 1 ? x : x * x, term);
        }
    }
}

// For the batch's cells from `first` on. forces[power][unknown], of which a power has `size`.
RV_INLINE void apply_point(int d, int w, const rv_harmonic_pass *job, const rv_cell_batch *batch,
                           int first, int q, const rv_slope_taps *taps, int size, numbers *forces) {
    const rv_harmonic_operator *self = job->self;
    const rv_real_lanes *maps = self->maps + (batch->first_point + q) * (d * d + 1);
    rv_complex_lanes(*powers)[2] = self->moduli + (batch->first_point + q) * self->powers;
    RV_FOR (i, 4 * self->powers)
        __builtin_prefetch((const rv_real_lanes *)(powers + AHEAD * self->powers) + i);
    reals map[9];
    RV_FOR (i, d * d) {
        __builtin_prefetch(maps + AHEAD * (d * d + 1) + i);
        memcpy(&map[i], maps[i].lanes + first, sizeof *map);
    }
    numbers gradient[3][3];
    find_gradient(d, w, taps, q, map, self->room, gradient);
    numbers stretches[3];
    const numbers *shrinkage = batch->first_stretch < 0 ? NULL : stretches;
    RV_FOR (j, shrinkage ? d : 0) {
        load(&stretches[j], &self->shrinkage[(batch->first_stretch + q) * d + j], first);
        RV_FOR (c, w)
            multiply(&gradient[j][c], &stretches[j]);
    }
    for (int k = 0; k < RV_MIN(job->count, self->powers); k++) {
        numbers moduli[2];
        find_moduli(powers + k, first, job->count < self->powers, job->x, moduli);
        numbers stress[3][3];
        find_stress(d, w, moduli, shrinkage, gradient, stress);
        add_divergence(d, w, taps, q, map, stress, forces + k * size);
    }
}

RV_INLINE void apply_batch(int d, int w, const rv_harmonic_pass *job, const rv_cell_batch *batch,
                           int first) {
    const rv_harmonic_operator *self = job->self;
    const int32_t *nodes[LANES] = {NULL}; // of the cells that count
    const rv_basis *basis = NULL;
    for (int lane = 0; lane < RV_MIN(LANES, batch->count - first); lane++) {
        if (job->cells && !job->cells[batch->cells[first + lane]])
            continue;
        const rv_element element = rv_space_element(self->space, batch->cells[first + lane]);
        nodes[lane] = element.nodes;
        basis = element.basis;
    }
    if (!basis)
        return;
    numbers *u = self->room;
    const int size = basis->node_count * w;
    const int count = RV_MIN(job->count, self->powers);
    numbers *forces = memset(u + size, 0, (size_t)(count * size) * sizeof *forces);
    RV_FOR (lane, LANES) {
        for (int n = 0; nodes[lane] && n < basis->node_count; n++) {
            RV_FOR (k, count)
                __builtin_prefetch(job->forces[k] + nodes[lane][n] * w, 1);
            RV_FOR (c, w) {
                const rv_pair value = job->u[nodes[lane][n] * w + c];
                u[n * w + c].real[lane] = value[0];
                u[n * w + c].imaginary[lane] = value[1];
            }
        }
    }
    for (int q = 0; q < batch->point_count; q++)
        apply_point(d, w, job, batch, first, q, &self->taps[basis->shape], size, forces);
    for (int k = 0; k < count; k++, forces += size) {
        rv_pair *sums = job->forces[k];
        RV_FOR (lane, LANES)
            for (int n = 0; nodes[lane] && n < basis->node_count; n++)
                RV_FOR (c, w)
                    sums[nodes[lane][n] * w + c] +=
                        (rv_pair){forces[n * w + c].real[lane], forces[n * w + c].imaginary[lane]};
    }
}

FUNCTION(const rv_harmonic_pass *job) {
    const rv_harmonic_operator *self = job->self;
    const int w = self->space->components;
    for (const rv_cell_batch *batch = self->batches; batch < self->batches + self->batch_count;
         batch++) {
        for (int first = 0; first < batch->count; first += LANES) {
            if (w == 1)
                apply_batch(2, 1, job, batch, first);
            else if (w == 2)
                apply_batch(2, 2, job, batch, first);
            else
                apply_batch(3, 3, job, batch, first);
        }
    }
}
