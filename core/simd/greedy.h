// Greedy extension under linear gap costs, with the result of the plain rule in greedy_linear.pyx, ties included.
#pragma once

#include "greedy_row.h"

namespace cyblast {
namespace {

// For the traceback, two bits a cell. It is a stack: each row pushes the Choices of its vectors, and then a Footer.
class GreedyHistory {
    struct Footer {
        int32_t first, vectors;
    };
    uint8_t* top;
    const uint8_t* const end;

    static int64_t size_of(int32_t vectors) { return vectors * sizeof(Choices) + sizeof(Footer); }

    Footer pop() {
        Footer footer;
        memcpy(&footer, top - sizeof footer, sizeof footer);
        top -= size_of(footer.vectors);
        return footer;
    }

   public:
    explicit GreedyHistory(Buffer buffer) : top(buffer.data), end(buffer.data + buffer.size) {}

    // For one more row, and an edit for each row.
    bool has_room(int32_t vectors, int64_t rows) const { return size_of(vectors) + rows <= end - top; }
    Choices* next_choices() const { return reinterpret_cast<Choices*>(top); }

    void push(GreedyRow row) {
        const Footer footer = {row.first, row.vectors};
        top += size_of(row.vectors);
        memcpy(top - sizeof footer, &footer, sizeof footer);
    }

    // Follows the choices from the end point, which lies `surplus` rows below the top.
    void trace(int32_t surplus, GreedyResult* result) {
        while (surplus--) pop();
        uint8_t* const edits = top;
        int32_t diagonal = result->query - result->subject;
        for (int64_t place = 0, count = result->edit_count; place < count; place++) {
            const uint32_t lane = diagonal - pop().first;
            const Choices choices = next_choices()[lane / Ints::COUNT];
            const int32_t query_letter = choices.query_letter >> lane % Ints::COUNT & 1;
            const int32_t subject_letter = choices.subject_letter >> lane % Ints::COUNT & 1 & ~query_letter;
            edits[place] = query_letter * EDIT_QUERY_LETTER + subject_letter * EDIT_SUBJECT_LETTER;
            diagonal += subject_letter - query_letter;
        }
        result->edits = edits;
    }
};

template <int DIRECTION, bool TRACED>
class Greedy {
    static constexpr int32_t COUNT = Ints::COUNT;

    const GreedyTask& task;
    RowFiller<DIRECTION, TRACED> filler;
    GreedyHistory history;
    int64_t* const bests;  // the best value up to each row, from row -1 on
    const int64_t row_limit, lane_limit;
    GreedyRow row, previous;

    int64_t cost = 0;
    int32_t low = -1, high = 1;  // the diagonals of the next row
    bool query_ended = false, subject_ended = false;
    uint64_t end_point = 0;  // its cost in the upper half and its diagonal in the lower, so that one move sets both

   public:
    Greedy(const GreedyTask& task, const Buffer* buffers)
        : task(task),
          filler(task),
          history(buffers[GREEDY_HISTORY]),
          bests(reinterpret_cast<int64_t*>(buffers[GREEDY_BESTS].data) + 1),
          row_limit(buffers[GREEDY_BESTS].size / sizeof(int64_t) - 2),
          lane_limit(buffers[GREEDY_ROWS].size / sizeof(int32_t) / 2 - GreedyRow::MARGIN),
          row{reinterpret_cast<int32_t*>(buffers[GREEDY_ROWS].data) + COUNT, 0, 1},
          previous{row.lanes + lane_limit + GreedyRow::MARGIN, 0, 0} {
        for (int32_t* lanes : {previous.lanes - COUNT, row.lanes - COUNT, row.lanes, row.lanes + COUNT}) store(lanes, zeros());
        row[0] = 2 * task.first_slide + LIFT;
        bests[-1] = 0;
        bests[0] = 2 * int64_t{task.first_slide} * task.costs.half_reward;
    }

