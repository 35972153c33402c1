// Greedy extension under affine gap costs, with the result of the plain rule in greedy_affine.pyx, ties included.
//
// Here a path that ends in a gap dies when it falls below the floor. That changes nothing: the floor rises faster than
// a gap advances.
#pragma once

#include "greedy_front.h"

namespace cyblast {
namespace {

template <int DIRECTION, bool TRACED>
class AffineGreedy {
    enum Plane { SLID, QUERY_GAP, SUBJECT_GAP, PLANES };
    static constexpr Diagonals NONE = {INT32_MAX / 2, INT32_MIN / 2};

    struct Choices {
        Ints::Bits gap, subject_gap;  // how the furthest path ends
        Ints::Bits query_gap_opens, subject_gap_opens;
    };

    // A plane of an earlier row, dead wherever it has no lanes.
    struct Source {
        const int32_t* margin;  // the dead vector before it
        uint32_t start, limit;

        Vector operator()(int64_t lane) const { return load(margin + std::min<uint32_t>(start + lane, limit)); }
    };

    const GreedyCosts costs;
    const int32_t reach;  // the dearest edit
    GreedyFront<DIRECTION, TRACED, Choices, PLANES> front;
    Diagonals limits = {NONE.high, NONE.low};  // on later rows, from reaching the end of a sequence
    Diagonals visited = {0, 0};

   public:
    AffineGreedy(const GreedyTask& task, const Buffer* buffers)
        : costs(task.costs),
          reach(std::max(costs.mismatch, costs.gap_open + costs.gap_extend)),
          front(task, buffers, std::max<int64_t>(int64_t{1} << (32 - __builtin_clz(reach)), 16)) {}

    GreedyStatus extend(GreedyResult* result) {
        if (!front.begin()) return GREEDY_ROWS;
        for (int64_t last_live = 0; front.cost < last_live + reach && !front.is_settled(visited);) {
            const Diagonals band = next_band();
            const GreedyStatus status = front.begin_row(band.low, band.low <= band.high ? front.lanes_for(band) : 0);
            if (status != GREEDY_DONE) return status;
            if (add_row(band.high)) last_live = front.cost;
        }
        front.finish(result);
        if (TRACED) trace(result);
        return GREEDY_DONE;
    }

   private:
    Diagonals live_at(int64_t cost) const { return cost < 0 ? NONE : front.header(cost).live; }

    Diagonals next_band() const {
        const int64_t cost = front.cost + 1;
        const Diagonals mismatch = live_at(cost - costs.mismatch), extension = live_at(cost - costs.gap_extend);
        const Diagonals opening = live_at(cost - costs.gap_open - costs.gap_extend);
        return {std::max(std::min({mismatch.low, opening.low - 1, extension.low - 1}), limits.low),
                std::min(std::max({mismatch.high, opening.high + 1, extension.high + 1}), limits.high)};
    }

    // Returns whether the row is alive.
    bool add_row(int32_t high) {
        const GreedyRow row = front.row_of(front.cost);
        const RowSummary summary = row.count ? fill(row, high) : RowSummary{-LIFT, 0};
        front.end_row(row, summary.furthest, false);
        Diagonals& live = front.header(front.cost).live = NONE;
        if (summary.furthest < 0) return false;
        live = summary.live_diagonals(row);
        visited = {std::min(visited.low, live.low), std::max(visited.high, live.high)};
        if (front.filler.query_end != NO_DIAGONAL) limits.high = front.filler.query_end - 1;
        if (front.filler.subject_end != NO_DIAGONAL) {
            live.low = std::exchange(front.filler.subject_end, NO_DIAGONAL);
            limits.low = live.low + 1;
            front.find_end_point();
            for (const Plane plane : {SLID, QUERY_GAP, SUBJECT_GAP}) {
                std::fill_n(front.row_of(front.cost, plane).lanes, live.low - row.first, 0);
            }
        }
        return true;
    }

