// The column letters of a vector X-drop alignment, in the order in which it meets them and as it looks them up. Most
// alignments end soon, so they are made a batch at a time.
#pragma once

namespace cyblast {
namespace {

template <class Lanes>
class ColumnKeys {
   public:
    static constexpr int32_t LEFT_PADDING = 2 * Lanes::COUNT;  // a block may begin that far before the first column

   private:
    using Lane = typename Lanes::Lane;
    static constexpr int32_t BATCH = 64;

    Lane* const keys;
    const int64_t room;
    int64_t end = -LEFT_PADDING;

   public:
    explicit ColumnKeys(const Buffer& buffer)
        : keys(reinterpret_cast<Lane*>(buffer.data) + LEFT_PADDING), room(buffer.size / sizeof(Lane) - LEFT_PADDING) {}

    Vector from(int64_t column) const { return load(keys + column); }
    int64_t made_after(int64_t column) const { return end - column; }

    // Returns false if there is no room.
    bool make_up_to(const XdropTask& task, int64_t column) {
        if (column <= end) return true;
        if (column + BATCH > room) return false;
        make(task, column + BATCH);
        return true;
    }

   private:
    // Columns beyond both ends get the barrier. Gaps may run on into them, but nothing returns from there.
    void make(const XdropTask& task, int64_t new_end) {
        Lane* const __restrict to = keys;
        const uint8_t* const __restrict letters = task.column_letters;
        const int64_t letters_end = new_end <= task.columns ? new_end : task.columns + 1;
        const Lane barrier = Lanes::key_of(MATRIX_WIDTH - 1);
        int64_t j = end;
        for (; j < 1; j++) to[j] = barrier;
        if (task.direction > 0) {
            for (; j < letters_end; j++) to[j] = Lanes::key_of(letters[j - 1]);
        } else {
            for (; j < letters_end; j++) to[j] = Lanes::key_of(letters[1 - j]);
        }
        for (; j < new_end; j++) to[j] = barrier;
        end = new_end;
    }
};

}  // namespace
}  // namespace cyblast
