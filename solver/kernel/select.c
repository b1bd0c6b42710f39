#include "solver/kernel/kernel.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

extern const rv_kernel rv_kernel_baseline_single, rv_kernel_baseline_double;
extern const rv_kernel rv_kernel_avx2_single, rv_kernel_avx2_double;
extern const rv_kernel rv_kernel_avx512_single, rv_kernel_avx512_double;

const rv_kernel *rv_kernel_select(rv_kernel_choice choice, rv_precision precision,
                                  rv_error *error) {
    bool single = precision == RV_SINGLE;
    bool any = choice == RV_KERNEL_AUTO;
#if defined(__x86_64__)
    if ((any || choice == RV_KERNEL_AVX512) && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
        return single ? &rv_kernel_avx512_single : &rv_kernel_avx512_double;
    if ((any || choice == RV_KERNEL_AVX2) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return single ? &rv_kernel_avx2_single : &rv_kernel_avx2_double;
#endif
    if (any || choice == RV_KERNEL_BASELINE || choice == RV_KERNEL_REFERENCE)
        return single ? &rv_kernel_baseline_single : &rv_kernel_baseline_double;
    rv_refuse(error, "solver.kernel: this processor lacks %s; use auto",
              choice == RV_KERNEL_AVX2 ? "AVX2" : "AVX-512");
    return NULL;
}

void rv_restore_denormals(unsigned long mode) {
#if defined(__x86_64__)
    _mm_setcsr((unsigned)mode);
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
#else
    (void)mode;
#endif
}

unsigned long rv_flush_denormals(void) {
    unsigned long mode = 0;
#if defined(__x86_64__)
    mode = _mm_getcsr();
    rv_restore_denormals(mode | 0x8040); // flush to zero, denormals are zero
#elif defined(__aarch64__)
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    rv_restore_denormals(mode | 1UL << 24);
#endif
    return mode;
}
