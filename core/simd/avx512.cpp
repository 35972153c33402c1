// The kernels that gain from AVX-512BW. The others have too little to do in each row or column, and are those of AVX2.
#include "kernels.h"

#if defined(__x86_64__)

#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // GCC 12 warns about its own intrinsics
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif

#include <immintrin.h>

#include <algorithm>
#include <cstring>
#include <limits>

// Only the code between these pragmas may use AVX-512; the check for it must run on any x86-64.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512bw,bmi,bmi2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512bw,bmi,bmi2")
#endif

#include "avx512_vector.h"
#include "sweep.h"
#include "xdrop.h"

namespace cyblast {
namespace {

__attribute__((flatten)) XdropStatus xdrop_in_shorts(const XdropTask* task, const Buffer* buffers, XdropResult* result) {
    return xdrop_in<Shorts>(*task, buffers, result);
}

// A band whose scores fit bytes is narrow enough for AVX2.
XdropStatus xdrop(const XdropTask* task, const Buffer* buffers, XdropResult* result) {
    static const auto narrow_xdrop = avx2_kernels()->xdrop;
    const bool is_wide = room_for_scores(*task) > Bytes::HIGHEST && fits<Shorts>(*task);
    return (is_wide ? xdrop_in_shorts : narrow_xdrop)(task, buffers, result);
}

}  // namespace
}  // namespace cyblast

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const cyblast::Kernels* cyblast::avx512_kernels() {
    if (!avx2_kernels() || !__builtin_cpu_supports("avx512bw")) return nullptr;
    static const Kernels kernels = [] {
        Kernels wide = *avx2_kernels();
        wide.lanes = VECTOR_BYTES;
        wide.sweep = sweep;
        wide.xdrop = xdrop;
        return wide;
    }();
    return &kernels;
}

#else

const cyblast::Kernels* cyblast::avx512_kernels() { return nullptr; }

#endif
