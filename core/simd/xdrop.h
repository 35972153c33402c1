// X-drop alignment a row at a time, with the result of the cell-by-cell rule in xdrop.pyx, ties included.
//
// Lanes run along diagonals: lane l of block b in row i is column i + b * COUNT + l - centre. The band stands still
// while the alignment has no gap, and a step along the diagonal needs no shift. A lane holds score + offset, and 0 if
// it is dead. The two things that depend on earlier cells of the same row, the gap along the row and the best score
// so far, are both prefix maxima.
#pragma once

#include "xdrop_history.h"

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
    static constexpr int32_t LEFT_PADDING = 2 * COUNT;  // a block may begin that far before the first column
    static constexpr int32_t LETTER_BATCH = 64;

    // `down` is what the cell offers the one below it, through a gap. Outside the band all blocks are zero.
    struct Block {
        Vector score, down;
    };

    const XdropTask task;
    const int64_t block_room;  // on each side of block 0
    Block* const blocks;
    Lane* const keys;  // by column
    const int64_t key_room;
    History<Lanes> history;

    const int64_t centre;       // the lane of the origin: a narrow band then needs just one block
    const int64_t reach;        // blocks by which a row can outgrow the one before, and its neighbours on both sides
    const int32_t lowest_best;  // keeps a dead lane plus any score below the X-drop floor
    const Vector extend, open_extend, block_extend, beyond_drop;
    Vector ramp, ramp_and_open;

    int64_t first = 0, last = 0;  // live blocks
    int64_t keys_end = -LEFT_PADDING;
    int32_t offset, best;  // `best` includes the offset
    int32_t best_row = 0, best_column = 0;

   public:
    Band(const XdropTask& task, const Buffer* buffers)
        : task(task),
          block_room(buffers[BUFFER_BAND].size / sizeof(Block) / 2),
          blocks(reinterpret_cast<Block*>(buffers[BUFFER_BAND].data) + block_room),
          keys(reinterpret_cast<Lane*>(buffers[BUFFER_LETTERS].data) + LEFT_PADDING),
          key_room(buffers[BUFFER_LETTERS].size / sizeof(Lane) - LEFT_PADDING),
          history(buffers),
          centre(last_column_of_row_zero() < COUNT / 2 ? COUNT / 2 : 0),
          reach((task.drop + task.highest) / task.gap_extend / COUNT + 4),
          lowest_best(task.drop + task.highest + 1),
          extend(Lanes::fill(task.gap_extend)),
          open_extend(Lanes::fill(task.gap_open + task.gap_extend)),
          block_extend(Lanes::fill(task.gap_extend * COUNT)),
          beyond_drop(Lanes::fill(task.drop + 1)),
          offset(lowest_best),
          best(lowest_best) {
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
            // A gap down a column leaves through lane 0 for the block before.
            // As a branch, this keeps the addresses of a row from waiting for the row before.
            const bool spills = Lanes::first(blocks[first].down) >= best - task.drop;
            if (__builtin_expect_with_probability(spills, true, 0.001)) first--;
            if (const XdropStatus status = make_room(i); status != XDROP_DONE) return status;
            if (RESTRICTED && i % RESTRICTED_GAP_SPACING) {
                fill_row<false>(i);
            } else {
                fill_row<true>(i);
            }
            if (RESTRICTED && i == 1) finish_restricted_row_one();
            while (first <= last && is_zero(blocks[first].score)) first++;
            while (first <= last && is_zero(blocks[last].score)) last--;
            if (best > Lanes::HIGHEST - task.highest) lower_offset();
        }
        return XDROP_DONE;
    }

    __attribute__((always_inline)) XdropStatus make_room(int64_t i) {
        if (first <= -block_room || last + reach >= block_room) return BUFFER_BAND;
        const int64_t keys_needed = i + (last + reach) * COUNT;
        if (keys_needed > keys_end) {
            if (keys_needed + LETTER_BATCH > key_room) return BUFFER_LETTERS;
            make_keys(keys_needed + LETTER_BATCH);
        }
        return TRACED ? history.make_room(i, last - first + reach) : XDROP_DONE;
    }

    // Columns beyond both ends get the barrier. Gaps may run on into them, but nothing returns from there.
    void make_keys(int64_t end) {
        Lane* const __restrict to = keys;
        const uint8_t* const __restrict letters = task.column_letters;
        const int64_t letters_end = end <= task.columns ? end : task.columns + 1;
        const Lane barrier = Lanes::key_of(MATRIX_WIDTH - 1);
        int64_t j = keys_end;
        for (; j < 1; j++) to[j] = barrier;
        if (task.direction > 0) {
            for (; j < letters_end; j++) to[j] = Lanes::key_of(letters[j - 1]);
        } else {
            for (; j < letters_end; j++) to[j] = Lanes::key_of(letters[1 - j]);
        }
        for (; j < end; j++) to[j] = barrier;
        keys_end = end;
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

    template <bool GAPS_ALONG_ROW>
    __attribute__((always_inline)) void fill_row(int64_t i) {
        const auto row = Lanes::load_row(scores_of_row(task, i));
        Vector bests = Lanes::fill(best), gap_carry = zeros();
        if (TRACED) history.begin_row(i, column_of(i, first), offset);
        int64_t b = first;
        for (;; b++) {
            const int64_t j = column_of(i, b);
            Block& cells = blocks[b];
            Vector down = Lanes::shift_down(cells.down, blocks[b + 1].down);
            if (RESTRICTED) down = both(down, columns_with_gaps(j));
            Vector score = Lanes::max(Lanes::add(cells.score, Lanes::look_up(row, load(keys + j))), down);
            Vector bests_so_far = bests;
            if (holds_anywhere(Lanes::greater(score, bests))) {
                bests_so_far = Lanes::max(Lanes::prefix_max(score), bests);
                bests = Lanes::fill_with_last(bests_so_far);
                best = Lanes::first(bests);
                best_row = i;
                best_column = j + Lanes::first_lane(Lanes::equal(score, bests));
            }
            down = Lanes::subtract_to_zero(down, extend);
            if (GAPS_ALONG_ROW) {
                // Lifted by its distance from lane 0, the best source of a gap is the highest lane before.
                const Vector lifted = Lanes::max_unsigned(Lanes::prefix_max(Lanes::add(score, ramp)), gap_carry);
                gap_carry = Lanes::subtract_to_zero(Lanes::fill_with_last(lifted), block_extend);
                score = Lanes::max(score, Lanes::subtract_to_zero(lifted, ramp_and_open));
            }
            const auto alive = Lanes::greater(score, Lanes::subtract_to_zero(bests_so_far, beyond_drop));
            down = Lanes::max(down, Lanes::subtract_to_zero(score, open_extend));
            score = both(score, alive);
            cells = {score, both(down, alive)};
            if (TRACED) history.append(score);
            if (b >= last && !(GAPS_ALONG_ROW && holds_in_last(alive))) break;
        }
        last = b;
        if (TRACED) history.end_row(i);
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
        return load(pattern.lanes + uint32_t(j + RESTRICTED_GAP_SPACING * LEFT_PADDING) % RESTRICTED_GAP_SPACING);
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

    void lower_offset() {
        const Vector excess = Lanes::fill(best - lowest_best);
        for (int64_t b = first; b <= last; b++) {
            blocks[b] = {Lanes::subtract_to_zero(blocks[b].score, excess), Lanes::subtract_to_zero(blocks[b].down, excess)};
        }
        offset -= best - lowest_best;
        best = lowest_best;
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
