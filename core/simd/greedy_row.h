// One row of greedy extension under linear gap costs, a vector of diagonals at a time.
//
// Nearly all slides are short, so a glimpse at a few letters settles a lane. The others are finished one by one, and so
// are lanes too near the end of a sequence for a glimpse; only among those can an end be reached.
#pragma once

#include "greedy_task.h"

namespace cyblast {
namespace {

#define GREEDY_INLINE inline __attribute__((always_inline))

// A lane holds the extent i + j of its diagonal's furthest point, plus LIFT, and 0 if it is dead.
constexpr int32_t LIFT = 4;  // even, and more than a dead lane can gain in a row
constexpr int32_t NO_DIAGONAL = INT32_MIN;

struct GreedyRow {
    static constexpr int32_t MARGIN = 3 * Ints::COUNT;  // dead lanes: a vector before the row, and two after it

    int32_t* lanes;
    int32_t first;  // the diagonal of lanes[0]
    int32_t vectors;

    int32_t& operator[](int32_t diagonal) const { return lanes[diagonal - first]; }
    int32_t last() const { return first + vectors * Ints::COUNT - 1; }

    // The lowest diagonal that holds this value. An early exit would be hard to predict.
    int32_t find(int32_t value) const {
        uint32_t found = UINT32_MAX;
        int64_t lane = 0;
        do {
            const uint64_t bits = Ints::bits_of(Ints::equal(load(lanes + lane), Ints::fill(value)));
            found = std::min<uint32_t>(found, (lane + _tzcnt_u64(bits)) | (bits - 1) >> 32);
        } while ((lane += Ints::COUNT) < vectors * Ints::COUNT);
        return first + found;
    }
};

struct Choices {  // the lanes of a vector that a gap letter can lead to
    Ints::Bits query_letter, subject_letter;
};

struct RowSummary {
    int32_t furthest;  // the greatest lane
    uint64_t live;     // a bit for each of the last 64 lanes
};

template <int DIRECTION, bool TRACED>
class RowFiller {
    using Letters = Bases<DIRECTION>;
    static constexpr int32_t COUNT = Ints::COUNT;
    const GreedyTask& task;

   public:
    Slide longest;
    int32_t query_end = NO_DIAGONAL, subject_end = NO_DIAGONAL;  // the latest diagonals to reach them

    explicit RowFiller(const GreedyTask& task) : task(task), longest{0, 0, task.first_slide} {}

    // Candidates with an extent below `floor` die.
    GREEDY_INLINE RowSummary fill(GreedyRow previous, GreedyRow row, int32_t floor, Choices* choices) {
        // From `earliest` up to `too_late`, a glimpse lies within both sequences on every diagonal of the row.
        const int32_t earliest = std::max(row.last(), -row.first) + 2 + LIFT;
        const int32_t too_late = ceiling(row.last(), row.first) - 2 * Letters::GLIMPSE + LIFT;
        const Vector one = Ints::fill(1), below_floor = Ints::fill(floor + LIFT - 1);
        const Vector limit = Ints::fill(earliest < too_late ? too_late : 0), stand_in = Ints::fill(earliest);
        const Vector origin = Ints::fill(row.first + LIFT + (DIRECTION < 0));
        // A slide that may be the longest is also left to `finish`.
        const Vector unsettled = Ints::fill(2 * (TRACED ? Letters::GLIMPSE : std::min(Letters::GLIMPSE, longest.length + 1)));
        const uint8_t *query = task.query + DIRECTION * int64_t{row.first}, *subject = task.subject;
        const int32_t* above = &previous[row.first];
        int32_t *lanes = row.lanes, *const end = lanes + row.vectors * COUNT;
        Vector furthest = zeros();
        uint64_t live = 0;
        do {
            const Vector candidates = Ints::add(best_source(above, choices), one);
            const Vector alive = Ints::greater(candidates, below_floor);
            const Vector inside = both(alive, Ints::greater(limit, candidates));
            Vector gains = zeros();
            if (__builtin_expect(earliest < too_late, 1)) {
                const Vector extents = Ints::select(inside, candidates, stand_in);
                const Vector offsets = DIRECTION > 0 ? Ints::subtract(extents, origin) : Ints::subtract(origin, extents);
                gains = Letters::glimpse(query, subject, Ints::halve(offsets));
            }
            const Vector slid = both(inside, Ints::add(candidates, gains));
            store(lanes, slid);
            furthest = Ints::max(furthest, slid);
            const Mask live_bits = Ints::bits_of(alive);
            live = live >> COUNT | uint64_t{live_bits} << (64 - COUNT);
            const Mask open = live_bits ^ Ints::bits_of(both(inside, Ints::greater(unsettled, gains)));
            if (__builtin_expect(open != 0, 0)) {
                furthest = Ints::max(furthest, Ints::fill(finish(lanes, row.first + (lanes - row.lanes), candidates, open)));
            }
            above += COUNT, lanes += COUNT, choices += TRACED;
            query += DIRECTION * COUNT / 2, subject -= DIRECTION * COUNT / 2;
        } while (lanes != end);
        store(lanes, zeros());
        store(lanes + COUNT, zeros());
        return {Ints::greatest(furthest), live};
    }

