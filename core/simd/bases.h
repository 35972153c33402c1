// Compares nucleotide codes that are read in steps of DIRECTION, +1 or -1. An ambiguous letter equals nothing.
#pragma once

namespace cyblast {
namespace {

template <int DIRECTION>
struct Bases {
    static constexpr int32_t GLIMPSE = sizeof(int64_t);  // pairs that `glimpse` compares in each lane

    VECTOR_INLINE bool are_equal(uint8_t query, uint8_t subject) { return query == subject && query < 4; }

    // A bit for each unequal pair among the next VECTOR_BYTES.
    VECTOR_INLINE Mask unequal(const uint8_t* query, const uint8_t* subject) {
        constexpr int32_t START = DIRECTION > 0 ? 0 : 1 - VECTOR_BYTES;
        return ~mask_of(equal_bases(load(query + START), load(subject + START)));
    }

    // The equal pairs that such a mask begins with. It must not be zero.
    VECTOR_INLINE int32_t leading_equal(Mask mask) { return DIRECTION > 0 ? __builtin_ctz(mask) : __builtin_clz(mask); }

    // Drops the first pairs from such a mask, and puts as many unequal ones at its end.
    VECTOR_INLINE Mask skip(Mask mask, int32_t count) { return ~(DIRECTION > 0 ? ~mask >> count : ~mask << count); }

    // For each lane of Ints, twice the number of equal pairs, up to GLIMPSE, at its offset from both pointers. Offsets
    // are in bytes. The lanes lie on successive diagonals: lane l starts (l + 1) / 2 letters later in the query, and
    // l / 2 letters earlier in the subject.
    VECTOR_INLINE Vector glimpse(const uint8_t* query, const uint8_t* subject, const int32_t* offsets) {
        return EqualRuns<Bases, DIRECTION>::doubled(query, subject, offsets);
    }

    // The letters of a glimpse, in the order of memory.
    VECTOR_INLINE int64_t query_letters(const uint8_t* query, const int32_t* offsets, int32_t lane) {
        return letters_from(query + offsets[lane] + DIRECTION * ((lane + 1) / 2));
    }

    VECTOR_INLINE int64_t subject_letters(const uint8_t* subject, const int32_t* offsets, int32_t lane) {
        return letters_from(subject + offsets[lane] - DIRECTION * (lane / 2));
    }

   private:
    VECTOR_INLINE int64_t letters_from(const uint8_t* first) {
        int64_t letters;
        memcpy(&letters, first + (DIRECTION > 0 ? 0 : 1 - GLIMPSE), GLIMPSE);
        return letters;
    }
};

}  // namespace
}  // namespace cyblast
