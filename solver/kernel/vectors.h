// The tuned kernel's passes over whole nodal vectors.
#ifndef RAVINE_SOLVER_KERNEL_VECTORS_H
#define RAVINE_SOLVER_KERNEL_VECTORS_H

#include "solver/kernel/nodes.h"

RV_INLINE void recur_as(int width, rv_recurrence step) {
    rv_lane *next = step.next;
    rv_lane *forces = step.forces;
    const rv_lane *current = step.current;
    const rv_lane *input = step.input;
    for (ptrdiff_t slot = 0, i = 0; slot < step.slot_count; slot += LANES, i += width) {
        rv_lane mobility[4];
        if (step.mobility)
            spread(width, step.mobility, slot, mobility);
        RV_FOR (w, width) {
            rv_lane force = step.mobility ? mobility[w] * forces[i + w] : forces[i + w];
            next[i + w] = (real)step.by_next * next[i + w] +
                          (real)step.by_current * current[i + w] +
                          (real)step.by_input * input[i + w] + (real)step.by_forces * force;
            forces[i + w] = (rv_lane){0};
        }
    }
}

static inline void recur(const rv_recurrence *step) {
    if (step->components == 1)
        recur_as(1, *step);
    else if (step->components == 2)
        recur_as(2, *step);
    else
        recur_as(4, *step);
}

static inline void scale_slots(int components, int32_t slot_count, const void *by_slot,
                               void *vector) {
    const int width = rv_slot_width(components);
    for (ptrdiff_t slot = 0, i = 0; slot < slot_count; slot += LANES, i += width) {
        rv_lane factors[4];
        spread(width, by_slot, slot, factors);
        RV_FOR (w, width)
            ((rv_lane *)vector)[i + w] *= factors[w];
    }
}

// All loads come before the stores, so that the compiler can take a slot as one vector.
RV_INLINE void correct_slot(int width, const real *factors, const real *kept, const real *filtered,
                            real *momentum, real *input, double *displacement) {
    real after[4], moved[4], change[4];
    RV_FOR (w, width) {
        after[w] = kept[w] + factors[RV_FACTOR_INVERSE_SCALE] * filtered[w];
        moved[w] = input[w] + factors[RV_FACTOR_SCALE] * (after[w] - momentum[w]);
        change[w] = moved[w] - input[w];
    }
    RV_FOR (w, width)
        momentum[w] = after[w];
    RV_FOR (w, width)
        input[w] = moved[w];
    RV_FOR (w, displacement ? width : 0)
        displacement[w] += (double)change[w];
}

RV_INLINE void exchange_as(int width, rv_exchange_phase phase, rv_level_exchange plan,
                           real *level) {
    const real *factors = plan.factors;
    real *kept = plan.kept;
    for (int32_t i = 0; i < plan.count; i++, factors += RV_FACTOR_COUNT, kept += width) {
        const int32_t at = plan.at_in_run[i];
        real *momentum = (real *)plan.momentum + at;
        real values[4];
        if (phase == RV_EXCHANGE_UP) {
            correct_slot(width, factors, kept, level + plan.at[i], momentum,
                         (real *)plan.input + at,
                         plan.displacement ? plan.displacement + at : NULL);
            continue;
        }
        RV_FOR (w, width)
            values[w] = phase == RV_EXCHANGE_KEEP
                            ? factors[RV_FACTOR_KEPT] * momentum[w]
                            : factors[RV_FACTOR_SCALE] * (momentum[w] - kept[w]);
        real *to = phase == RV_EXCHANGE_KEEP ? kept : level + plan.at[i];
        RV_FOR (w, width)
            to[w] = values[w];
    }
}

RV_INLINE void exchange_by_width(rv_exchange_phase phase, const rv_level_exchange *plan,
                                 void *level) {
    if (plan->components == 1)
        exchange_as(1, phase, *plan, level);
    else if (plan->components == 2)
        exchange_as(2, phase, *plan, level);
    else
        exchange_as(4, phase, *plan, level);
}

static inline void exchange(const rv_level_exchange *plan, rv_exchange_phase phase, void *level) {
    if (phase == RV_EXCHANGE_KEEP)
        exchange_by_width(RV_EXCHANGE_KEEP, plan, level);
    else if (phase == RV_EXCHANGE_DOWN)
        exchange_by_width(RV_EXCHANGE_DOWN, plan, level);
    else
        exchange_by_width(RV_EXCHANGE_UP, plan, level);
}

static inline bool is_finite(const void *values, int64_t count) {
    rv_lane sum = {0}; // zero times anything finite is zero
    for (int64_t i = 0; i < count / LANES; i++)
        sum += 0 * ((const rv_lane *)values)[i];
    bool finite = true;
    RV_FOR (lane, LANES)
        finite = finite && sum[lane] == 0;
    return finite;
}

#endif
