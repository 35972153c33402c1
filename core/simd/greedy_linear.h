// Greedy extension under linear gap costs, with the result of the plain rule in greedy_linear.pyx, ties included.
#pragma once

#include "greedy_front.h"

namespace cyblast {
namespace {

template <int DIRECTION, bool TRACED>
class LinearGreedy {
    static constexpr int32_t RING_ROWS = 16;  // the end point seldom rests for so long
    static constexpr int32_t NARROW = 2 * Ints::COUNT;  // nearly all rows fit this under the preliminary X-drop

    struct Choices {  // the lanes that a gap letter leads to
        Ints::Bits query_letter, subject_letter;
    };

    GreedyFront<DIRECTION, TRACED, Choices, 1> front;
    GreedyRow row;
    Diagonals band = {-1, 1};  // of the next row
    bool query_ended = false, subject_ended = false;
    GreedyStatus status = GREEDY_DONE;

   public:
    LinearGreedy(const GreedyTask& task, const Buffer* buffers) : front(task, buffers, RING_ROWS) {}

    GreedyStatus extend(GreedyResult* result) {
        if (!front.begin()) return GREEDY_ROWS;
        row = front.row_of(0);
        for (bool more = true; more;) {
            // A constant width rids the row of its loops, and of the mispredictions as it grows and shrinks.
            while (more && band.high - band.low < NARROW) more = add_row(NARROW);
            while (more && band.high - band.low >= NARROW) more = add_row(front.lanes_for(band));
        }
        if (status != GREEDY_DONE) return status;
        front.finish(result);
        if (TRACED) trace(result);
        return GREEDY_DONE;
    }

   private:
    // Returns whether another is needed.
    bool add_row(int32_t lanes) {
        if (const GreedyStatus room = front.begin_row(band.low, lanes); room != GREEDY_DONE) {
            status = room;
            return false;
        }
        const GreedyRow previous = row;
        row = {front.row_of(front.cost).lanes, band.low, lanes};
        const RowSummary summary = fill(previous);
        front.end_row(row, summary.furthest, true);
        return summary.furthest >= 0 && choose_band(summary.live_diagonals(row));
    }

    RowSummary fill(GreedyRow previous) {
        const int32_t* const above = &previous[row.first];
        Choices* choices = reinterpret_cast<Choices*>(front.history.free_space());
        return front.filler.fill(row, front.floor, [&](int64_t lane) {
            const Vector one = Ints::fill(1), left = load(above + lane - 1), right = load(above + lane + 1);
            const Vector source = Ints::max(Ints::max(left, right), Ints::add(load(above + lane), one));
            if (TRACED) {
                choices->query_letter = Ints::bits_of(Ints::equal(source, left));
                choices++->subject_letter = Ints::bits_of(Ints::equal(source, right));
            }
            return Ints::add(source, one);
        });
    }

    bool choose_band(Diagonals live) {
        if (__builtin_expect(!front.filler.has_met_an_end, 1)) {
            band = {live.low - 1, live.high + 1};
            return true;
        }
        query_ended |= front.filler.query_end != NO_DIAGONAL;
        subject_ended |= front.filler.subject_end != NO_DIAGONAL;
        live.high -= live.high == front.filler.query_end;
        live.low = std::max(live.low, front.filler.subject_end + 1);
        while (live.low <= live.high && !row[live.low]) live.low++;
        front.filler.query_end = front.filler.subject_end = NO_DIAGONAL;
        if (live.low > live.high || front.is_settled(live)) return false;
        band = {live.low - !subject_ended, live.high + !query_ended};
        front.find_end_point();
        row[band.low - 1] = row[band.low] = row[band.high] = row[band.high + 1] = 0;  // as in the plain rule
        return true;
    }

    void trace(GreedyResult* result) {
        uint8_t* const edits = front.history.free_space();
        int32_t diagonal = result->query - result->subject;
        for (int64_t place = 0; place < front.cost; place++) {
            const int32_t query_letter = front.history.chose(diagonal, &Choices::query_letter);
            const int32_t subject_letter = front.history.chose(diagonal, &Choices::subject_letter) & ~query_letter;
            front.history.pop(1);
            edits[place] = query_letter * EDIT_QUERY_LETTER + subject_letter * EDIT_SUBJECT_LETTER;
            diagonal += subject_letter - query_letter;
        }
        result->edit_count = front.cost;
    }
};

}  // namespace
}  // namespace cyblast
