// The gapless sweep: the best gapless score that ends in each cell of a query tile, a subject column at a time.
// The tile is striped (Farrar, Bioinformatics 23:156, 2007), so a column costs one addition a vector and one shift.
#pragma once

namespace cyblast {
namespace {

template <bool HAS_EDGES, int32_t STRIPES>
VECTOR_INLINE void advance_column(Vector (&scores)[STRIPES], const int8_t* profile, uint8_t letter, int32_t* edge) {
    const int8_t* column = profile + size_t{letter} * SWEEP_PROFILE_STRIPES * VECTOR_BYTES;
    // On x86 an indexed address would cost each addition a second micro-operation, and a far one three more bytes.
    constexpr int32_t MIDDLE = 4;
    column += MIDDLE * VECTOR_BYTES;
    pin(column);
    const Vector bottom = scores[STRIPES - 1];
    const Vector top = Bytes::shift_down(bottom, HAS_EDGES ? fill_words(*edge) : Bytes::fill(SWEEP_ZERO));
    if (HAS_EDGES) *edge = first_word(bottom);
#pragma GCC unroll 16
    for (int32_t k = STRIPES - 1; k >= 0; k--) {
        scores[k] = Bytes::add_saturating(k ? scores[k - 1] : top, load(column + (k - MIDDLE) * VECTOR_BYTES));
        pin(scores[k]);
    }
}

template <int32_t STRIPES>
VECTOR_INLINE Mask lanes_with_peaks(const Vector (&scores)[STRIPES], const int8_t* limits) {
    if constexpr (VECTOR_BYTES == 64) {  // a maximum would need the one port that can add; a comparison does not
        Mask quiet = ~Mask{0};
#pragma GCC unroll 16
        for (int32_t k = STRIPES - 1; k >= 0; k--) quiet = bytes_at_most(quiet, scores[k], load(limits));
        return ~quiet;
    } else {
        Vector highest = scores[STRIPES - 1];
#pragma GCC unroll 16
        for (int32_t k = STRIPES - 2; k >= 0; k--) {
            highest = Bytes::max(highest, scores[k]);
            pin(highest);
        }
        return mask_of(Bytes::greater(highest, load(limits)));
    }
}

template <int32_t STRIPES>
VECTOR_INLINE void store_column(const Vector (&scores)[STRIPES], int8_t* to) {
#pragma GCC unroll 16
    for (int32_t k = 0; k < STRIPES; k++) store(to + k * VECTOR_BYTES, scores[k]);
}

// Lists the peaks of the column that is stored in the task.
VECTOR_INLINE SweepPeak* list_peaks(const SweepTask& task, Mask lanes, int32_t columns_after, SweepPeak* peak) {
    for (; lanes; lanes &= lanes - 1) {
        const int32_t lane = first_bit(lanes), first_row = (VECTOR_BYTES - 1 - lane) * task.stripes;
        const int8_t limit = task.limits[lane];
        for (int32_t k = 0; k < task.stripes; k++) {
            const int8_t score = task.scores[k * VECTOR_BYTES + lane];
            *peak = {static_cast<int16_t>(first_row + k), static_cast<int16_t>(columns_after), score - SWEEP_ZERO};
            peak += score > limit;
        }
    }
    return peak;
}

template <int32_t STRIPES, int32_t SPACING, bool HAS_EDGES>
int32_t sweep_tile(SweepTask& remaining) {
    const SweepTask task = remaining;  // a copy, which no store can alias
    const SweepPeak* const last_start = task.peaks + task.peak_room - STRIPES * VECTOR_BYTES - 1;
    Vector scores[STRIPES];
#pragma GCC unroll 16
    for (int32_t k = 0; k < STRIPES; k++) scores[k] = load(task.scores + k * VECTOR_BYTES);
    SweepPeak* peak = task.peaks;
    int64_t j = 0;
    while (j < task.columns) {
#pragma GCC unroll 4
        for (int32_t t = 0; t < SPACING; t++) {
            int32_t* const edge = HAS_EDGES ? task.edges + j + t : nullptr;
            advance_column<HAS_EDGES>(scores, task.profile, task.letters[j + t], edge);
        }
        j += SPACING;
        if (const Mask lanes = lanes_with_peaks(scores, task.limits); __builtin_expect(lanes != 0, false)) {
            store_column(scores, task.scores);
            peak = list_peaks(task, lanes, task.columns - j, peak);
            if (peak > last_start) break;
        }
    }
    store_column(scores, task.scores);
    remaining.letters += j;
    if (HAS_EDGES) remaining.edges += j;
    remaining.columns -= j;
    return peak - task.peaks;
}

// The number of stripes must be a constant for the tile to stay in registers.
template <int32_t STRIPES, bool HAS_EDGES>
int32_t sweep_with_stripes(SweepTask& task) {
    if constexpr (STRIPES > 1) {
        if (task.stripes < STRIPES) return sweep_with_stripes<STRIPES - 1, HAS_EDGES>(task);
    }
    if (task.spacing == 4) return sweep_tile<STRIPES, 4, HAS_EDGES>(task);
    return task.spacing == 2 ? sweep_tile<STRIPES, 2, HAS_EDGES>(task) : sweep_tile<STRIPES, 1, HAS_EDGES>(task);
}

int32_t sweep(SweepTask* task) {
    if (task->edges) return sweep_with_stripes<SWEEP_MAX_STRIPES, true>(*task);
    return sweep_with_stripes<SWEEP_MAX_STRIPES, false>(*task);
}

}  // namespace
}  // namespace cyblast
