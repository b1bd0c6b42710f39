// The tuned kernel's work at the points: reference gradients become reference fluxes, in place.
#ifndef RAVINE_SOLVER_KERNEL_POINTS_H
#define RAVINE_SOLVER_KERNEL_POINTS_H

#include "solver/kernel/flow.h"
#include "solver/kernel/kernel.h"
#include "solver/kernel/lookahead.h"

#include "solver/kernel/hooke.h"
#include "solver/kernel/stretch.h"

// Fills cofactor[axis][i] and returns 1 / det J.
RV_INLINE rv_lane multilinear_map(int dimension, const rv_lane *terms, const real *xi,
                                  rv_lane cofactor[3][3]) {
    rv_lane column[3][3];
    RV_FOR (a, dimension) {
        const real s = xi[(a + 1) % dimension];
        const real t = xi[(a + 2) % dimension];
        RV_FOR (i, dimension) {
            const rv_lane *term = &terms[a * (dimension == 2 ? 4 : 12) + i];
            column[a][i] = term[0] + s * term[dimension];
            if (dimension == 3)
                column[a][i] += t * (term[6] + s * term[9]);
        }
    }
    if (dimension == 2) {
        cofactor[0][0] = column[1][1];
        cofactor[0][1] = -column[1][0];
        cofactor[1][0] = -column[0][1];
        cofactor[1][1] = column[0][0];
        return 1 / (column[0][0] * column[1][1] - column[0][1] * column[1][0]);
    }
    RV_FOR (a, 3)
        RV_FOR (i, 3)
            cofactor[a][i] = column[(a + 1) % 3][(i + 1) % 3] * column[(a + 2) % 3][(i + 2) % 3] -
                             column[(a + 1) % 3][(i + 2) % 3] * column[(a + 2) % 3][(i + 1) % 3];
    return 1 / (column[0][0] * cofactor[0][0] + column[0][1] * cofactor[0][1] +
                column[0][2] * cofactor[0][2]);
}

RV_INLINE rv_lane stored_map(int dimension, const rv_lane *stored, rv_lane cofactor[3][3]) {
    RV_FOR (a, dimension)
        RV_FOR (i, dimension)
            cofactor[a][i] = stored[a * dimension + i];
    return stored[dimension * dimension];
}

// A batch's PML, as a sweep works through its points and then its nodes.
typedef struct {
    unsigned axes;
    real half_step;
    rv_lane shift;
    const rv_lane *damping;
    rv_lane *restrict state;
} stretching;

RV_INLINE void next_damping(int dimension, stretching *pml, rv_lane damping[3]) {
    RV_FOR (j, dimension)
        damping[j] = pml->half_step * *pml->damping++;
}

RV_INLINE void unstretch_forces(int dimension, int components, int count, stretching pml,
                                rv_lane *restrict nodal) {
    for (int n = 0; n < count; n++) {
        rv_lane damping[3];
        next_damping(dimension, &pml, damping);
        rv_stretch_vector(dimension, components, pml.axes, true, damping, pml.shift, &pml.state,
                          nodal + n, count);
    }
}

// Returns 1 / det J, and fills det J times the gradient at a point.
RV_INLINE rv_lane find_gradient(int dimension, int components, rv_map_kind map,
                                const rv_lane *restrict geometry, const real *restrict points,
                                int count, int q, const rv_lane *restrict field,
                                rv_lane cofactor[3][3], rv_lane gradient[3][3]) {
    const int stored_at = map == RV_MAP_CURVED ? q * (dimension * dimension + 1) : 0;
    const rv_lane scale = map == RV_MAP_MULTILINEAR
                              ? multilinear_map(dimension, geometry, &points[4 * q], cofactor)
                              : stored_map(dimension, &geometry[stored_at], cofactor);
    RV_FOR (c, components) {
        RV_FOR (j, dimension) {
            gradient[c][j] = field[c * dimension * count + q] * cofactor[0][j];
            RV_FOR (a, dimension - 1)
                gradient[c][j] += field[(c * dimension + a + 1) * count + q] * cofactor[a + 1][j];
        }
    }
    return scale;
}

RV_INLINE void find_strains(int dimension, int components, rv_map_kind map, const rv_batch *batch,
                            const rv_lane *restrict field, rv_lane *restrict parts) {
    const int count = batch->pattern->point_count;
    const real *restrict points = batch->pattern->points.data;
    const rv_lane *restrict geometry = batch->geometry;
    for (int q = 0; q < count; q++) {
        rv_lane cofactor[3][3];
        rv_lane gradient[3][3];
        const rv_lane scale = find_gradient(dimension, components, map, geometry, points, count, q,
                                            field, cofactor, gradient);
        split_strain(components, gradient, scale, parts + q * rv_part_count(components));
    }
}