    // The least of two extents: where one diagonal meets the query's end, and where another meets the subject's.
    int32_t ceiling(int32_t query_diagonal, int32_t subject_diagonal) const {
        return std::min(2 * int64_t{task.query_length} - query_diagonal, 2 * int64_t{task.subject_length} + subject_diagonal);
    }

   private:
    // A gap letter adds one to the extent and a mismatch two; this leaves out one of each.
    VECTOR_INLINE Vector best_source(const int32_t* above, Choices* choices) {
        const Vector left = load(above - 1), right = load(above + 1);
        const Vector source = Ints::max(Ints::max(left, right), Ints::add(load(above), Ints::fill(1)));
        if (TRACED) {
            choices->query_letter = Ints::bits_of(Ints::equal(source, left));
            choices->subject_letter = Ints::bits_of(Ints::equal(source, right));
        }
        return source;
    }

    // Slides the `open` lanes of a vector in full, and returns the greatest of them.
    GREEDY_INLINE int32_t finish(int32_t* lanes, int32_t first_diagonal, Vector candidates, Mask open) {
        int32_t starts[COUNT], furthest = 0;
        store(starts, candidates);
        do {
            const int32_t lane = first_bit(open), diagonal = first_diagonal + lane;
            const int32_t i = (starts[lane] - LIFT + diagonal) >> 1, j = i - diagonal, length = slide(i, j);
            if (!TRACED && length > longest.length) longest = {i, j, length};
            if (__builtin_expect(i + length == task.query_length, 0)) query_end = diagonal;
            if (__builtin_expect(j + length == task.subject_length, 0)) subject_end = diagonal;
            furthest = std::max(furthest, lanes[lane] = starts[lane] + 2 * length);
        } while (open &= open - 1);
        return furthest;
    }

    GREEDY_INLINE int32_t slide(int64_t i, int64_t j) const {
        const int64_t room = std::min(task.query_length - i, task.subject_length - j);
        const uint8_t *const query = task.query + DIRECTION * i, *const subject = task.subject + DIRECTION * j;
        int64_t length = 0;
        for (; length + VECTOR_BYTES <= room; length += VECTOR_BYTES) {
            const Mask unequal = Letters::unequal(query + DIRECTION * length, subject + DIRECTION * length);
            if (unequal) return length + Letters::leading_equal(unequal);
        }
        const int64_t last = room - VECTOR_BYTES;  // the last vector overlaps letters that have been passed
        if (length < room && std::min(i, j) + last >= 0) {
            const Mask unequal = Letters::unequal(query + DIRECTION * last, subject + DIRECTION * last);
            return length + Letters::leading_equal(Letters::skip(unequal, length - last));
        }
        while (length < room && Letters::equal(query[DIRECTION * length], subject[DIRECTION * length])) length++;
        return length;
    }
};

}  // namespace
}  // namespace cyblast
