// Greedy extension under linear gap costs, with the result of the plain rule in greedy_linear.pyx, ties included.
#pragma once

#include "greedy_history.h"

namespace cyblast {
namespace {

template <int DIRECTION, bool TRACED>
class Greedy {
    // The end point moves in most rows. Its diagonal is looked for only when its row is about to leave the ring.
    static constexpr int32_t RING_ROWS = 16;

    const GreedyTask& task;
    RowFiller<DIRECTION, TRACED> filler;
    GreedyHistory history;
    int64_t* const bests;  // the best value up to each row, from row -1 on
    const int64_t cost_limit, lane_limit;
    int32_t* const ring;
    int32_t firsts[RING_ROWS];

    GreedyRow row;
    int64_t cost = 0;
    int32_t low = -1, high = 1;  // the diagonals of the next row
    bool query_ended = false, subject_ended = false;
    int64_t end_cost = 0;
    int64_t found_cost = 0;  // of the end point that `end_diagonal` belongs to
    int32_t end_diagonal = 0;

   public:
    Greedy(const GreedyTask& task, const Buffer* buffers)
        : task(task),
          filler(task),
          history(buffers[GREEDY_HISTORY]),
          bests(reinterpret_cast<int64_t*>(buffers[GREEDY_BESTS].data) + 1),
          cost_limit(buffers[GREEDY_BESTS].size / sizeof(int64_t) - 2),
          lane_limit(buffers[GREEDY_ROWS].size / sizeof(int32_t) / RING_ROWS - GreedyRow::MARGIN),
          ring(reinterpret_cast<int32_t*>(buffers[GREEDY_ROWS].data) + Ints::COUNT),
          row{ring, 0, 0} {
        row.clear_margins();
        row[0] = 2 * task.first_slide + LIFT;
        bests[-1] = 0;
        bests[0] = to_value(2 * task.first_slide, 0);
    }

    GreedyStatus extend(GreedyResult* result) {
        for (bool more = true; more;) {
            const int32_t count = (high - low + Ints::COUNT) & -Ints::COUNT;
            if (count > lane_limit) return GREEDY_ROWS;
            if (++cost > cost_limit) return GREEDY_BESTS;
            if (TRACED && !history.has_room(count, cost)) return GREEDY_HISTORY;
            if (__builtin_expect(cost == end_cost + RING_ROWS, 0)) find_end_point();
            more = add_row(count);
        }
        find_end_point();
        const int32_t query = (to_extent(bests[end_cost], end_cost) + end_diagonal) / 2;
        *result = {bests[end_cost], query, query - end_diagonal, filler.longest, nullptr, 0};
        if (TRACED) history.trace(cost, end_cost, result);
        return GREEDY_DONE;
    }

   private:
    int64_t to_value(int64_t extent, int64_t cost) const {
        return extent * task.costs.half_reward - cost * task.costs.unit;
    }

    // The least extent that is worth so much at this cost.
    int32_t to_extent(int64_t value, int64_t cost) const {
        const int64_t gain = std::max<int64_t>(value + cost * task.costs.unit, 0), half_reward = task.costs.half_reward;
        return half_reward > 1 ? (gain + half_reward - 1) / half_reward : gain;
    }

    int32_t* lanes_of(uint64_t cost) const { return ring + cost % RING_ROWS * (lane_limit + GreedyRow::MARGIN); }

    void find_end_point() {
        if (found_cost == end_cost) return;
        found_cost = end_cost;
        const GreedyRow end_row = {lanes_of(end_cost), firsts[end_cost % RING_ROWS], 0};
        end_diagonal = end_row.find(to_extent(bests[end_cost], end_cost));
    }

    // Returns whether another must follow.
    bool add_row(int32_t count) {
        const GreedyRow previous = row;
        row = {lanes_of(cost), low, count};
        firsts[uint64_t(cost) % RING_ROWS] = low;
        const int32_t floor = to_extent(bests[std::max<int64_t>(cost - task.lag, -1)] - task.drop, cost);
        const RowSummary summary = filler.fill(previous, row, floor, history.next_choices());
        if (TRACED) history.push(row);
        if (summary.furthest < 0) return false;
        const int64_t value = to_value(summary.furthest, cost), best = bests[cost - 1];
        end_cost = std::max(end_cost, cost & -int64_t{value >= best});  // a branch would often be mispredicted
        bests[cost] = std::max(value, best);
        const bool reached_an_end = std::max(filler.query_end, filler.subject_end) != NO_DIAGONAL;
        if (__builtin_expect(reached_an_end | query_ended | subject_ended | (count > STRETCH), 0)) {
            return choose_diagonals(floor);
        }
        low = row.first + __builtin_ctzll(summary.live) - 1;
        high = row.first + STRETCH - __builtin_clzll(summary.live);
        return true;
    }

    // The full rule for the next row's diagonals. Returns whether that row is needed.
    bool choose_diagonals(int32_t floor) {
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
        if (query_ended || subject_ended) {
            find_end_point();
            row[low - 1] = row[low] = row[high] = 0;  // as in the plain rule
            store(&row[high + 1], zeros());
        }
        return true;
    }

    // Whether later rows can change nothing, which saves most of the work on a short read. The ends of the sequences
    // bound the extents on the live diagonals, and each further row adds one to that bound but costs more than it
    // earns. A later slide starts no earlier than some point of this row, and stops at those ends too.
    bool is_settled(int32_t floor) const {
        const int64_t bound = extent_of_ends(task, low, high);
        return to_value(bound + 1, cost + 1) < bests[cost] && (TRACED || bound - floor <= 2 * filler.longest.length);
    }
};

template <int DIRECTION, bool TRACED>
__attribute__((flatten, noinline)) int greedy_as(const GreedyTask& task, const Buffer* buffers, GreedyResult* result) {
    return Greedy<DIRECTION, TRACED>(task, buffers).extend(result);
}

int greedy(const GreedyTask* task, const Buffer* buffers, GreedyResult* result) {
    if (std::min(task->query_length, task->subject_length) > INT32_MAX / 4) return GREEDY_TOO_LONG;
    const auto leftward = task->traced ? greedy_as<-1, true> : greedy_as<-1, false>;
    const auto rightward = task->traced ? greedy_as<1, true> : greedy_as<1, false>;
    return (task->direction > 0 ? rightward : leftward)(*task, buffers, result);
}

}  // namespace
}  // namespace cyblast
