// The table of kernels, over the vector layer that has been included before.
#pragma once

#include "dual_solver.h"
#include "flanks.h"
#include "greedy.h"
#include "island.h"
#include "local.h"
#include "probe.h"
#include "sieve.h"
#include "sweep.h"
#include "word_hits.h"
#include "xdrop.h"

namespace cyblast {
namespace {

__attribute__((flatten)) XdropStatus xdrop(const XdropTask* task, const Buffer* buffers, XdropResult* result) {
    if (fits<Bytes>(*task)) return xdrop_in<Bytes>(*task, buffers, result);
    return fits<Shorts>(*task) ? xdrop_in<Shorts>(*task, buffers, result) : XDROP_TOO_WIDE;
}

constexpr Kernels ALL_KERNELS = {
    VECTOR_BYTES, sweep, xdrop, solve_dual, greedy, find_cells, keep_promising, local, island_rows, pair_hits, sieve,
};

}  // namespace
}  // namespace cyblast
