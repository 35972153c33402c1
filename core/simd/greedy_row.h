// One row of greedy extension, a vector of diagonals at a time. wavefront.pyx has the terms.
//
// Nearly all slides are short, so a glimpse at a few letters settles a lane. The others are finished one by one, and so
// are lanes too near the end of a sequence for a glimpse; only among those can an end be reached. No letter outside the
// task is read.
#pragma once

#include "bases.h"
#include "greedy_task.h"

namespace cyblast {
namespace {

// A lane holds the extent of its diagonal's furthest point plus LIFT, or 0 if it is dead. A gap letter adds one to the
// extent, and a pair two.
constexpr int32_t LIFT = 4;      // even, and more than a dead lane can gain in a row
constexpr int32_t STRETCH = 64;  // lanes that one word of bits can describe; few rows have more
constexpr int32_t NO_DIAGONAL = INT32_MIN;

struct GreedyRow {
    static constexpr int32_t MARGIN = 3 * Ints::COUNT;  // dead lanes: a vector before the row, and two after it

    int32_t* lanes;
    int32_t first;  // the diagonal of lanes[0]
    int32_t count;  // a multiple of Ints::COUNT

    int32_t& operator[](int32_t diagonal) const { return lanes[diagonal - first]; }
    int32_t last() const { return first + count - 1; }

    void clear_margins() const {
        store(lanes - Ints::COUNT, zeros());
        store(lanes + count, zeros());
        store(lanes + count + Ints::COUNT, zeros());
    }

    // The lowest diagonal with this extent. There must be one.
    int32_t find(int32_t extent) const {
        for (int32_t lane = 0;; lane += Ints::COUNT) {
            const Mask found = Ints::bits_of(Ints::equal(load(lanes + lane), Ints::fill(extent + LIFT)));
            if (found) return first + lane + first_bit(found);
        }
    }
};

struct Diagonals {  // bounds included
    int32_t low, high;
};

struct RowSummary {
    int32_t furthest;  // extent; negative if the row is dead
    uint64_t live;     // a bit for each lane, if the row is a single stretch

    // The first and last live diagonals. There must be one.
    Diagonals live_diagonals(GreedyRow row) const {
        if (__builtin_expect(row.count <= STRETCH, 1)) {
            return {row.first + __builtin_ctzll(live), row.first + STRETCH - 1 - __builtin_clzll(live)};
        }
        Diagonals found = {row.first, row.last()};
        while (!row[found.low]) found.low++;
        while (!row[found.high]) found.high--;
        return found;
    }
};

// No point on these diagonals has a greater extent. With `low` and `high` swapped, all of them reach this far.
int32_t extent_of_ends(const GreedyTask& task, int32_t low, int32_t high) {
    return std::min(2 * int64_t{task.query_length} - low, 2 * int64_t{task.subject_length} + high);
}

template <int DIRECTION, bool TRACED>
class RowFiller {
    using Letters = Bases<DIRECTION>;
    static constexpr int32_t COUNT = Ints::COUNT;

    const GreedyTask task;

    struct alignas(VECTOR_BYTES) Candidates {  // of a stretch
        int32_t lanes[STRETCH];
        int32_t offsets[STRETCH];  // for the glimpse
    };

    struct Extents {  // half-open, and lifted
        int32_t start, stop;
    };

   public:
    Slide longest;
    int32_t query_end = NO_DIAGONAL, subject_end = NO_DIAGONAL;  // the latest diagonals to reach them
    bool has_met_an_end = false;

    explicit RowFiller(const GreedyTask& task) : task(task), longest{0, 0, task.first_slide} {}

    // `source(lane)` gives the vector of candidates from that lane on, and those with an extent below `floor` die.
    template <class Source>
    RowSummary fill(GreedyRow row, int32_t floor, Source source) {
        RowSummary summary = {-LIFT, 0};
        if (__builtin_expect(row.count <= STRETCH, 1)) {
            summary = fill_stretch(row, floor, source);
        } else {
            for (int32_t done = 0; done < row.count; done += STRETCH) {
                const GreedyRow stretch = {row.lanes + done, row.first + done, std::min(row.count - done, STRETCH)};
                const RowSummary part = fill_stretch(stretch, floor, [&](int64_t lane) { return source(done + lane); });
                summary.furthest = std::max(summary.furthest, part.furthest);
            }
        }
        row.clear_margins();
        return summary;
    }

