// X-drop alignment a row at a time, with the result of the cell-by-cell rule in xdrop.pyx, ties included.
//
// Lanes run along diagonals: lane l of block b in row i is column i + b * COUNT + l - centre. The band stands still
// while the alignment has no gap, and a step along the diagonal needs no shift. A lane holds score + offset, and 0 if
// it is dead. The two things that depend on earlier cells of the same row, the gap along the row and the best score
// so far, are both prefix maxima.
//
// Most bands fit one or two blocks. They are then moved to the middle of those, and glide: rows follow one another in
// registers, without the care for the band's extent and for room that takes most of an ordinary row's time.
#pragma once

#include "xdrop_history.h"
#include "xdrop_keys.h"

namespace cyblast {
namespace {

inline int64_t room_for_scores(const XdropTask& task) { return int64_t{task.drop} + 3 * int64_t{task.highest} + 1; }

// Whether lanes of this width can hold the scores of the task.
template <class Lanes>
bool fits(const XdropTask& task) {
    const int64_t room_for_ramp = task.gap_open + int64_t{task.gap_extend} * (Lanes::COUNT - 1);
    // A cell of the restricted form's first row may then exceed the best score, which the kernel does not expect.
    const bool outgrows_best = task.restricted && task.drop - task.gap_extend < task.highest;
    return room_for_scores(task) <= Lanes::HIGHEST && room_for_ramp <= Lanes::HIGHEST && !outgrows_best;
}

template <class Lanes, bool RESTRICTED, bool TRACED>
class Band {
    using Lane = typename Lanes::Lane;
    static constexpr int32_t COUNT = Lanes::COUNT;
    static constexpr bool GLIDES = Lanes::WIDTH == 1;  // bands of wider lanes would not fit the registers

    // `down` is what the cell offers the one below it, through a gap. Outside the band all blocks are zero.
    struct Block {
        Vector score, down;
    };

    struct Row {  // one that is being filled
        int64_t i;
        typename Lanes::Row scores;
        Vector gap_carry;
    };

    const XdropTask task;
    const int64_t block_room;  // on each side of block 0
    Block* const blocks;
    ColumnKeys<Lanes> keys;
    History<Lanes> history;

    int64_t centre;             // the lane of the origin's diagonal, counted from block 0
    const int64_t reach;        // blocks by which a row can outgrow the one before, and its neighbours on both sides
    const int32_t lowest_best;  // keeps a dead lane plus any score below the X-drop floor
    const Vector extend, open_extend, block_extend, beyond_drop;
    Vector ramp, ramp_and_open;

    int64_t first = 0, last = 0;  // live blocks
    int32_t offset, best;  // `best` includes the offset
    Vector bests;
    int32_t best_row = 0, best_column = 0;

   public:
    Band(const XdropTask& task, const Buffer* buffers)
        : task(task),
          block_room(buffers[BUFFER_BAND].size / sizeof(Block) / 2),
          blocks(reinterpret_cast<Block*>(buffers[BUFFER_BAND].data) + block_room),
          keys(buffers[BUFFER_LETTERS]),
          history(buffers),
          centre(last_column_of_row_zero() < COUNT / 2 ? COUNT / 2 : 0),
          reach((task.drop + task.highest) / task.gap_extend / COUNT + 4),
          lowest_best(task.drop + task.highest + 1),
          extend(Lanes::fill(task.gap_extend)),
          open_extend(Lanes::fill(task.gap_open + task.gap_extend)),
          block_extend(Lanes::fill(task.gap_extend * COUNT)),
          beyond_drop(Lanes::fill(task.drop + 1)),
          offset(lowest_best),
          best(lowest_best),
          bests(Lanes::fill(best)) {
        Lane distances[COUNT];
        for (int32_t lane = 0; lane < COUNT; lane++) distances[lane] = lane * task.gap_extend;
        ramp = load(distances);
        ramp_and_open = Lanes::add(ramp, Lanes::fill(task.gap_open));
    }

