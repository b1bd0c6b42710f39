// The tuned kernel's traffic with the nodal vectors. Element vectors are [component][node].
#ifndef RAVINE_SOLVER_KERNEL_NODES_H
#define RAVINE_SOLVER_KERNEL_NODES_H

#include "solver/kernel/kernel.h"
#include "solver/kernel/lanes.h"

#include <string.h>

typedef real real_pair __attribute__((vector_size(2 * RV_REAL_BYTES)));
typedef real real_quad __attribute__((vector_size(4 * RV_REAL_BYTES)));

RV_INLINE void subtract_slot(int width, real *target, const real *amount) {
    if (width == 1)
        *target -= *amount;
    else if (width == 2)
        *(real_pair *)target -= *(const real_pair *)amount;
    else
        *(real_quad *)target -= *(const real_quad *)amount;
}

// One load a node into `staging`, then shuffles: faster than the processors' own gathers.
RV_INLINE void gather(int components, const rv_sweep *sweep, const rv_batch *batch,
                      rv_lane *restrict staging, rv_lane *restrict element) {
    const int width = rv_slot_width(components);
    const rv_pattern pattern = *batch->pattern;
    const real *input = sweep->input;
    const int32_t *slots = batch->slots;
    for (int k = 0; k < pattern.outer_count; k++)
        RV_FOR (lane, LANES)
            memcpy((real *)&staging[k * width] + lane * width,
                   input + (ptrdiff_t)slots[k * LANES + lane] * width,
                   (size_t)width * sizeof(real));
    const rv_lane *inner = (const rv_lane *)(input + (ptrdiff_t)batch->first_inner * width);
    rv_lane lanes[4];
    for (int k = 0; k < pattern.inner_count; k++) {
        slots_to_lanes(width, &inner[k * width], lanes);
        RV_FOR (c, components)
            element[c * pattern.node_count + pattern.inner[k]] = lanes[c];
    }
    for (int k = 0; k < pattern.outer_count; k++) {
        slots_to_lanes(width, &staging[k * width], lanes);
        RV_FOR (c, components)
            element[c * pattern.node_count + pattern.outer[k]] = lanes[c];
    }
}

// Repeats the value of each of the LANES slots from `first` across its width.
RV_INLINE void spread(int width, const real *values, ptrdiff_t first, rv_lane *slots) {
    rv_lane by_slot = *(const rv_lane *)(values + first);
    lanes_to_slots(width, (rv_lane[4]){by_slot, by_slot, by_slot, by_slot}, slots);
}

// The displacement is the exact sum of its changes.
RV_INLINE void add_change(double *displacement, rv_lane change) {
    typedef double wide
        __attribute__((vector_size(LANES * sizeof(double)), aligned(RV_VECTOR_BYTES)));
    *(wide *)displacement += __builtin_convertvector(change, wide);
}

// Moves the LANES slots from `first`.
RV_INLINE void move_block(int width, const rv_sweep *sweep, ptrdiff_t first) {
    rv_lane *input = (rv_lane *)((real *)sweep->input + first * width);
    rv_lane *momentum = (rv_lane *)((real *)sweep->forces + first * width);
    rv_lane factors[4];
    spread(width, sweep->mobility, first, factors);
    if (sweep->displacement) {
        const rv_lane *forces = momentum;
        momentum = (rv_lane *)((real *)sweep->momentum + first * width);
        RV_FOR (w, width) {
            momentum[w] += forces[w];
            input[w] = factors[w] * momentum[w];
            add_change(sweep->displacement + first * width + w * LANES, input[w]);
        }
    } else {
        RV_FOR (w, width)
            input[w] += factors[w] * momentum[w];
    }
    if (!sweep->decay)
        return;
    spread(width, sweep->decay, first, factors);
    RV_FOR (w, width)
        momentum[w] *= factors[w];
}

RV_INLINE void move_until(int components, rv_sweep *sweep, int32_t end) {
    const rv_sweep local = *sweep;
    int32_t slot = local.moved;
    for (; slot + LANES <= end; slot += LANES)
        move_block(rv_slot_width(components), &local, slot);
    sweep->moved = slot;
}

RV_INLINE void node_to_slots(int components, const rv_lane *element, int node_count, int node,
                             rv_lane *slots) {
    rv_lane lanes[4] = {{0}};
    RV_FOR (c, components)
        lanes[c] = element[c * node_count + node];
    lanes_to_slots(rv_slot_width(components), lanes, slots);
}

RV_INLINE void scatter(int components, const rv_sweep *shared_sweep, const rv_batch *batch,
                       rv_lane *restrict staging, const rv_lane *restrict element) {
    const int width = rv_slot_width(components);
    const rv_sweep sweep = *shared_sweep; // copies that no store can alias
    const rv_pattern pattern = *batch->pattern;
    const int32_t *slots = batch->slots;
    real *forces = sweep.forces;
    for (int k = 0; k < pattern.outer_count; k++)
        node_to_slots(components, element, pattern.node_count, pattern.outer[k],
                      &staging[k * width]);
    for (int k = 0, slot = batch->first_inner; k < pattern.inner_count; k++, slot += LANES) {
        rv_lane force[4];
        node_to_slots(components, element, pattern.node_count, pattern.inner[k], force);
        RV_FOR (w, width)
            ((rv_lane *)(forces + (ptrdiff_t)slot * width))[w] -= force[w];
        if (sweep.mobility)
            move_block(width, &sweep, slot);
    }
    for (int k = 0; k < pattern.outer_count; k++)
        RV_FOR (lane, LANES)
            subtract_slot(width, forces + (ptrdiff_t)slots[k * LANES + lane] * width,
                          (const real *)&staging[k * width] + lane * width);
}

#endif
