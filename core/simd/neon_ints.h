// The vector layer for lanes of 32 and 64 bits and for comparing bases, for NEON; avx2_ints.h says what each
// operation does.
#pragma once

namespace cyblast {
namespace {

struct Ints {
    static constexpr int32_t COUNT = VECTOR_BYTES / sizeof(int32_t);
    static constexpr int32_t HIGHEST = INT32_MAX;
    using Lane = int32_t;
    using Bits = uint8_t;

    VECTOR_INLINE Vector fill(int32_t value) { return fill_words(value); }
    VECTOR_INLINE Vector lane_numbers() { return {Half(int32x4_t{0, 1, 2, 3}), Half(int32x4_t{4, 5, 6, 7})}; }
    ON_BOTH_HALVES(add, vaddq_u32, uint32x4_t)
    ON_BOTH_HALVES(subtract, vsubq_u32, uint32x4_t)
    ON_BOTH_HALVES(max, vmaxq_s32, int32x4_t)
    ON_BOTH_HALVES(greater, vcgtq_s32, int32x4_t)
    ON_BOTH_HALVES(equal, vceqq_u32, uint32x4_t)
    VECTOR_INLINE Vector add_floored(Vector a, Vector b) { return max(add(a, b), zeros()); }
    VECTOR_INLINE Vector halve(Vector v) { return {Half(int32x4_t(v.low) >> 1), Half(int32x4_t(v.high) >> 1)}; }
    VECTOR_INLINE int32_t greatest(Vector v) { return vmaxvq_s32(vmaxq_s32(int32x4_t(v.low), int32x4_t(v.high))); }

    VECTOR_INLINE Vector select(Vector test, Vector yes, Vector no) {
        return {vbslq_u8(test.low, yes.low, no.low), vbslq_u8(test.high, yes.high, no.high)};
    }

    VECTOR_INLINE Mask bits_of(Vector comparison) {
        const uint16x8_t lanes = vuzp1q_u16(uint16x8_t(comparison.low), uint16x8_t(comparison.high));
        return vaddvq_u16(lanes & uint16x8_t{1, 2, 4, 8, 16, 32, 64, 128});
    }

    template <class Word>
    VECTOR_INLINE Vector gather(Word word) {
        const int32x4_t low = {word(0), word(1), word(2), word(3)}, high = {word(4), word(5), word(6), word(7)};
        return {Half(low), Half(high)};
    }

    VECTOR_INLINE Mask bits_at(Vector words, Vector places) {
        return bits_of(share_bits(words, shift_left(fill(1), both(places, fill(31)))));
    }

   private:
    ON_BOTH_HALVES(share_bits, vtstq_u32, uint32x4_t)
    ON_BOTH_HALVES(shift_left, vshlq_s32, int32x4_t)
};

struct Longs {
    static constexpr int32_t COUNT = VECTOR_BYTES / sizeof(int64_t);

    VECTOR_INLINE Vector fill(int64_t value) { return twice(vdupq_n_s64(value)); }
    ON_BOTH_HALVES(add, vaddq_u64, uint64x2_t)
    ON_BOTH_HALVES(greater, vcgtq_s64, int64x2_t)
    ON_BOTH_HALVES(max, vmaxq_f64, float64x2_t)  // NEON too has it only for doubles

    VECTOR_INLINE Vector shift_left(Vector v, int bits) {
        return {Half(uint64x2_t(v.low) << bits), Half(uint64x2_t(v.high) << bits)};
    }

    VECTOR_INLINE Vector shift_right(Vector v, int bits) {
        return {Half(uint64x2_t(v.low) >> bits), Half(uint64x2_t(v.high) >> bits)};
    }

    VECTOR_INLINE Mask bits_of(Vector comparison) {
        const uint32x4_t lanes = vuzp1q_u32(uint32x4_t(comparison.low), uint32x4_t(comparison.high));
        return vaddvq_u32(lanes & uint32x4_t{1, 2, 4, 8});
    }
};

VECTOR_INLINE Half equal_bases(Half query, Half subject) {
    return vceqq_u8(query, subject) & vcltq_u8(query, vdupq_n_u8(4));
}

ON_BOTH_HALVES(equal_bases, equal_bases, Half)

template <class Letters, int DIRECTION>
struct EqualRuns {
    VECTOR_INLINE Vector doubled(const uint8_t* query, const uint8_t* subject, const int32_t* offsets) {
        const Half front = vpaddq_u8(runs(query, subject, offsets, 0), runs(query, subject, offsets, 2));
        const Half back = vpaddq_u8(runs(query, subject, offsets, 4), runs(query, subject, offsets, 6));
        const uint16x8_t sums = vpaddlq_u8(vpaddq_u8(front, back));
        return {Half(vmovl_u16(vget_low_u16(sums))), Half(vmovl_high_u16(sums))};
    }

   private:
    // For this lane and the next, 2 in the byte of each leading equal pair. Adding 1 clears just those bytes.
    VECTOR_INLINE Half runs(const uint8_t* query, const uint8_t* subject, const int32_t* offsets, int32_t lane) {
        const int64x2_t queries = {Letters::query_letters(query, offsets, lane),
                                   Letters::query_letters(query, offsets, lane + 1)};
        const int64x2_t subjects = {Letters::subject_letters(subject, offsets, lane),
                                    Letters::subject_letters(subject, offsets, lane + 1)};
        Half same = equal_bases(Half(queries), Half(subjects));
        if (DIRECTION < 0) same = vrev64q_u8(same);
        return vbicq_u8(same, Half(uint64x2_t(same) + 1)) & vdupq_n_u8(2);
    }
};

}  // namespace
}  // namespace cyblast
