// Random numbers that are the same on every machine.
#ifndef RAVINE_COMMON_BASE_RANDOM_H
#define RAVINE_COMMON_BASE_RANDOM_H

#include <stdint.h>

// SplitMix64. In (0, 1).
static inline double rv_draw_uniform(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return ((double)((bits ^ bits >> 31) >> 12) + 0.5) * 0x1p-52;
}

#endif
