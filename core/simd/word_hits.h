// The inner loops of the protein word scan (aa_scan.pyx). They use only what every processor has.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cyblast {

constexpr ptrdiff_t WORDS_AHEAD = 8;  // lists are prefetched that early, so that many more word numbers must be valid
constexpr ptrdiff_t FLAT_HITS = 1024;
constexpr ptrdiff_t FLAT_BLOCK = 16;

// The hits of a stretch of subject words. Each is compared with the mark of its diagonal, in units of half a column.
// One less than `least` beyond it is ignored, and one `reach` or more beyond that becomes the mark. The few between go
// to `trigger`, which returns nonzero to stop the scan.
struct WordScan {
    const uint32_t* numbers;
    const int32_t* positions;  // counted from first_column
    ptrdiff_t count;
    int32_t first_column;
    const uint32_t* list_starts;
    int32_t* marks;
    uint32_t ring_mask;
    int32_t least;
    uint32_t reach;
    int (*trigger)(void* owner, uint32_t diagonal, int32_t column);
    void* owner;
};

// Whether a hit is ignored cannot be predicted, so that is no branch.
__attribute__((always_inline)) inline bool take_word_hit(const WordScan& scan, uint32_t diagonal, int32_t stamp) {
    const int32_t old = scan.marks[diagonal], beyond = stamp - scan.least - old;
    if (__builtin_expect(uint32_t(beyond) < scan.reach, false)) return !scan.trigger(scan.owner, diagonal, stamp / 2);
    int32_t mark = beyond < 0 ? old : stamp;
    __asm__("" : "+r"(mark));  // or the compiler would branch around the store
    scan.marks[diagonal] = mark;
    return true;
}

// For long lists, which are worth a mispredicted end each.
inline bool scan_lists(const WordScan scan, const int32_t* rows) {
    for (ptrdiff_t word = 0; word < scan.count; word++) {
        const int32_t* later = rows + scan.list_starts[scan.numbers[word + WORDS_AHEAD]];
        for (int line = 0; line < 4; line++) __builtin_prefetch(later + 16 * line);
        const uint32_t* starts = scan.list_starts + scan.numbers[word];
        const int32_t column = scan.first_column + scan.positions[word];
        for (const int32_t *row = rows + starts[0], *end = rows + starts[1]; row < end; row++) {
            if (!take_word_hit(scan, (column - *row) & scan.ring_mask, 2 * column)) return false;
        }
    }
    return true;
}

// For short lists, positions below 2^15 and a ring of at most 2^16. The hits of many words are first laid end to end: a
// word's are copied in whole blocks, whatever their number, and the next word overwrites the excess. Each buffer needs
// room for FLAT_HITS, the longest list and a block.
inline bool scan_flattened(const WordScan scan, const uint16_t* rows, uint16_t* diagonals, uint16_t* half_columns) {
    typedef uint16_t Eight __attribute__((vector_size(16), aligned(2), may_alias));
    const Eight first_column = Eight{} + uint16_t(scan.first_column), ring_mask = Eight{} + uint16_t(scan.ring_mask);
    for (ptrdiff_t word = 0; word < scan.count;) {
        ptrdiff_t count = 0;
        for (; word < scan.count && count < FLAT_HITS; word++) {
            const uint32_t* starts = scan.list_starts + scan.numbers[word];
            const Eight position = Eight{} + uint16_t(scan.positions[word]), column = first_column + position;
            const Eight* from = reinterpret_cast<const Eight*>(rows + starts[0]);
            ptrdiff_t to = count;
            count += starts[1] - starts[0];
            do {
                for (ptrdiff_t copied = 0; copied < FLAT_BLOCK; copied += 8, to += 8) {
                    *reinterpret_cast<Eight*>(diagonals + to) = (column - *from++) & ring_mask;
                    *reinterpret_cast<Eight*>(half_columns + to) = position + position;
                }
            } while (to < count);
        }
#pragma GCC unroll 2
        for (ptrdiff_t hit = 0; hit < count; hit++) {
            if (!take_word_hit(scan, diagonals[hit], 2 * scan.first_column + half_columns[hit])) return false;
        }
    }
    return true;
}

}  // namespace cyblast
