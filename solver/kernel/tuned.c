// The tuned kernel. The Makefile compiles it once for each instruction set and precision, naming
// the result RV_KERNEL; the compiler specialises it further by dimension, degree and map.
#include "solver/kernel/derivatives.h"
#include "solver/kernel/nodes.h"
#include "solver/kernel/points.h"
#include "solver/kernel/vectors.h"

RV_INLINE void sweep_as(int dimension, int components, rv_sweep *sweep, const rv_batch *batches,
                        int32_t count) {
    for (const rv_batch *batch = batches; batch < batches + count; batch++) {
        const rv_pattern *pattern = batch->pattern;
        rv_lane *nodal = sweep->workspace;
        rv_lane *field = nodal + components * pattern->node_count;
        stretching pml = {sweep->half_step > 0 ? batch->axes : 0, (real)sweep->half_step,
                          (rv_lane){0} + (real)(sweep->shift * sweep->half_step), batch->damping,
                          batch->filters};
        // Staging and the field are never in use together.
        gather(components, sweep, batch, field, nodal);
        differentiate(dimension, components, false, pattern, nodal, field);
        const rv_batch *next = batch + 1 < batches + count ? batch + 1 : NULL;
        const lookahead ahead = look_ahead(sweep, next, pattern->point_count);
        if (batch->yielding && sweep->yields)
            respond_by_yielding(dimension, components, batch, next, sweep, ahead, field);
        else
            respond(dimension, components, batch, &pml, ahead, field);
        // One batch behind, so that the narrow stores of the last scatter have settled.
        if (sweep->mobility && batch > batches)
            move_until(components, sweep, batch[-1].finished);
        differentiate(dimension, components, true, pattern, nodal, field);
        if (pml.axes)
            unstretch_forces(dimension, components, pattern->node_count, pml, nodal);
        scatter(components, sweep, batch, field, nodal);
    }
}

static void sweep_batches(rv_sweep *sweep, const rv_batch *batches, int32_t count) {
    if (sweep->components == 1)
        sweep_as(2, 1, sweep, batches, count);
    else if (sweep->components == 2)
        sweep_as(2, 2, sweep, batches, count);
    else
        sweep_as(3, 3, sweep, batches, count);
}

static void move_slots(rv_sweep *sweep, int32_t end) {
    move_until(sweep->components, sweep, end);
}

const rv_kernel RV_KERNEL = {
    .name = RV_VECTOR_BYTES == 64   ? "avx512"
            : RV_VECTOR_BYTES == 32 ? "avx2"
                                    : "baseline",
    .lanes = LANES,
    .single = RV_REAL_BYTES == 4,
    .sweep = sweep_batches,
    .move = move_slots,
    .recur = recur,
    .exchange = exchange,
    .scale = scale_slots,
    .is_finite = is_finite,
};