    GREEDY_INLINE GreedyStatus extend(GreedyResult* result) {
        do {
            std::swap(row, previous);
            row.first = low;
            row.vectors = uint32_t(high - low) / COUNT + 1;
            if (row.vectors * COUNT > lane_limit) return GREEDY_ROWS;
            if (++cost > row_limit) return GREEDY_BESTS;
            if (TRACED && !history.has_room(row.vectors, cost)) return GREEDY_HISTORY;
        } while (add_row());
        const int32_t end_cost = end_point >> 32, diagonal = end_point;
        const int32_t extent = to_extent(bests[end_cost], end_cost);
        *result = {bests[end_cost], (extent + diagonal) / 2, (extent - diagonal) / 2, filler.longest, nullptr, 0};
        if (TRACED) {
            result->edit_count = end_cost;
            history.trace(cost - end_cost, result);
        }
        return GREEDY_DONE;
    }

   private:
    int64_t to_value(int64_t extent, int64_t cost) const { return extent * task.costs.half_reward - cost * task.costs.unit; }

    // The least extent that is worth so much at this cost.
    int32_t to_extent(int64_t value, int64_t cost) const {
        const int64_t gain = std::max<int64_t>(value + cost * task.costs.unit, 0), half_reward = task.costs.half_reward;
        return half_reward > 1 ? (gain + half_reward - 1) / half_reward : gain;
    }

    // Returns whether another must follow.
    GREEDY_INLINE bool add_row() {
        const int32_t floor = to_extent(bests[std::max<int64_t>(cost - task.lag, -1)] - task.drop, cost);
        const RowSummary summary = filler.fill(previous, row, floor, history.next_choices());
        if (TRACED) history.push(row);
        if (!summary.furthest) return false;
        const int64_t value = to_value(summary.furthest - LIFT, cost), best = bests[cost - 1];
        const uint64_t champion = cost << 32 | uint32_t(row.find(summary.furthest));
        end_point = std::max(end_point, champion & -uint64_t(value >= best));
        bests[cost] = std::max(value, best);
        const bool at_an_end = (std::max(filler.query_end, filler.subject_end) != NO_DIAGONAL) | query_ended | subject_ended;
        if (__builtin_expect(at_an_end || row.vectors * COUNT > 64, 0)) return choose_diagonals(floor);
        low = row.last() - 64 + __builtin_ctzll(summary.live);
        high = row.last() + 1 - __builtin_clzll(summary.live);
        return true;
    }

    GREEDY_INLINE bool choose_diagonals(int32_t floor) {
        while (!row[high]) high--;
        high -= high == filler.query_end;
        low = std::max(low, filler.subject_end + 1);
        while (low <= high && !row[low]) low++;
        if (low > high || is_settled(floor)) return false;
        query_ended |= filler.query_end != NO_DIAGONAL;
        subject_ended |= filler.subject_end != NO_DIAGONAL;
        filler.query_end = filler.subject_end = NO_DIAGONAL;
        low -= !subject_ended;
        high += !query_ended;
        row[low - 1] = row[low] = row[high] = 0;  // as BLAST+ does; this also keeps the lanes above `high` dead
        store(&row[high + 1], zeros());
        return true;
    }

    // Whether later rows can change nothing, which saves most of the work on a short read. The ends of the sequences
    // bound the extent of the live diagonals, and each further row adds one to that bound but costs more than it earns.
    // A later slide starts no earlier than a point of this row, and stops at those ends too.
    bool is_settled(int32_t floor) const {
        const int64_t ceiling = filler.ceiling(low, high);
        return to_value(ceiling + 1, cost + 1) < bests[cost] && (TRACED || ceiling - floor <= 2 * filler.longest.length);
    }
};

template <int DIRECTION>
GreedyStatus greedy_towards(const GreedyTask& task, const Buffer* buffers, GreedyResult* result) {
    if (task.traced) return Greedy<DIRECTION, true>(task, buffers).extend(result);
    return Greedy<DIRECTION, false>(task, buffers).extend(result);
}

__attribute__((flatten)) int greedy(const GreedyTask* task, const Buffer* buffers, GreedyResult* result) {
    if (std::min(task->query_length, task->subject_length) > INT32_MAX / 4) return GREEDY_TOO_LONG;
    return task->direction > 0 ? greedy_towards<1>(*task, buffers, result) : greedy_towards<-1>(*task, buffers, result);
}

}  // namespace
}  // namespace cyblast
