// Scores the 28 bases on both sides of nucleotide hits. Each flank is one 64-bit lane of differences, a byte for four
// bases; a table gives each byte's total and best prefix, and a prefix sum along the lane joins them.
#pragma once

#include "seed_tasks.h"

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
    uint64_t word;
    std::memcpy(&word, packed + (position >> 2), sizeof word);
    return word >> 2 * (position & 3);
}

struct Climbs {  // in the low byte of each lane
    Vector best;
    Vector fall;  // from the best to the end
};

// `near` and `far` hold the two pairs of bases of each byte, and the bytes are in the order in which they are met.
VECTOR_INLINE Climbs climb(const PairScores& scores, Vector near, Vector far) {
    const Vector halfway = _mm256_shuffle_epi8(scores.total, near);
    const Vector within = Bytes::max(_mm256_shuffle_epi8(scores.best, near),
                                     Bytes::add(halfway, _mm256_shuffle_epi8(scores.best, far)));
    Vector before = _mm256_slli_epi64(Bytes::add(halfway, _mm256_shuffle_epi8(scores.total, far)), 8);
    before = Bytes::add(before, _mm256_slli_epi64(before, 8));
    before = Bytes::add(before, _mm256_slli_epi64(before, 16));
    before = Bytes::add(before, _mm256_slli_epi64(before, 32));
    Vector best = _mm256_slli_epi64(Bytes::add(before, within), 8);  // the eighth byte is not part of the flank
    best = Bytes::max(best, _mm256_srli_epi64(best, 32));
    best = Bytes::max(best, _mm256_srli_epi64(best, 16));
    best = Bytes::max(best, _mm256_srli_epi64(best, 8));
    return {best, _mm256_sub_epi8(best, _mm256_srli_epi64(before, 56))};
}

inline ptrdiff_t keep_promising(const FlankTask* task) {
    const FlankTask hits = *task;
    const PairScores leftward = pair_scores(hits, true), rightward = pair_scores(hits, false);
    const Vector nibble = Bytes::fill(15), low_byte = _mm256_set1_epi64x(0xFF);
    const Vector backward = _mm256_setr_epi8(6, 5, 4, 3, 2, 1, 0, 7, 14, 13, 12, 11, 10, 9, 8, 15,  //
                                             6, 5, 4, 3, 2, 1, 0, 7, 14, 13, 12, 11, 10, 9, 8, 15);
    const Vector needed = _mm256_set1_epi64x(hits.needed), drop = _mm256_set1_epi64x(hits.drop);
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
            const Vector left = _mm256_shuffle_epi8(load(lefts + hit), backward), right = load(rights + hit);
            const Climbs before = climb(leftward, both(_mm256_srli_epi64(left, 4), nibble), both(left, nibble));
            const Climbs after = climb(rightward, both(right, nibble), both(_mm256_srli_epi64(right, 4), nibble));
            const Vector gain = both(Bytes::add(before.best, after.best), low_byte);
            const Vector fall = both(_mm256_min_epu8(before.fall, after.fall), low_byte);
            const Vector lost = both(_mm256_cmpgt_epi64(needed, gain), _mm256_cmpgt_epi64(fall, drop));
            hopeless |= static_cast<uint64_t>(_mm256_movemask_pd(_mm256_castsi256_pd(lost))) << hit;
        }
        for (uint64_t flags = _bzhi_u64(unsure | ~hopeless, count); flags; flags &= flags - 1, kept++) {
            hits.rows[kept] = rows[_tzcnt_u64(flags)];
            hits.columns[kept] = columns[_tzcnt_u64(flags)];
        }
    }
    return kept;
}

}  // namespace
}  // namespace cyblast