// What a batch has beyond Hooke's law. Each is known when the kernel is compiled, or is 0 then.
typedef struct {
    int mechanisms;
    stretching *pml;
    const rv_lane *elastic; // the parts of strain that `flow` has left
    bool no_law;            // those are all that it has
} extras;

// The laws are linear, so they may work on det J times the gradient, and one factor mends it.
RV_INLINE void respond_with_map(int dimension, int components, rv_map_kind map, extras has,
                                const rv_batch *batch, lookahead ahead, rv_lane *restrict field) {
    const int count = batch->pattern->point_count;
    const real *restrict points = batch->pattern->points.data;
    const rv_lane *restrict geometry = batch->geometry;
    const rv_lane *restrict law = batch->law;
    const int law_stride = batch->law_stride;
    rv_lane *restrict memory = batch->memory;
    const int memory_size = has.mechanisms * rv_strain_size(dimension, components);
    const rv_lane *records = has.elastic ? batch->yielding->records : NULL;
    const int record_length = has.elastic ? batch->yielding->record_length : 0;
    stretching *pml = has.pml;
    for (int q = 0; q < count; q++) {
        fetch_some(rv_slot_width(components), &ahead);

        rv_lane cofactor[3][3];
        rv_lane gradient[3][3];
        rv_lane stress[3][3] = {{{0}}};
        const rv_lane scale =
            points[4 * q + 3] * find_gradient(dimension, components, map, geometry, points, count,
                                              q, field, cofactor, gradient);
        rv_lane damping[3];
        if (pml) {
            next_damping(dimension, pml, damping);
            rv_stretch_gradient(dimension, components, pml->axes, damping, pml->shift, &pml->state,
                                gradient);
        }
        if (!has.no_law)
            rv_linear_stress(dimension, components, has.mechanisms, law + q * law_stride,
                             memory + q * memory_size, gradient, stress);
        if (pml)
            rv_stretch_stress(dimension, components, pml->axes, damping, pml->shift, &pml->state,
                              stress);
        RV_FOR (c, has.no_law ? 0 : components)
            RV_FOR (j, dimension)
                stress[c][j] *= scale;
        if (has.elastic)
            add_elastic_stress(components, records + q * record_length,
                               has.elastic + q * rv_part_count(components), points[4 * q + 3],
                               stress);
        RV_FOR (c, components) {
            RV_FOR (a, dimension) {
                rv_lane flux = stress[c][0] * cofactor[a][0];
                RV_FOR (j, dimension - 1)
                    flux += stress[c][j + 1] * cofactor[a][j + 1];
                field[(c * dimension + a) * count + q] = flux;
            }
        }
    }
}

// Calls function(dimension, components, map, ...) with the batch's map as a constant.
#define WITH_MAP(function, ...)                                                                    \
    (batch->map == RV_MAP_AFFINE ? function(dimension, components, RV_MAP_AFFINE, __VA_ARGS__)     \
     : batch->map == RV_MAP_MULTILINEAR                                                            \
         ? function(dimension, components, RV_MAP_MULTILINEAR, __VA_ARGS__)                        \
         : function(dimension, components, RV_MAP_CURVED, __VA_ARGS__))

RV_INLINE void respond(int dimension, int components, const rv_batch *batch, stretching *pml,
                       lookahead ahead, rv_lane *field) {
    const int mechanisms = batch->mechanisms;
    if (pml->axes)
        WITH_MAP(respond_with_map, (extras){mechanisms, .pml = pml}, batch, ahead, field);
    else if (mechanisms)
        WITH_MAP(respond_with_map, (extras){.mechanisms = mechanisms}, batch, ahead, field);
    else
        WITH_MAP(respond_with_map, (extras){0}, batch, ahead, field);
}

// The batch's linear law is then only its viscosity.
RV_INLINE void respond_by_yielding(int dimension, int components, const rv_batch *batch,
                                   const rv_batch *next, rv_sweep *sweep, lookahead ahead,
                                   rv_lane *field) {
    const int count = batch->pattern->point_count;
    rv_lane *parts = field + components * dimension * count;
    WITH_MAP(find_strains, batch, field, parts);
    const rv_yielding_batch *following = next && next->yielding ? next->yielding : batch->yielding;

    flow(components, batch->yielding, following, count, parts, sweep);
    if (batch->mechanisms)
        WITH_MAP(respond_with_map, (extras){batch->mechanisms, .elastic = parts}, batch, ahead,
                 field);
    else
        WITH_MAP(respond_with_map, (extras){.elastic = parts, .no_law = true}, batch, ahead, field);
}

#endif
