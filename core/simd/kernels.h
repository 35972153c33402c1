// The interface between the engine and the vector kernels. Each instruction set fills one table of Kernels.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cyblast {

struct DualTask;
struct SweepTask;
struct XdropTask;
struct XdropResult;
struct XdropScratch;

struct Kernels {
    int32_t lanes;  // bytes in a vector
    int32_t (*sweep)(const SweepTask* task);
    int (*xdrop)(const XdropTask* task, XdropScratch* scratch, XdropResult* result);
    bool (*solve_dual)(const DualTask* task);
};

// Null if this build or this processor lacks the instruction set.
const Kernels* avx2_kernels();

}  // namespace cyblast
