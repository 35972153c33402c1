// The choice among the greedy kernels.
#pragma once

#include "greedy_affine.h"
#include "greedy_linear.h"

namespace cyblast {
namespace {

template <class Kernel>
__attribute__((flatten)) int run_kernel(const GreedyTask& task, const Buffer* buffers, GreedyResult* result) {
    return Kernel(task, buffers).extend(result);
}

template <template <int, bool> class Kernel>
int run_greedy(const GreedyTask& task, const Buffer* buffers, GreedyResult* result) {
    const auto leftward = task.traced ? run_kernel<Kernel<-1, true>> : run_kernel<Kernel<-1, false>>;
    const auto rightward = task.traced ? run_kernel<Kernel<1, true>> : run_kernel<Kernel<1, false>>;
    return (task.direction > 0 ? rightward : leftward)(task, buffers, result);
}

int greedy(const GreedyTask* task, const Buffer* buffers, GreedyResult* result) {
    constexpr int32_t MAX_LENGTH = INT32_MAX / 4;  // extents must fit their lanes
    constexpr int32_t MAX_GAP_COST = 1000;         // a row is kept for each unit, all as wide as the widest
    if (std::min(task->query_length, task->subject_length) > MAX_LENGTH) return GREEDY_TOO_LARGE;
    if (task->costs.gap_open + task->costs.gap_extend > MAX_GAP_COST) return GREEDY_TOO_LARGE;
    return (task->costs.is_linear ? run_greedy<LinearGreedy> : run_greedy<AffineGreedy>)(*task, buffers, result);
}

}  // namespace
}  // namespace cyblast
