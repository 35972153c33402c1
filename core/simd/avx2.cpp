// The kernels compiled for AVX2.
#include "kernels.h"

#if defined(__x86_64__)

#include <immintrin.h>

#include <algorithm>
#include <cstring>
#include <utility>

// Only the code between these pragmas may use AVX2; the check for it must run on any x86-64.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,bmi,bmi2")
#endif

#define CYBLAST_DOUBLE_LANES 4
#include "avx2_vector.h"
#include "avx2_ints.h"
#include "all_kernels.h"

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const cyblast::Kernels* cyblast::avx2_kernels() {
    const bool usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    return usable ? &ALL_KERNELS : nullptr;
}

#else

const cyblast::Kernels* cyblast::avx2_kernels() { return nullptr; }

#endif
