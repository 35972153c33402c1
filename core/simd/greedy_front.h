// What the greedy kernels share: the latest rows, the X-drop rule and the end point. wavefront.pyx is the plain twin.
#pragma once

#include "greedy_history.h"

namespace cyblast {
namespace {

// A row has PLANES arrays of lanes. The first holds the points after their slides.
template <int DIRECTION, bool TRACED, class Choices, int32_t PLANES>
class GreedyFront {
    struct alignas(VECTOR_BYTES) Header {
        int32_t first, count;
        Diagonals live;
    };

    int64_t* const bests;  // the best value up to each row, from row -1 on
    const int64_t cost_limit;
    uint8_t* const ring;
    const int64_t ring_rows, row_size, plane_lanes;

    // The end point moves in most rows, so its diagonal is looked for only when its row is about to be lost.
    int64_t end_cost = 0, found_cost = 0;
    int32_t end_diagonal = 0;

   public:
    const GreedyTask task;
    RowFiller<DIRECTION, TRACED> filler;
    GreedyHistory<Choices> history;
    int64_t cost = 0;
    int32_t floor = 0;  // the least extent that is alive in the current row

    // `ring_rows` is a power of two.
    GreedyFront(const GreedyTask& task, const Buffer* buffers, int64_t ring_rows)
        : bests(reinterpret_cast<int64_t*>(buffers[GREEDY_BESTS].data) + 1),
          cost_limit(buffers[GREEDY_BESTS].size / sizeof(int64_t) - 2),
          ring(buffers[GREEDY_ROWS].data),
          ring_rows(ring_rows),
          row_size(buffers[GREEDY_ROWS].size >> __builtin_ctzll(ring_rows)),
          plane_lanes((row_size - int64_t{sizeof(Header)}) / PLANES / VECTOR_BYTES * Ints::COUNT),
          task(task),
          filler(task),
          history(buffers[GREEDY_HISTORY]) {}

    Header& header(int64_t cost) const {
        return *reinterpret_cast<Header*>(ring + (cost & (ring_rows - 1)) * row_size);
    }

    GreedyRow row_of(int64_t cost, int32_t plane = 0) const {
        Header& row = header(cost);
        return {reinterpret_cast<int32_t*>(&row + 1) + plane * plane_lanes + Ints::COUNT, row.first, row.count};
    }

    // Makes row 0, if there is room.
    bool begin() {
        if (plane_lanes < Ints::COUNT + GreedyRow::MARGIN) return false;
        header(0) = {0, Ints::COUNT, {0, 0}};
        for (int32_t plane = 0; plane < PLANES; plane++) {
            store(row_of(0, plane).lanes, zeros());
            row_of(0, plane).clear_margins();
        }
        row_of(0)[0] = 2 * task.first_slide + LIFT;
        bests[-1] = 0;
        bests[0] = to_value(2 * task.first_slide, 0);
        return true;
    }

    // Returns GREEDY_DONE, or the buffer that is too small.
    GreedyStatus begin_row(int32_t first, int32_t count) {
        if (count + GreedyRow::MARGIN > plane_lanes) return GREEDY_ROWS;
        if (++cost > cost_limit) return GREEDY_BESTS;
        if (TRACED && !history.has_room(count, cost)) return GREEDY_HISTORY;
        if (__builtin_expect(cost == end_cost + ring_rows, 0)) find_end_point();
        header(cost).first = first;
        header(cost).count = count;
        floor = to_extent(bests[std::max<int64_t>(cost - task.lag, -1)] - task.drop, cost);
        return GREEDY_DONE;
    }

    void end_row(GreedyRow row, int32_t furthest, bool ties_win) {
        if (TRACED) history.push(row);
        const int64_t value = to_value(furthest, cost), best = bests[cost - 1];
        end_cost = std::max(end_cost, cost & -int64_t{value + ties_win > best});  // a branch would be hard to predict
        bests[cost] = std::max(value, best);
    }

    // Must precede any change to a finished row.
    void find_end_point() {
        if (found_cost == end_cost) return;
        found_cost = end_cost;
        end_diagonal = row_of(end_cost).find(to_extent(bests[end_cost], end_cost));
    }

    // Whether later rows can change nothing, which saves most of the work on a short read. They grow from the given
    // diagonals, where the ends of the sequences bound the extent. Each gap letter adds one to that bound, but costs
    // more than it earns. Later slides stop at those ends too, and start no earlier than the floor allows.
    bool is_settled(Diagonals sources) const {
        const int64_t bound = extent_of_ends(task, sources.low, sources.high) + 1;
        return to_value(bound, cost + 1) < bests[cost] && (TRACED || bound - floor <= 2 * filler.longest.length + 1);
    }

    // Sets all of a result but its edits, and goes back to the row of its end point.
    void finish(GreedyResult* result) {
        find_end_point();
        const int32_t query = (to_extent(bests[end_cost], end_cost) + end_diagonal) / 2;
        if (TRACED) history.pop(cost - end_cost);
        cost = end_cost;
        *result = {bests[cost], query, query - end_diagonal, filler.longest, history.free_space(), 0};
    }

    static int32_t lanes_for(Diagonals band) { return (band.high - band.low + Ints::COUNT) & -Ints::COUNT; }

   private:
    int64_t to_value(int64_t extent, int64_t cost) const {
        return extent * task.costs.half_reward - cost * task.costs.unit;
    }

    // The least extent that is worth so much at this cost.
    int32_t to_extent(int64_t value, int64_t cost) const {
        const int64_t gain = std::max<int64_t>(value + cost * task.costs.unit, 0), half_reward = task.costs.half_reward;
        return half_reward > 1 ? (gain + half_reward - 1) / half_reward : gain;
    }
};

}  // namespace
}  // namespace cyblast