    XdropStatus align(XdropResult* result) {
        const XdropStatus status = fill_rows();
        for (int64_t b = first; b <= last; b++) blocks[b] = {zeros(), zeros()};
        *result = {best - offset, best_row, best_column, 0};
        return TRACED && status == XDROP_DONE ? history.trace(task, result) : status;
    }

   private:
    int64_t column_of(int64_t i, int64_t b) const { return i + b * COUNT - centre; }

    XdropStatus fill_rows() {
        if (const XdropStatus status = make_room(0); status != XDROP_DONE) return status;
        fill_row_zero();
        for (int64_t i = 1; i <= task.rows && first <= last; i++) {
            int32_t held = 0;
            if constexpr (GLIDES) held = !RESTRICTED || i > 1 ? gather_band() : 0;
            // As a branch, this keeps the addresses of a row from waiting for the row before.
            if (__builtin_expect_with_probability(spills(blocks[first]), true, 0.001)) first--;
            if (const XdropStatus status = make_room(i); status != XDROP_DONE) return status;
            if (held) {
                if constexpr (GLIDES) i = held == 1 ? glide<1>(i) : glide<2>(i);
            } else {
                Row row = begin_row(i);
                has_gaps(i) ? finish_row<true>(row, first) : finish_row<false>(row, first);
            }
            if (RESTRICTED && i == 1) finish_restricted_row_one();
            while (first <= last && is_zero(blocks[first].score)) first++;
            while (first <= last && is_zero(blocks[last].score)) last--;
            if (is_near_ceiling()) lower_offset(blocks + first, last + 1 - first);
        }
        return XDROP_DONE;
    }

    // Whether a gap down a column leaves through lane 0 for the block before.
    bool spills(const Block& cells) const { return Lanes::first(cells.down) >= best - task.drop; }
    bool is_near_ceiling() const { return best > Lanes::HIGHEST - task.highest; }
    static bool has_gaps(int32_t i) { return !RESTRICTED || uint32_t(i) % RESTRICTED_GAP_SPACING == 0; }

    __attribute__((always_inline)) XdropStatus make_room(int64_t i) {
        if (first <= -block_room || last + reach >= block_room) return BUFFER_BAND;
        if (!keys.make_up_to(task, column_of(i, last + reach))) return BUFFER_LETTERS;
        return TRACED ? history.make_room(i, last - first + reach) : XDROP_DONE;
    }

    // Moves a narrow band to the middle of one or two blocks, and returns their number; 0 if it is too wide.
    int32_t gather_band() {
        constexpr int32_t MOST_BLOCKS = 3, WIDEST_IN_ONE = COUNT - 2, WIDEST_IN_TWO = 2 * COUNT - 6;
        if (last - first >= MOST_BLOCKS) return 0;
        const auto live = [&](int64_t b) { return mask_of(Lanes::greater(blocks[b].score, zeros())); };
        const int32_t low = first_bit(live(first)), width = (last - first) * COUNT + last_bit(live(last)) + 1 - low;
        if (width > WIDEST_IN_TWO) return 0;
        const int32_t held = width <= WIDEST_IN_ONE ? 1 : 2, start = low - (held * COUNT - width) / 2;
        Lane scores[(MOST_BLOCKS + 2) * COUNT], downs[(MOST_BLOCKS + 2) * COUNT];
        for (int32_t k = 0; k < MOST_BLOCKS + 2; k++) {
            Block& cells = blocks[first - 1 + k];
            store(scores + k * COUNT, cells.score), store(downs + k * COUNT, cells.down);
            cells = {zeros(), zeros()};
        }
        centre -= first * COUNT + start;
        first = 0, last = held - 1;
        for (int32_t b = 0, lane = COUNT + start; b < held; b++, lane += COUNT) {
            blocks[b] = {load(scores + lane), load(downs + lane)};
        }
        return held;
    }

