// Finds the protein word hits that follow another on their diagonal; aa_scan.pyx has the rule and the plain twin.
// How many hits a word has, and what each does to its diagonal, cannot be predicted, so no branch depends on either.
// What decides the address of a store is loaded for several stores at once: on many virtual machines, loads wait for
// the addresses of all earlier stores.
#pragma once

#include "unaligned.h"
#include "word_tasks.h"

namespace cyblast {
namespace {

// Without the pins, compilers spend an instruction on each address, where indexing does it for nothing.
template <size_t LANES>
VECTOR_INLINE void copy_hits(const PairTask& task, size_t& from, size_t& to, size_t skipped, uint16_t position) {
    typedef uint16_t Block __attribute__((vector_size(2 * LANES), aligned(2), may_alias));
    const Block positions = Block{} + position;
    pin(from), pin(to);
    const Block diagonals = *reinterpret_cast<const Block*>(task.heights + from + skipped) + positions;
    *reinterpret_cast<Block*>(task.diagonals + to + skipped) = diagonals;
    pin(to);
    *reinterpret_cast<Block*>(task.columns + to + skipped) = positions;
}

// Lays the hits of many words end to end, and returns their number. USUAL hits are copied, however few a word has, and
// the next word overwrites the excess.
template <size_t USUAL>
__attribute__((noinline)) ptrdiff_t flatten(PairTask& remaining) {
    constexpr size_t LANES = std::min<size_t>(USUAL, Shorts::COUNT);
    const PairTask task = remaining;  // a copy, which no store can alias
    const uint32_t *numbers = task.numbers, *const end = numbers + task.count;
    const int16_t* positions = task.positions;
    size_t count = 0;
    for (; numbers < end && count < HIT_BATCH; numbers += WORD_GROUP, positions += WORD_GROUP) {
        uint64_t bounds[WORD_GROUP];  // the start of each list, and above it the end
#pragma GCC unroll 4
        for (ptrdiff_t word = 0; word < WORD_GROUP; word++) {
            bounds[word] = load_as<uint64_t>(task.list_starts + numbers[word]);
        }
#pragma GCC unroll 4
        for (ptrdiff_t word = 0; word < WORD_GROUP; word++) {
            size_t start = uint32_t(bounds[word]);
            const size_t length = (bounds[word] >> 32) - start;
            const uint16_t position = positions[word];
            for (size_t k = 0; k < USUAL; k += LANES) copy_hits<LANES>(task, start, count, k, position);
            if (__builtin_expect(length > USUAL, false)) {
                for (size_t k = USUAL; k < length; k += LANES) copy_hits<LANES>(task, start, count, k, position);
            }
            count += length;
        }
    }
    remaining.numbers = numbers, remaining.positions = positions, remaining.count = end - numbers;
    return count;
}

VECTOR_INLINE ptrdiff_t flatten_to_suit(PairTask& task) {
    if (task.usual_length <= 8) return flatten<8>(task);
    if (task.usual_length <= 16) return flatten<16>(task);
    return task.usual_length <= 32 ? flatten<32>(task) : flatten<48>(task);
}

// Turns positions into columns, and pads the hits with some that lie before any mark, and so do nothing.
VECTOR_INLINE void place_hits(const PairTask& task, ptrdiff_t count) {
    const Vector origin = Shorts::fill(task.origin), word_size = Shorts::fill(task.word_size);
    store(task.diagonals + count, zeros());
    store(task.columns + count, Shorts::fill(INT16_MIN - task.origin));
    for (ptrdiff_t hit = 0; hit < count; hit += Shorts::COUNT) {
        const Vector columns = Shorts::add(load(task.columns + hit), origin);
        store(task.columns + hit, columns);
        store(task.ends + hit, Shorts::add(columns, word_size));
    }
}

// The one step that cannot be done in lanes, since hits may share a diagonal.
VECTOR_INLINE void move_marks(const PairTask& task, ptrdiff_t count) {
    for (ptrdiff_t first = 0; first < count; first += Shorts::COUNT) {
        int16_t *columns = task.columns + first, *ends = task.ends + first, *old_marks = task.old_marks + first;
        pin(columns), pin(ends), pin(old_marks);
        uint64_t diagonals[Shorts::COUNT / 4];
        for (ptrdiff_t k = 0; k < Shorts::COUNT / 4; k++) {
            diagonals[k] = load_as<uint64_t>(task.diagonals + first + 4 * k);
        }
#pragma GCC unroll 16
        for (ptrdiff_t hit = 0; hit < Shorts::COUNT; hit++) {
            size_t diagonal = uint16_t(diagonals[hit / 4]);
            diagonals[hit / 4] >>= 16;
            pin(diagonals[hit / 4]);
            const int16_t old = old_marks[hit] = task.marks[diagonal];
            pin(diagonal);
            task.marks[diagonal] = replaced_unless_above(old, columns[hit], ends[hit]);
        }
    }
}

VECTOR_INLINE Vector are_paired(const PairTask& task, ptrdiff_t hit, Vector reach) {
    const Vector gaps = Shorts::subtract_saturating(load(task.columns + hit), load(task.old_marks + hit));
    return both(Shorts::greater(gaps, Shorts::fill(-1)), Shorts::greater(reach, gaps));
}

VECTOR_INLINE ptrdiff_t list_paired(const PairTask& task, ptrdiff_t count) {
    constexpr ptrdiff_t HIT_GROUP = 2 * Shorts::COUNT;
    const Vector reach = Shorts::fill(task.reach);
    ptrdiff_t found = 0;
    for (ptrdiff_t first = 0; first < count; first += HIT_GROUP) {
        uint64_t flags = Shorts::bits_of(are_paired(task, first, reach), are_paired(task, first + Shorts::COUNT, reach));
        flags = low_bits(flags, std::min(count - first, HIT_GROUP));
        uint32_t* paired = task.paired + found;
        found += __builtin_popcountll(flags);
        do {  // the next group overwrites the excess
            for (int32_t k = 0; k < 4; k++, flags = without_first_bit(flags)) {
                *paired++ = first + trailing_zeros(flags);
                pin(paired);
            }
        } while (flags);
    }
    return found;
}

inline ptrdiff_t pair_hits(PairTask* remaining) {
    const PairTask task = *remaining;
    const ptrdiff_t count = flatten_to_suit(*remaining);
    place_hits(task, count);
    move_marks(task, count);
    return list_paired(task, count);
}

}  // namespace
}  // namespace cyblast
