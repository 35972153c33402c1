// The island method, with a pair of random sequences in each lane. The plain twin is in island.pyx.
#pragma once

#include "local_tasks.h"

namespace cyblast {
namespace {

ptrdiff_t island_row(const IslandTask* task) {
    constexpr int32_t VECTORS = ISLAND_LANES / Longs::COUNT;
    const Vector zero = Longs::fill(ISLAND_ZERO), limit = Longs::fill(task->limit);
    const Vector first_down = Longs::fill(task->first_down), next_down = Longs::fill(task->next_down);
    const Vector first_across = Longs::fill(task->first_across), next_across = Longs::fill(task->next_across);
    const IslandTask row = *task;
    Vector diagonal[VECTORS], across[VECTORS];
    for (int32_t k = 0; k < VECTORS; k++) diagonal[k] = across[k] = zero;
    IslandPeak* peak = row.peaks;
    int64_t* cells = row.state;
    for (int32_t column = 0; column < row.columns; column++, cells += 2 * ISLAND_LANES) {
        const int64_t* pairs = row.pairs + row.letters[column] * ISLAND_LANES;
        Vector paired[VECTORS], highest = zero;
#pragma GCC unroll 4
        for (int32_t k = 0; k < VECTORS; k++) {
            int64_t *const latest = cells + k * Longs::COUNT, *const gaps = latest + ISLAND_LANES;
            paired[k] = Longs::max(Longs::add(diagonal[k], load(pairs + k * Longs::COUNT)), zero);
            highest = k ? Longs::max(highest, paired[k]) : paired[k];
            const Vector down = load(gaps), cell = Longs::max(paired[k], down);
            diagonal[k] = load(latest);
            store(latest, Longs::max(cell, across[k]));
            store(gaps, Longs::max(Longs::add(down, next_down), Longs::add(cell, first_down)));
            across[k] = Longs::max(Longs::add(across[k], next_across), Longs::add(cell, first_across));
        }
        if (__builtin_expect(mask_of(Longs::greater(highest, limit)) == 0, 1)) continue;
        int64_t lanes[ISLAND_LANES];
        for (int32_t k = 0; k < VECTORS; k++) store(lanes + k * Longs::COUNT, paired[k]);
        for (int32_t lane = 0; lane < ISLAND_LANES; lane++) {
            *peak = {lanes[lane], column, lane};
            peak += lanes[lane] > row.limit;
        }
    }
    return peak - row.peaks;
}

}  // namespace
}  // namespace cyblast
