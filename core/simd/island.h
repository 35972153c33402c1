// The island method, with a pair of random sequences in each lane. The plain twin is in island.pyx.
#pragma once

#include "local_tasks.h"

namespace cyblast {
namespace {

// The lanes of one vector, in all rows of the task. Taking the rows together spares the second-level cache.
IslandPeak* island_lanes(const IslandTask task, int32_t first_lane, IslandPeak* peak) {
    const Vector zero = Longs::fill(ISLAND_ZERO), limit = Longs::fill(task.limit);
    const Vector first_across = Longs::fill(task.first_across), next_across = Longs::fill(task.next_across);
    const Vector first_down = Longs::fill(task.first_down - ISLAND_PAIR_BIT), next_down = Longs::fill(task.next_down);
    const Vector unmarked = Longs::fill(~ISLAND_PAIR_BIT);
    Vector left[ISLAND_ROWS], across[ISLAND_ROWS];  // `left` is of the row above
    for (int32_t row = 0; row < ISLAND_ROWS; row++) left[row] = across[row] = zero;
    int64_t* cells = task.state + 2 * first_lane * ptrdiff_t(task.columns);
    for (int32_t column = 0; column < task.columns; column++, cells += 2 * Longs::COUNT) {
        const int64_t* pairs = task.pairs + task.letters[column] * ISLAND_ROWS * ISLAND_LANES + first_lane;
        Vector paired[ISLAND_ROWS], above = load(cells), down = load(cells + Longs::COUNT), flagged = zeros();
#pragma GCC unroll 4
        for (int32_t row = 0; row < ISLAND_ROWS; row++) {
            paired[row] = Longs::max(Longs::add(left[row], load(pairs + row * ISLAND_LANES)), zero);
            flagged = either(flagged, Longs::greater(paired[row], limit));
            const Vector cell = Longs::max(paired[row], down);
            left[row] = above;
            above = both(Longs::max(cell, across[row]), unmarked);
            down = Longs::max(Longs::add(down, next_down), Longs::add(paired[row], first_down));
            across[row] = Longs::max(Longs::add(across[row], next_across), Longs::add(both(cell, unmarked), first_across));
        }
        store(cells, above);
        store(cells + Longs::COUNT, down);
        if (__builtin_expect(!holds_anywhere(flagged), 1)) continue;
        int64_t found[ISLAND_ROWS * Longs::COUNT];
        for (int32_t row = 0; row < ISLAND_ROWS; row++) store(found + row * Longs::COUNT, paired[row]);
        for (int32_t k = 0; k < ISLAND_ROWS * Longs::COUNT; k++) {
            *peak = {found[k], k / Longs::COUNT, column, first_lane + k % Longs::COUNT};
            peak += found[k] > task.limit;
        }
    }
    return peak;
}

ptrdiff_t island_rows(const IslandTask* task) {
    IslandPeak* peak = task->peaks;
    for (int32_t lane = 0; lane < ISLAND_LANES; lane += Longs::COUNT) peak = island_lanes(*task, lane, peak);
    return peak - task->peaks;
}

}  // namespace
}  // namespace cyblast
