// The interfaces of the kernels that seed proteins through the lookup table.
#pragma once

#include "kernels.h"

namespace cyblast {

constexpr ptrdiff_t WORD_GROUP = 4;
constexpr ptrdiff_t HIT_BATCH = 768;  // about; with their diagonals, so many hits fit the first-level cache
constexpr ptrdiff_t HIT_EXCESS = 64;  // lists may be read, and the arrays of hits written, this far past their ends

// The hits of some subject words in one band of the table. Each array of hits needs room for HIT_BATCH, the longest
// list for each word of a group, and HIT_EXCESS.
struct PairTask {
    const uint32_t* numbers;  // of the words that are left; the kernel takes as many as make a batch of hits
    const int16_t* positions;
    ptrdiff_t count;  // a multiple of WORD_GROUP
    int16_t origin;  // the column of position 0
    const uint32_t* list_starts;
    const uint16_t* heights;  // the lists; a hit's diagonal is its height plus its position
    int32_t usual_length;     // few lists are longer
    int16_t* marks;           // by diagonal: the column at which its latest word ends
    int16_t word_size;
    int16_t reach;  // a word is paired if it begins less than this after the mark, and not before it
    uint16_t* diagonals;  // out, by hit
    int16_t* columns;     // likewise
    int16_t* ends;        // scratch, by hit
    int16_t* old_marks;   // likewise
    uint32_t* paired;     // out: which hits are paired
};

constexpr int32_t SIEVE_LANES = 32;
constexpr int32_t SIEVE_STEP = 16;    // rows at a time
constexpr int32_t SIEVE_REACH = 160;  // no row or column further than this from the anchors is read

// A diagonal in each lane, all crossing one row: the anchor. The centre is the next so many rows from there.
struct SieveTask {
    const int8_t* scores;    // rows of MATRIX_WIDTH
    const int32_t* offsets;  // into the scores, for each row; 0 is the anchor
    const uint8_t* letters;
    const int32_t* columns;  // [SIEVE_LANES]: where the diagonals cross the anchor
    uint32_t lanes;          // a bit for each that is in use
    int32_t centre;          // SIEVE_STEP, or twice that
    int32_t drop;            // from 1 to 127, like the cutoff
    int32_t cutoff;
};

inline ptrdiff_t run_pair_task(const Kernels* kernels, PairTask* task) { return kernels->pair_hits(task); }
inline uint32_t run_sieve_task(const Kernels* kernels, const SieveTask* task) { return kernels->sieve(task); }

}  // namespace cyblast
