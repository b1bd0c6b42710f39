// Q in soil that yields, for whatever `rv_lane` the includer has defined. The mechanisms follow the
// stress and not the strain, so that the damping stays the same share however far the soil softens.
#ifndef RAVINE_SOLVER_KERNEL_RELAXATION_H
#define RAVINE_SOLVER_KERNEL_RELAXATION_H

#include "common/unroll.h"

// values[size] are a deviator and then a mean. `law` is that of rv_relative_relaxation, of which
// `share` counts. `memory` is [mechanism][size], and moves on by one step.
RV_INLINE void rv_relax_by_q(int size, int mechanisms, const rv_lane *law, rv_lane share,
                             rv_lane *restrict memory, rv_lane *restrict values) {
    rv_lane added[7];
    RV_FOR (k, size)
        added[k] = law[k < size - 1] * values[k];
    for (int m = 0; m < mechanisms; m++, memory += size) {
        RV_FOR (k, size) {
            const rv_lane lag = values[k] - memory[k];
            memory[k] += law[2 + 3 * m] * lag;
            added[k] += law[3 + 3 * m + (k < size - 1)] * lag;
        }
    }
    RV_FOR (k, size)
        values[k] += share * added[k];
}

#endif