   private:
    // Three short loops keep more work in flight than a long one would.
    template <class Source>
    RowSummary fill_stretch(GreedyRow row, int32_t floor, Source source) {
        Candidates candidates;
        const Extents safe = safe_extents(row);
        const uint64_t live = propose(row, floor, safe, candidates, source);
        int32_t furthest = 0;
        uint64_t open = live;
        if (__builtin_expect(safe.start < safe.stop, 1)) open ^= glimpse(row, candidates, &furthest);
        if (__builtin_expect(open != 0, 0)) furthest = std::max(furthest, finish(row, candidates, open));
        return {furthest - LIFT, live};
    }

    // Where a glimpse lies within both sequences on every diagonal, even if the extent has the wrong parity for it.
    Extents safe_extents(GreedyRow row) const {
        const int32_t start = std::max(row.last(), -row.first) + 2 + LIFT;
        const int32_t stop = extent_of_ends(task, row.last(), row.first) - 2 * Letters::GLIMPSE + LIFT;
        return {start, start < stop ? stop : 0};
    }

    // Returns the live lanes. The row gets the candidates that a glimpse can serve; the others glimpse at a safe place.
    template <class Source>
    static uint64_t propose(GreedyRow row, int32_t floor, Extents safe, Candidates& candidates, Source source) {
        const Vector below_floor = Ints::fill(floor + LIFT - 1);
        const Vector origin = Ints::fill(row.first + LIFT + (DIRECTION < 0));
        uint64_t live = 0;
        int64_t lane = 0;
        do {
            const Vector extents = source(lane), alive = Ints::greater(extents, below_floor);
            const Vector served = both(alive, Ints::greater(Ints::fill(safe.stop), extents));
            const Vector places = Ints::select(served, extents, Ints::fill(safe.start));
            const Vector distances = DIRECTION > 0 ? Ints::subtract(places, origin) : Ints::subtract(origin, places);
            store(candidates.offsets + lane, Ints::halve(distances));
            store(candidates.lanes + lane, extents);
            store(row.lanes + lane, both(extents, served));
            live |= uint64_t{Ints::bits_of(alive)} << lane;
        } while ((lane += COUNT) < row.count);
        return live;
    }

    // Slides the lanes of the row by a few letters, and returns those that this settles.
    uint64_t glimpse(GreedyRow row, const Candidates& candidates, int32_t* furthest) const {
        const int32_t too_long = TRACED ? Letters::GLIMPSE : std::min(Letters::GLIMPSE, longest.length + 1);
        const uint8_t *query = task.query + DIRECTION * int64_t{row.first}, *subject = task.subject;
        Vector greatest = zeros();
        uint64_t settled = 0;
        int64_t lane = 0;
        do {
            const Vector gains = Letters::glimpse(query, subject, candidates.offsets + lane);
            const Vector extents = load(row.lanes + lane), served = Ints::greater(extents, zeros());
            const Vector slid = both(served, Ints::add(extents, gains));
            store(row.lanes + lane, slid);
            greatest = Ints::max(greatest, slid);
            settled |= uint64_t{Ints::bits_of(both(served, Ints::greater(Ints::fill(2 * too_long), gains)))} << lane;
            query += DIRECTION * COUNT / 2;
            subject -= DIRECTION * COUNT / 2;
        } while ((lane += COUNT) < row.count);
        *furthest = Ints::greatest(greatest);
        return settled;
    }

    // Slides the `open` lanes in full, and returns the greatest of them.
    int32_t finish(GreedyRow row, const Candidates& candidates, uint64_t open) {
        int32_t furthest = 0;
        for (; open; open &= open - 1) {
            const int32_t lane = __builtin_ctzll(open), diagonal = row.first + lane;
            const int32_t i = (candidates.lanes[lane] - LIFT + diagonal) >> 1, j = i - diagonal, length = slide(i, j);
            if (!TRACED && length > longest.length) longest = {i, j, length};
            if (i + length == task.query_length) query_end = diagonal, has_met_an_end = true;
            if (j + length == task.subject_length) subject_end = diagonal, has_met_an_end = true;
            row.lanes[lane] = candidates.lanes[lane] + 2 * length;
            furthest = std::max(furthest, row.lanes[lane]);
        }
        return furthest;
    }

    int32_t slide(int64_t i, int64_t j) const {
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
        while (length < room && Letters::are_equal(query[DIRECTION * length], subject[DIRECTION * length])) length++;
        return length;
    }
};

}  // namespace
}  // namespace cyblast
