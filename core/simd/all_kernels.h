// The table of kernels, over the vector layer that has been included before.
#pragma once

#include "dual_solver.h"
#include "flanks.h"
#include "greedy.h"
#include "island.h"
#include "local.h"
#include "probe.h"
#include "sweep.h"
#include "xdrop.h"

namespace cyblast {
namespace {

constexpr Kernels ALL_KERNELS = {
    VECTOR_BYTES, sweep, xdrop, solve_dual, greedy, find_cells, keep_promising, local, island_rows,
};

}  // namespace
}  // namespace cyblast
