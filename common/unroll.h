// For code that is written once and specialised by constant sizes.
#ifndef RAVINE_COMMON_UNROLL_H
#define RAVINE_COMMON_UNROLL_H

// The sanitizers check the one body: checks in each of its copies would take minutes to compile.
#ifdef __SANITIZE_ADDRESS__
#define RV_INLINE static inline
#else
#define RV_INLINE static inline __attribute__((always_inline))
#endif

// A short loop that unrolls fully once its count is a constant.
// NOLINTNEXTLINE(bugprone-macro-parentheses): `index` is a declarator
#define RV_FOR(index, count) for (int index = 0; index < (count); index++)

// A streaming loop outside the tuned kernel, compiled for each instruction set.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define RV_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default"), optimize("O3")))
#else
#define RV_VECTORISED
#endif

#endif
