// The rows of a vector X-drop alignment, kept for its traceback. They hold scores alone: the few decisions on the
// path are cheaper to work out afterwards than those of every cell are to record.
#pragma once

namespace cyblast {
namespace {

// Rows count from 1.
VECTOR_INLINE const int16_t* scores_of_row(const XdropTask& task, int64_t i) {
    const int64_t position = (i - 1) * task.direction;
    return task.matrix + (task.row_letters ? task.row_letters[position] : position) * MATRIX_WIDTH;
}

template <class Lanes>
class History {
    using Lane = typename Lanes::Lane;
    static constexpr int32_t DEAD = INT32_MIN / 2;

    struct Row {
        const Lane* lanes;
        int32_t first_column;
        int32_t width;
        int32_t offset;
    };

    const Buffer* const buffers;
    Row* const rows;
    const size_t row_room;
    Lane* next;
    const Lane* const end;

   public:
    explicit History(const Buffer* buffers)
        : buffers(buffers),
          rows(reinterpret_cast<Row*>(buffers[BUFFER_ROWS].data)),
          row_room(buffers[BUFFER_ROWS].size / sizeof(Row)),
          next(reinterpret_cast<Lane*>(buffers[BUFFER_HISTORY].data)),
          end(next + buffers[BUFFER_HISTORY].size / sizeof(Lane)) {}

    XdropStatus make_room(size_t i, int32_t blocks) const {
        if (i >= row_room) return BUFFER_ROWS;
        return end - next < int64_t{blocks} * Lanes::COUNT ? BUFFER_HISTORY : XDROP_DONE;
    }

    // How many rows of `blocks` fit after row i, if the last may be longer by `reach`.
    int64_t rows_to_spare(int64_t i, int32_t blocks, int64_t reach) const {
        const int64_t spare_blocks = (end - next) / Lanes::COUNT - (blocks - 1 + reach);
        return std::min<int64_t>(row_room - 1 - i, spare_blocks / blocks);
    }

    void begin_row(int32_t i, int32_t first_column, int32_t offset) { rows[i] = {next, first_column, 0, offset}; }
    void end_row(int32_t i) { rows[i].width = next - rows[i].lanes; }

    void append(Vector scores) {
        store(next, scores);
        next += Lanes::COUNT;
    }

    // Ties go to the diagonal, then to a gap down the column, and between gaps of one kind to the longest.
    XdropStatus trace(const XdropTask& task, XdropResult* result) const {
        int32_t i = result->rows, j = result->columns, score = result->score;
        if (buffers[BUFFER_MOVES].size < size_t(i) + j) return BUFFER_MOVES;
        uint8_t* move = buffers[BUFFER_MOVES].data;
        while (i || j) {
            if (i && j && at(i - 1, j - 1) == score - pair_score(task, i, j)) {
                *move++ = MOVE_PAIR;
                i--, j--;
            } else if (const int32_t down = longest_gap(task, i, j, score, 1, 0)) {
                move = repeat(move, MOVE_ROW_LETTER, down);
                i -= down;
            } else {
                const int32_t along = longest_gap(task, i, j, score, 0, 1);
                move = repeat(move, MOVE_COLUMN_LETTER, along);
                j -= along;
            }
            score = at(i, j);
        }
        result->move_count = move - buffers[BUFFER_MOVES].data;
        return XDROP_DONE;
    }

   private:
    int32_t at(int32_t i, int32_t j) const {
        const Row& row = rows[i];
        const uint32_t place = j - row.first_column;
        return place < uint32_t(row.width) && row.lanes[place] ? row.lanes[place] - row.offset : DEAD;
    }

    static int32_t pair_score(const XdropTask& task, int64_t i, int64_t j) {
        return scores_of_row(task, i)[task.column_letters[(j - 1) * task.direction]];
    }

    // The length of the longest gap that gives (i, j) its score, or 0. A live cell is within the drop of every earlier
    // one, which bounds the search.
    int32_t longest_gap(const XdropTask& task, int32_t i, int32_t j, int32_t score, int32_t di, int32_t dj) const {
        const int32_t affordable = (task.drop - task.gap_open) / task.gap_extend, available = di ? i : j;
        int32_t length = affordable < available ? affordable : available;
        while (length && at(i - di * length, j - dj * length) != score + task.gap_open + length * task.gap_extend) {
            length--;
        }
        return length;
    }

    static uint8_t* repeat(uint8_t* to, Move move, int32_t count) {
        std::memset(to, move, count);
        return to + count;
    }
};

}  // namespace
}  // namespace cyblast
