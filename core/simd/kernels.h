// The interface between the engine and the vector kernels. Each instruction set fills one table of Kernels.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cyblast {

constexpr int32_t MATRIX_WIDTH = 32;  // scores in a matrix row; the last is padding that nothing can be paired with
constexpr size_t VECTOR_ALIGNMENT = 64;

// The gapless sweep

constexpr int32_t SWEEP_MAX_STRIPES = 13;  // what the registers can hold
constexpr int32_t SWEEP_PROFILE_STRIPES = 16;  // a power of two, so that a letter's place is a shift
constexpr int8_t SWEEP_ZERO = -128;  // lanes hold score - 128, which makes saturation the floor at zero

struct SweepPeak {
    int16_t row;
    int16_t columns_after;  // in the stretch
    int32_t score;
};

// One tile of the query against a stretch of subject letters. Row r of the tile lies in stripe r % stripes and in
// lane (lanes - 1 - r / stripes). Vectors are aligned to VECTOR_ALIGNMENT.
struct SweepTask {
    const int8_t* profile;  // [subject letter][SWEEP_PROFILE_STRIPES][lane]
    const int8_t* limits;   // [lane]: a score above its limit is a peak
    int8_t* scores;         // [stripe][lane]: the latest column, carried from one stretch to the next
    int32_t stripes;
    int32_t spacing;  // peaks are looked for in every 1st, 2nd or 4th column
    const uint8_t* letters;
    int32_t columns;  // a multiple of the spacing
    // [column], in the low byte: what the tile above hands down; replaced for the tile below. Null for a lone tile.
    int32_t* edges;
    SweepPeak* peaks;
    int32_t peak_room;  // the kernel stops early if this runs short, and leaves the rest of the stretch in the task
};

// X-drop alignment

enum Move : uint8_t { MOVE_PAIR, MOVE_ROW_LETTER, MOVE_COLUMN_LETTER };  // the last two: against a gap
constexpr int32_t RESTRICTED_GAP_SPACING = 10;

// An alignment outward from an origin. The letters are read in steps of `direction`, +1 or -1.
struct XdropTask {
    const int16_t* matrix;  // [row letter][column letter]
    int32_t highest;        // of the matrix
    const uint8_t* row_letters;  // null for a PSSM: `matrix` is then its first row, and the others follow in steps
    const uint8_t* column_letters;
    int32_t rows;     // at least one
    int32_t columns;  // likewise
    int32_t direction;
    int32_t gap_open;
    int32_t gap_extend;
    int32_t drop;  // at least gap_open + gap_extend
    bool restricted;
    bool traced;
};

struct XdropResult {
    int32_t score;
    int32_t rows;
    int32_t columns;
    int32_t move_count;  // if traced: the moves in BUFFER_MOVES, from the far end back to the origin
};

// Kernels do not allocate. One that runs out of room names the buffer, and the caller tries again with a larger one.
enum XdropStatus { BUFFER_BAND, BUFFER_LETTERS, BUFFER_HISTORY, BUFFER_ROWS, BUFFER_MOVES, XDROP_DONE, XDROP_TOO_WIDE };

struct Buffer {
    uint8_t* data;  // aligned to VECTOR_ALIGNMENT, and all zero when it is new
    size_t size;    // a power of two
};

struct DualTask;
struct FlankTask;
struct ProbeTask;
struct GreedyTask;
struct GreedyResult;
struct LocalTask;
struct IslandTask;
struct PairTask;
struct SieveTask;

struct Kernels {
    int32_t lanes;  // bytes in a vector of `sweep`
    int32_t (*sweep)(SweepTask* task);  // returns the number of peaks
    XdropStatus (*xdrop)(const XdropTask* task, const Buffer* buffers, XdropResult* result);
    bool (*solve_dual)(const DualTask* task);
    int (*greedy)(const GreedyTask* task, const Buffer* buffers, GreedyResult* result);  // returns a GreedyStatus
    ptrdiff_t (*find_cells)(const ProbeTask* task);      // returns their number
    ptrdiff_t (*keep_promising)(const FlankTask* task);  // returns the number of hits kept
    int32_t (*local)(LocalTask* task);
    ptrdiff_t (*island_rows)(const IslandTask* task);
    ptrdiff_t (*pair_hits)(PairTask* task);    // returns the number of paired hits
    uint32_t (*sieve)(const SieveTask* task);  // returns the lanes that may hold a segment
};

// Null if this build or this processor lacks the instruction set.
const Kernels* avx512_kernels();
const Kernels* avx2_kernels();
const Kernels* neon_kernels();

}  // namespace cyblast
