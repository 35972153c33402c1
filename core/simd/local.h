// Smith-Waterman scores in the striped layout of Farrar (Bioinformatics 23:156, 2007), without its correction loop.
//
// A gap down a column may run from one lane into the next, which is not known until the column is done. It matters
// only to the pairs of the next column: a second gap down never pays, and a gap across scores the same if it comes
// first. So what enters each lane is found by one prefix maximum, and is applied while the next column reads its
// diagonal. No branch depends on the letters.
#pragma once

#include "local_tasks.h"

namespace cyblast {
namespace {

template <class Ops>
struct LocalKernel {
    static constexpr int32_t WIDTH = VECTOR_BYTES / Ops::COUNT;
    static constexpr int32_t ZERO = local_zero(WIDTH);
    static constexpr int32_t DOUBLINGS = __builtin_ctz(Ops::COUNT);

    // No score exceeds the highest of a lane, so a larger cost would do no more.
    VECTOR_INLINE Vector loss(int64_t cost) { return Ops::fill(-std::min<int64_t>(cost, Ops::HIGHEST)); }

    // The best gap into each lane, from those that leave each. `losses` are those of crossing 1, 2, 4... lanes.
    template <int LANES = 1>
    VECTOR_INLINE Vector spread(Vector gaps, const Vector* losses, Vector zero) {
        if constexpr (LANES == Ops::COUNT) {
            return shift_up<WIDTH>(gaps, zero);
        } else {
            gaps = Ops::max(gaps, Ops::add_floored(shift_up<LANES * WIDTH>(gaps, zero), *losses));
            return spread<2 * LANES>(gaps, losses + 1, zero);
        }
    }

    static int32_t run(LocalTask* task) {
        const ptrdiff_t stripes = task->stripes;
        const Vector zero = Ops::fill(ZERO), limit = Ops::fill(ZERO + task->goal - 1);
        const Vector first = loss(int64_t(task->gap_open) + task->gap_extend), next = loss(task->gap_extend);
        Vector crossings[DOUBLINGS];
        for (int32_t k = 0; k < DOUBLINGS; k++) crossings[k] = loss(int64_t(task->gap_extend) * stripes << k);
        const Vector to_last_stripe = loss(int64_t(task->gap_extend) * (stripes - 1));
        const Vector* const profile = static_cast<const Vector*>(task->profile);
        Vector* const state = static_cast<Vector*>(task->state);
        Vector* const end = state + 2 * stripes;
        Vector entering = load(end), peak = zero;
        const uint8_t *letter = task->letters, *const stop = letter + task->columns;
        while (letter < stop && !holds_anywhere(Ops::greater(peak, limit))) {
            const Vector* pairs = profile + *letter++ * stripes;
            Vector diagonal = shift_up<WIDTH>(Ops::max(load(end - 2), Ops::add_floored(entering, to_last_stripe)), zero);
            Vector down = zero;
#pragma GCC unroll 2
            for (Vector* cells = state; cells < end; cells += 2) {
                const Vector across = load(cells + 1), score = Ops::max(Ops::add_floored(diagonal, load(pairs++)), across);
                const Vector opened = Ops::add_floored(score, first);
                peak = Ops::max(peak, score);
                diagonal = Ops::max(load(cells), entering);
                entering = Ops::add_floored(entering, next);
                store(cells, Ops::max(score, down));
                store(cells + 1, Ops::max(Ops::add_floored(across, next), opened));
                down = Ops::max(Ops::add_floored(down, next), opened);
            }
            entering = spread(down, crossings, zero);
        }
        store(end, entering);
        task->columns = letter - task->letters;
        typename Ops::Lane lanes[Ops::COUNT];
        store(lanes, peak);
        return *std::max_element(lanes, lanes + Ops::COUNT) - ZERO;
    }
};

int32_t local(LocalTask* task) {
    if (task->width == 1) return LocalKernel<Bytes>::run(task);
    return task->width == 2 ? LocalKernel<Shorts>::run(task) : LocalKernel<Ints>::run(task);
}

}  // namespace
}  // namespace cyblast
