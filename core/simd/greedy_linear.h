// Greedy extension under linear gap costs, with the result of the plain rule in greedy_linear.pyx, ties included.
#pragma once

#include "greedy_front.h"

namespace cyblast {
namespace {

template <int DIRECTION, bool TRACED>
class LinearGreedy {
    static constexpr int32_t RING_ROWS = 16;  // the end point seldom rests for so long

    struct Choices {  // the lanes that a gap letter leads to
        Ints::Bits query_letter, subject_letter;
    };

    GreedyFront<DIRECTION, TRACED, Choices, 1> front;
    Diagonals band = {-1, 1};  // of the next row
    bool query_ended = false, subject_ended = false;

   public:
    LinearGreedy(const GreedyTask& task, const Buffer* buffers) : front(task, buffers, RING_ROWS) {}

    GreedyStatus extend(GreedyResult* result) {
        if (!front.begin()) return GREEDY_ROWS;
        for (GreedyRow previous = front.row_of(0);;) {
            const GreedyStatus status = front.begin_row(band.low, front.lanes_for(band));
            if (status != GREEDY_DONE) return status;
            const GreedyRow row = front.row_of(front.cost);
            const RowSummary summary = fill(previous, row);
            front.end_row(row, summary.furthest, true);
            if (summary.furthest < 0 || !choose_band(row, summary.live_diagonals(row))) break;
            previous = row;
        }
        front.finish(result);
        if (TRACED) trace(result);
        return GREEDY_DONE;
    }

   private:
    RowSummary fill(GreedyRow previous, GreedyRow row) {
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

    // Returns whether another row is needed.
    bool choose_band(GreedyRow row, Diagonals live) {
        query_ended |= front.filler.query_end != NO_DIAGONAL;
        subject_ended |= front.filler.subject_end != NO_DIAGONAL;
        if (__builtin_expect(!query_ended && !subject_ended, 1)) {
            band = {live.low - 1, live.high + 1};
            return true;
        }
        live.high -= live.high == front.filler.query_end;
        live.low = std::max(live.low, front.filler.subject_end + 1);
        while (live.low <= live.high && !row[live.low]) live.low++;
        if (live.low > live.high || front.is_settled(live)) return false;
        band = {live.low - !subject_ended, live.high + !query_ended};
        front.find_end_point();
        row[band.low - 1] = row[band.low] = row[band.high] = 0;  // as in the plain rule
        store(&row[band.high + 1], zeros());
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
