// Walks outward along many diagonals at once; aa_sieve.pyx has the rule and the plain twin. All lanes are at the same
// row, so one row of scores serves them, and their subject letters are transposed to match.
#pragma once

#include "word_tasks.h"

namespace cyblast {
namespace {

static_assert(SIEVE_LANES == VECTOR_BYTES && SIEVE_STEP == VECTOR_BYTES / 2);

// Leaves in letters[k] what each lane has at row `first` + k.
VECTOR_INLINE void transpose_letters(const SieveTask& task, ptrdiff_t first, Vector (&letters)[SIEVE_STEP]) {
    const uint8_t* const from = task.letters + first;
    Vector fours[4][4];  // four lanes of each half, at four rows
#pragma GCC unroll 4
    for (int32_t lane = 0; lane < SIEVE_STEP; lane += 4) {
        const auto of_lane = [&](int32_t k) { return load_halves(from + task.columns[k], from + task.columns[k + 16]); };
        const Zipped a = zip<1>(of_lane(lane), of_lane(lane + 1)), b = zip<1>(of_lane(lane + 2), of_lane(lane + 3));
        const Zipped early = zip<2>(a.low, b.low), late = zip<2>(a.high, b.high);
        fours[0][lane / 4] = early.low, fours[1][lane / 4] = early.high;
        fours[2][lane / 4] = late.low, fours[3][lane / 4] = late.high;
    }
#pragma GCC unroll 4
    for (int32_t row = 0; row < SIEVE_STEP; row += 4) {
        const Vector* const four = fours[row / 4];
        const Zipped a = zip<4>(four[0], four[1]), b = zip<4>(four[2], four[3]);
        const Zipped early = zip<8>(a.low, b.low), late = zip<8>(a.high, b.high);
        letters[row] = early.low, letters[row + 1] = early.high;
        letters[row + 2] = late.low, letters[row + 3] = late.high;
    }
}

struct Walks {
    Vector score, best;
    Vector slack, least_slack;  // 127 less the drop from the best, which saturation keeps track of
};

template <int DIRECTION>
VECTOR_INLINE void take_step(const SieveTask& task, ptrdiff_t first, Walks& walks) {
    Vector letters[SIEVE_STEP];
    transpose_letters(task, first, letters);
#pragma GCC unroll 16
    for (int32_t taken = 0; taken < SIEVE_STEP; taken++) {
        const int32_t k = DIRECTION > 0 ? taken : SIEVE_STEP - 1 - taken;
        const Vector scores = Bytes::look_up(Bytes::load_byte_row(task.scores + task.offsets[first + k]), letters[k]);
        walks.score = Bytes::add_saturating(walks.score, scores);
        walks.best = Bytes::max(walks.best, walks.score);
        walks.slack = Bytes::add_saturating(walks.slack, scores);
        walks.least_slack = Bytes::min(walks.least_slack, walks.slack);
        pin(walks.best), pin(walks.least_slack);
    }
}

// Goes on for as long as that is cheaper than leaving the rest to the caller. Returns the lanes that are left.
template <int DIRECTION>
VECTOR_INLINE Mask walk_to_walls(const SieveTask& task, ptrdiff_t first, Mask lanes, Vector highest, Walks& walks) {
    const Vector used_up = Bytes::fill(INT8_MAX - task.drop);
    for (walks.least_slack = walks.slack;; first += DIRECTION * SIEVE_STEP) {
        lanes &= mask_of(Bytes::greater(walks.least_slack, used_up)) & ~mask_of(Bytes::greater(walks.best, highest));
        if (__builtin_popcount(lanes) < 2 || first < -SIEVE_REACH || first + SIEVE_STEP > SIEVE_REACH) return lanes;
        take_step<DIRECTION>(task, first, walks);
    }
}

// Returns the lanes that it could not rule out.
inline uint32_t sieve(const SieveTask* given) {
    const SieveTask task = *given;
    const Vector full = Bytes::fill(INT8_MAX), floor = Bytes::fill(INT8_MIN);
    Walks left = {zeros(), zeros(), full, full};
    const Mask open_left = walk_to_walls<-1>(task, -SIEVE_STEP, task.lanes, Bytes::fill(task.cutoff - 1), left);

    // From here on lanes hold score - 128, so that a segment may begin at any row.
    const Vector start = Bytes::add(left.best, floor), highest = Bytes::fill(INT8_MIN + task.cutoff - 1);
    Walks right = {start, start, full, full};
    for (ptrdiff_t first = 0; first < task.centre; first += SIEVE_STEP) take_step<1>(task, first, right);
    const Vector drop = Bytes::fill(task.drop);
    right.slack = Bytes::subtract(full, Bytes::subtract_to_zero(drop, Bytes::subtract(right.score, floor)));
    const Mask open_right = walk_to_walls<1>(task, task.centre, task.lanes & ~open_left, highest, right);
    return open_left | open_right | (task.lanes & mask_of(Bytes::greater(right.best, highest)));
}

}  // namespace
}  // namespace cyblast