    // Fills rows from i on with the band in registers, until it reaches an edge or room runs out. Returns the last.
    template <int32_t HELD>
    int64_t glide(int64_t i) {
        int64_t rows_to_spare = std::min(task.rows - i, keys.made_after(column_of(i, last + reach)));
        if (TRACED) rows_to_spare = std::min(rows_to_spare, history.rows_to_spare(i, HELD, reach));
        Block cells[HELD];
        for (int32_t b = 0; b < HELD; b++) cells[b] = blocks[b];
        for (const int64_t stop = i + rows_to_spare;; i++) {
            Row row = begin_row(i);
            const auto live = has_gaps(i) ? fill_held<true>(row, cells) : fill_held<false>(row, cells);
            const bool runs_on = holds_in_last(live.last);
            if (__builtin_expect(runs_on || !holds_anywhere(live.any) || spills(cells[0]) || i == stop, false)) {
                for (int32_t b = 0; b < HELD; b++) blocks[b] = cells[b];
                runs_on && has_gaps(i) ? finish_row<true>(row, HELD) : end_row(row);
                return i;
            }
            end_row(row);
            if (__builtin_expect(is_near_ceiling(), false)) lower_offset(cells, HELD);
        }
    }

    int32_t last_column_of_row_zero() const {
        const int32_t affordable = (task.drop - task.gap_open) / task.gap_extend;
        return affordable < task.columns ? affordable : task.columns;
    }

    // The last live cell is left out: it may not be left diagonally, and no gap from it can lead to a result.
    void fill_row_zero() {
        Lane scores[COUNT];
        const int32_t end = last_column_of_row_zero();
        last = (centre + end - 1) / COUNT;
        if (TRACED) history.begin_row(0, column_of(0, 0), offset);
        for (int64_t b = 0; b <= last; b++) {
            for (int32_t lane = 0, j = column_of(0, b); lane < COUNT; lane++, j++) {
                scores[lane] = j < 0 || j >= end ? 0 : j ? offset - task.gap_open - j * task.gap_extend : offset;
            }
            const Vector score = load(scores);
            blocks[b] = {score, Lanes::subtract_to_zero(score, open_extend)};
            if (TRACED) history.append(score);
        }
        if (TRACED) history.end_row(0);
    }

    Row begin_row(int64_t i) {
        if (TRACED) history.begin_row(i, column_of(i, first), offset);
        return {i, Lanes::load_row(scores_of_row(task, i)), zeros()};
    }

    void end_row(const Row& row) {
        if (TRACED) history.end_row(row.i);
    }

    template <bool GAPS_ALONG_ROW>
    void finish_row(Row& row, int64_t b) {
        for (;; b++) {
            const auto alive = fill_block<GAPS_ALONG_ROW>(row, b, blocks[b], blocks[b + 1].down);
            if (b >= last && !(GAPS_ALONG_ROW && holds_in_last(alive))) break;
        }
        last = b;
        end_row(row);
    }

    struct Live {
        Vector last, any;  // the lanes of the last block, and of any
    };

    template <bool GAPS_ALONG_ROW, int32_t HELD>
    Live fill_held(Row& row, Block (&cells)[HELD]) {
        const auto one = fill_block<GAPS_ALONG_ROW>(row, 0, cells[0], HELD > 1 ? cells[HELD - 1].down : zeros());
        if constexpr (HELD == 1) return {one, one};
        const auto two = fill_block<GAPS_ALONG_ROW>(row, 1, cells[HELD - 1], zeros());
        return {two, either(one, two)};
    }

