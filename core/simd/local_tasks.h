// The interfaces of the kernels that fill in whole Smith-Waterman matrices.
#pragma once

#include "kernels.h"

namespace cyblast {

// A query against a stretch of subject letters. Row r lies in stripe r % stripes and in lane r / stripes.
struct LocalTask {
    int32_t width;  // of a lane, in bytes: 1, 2 or 4
    int32_t stripes;
    const void* profile;  // [subject letter][stripe][lane]
    // [2 * stripes + 1][lane], carried from one stretch to the next: for each stripe, the scores of the latest column
    // and those of gaps into the next; then the scores of the gaps that come down into each lane from those before it.
    void* state;
    int32_t gap_open;
    int32_t gap_extend;
    const uint8_t* letters;
    int32_t columns;  // the kernel leaves the number that it did
    int32_t goal;     // it stops after the first column with this score, which must fit a lane
};

// What stands for a score of 0 in the state. In narrow lanes saturation then gives the floor of local alignment.
constexpr int32_t local_zero(int32_t width) { return width == 1 ? INT8_MIN : width == 2 ? INT16_MIN : 0; }

constexpr int32_t ISLAND_LANES = 8;
constexpr int32_t ISLAND_ROWS = 4;
constexpr int64_t ISLAND_ZERO = int64_t(1) << 62;
constexpr int64_t ISLAND_PAIR_BIT = int64_t(1) << 32;  // lets a pair win a tie with a gap; no stored cell has it

struct IslandPeak {
    int64_t cell;
    int32_t row;
    int32_t column;
    int32_t lane;
};

// ISLAND_ROWS rows of several matrices whose columns have the same letters. island.pyx describes the cells.
struct IslandTask {
    const int64_t* pairs;  // [column letter][row][lane]: what a pair adds to a cell
    int64_t first_down, next_down, first_across, next_across;  // what the letters of a gap add
    const uint8_t* letters;
    int32_t columns;
    int64_t* state;  // two for each column and lane, in the kernel's own order: the latest row, and the gaps into the next
    int64_t limit;
    IslandPeak* peaks;  // out: the pairs that end above the limit; there must be room for all, and one more
};

// Returns the highest score in the columns that it did.
inline int32_t run_local_task(const Kernels* kernels, LocalTask* task) { return kernels->local(task); }
// Returns the number of peaks.
inline ptrdiff_t run_island_task(const Kernels* kernels, const IslandTask* task) { return kernels->island_rows(task); }

}  // namespace cyblast