    // Lane 0 of the source lies on `diagonal`.
    Source source(int32_t edit_cost, Plane plane, int32_t diagonal) const {
        static constexpr int32_t DEAD[Ints::COUNT] = {};
        const Diagonals live = live_at(front.cost - edit_cost);
        if (live.low > live.high) return {DEAD, 0, 0};
        const GreedyRow row = front.row_of(front.cost - edit_cost, plane);
        const uint32_t start = diagonal - row.first + Ints::COUNT, limit = row.count + Ints::COUNT;
        return {row.lanes - Ints::COUNT, start, limit};
    }

    RowSummary fill(GreedyRow row, int32_t high) {
        const int32_t opening = costs.gap_open + costs.gap_extend, left = row.first - 1, right = row.first + 1;
        const Source mismatch = source(costs.mismatch, SLID, row.first);
        const Source query_opening = source(opening, SLID, left), subject_opening = source(opening, SLID, right);
        const Source query_extension = source(costs.gap_extend, QUERY_GAP, left);
        const Source subject_extension = source(costs.gap_extend, SUBJECT_GAP, right);
        const GreedyRow query_gaps = front.row_of(front.cost, QUERY_GAP);
        const GreedyRow subject_gaps = front.row_of(front.cost, SUBJECT_GAP);
        query_gaps.clear_margins();
        subject_gaps.clear_margins();
        const Vector one = Ints::fill(1), below_floor = Ints::fill(front.floor + LIFT - 1);
        Vector lanes_left = Ints::subtract(Ints::fill(high + 1 - row.first), Ints::lane_numbers());
        Choices* choices = reinterpret_cast<Choices*>(front.history.free_space());
        return front.filler.fill(row, front.floor, [&](int64_t lane) {
            const Vector in_band = Ints::greater(lanes_left, zeros());
            lanes_left = Ints::subtract(lanes_left, Ints::fill(Ints::COUNT));
            const auto extend_gap = [&](Vector opened, Vector extended, GreedyRow gaps, Ints::Bits* opens) {
                const Vector extents = both(Ints::add(Ints::max(opened, extended), one), in_band);
                store(gaps.lanes + lane, both(extents, Ints::greater(extents, below_floor)));
                if (TRACED) *opens = Ints::bits_of(Ints::greater(opened, extended));
                return extents;
            };
            const Vector query_gap =
                extend_gap(query_opening(lane), query_extension(lane), query_gaps, &choices->query_gap_opens);
            const Vector subject_gap =
                extend_gap(subject_opening(lane), subject_extension(lane), subject_gaps, &choices->subject_gap_opens);
            const Vector gap = Ints::max(query_gap, subject_gap);
            const Vector extents = Ints::max(gap, both(Ints::add(mismatch(lane), Ints::fill(2)), in_band));
            if (TRACED) {
                choices->gap = Ints::bits_of(Ints::equal(gap, extents));
                choices++->subject_gap = Ints::bits_of(Ints::equal(subject_gap, gap));
            }
            return extents;
        });
    }

    void trace(GreedyResult* result) {
        auto& history = front.history;
        uint8_t* const edits = history.free_space();
        int32_t diagonal = result->query - result->subject;
        bool within_gap = false, in_subject = false;
        for (int64_t cost = front.cost; cost > 0;) {
            int32_t edit = EDIT_MISMATCH, edit_cost = costs.mismatch;
            if (within_gap || history.chose(diagonal, &Choices::gap)) {
                if (!within_gap) in_subject = history.chose(diagonal, &Choices::subject_gap);
                edit = (in_subject ? EDIT_SUBJECT_LETTER : EDIT_QUERY_LETTER) | within_gap * EDIT_WITHIN_GAP;
                const auto opens = in_subject ? &Choices::subject_gap_opens : &Choices::query_gap_opens;
                within_gap = !history.chose(diagonal, opens);
                edit_cost = within_gap ? costs.gap_extend : costs.gap_open + costs.gap_extend;
                diagonal += in_subject ? 1 : -1;
            }
            edits[result->edit_count++] = edit;
            history.pop(edit_cost);
            cost -= edit_cost;
        }
    }
};

}  // namespace
}  // namespace cyblast