    // Returns which lanes are alive.
    template <bool GAPS_ALONG_ROW>
    auto fill_block(Row& row, int64_t b, Block& cells, Vector next_down) {
        const int64_t j = column_of(row.i, b);
        Vector down = Lanes::shift_down(cells.down, next_down);
        if (RESTRICTED) down = both(down, columns_with_gaps(j));
        Vector score = Lanes::max(Lanes::add(cells.score, Lanes::look_up(row.scores, keys.from(j))), down);
        Vector bests_so_far = bests;
        if (holds_anywhere(Lanes::greater(score, bests))) {
            bests_so_far = Lanes::max(Lanes::prefix_max(score), bests);
            bests = Lanes::fill_with_last(bests_so_far);
            best = Lanes::first(bests);
            best_row = row.i;
            best_column = j + Lanes::first_lane(Lanes::equal(score, bests));
        }
        down = Lanes::subtract_to_zero(down, extend);
        if (GAPS_ALONG_ROW) {
            // Lifted by its distance from lane 0, the best source of a gap is the highest lane before.
            const Vector lifted = Lanes::max_unsigned(Lanes::prefix_max(Lanes::add(score, ramp)), row.gap_carry);
            row.gap_carry = Lanes::subtract_to_zero(Lanes::fill_with_last(lifted), block_extend);
            score = Lanes::max(score, Lanes::subtract_to_zero(lifted, ramp_and_open));
        }
        const auto alive = Lanes::greater(score, Lanes::subtract_to_zero(bests_so_far, beyond_drop));
        down = Lanes::max(down, Lanes::subtract_to_zero(score, open_extend));
        cells = {both(score, alive), both(down, alive)};
        if (TRACED) history.append(cells.score);
        return alive;
    }

    // All ones in the lanes whose column, counted from j, may hold a gap in the restricted form.
    static Vector columns_with_gaps(int32_t j) {
        struct Pattern {
            Lane lanes[COUNT + RESTRICTED_GAP_SPACING] = {};
            constexpr Pattern() {
                for (int32_t k = 0; k < COUNT + RESTRICTED_GAP_SPACING; k += RESTRICTED_GAP_SPACING) lanes[k] = -1;
            }
        };
        static constexpr Pattern pattern;
        constexpr int32_t LIFT = RESTRICTED_GAP_SPACING * ColumnKeys<Lanes>::LEFT_PADDING;  // as j may be negative
        return load(pattern.lanes + uint32_t(j + LIFT) % RESTRICTED_GAP_SPACING);
    }

    typedef Lane __attribute__((may_alias)) AliasedLane;
    static AliasedLane& lane_of(Vector& v, int32_t place) { return reinterpret_cast<AliasedLane*>(&v)[place % COUNT]; }

    // See the function of the same name in xdrop.pyx.
    void finish_restricted_row_one() {
        const int32_t end = last_column_of_row_zero();
        int32_t place = centre + end - 1;  // of column `end`, counted from block 0
        if (end == task.columns || !lane_of(blocks[place / COUNT].score, place)) return;
        const uint8_t letter = task.column_letters[int64_t{end} * task.direction];
        int32_t score = offset - task.gap_open - end * task.gap_extend;
        score += scores_of_row(task, 1)[letter];
        for (int32_t j = end + 1; j <= task.columns && score >= best - task.drop; j++) {
            const int32_t down = score - task.gap_open - task.gap_extend;
            last = ++place / COUNT;
            lane_of(blocks[last].score, place) = score;
            lane_of(blocks[last].down, place) = down > 0 ? down : 0;
            score -= task.gap_extend;
        }
    }

    void lower_offset(Block* live, int64_t count) {
        const Vector excess = Lanes::fill(best - lowest_best);
        for (int64_t b = 0; b < count; b++) {
            live[b] = {Lanes::subtract_to_zero(live[b].score, excess), Lanes::subtract_to_zero(live[b].down, excess)};
        }
        offset -= best - lowest_best;
        best = lowest_best;
        bests = Lanes::fill(best);
    }
};

template <class Lanes>
XdropStatus xdrop_in(const XdropTask& task, const Buffer* buffers, XdropResult* result) {
    if (task.restricted) return Band<Lanes, true, false>(task, buffers).align(result);
    if (task.traced) return Band<Lanes, false, true>(task, buffers).align(result);
    return Band<Lanes, false, false>(task, buffers).align(result);
}

}  // namespace
}  // namespace cyblast
