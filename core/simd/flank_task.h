// The interface of the kernel that scores the flanks of nucleotide hits. Bases have two bits each, the first lowest.
#pragma once

#include "kernels.h"

namespace cyblast {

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

inline ptrdiff_t run_flank_task(const Kernels* kernels, const FlankTask* task) { return kernels->keep_promising(task); }

}  // namespace cyblast
