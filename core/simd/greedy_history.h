// What the traceback of a greedy extension needs: a few bits a cell.
#pragma once

#include "greedy_row.h"

namespace cyblast {
namespace {

// A stack, on which each row pushes the Choices of its vectors and then a Footer. Choices are made of Ints::Bits.
template <class Choices>
class GreedyHistory {
    struct Footer {
        int32_t first, count;
    };

    uint8_t* top;
    const uint8_t* const end;

    static int64_t size_of(uint32_t lanes) { return lanes / Ints::COUNT * sizeof(Choices) + sizeof(Footer); }

    Footer footer() const {
        Footer footer;
        memcpy(&footer, top - sizeof footer, sizeof footer);
        return footer;
    }

   public:
    explicit GreedyHistory(Buffer buffer) : top(buffer.data), end(buffer.data + buffer.size) {}

    // For one more row, and for an edit for each row.
    bool has_room(int32_t lanes, int64_t rows) const { return size_of(lanes) + rows <= end - top; }

    uint8_t* free_space() const { return top; }

    void push(GreedyRow row) {
        const Footer footer = {row.first, row.count};
        top += size_of(row.count);
        memcpy(top - sizeof footer, &footer, sizeof footer);
    }

    void pop(int64_t rows) {
        while (rows--) top -= size_of(footer().count);
    }

    // One of the choices of a cell in the top row.
    bool chose(int32_t diagonal, Ints::Bits Choices::*choice) const {
        const uint32_t lane = diagonal - footer().first;
        const Choices* const row = reinterpret_cast<const Choices*>(top - size_of(footer().count));
        return row[lane / Ints::COUNT].*choice >> lane % Ints::COUNT & 1;
    }
};

}  // namespace
}  // namespace cyblast
