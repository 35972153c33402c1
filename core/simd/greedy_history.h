// What the traceback of a greedy extension needs: two bits a cell.
#pragma once

#include "greedy_row.h"

namespace cyblast {
namespace {

// A stack, on which each row pushes the Choices of its vectors and then a Footer.
class GreedyHistory {
    struct Footer {
        int32_t first, count;
    };

    uint8_t* top;
    const uint8_t* const end;

    static int64_t size_of(uint32_t lanes) { return lanes / Ints::COUNT * sizeof(Choices) + sizeof(Footer); }

    Footer pop() {
        Footer footer;
        memcpy(&footer, top - sizeof footer, sizeof footer);
        top -= size_of(footer.count);
        return footer;
    }

   public:
    explicit GreedyHistory(Buffer buffer) : top(buffer.data), end(buffer.data + buffer.size) {}

    // For one more row, and for an edit for each row.
    bool has_room(int32_t lanes, int64_t rows) const { return size_of(lanes) + rows <= end - top; }

    Choices* next_choices() const { return reinterpret_cast<Choices*>(top); }

    void push(GreedyRow row) {
        const Footer footer = {row.first, row.count};
        top += size_of(row.count);
        memcpy(top - sizeof footer, &footer, sizeof footer);
    }

    // Gives a result its edits. The stack holds `rows` rows, and the end point lies in row `end_row`.
    void trace(int64_t rows, int64_t end_row, GreedyResult* result) {
        for (; rows > end_row; rows--) pop();
        uint8_t* const edits = top;
        int32_t diagonal = result->query - result->subject;
        for (int64_t place = 0; place < end_row; place++) {
            const uint32_t lane = diagonal - pop().first;
            const Choices choices = next_choices()[lane / Ints::COUNT];
            const int32_t query_letter = choices.query_letter >> lane % Ints::COUNT & 1;
            const int32_t subject_letter = choices.subject_letter >> lane % Ints::COUNT & 1 & ~query_letter;
            edits[place] = query_letter * EDIT_QUERY_LETTER + subject_letter * EDIT_SUBJECT_LETTER;
            diagonal += subject_letter - query_letter;
        }
        result->edits = edits;
        result->edit_count = end_row;
    }
};

}  // namespace
}  // namespace cyblast
