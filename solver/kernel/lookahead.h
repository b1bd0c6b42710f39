// Fetches the next batch's data a little at each point of this one. The processor's own prefetcher
// only follows demand, so memory would otherwise stand idle while the arithmetic runs.
#ifndef RAVINE_SOLVER_KERNEL_LOOKAHEAD_H
#define RAVINE_SOLVER_KERNEL_LOOKAHEAD_H

#include "solver/kernel/kernel.h"
#include "solver/kernel/lanes.h"

typedef struct {
    const real *input, *forces, *mobility;
    const int32_t *fresh, *fresh_end;
    const char *line, *line_end;
    int fresh_a_point, lines_a_point;

} lookahead;

// `next` may be NULL.
RV_INLINE lookahead look_ahead(const rv_sweep *sweep, const rv_batch *next, int points) {
    if (!next || !sweep->fetches)
        return (lookahead){0};
    const char *own = next->law;
    return (lookahead){sweep->input,
                       sweep->forces,
                       sweep->mobility ? sweep->mobility : sweep->forces,
                       next->fresh,
                       next->fresh + next->fresh_count,
                       own,
                       own + (ptrdiff_t)next->own_lines * RV_LINE_BYTES,
                       next->fresh_count / points + 1,
                       next->own_lines / points + 1};
}

RV_INLINE void fetch_vectors(const rv_lane *first, int count) {
    for (int i = 0; i < count; i += RV_LINE_BYTES / RV_VECTOR_BYTES)
        __builtin_prefetch(first + i, 0, 2);
}

RV_INLINE void fetch_some(int width, lookahead *ahead) {
    for (int i = 0; i < ahead->fresh_a_point && ahead->fresh != ahead->fresh_end; i++) {
        ptrdiff_t slot = *ahead->fresh++;
        __builtin_prefetch(ahead->input + slot * width, 0, 2);
        __builtin_prefetch(ahead->forces + slot * width, 0, 2);
        __builtin_prefetch(ahead->mobility + slot, 0, 2);
    }
    for (int i = 0; i < ahead->lines_a_point && ahead->line != ahead->line_end; i++) {
        __builtin_prefetch(ahead->line, 0, 2);
        ahead->line += RV_LINE_BYTES;
    }
}

#endif
