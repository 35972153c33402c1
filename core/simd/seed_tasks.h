// The interfaces of the kernels that seed nucleotides. Bases have two bits each, the first lowest.
#pragma once

#include "kernels.h"

namespace cyblast {

constexpr int32_t PROBE_BATCH = 1024;
constexpr int32_t PROBE_STEP = 8;  // keys may be read, and places written, this far past their ends

struct ProbeTask {
    const uint64_t* presence;  // a bit for each key
    const uint32_t* ranks;     // for each word of `presence`, the number of bits set before it
    const uint32_t* keys;
    ptrdiff_t count;  // at most PROBE_BATCH
    int32_t* places;  // out: of the keys that are present
    int32_t* cells;   // out: their ranks
};

constexpr int32_t FLANK_SCORE_LIMIT = 4;  // on the reward and the penalty, so that a flank's score fits a byte

struct FlankTask {
    const uint8_t* query;
    const uint8_t* subject;
    const uint8_t* near_ambiguity;  // for every 64 query letters: 1 if their hits are kept in any case, else 0
    int32_t span;                   // of a hit
    int32_t reward;
    int32_t penalty;  // negative
    int32_t drop;
    int32_t needed;  // of the two flanks together
    int32_t* rows;   // with the columns, the query and subject positions of the hits; those kept move to the front
    int32_t* columns;
    ptrdiff_t count;
};

inline ptrdiff_t run_probe_task(const Kernels* kernels, const ProbeTask* task) { return kernels->find_cells(task); }
inline ptrdiff_t run_flank_task(const Kernels* kernels, const FlankTask* task) { return kernels->keep_promising(task); }

}  // namespace cyblast
