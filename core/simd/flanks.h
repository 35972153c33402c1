// Scores the 28 bases on both sides of nucleotide hits. Each flank is one 64-bit lane of differences, a byte for four
// bases; a table gives each byte's total and best prefix, and a prefix sum along the lane joins them.
#pragma once

#include "seed_tasks.h"
#include "unaligned.h"

namespace cyblast {
namespace {

constexpr int32_t FLANK = 28;
constexpr ptrdiff_t FLANK_BATCH = 64;

struct PairScores {  // by the differences of two bases
    Vector total;
    Vector best;
};

inline PairScores pair_scores(const FlankTask& task, bool leftward) {
    alignas(Vector) int8_t total[VECTOR_BYTES], first[VECTOR_BYTES];
    for (int32_t index = 0; index < VECTOR_BYTES; index++) {
        const int32_t low = index & 3 ? task.penalty : task.reward, high = index & 12 ? task.penalty : task.reward;
        total[index] = low + high;
        first[index] = leftward ? high : low;
    }
    return {load(total), Bytes::max(Bytes::max(load(first), load(total)), zeros())};
}

inline uint64_t bases_from(const uint8_t* packed, ptrdiff_t position) {
    return load_as<uint64_t>(packed + (position >> 2)) >> 2 * (position & 3);
}

struct Climbs {  // in the low byte of each lane
    Vector best;
    Vector fall;  // from the best to the end
};

// `near` and `far` hold the two pairs of bases of each byte, and the bytes are in the order in which they are met.
VECTOR_INLINE Climbs climb(const PairScores& scores, Vector near, Vector far) {
    const Vector halfway = Bytes::pick(scores.total, near);
    const Vector within =
        Bytes::max(Bytes::pick(scores.best, near), Bytes::add(halfway, Bytes::pick(scores.best, far)));
    Vector before = Longs::shift_left(Bytes::add(halfway, Bytes::pick(scores.total, far)), 8);
    before = Bytes::add(before, Longs::shift_left(before, 8));
    before = Bytes::add(before, Longs::shift_left(before, 16));
    before = Bytes::add(before, Longs::shift_left(before, 32));
    Vector best = Longs::shift_left(Bytes::add(before, within), 8);  // the eighth byte is not part of the flank
    best = Bytes::max(best, Longs::shift_right(best, 32));
    best = Bytes::max(best, Longs::shift_right(best, 16));
    best = Bytes::max(best, Longs::shift_right(best, 8));
    return {best, Bytes::subtract(best, Longs::shift_right(before, 56))};
}

inline ptrdiff_t keep_promising(const FlankTask* task) {
    const FlankTask hits = *task;
    const PairScores leftward = pair_scores(hits, true), rightward = pair_scores(hits, false);
    const Vector nibble = Bytes::fill(15), low_byte = Longs::fill(0xFF);
    const Vector backward = fill_halves(0x0700010203040506, 0x0F08090A0B0C0D0E);  // the first seven bytes of a lane
    const Vector needed = Longs::fill(hits.needed), drop = Longs::fill(hits.drop);
    uint64_t lefts[FLANK_BATCH] = {}, rights[FLANK_BATCH] = {};
    ptrdiff_t kept = 0;
    for (ptrdiff_t first = 0; first < hits.count; first += FLANK_BATCH) {
        const int32_t *rows = hits.rows + first, *columns = hits.columns + first;
        const ptrdiff_t count = hits.count - first < FLANK_BATCH ? hits.count - first : FLANK_BATCH;
        uint64_t unsure = 0, hopeless = 0;
        for (ptrdiff_t hit = count - 1; hit >= 0; hit--) {
            const ptrdiff_t row = rows[hit], column = columns[hit];
            unsure = 2 * unsure + hits.near_ambiguity[row >> 6];
            lefts[hit] = bases_from(hits.query - FLANK / 4, row) ^ bases_from(hits.subject - FLANK / 4, column);
            rights[hit] = bases_from(hits.query, row + hits.span) ^ bases_from(hits.subject, column + hits.span);
        }
        for (ptrdiff_t hit = 0; hit < count; hit += 4) {
            const Vector left = Bytes::pick(load(lefts + hit), backward), right = load(rights + hit);
            const Climbs before = climb(leftward, both(Longs::shift_right(left, 4), nibble), both(left, nibble));
            const Climbs after = climb(rightward, both(right, nibble), both(Longs::shift_right(right, 4), nibble));
            const Vector gain = both(Bytes::add(before.best, after.best), low_byte);
            const Vector fall = both(Bytes::min_unsigned(before.fall, after.fall), low_byte);
            const Vector lost = both(Longs::greater(needed, gain), Longs::greater(fall, drop));
            hopeless |= uint64_t{Longs::bits_of(lost)} << hit;
        }
        for (uint64_t flags = low_bits(unsure | ~hopeless, count); flags; flags &= flags - 1, kept++) {
            hits.rows[kept] = rows[trailing_zeros(flags)];
            hits.columns[kept] = columns[trailing_zeros(flags)];
        }
    }
    return kept;
}

}  // namespace
}  // namespace cyblast
