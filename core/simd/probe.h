// Finds which keys a nucleotide table has, and their cells. Each loop leaves the next few reads free to start early.
#pragma once

#include "seed_tasks.h"
#include "unaligned.h"

namespace cyblast {
namespace {

VECTOR_INLINE uint8_t presence_of_eight(const uint64_t* presence, const uint32_t* keys) {
    const auto word = [&](int32_t index) {
        return load_as<int32_t>(reinterpret_cast<const char*>(presence) + size_t{keys[index] / 32} * 4);
    };
    return Ints::bits_at(Ints::gather(word), load(keys));
}

inline ptrdiff_t find_cells(const ProbeTask* given) {
    const ProbeTask task = *given;
    uint8_t flags[PROBE_BATCH / 8] = {};
    for (ptrdiff_t first = 0; first < task.count; first += 8) {
        flags[first / 8] = presence_of_eight(task.presence, task.keys + first);
    }
    ptrdiff_t found = 0;
    for (ptrdiff_t first = 0; first < task.count; first += 64) {
        uint64_t present = load_as<uint64_t>(flags + first / 8);
        if (task.count - first < 64) present = low_bits(present, task.count - first);
        int32_t* places = task.places + found;
        found += __builtin_popcountll(present);
        do {  // eight at a time, as the end of a longer loop would be mispredicted; the next group overwrites the excess
            for (int32_t k = 0; k < 8; k++, present = without_first_bit(present)) {
                *places++ = first + trailing_zeros(present);
            }
        } while (present);
    }
    for (ptrdiff_t index = 0; index < found; index++) {
        const uint32_t key = task.keys[task.places[index]];
        const uint64_t before = low_bits(task.presence[key / 64], key % 64);
        task.cells[index] = task.ranks[key / 64] + __builtin_popcountll(before);
    }
    return found;
}

}  // namespace
}  // namespace cyblast
