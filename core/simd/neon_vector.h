// The vector layer for NEON; avx2_vector.h says what each operation does. A vector is a pair of registers, so the
// kernels' data has the same layout on both, and NEON's 32 registers hold as many vectors as AVX2's 16.
#pragma once

namespace cyblast {
namespace {

#define VECTOR_INLINE static inline __attribute__((always_inline))

// Defines an operation on two vectors from the intrinsic that does it for registers of this type.
#define ON_BOTH_HALVES(name, intrinsic, Type)                                                            \
    VECTOR_INLINE Vector name(Vector a, Vector b) {                                                      \
        return {Half(intrinsic(Type(a.low), Type(b.low))), Half(intrinsic(Type(a.high), Type(b.high)))}; \
    }

using Half = uint8x16_t;

struct Vector {
    Half low, high;
};

using Mask = uint32_t;
constexpr int32_t VECTOR_BYTES = sizeof(Vector);

template <class Register>
VECTOR_INLINE Vector twice(Register half) {
    return {Half(half), Half(half)};
}

VECTOR_INLINE Vector zeros() { return twice(vdupq_n_u8(0)); }

// memcpy may alias any type, and becomes one instruction.
VECTOR_INLINE Vector load_halves(const void* from_low, const void* from_high) {
    Half low, high;
    memcpy(&low, from_low, sizeof low);
    memcpy(&high, from_high, sizeof high);
    return {low, high};
}

VECTOR_INLINE Vector load(const void* from) { return load_halves(from, static_cast<const char*>(from) + sizeof(Half)); }

VECTOR_INLINE void store(void* to, Vector v) {
    const Half low = v.low, high = v.high;
    memcpy(to, &low, sizeof low);
    memcpy(static_cast<char*>(to) + sizeof low, &high, sizeof high);
}

ON_BOTH_HALVES(both, vandq_u8, Half)
ON_BOTH_HALVES(either, vorrq_u8, Half)

// NEON has no instruction for this. Each byte keeps one bit, and neighbours are added until eight share a byte.
VECTOR_INLINE Mask mask_of(Vector comparison) {
    const Vector bits = both(comparison, twice(vdupq_n_u64(0x8040201008040201)));
    Half sums = vpaddq_u8(bits.low, bits.high);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32(uint32x4_t(vpaddq_u8(sums, sums)), 0);
}

VECTOR_INLINE bool is_zero(Vector v) {
    const Half merged = vorrq_u8(v.low, v.high);
    return vgetq_lane_u64(uint64x2_t(vpmaxq_u8(merged, merged)), 0) == 0;
}

VECTOR_INLINE bool holds_anywhere(Vector comparison) { return !is_zero(comparison); }
VECTOR_INLINE bool holds_in_last(Vector comparison) { return vgetq_lane_u8(comparison.high, 15); }
VECTOR_INLINE Vector fill_words(int32_t word) { return twice(vdupq_n_s32(word)); }
VECTOR_INLINE int32_t first_word(Vector v) { return vgetq_lane_s32(int32x4_t(v.low), 0); }

VECTOR_INLINE Vector fill_halves(int64_t low, int64_t high) { return twice(int64x2_t{low, high}); }

struct Zipped {
    Vector low, high;
};

struct Zips {
    ON_BOTH_HALVES(low_bytes, vzip1q_u8, Half)
    ON_BOTH_HALVES(high_bytes, vzip2q_u8, Half)
    ON_BOTH_HALVES(low_shorts, vzip1q_u16, uint16x8_t)
    ON_BOTH_HALVES(high_shorts, vzip2q_u16, uint16x8_t)
    ON_BOTH_HALVES(low_ints, vzip1q_u32, uint32x4_t)
    ON_BOTH_HALVES(high_ints, vzip2q_u32, uint32x4_t)
    ON_BOTH_HALVES(low_longs, vzip1q_u64, uint64x2_t)
    ON_BOTH_HALVES(high_longs, vzip2q_u64, uint64x2_t)
};

template <int BYTES>
VECTOR_INLINE Zipped zip(Vector a, Vector b) {
    if constexpr (BYTES == 1) return {Zips::low_bytes(a, b), Zips::high_bytes(a, b)};
    if constexpr (BYTES == 2) return {Zips::low_shorts(a, b), Zips::high_shorts(a, b)};
    if constexpr (BYTES == 4) return {Zips::low_ints(a, b), Zips::high_ints(a, b)};
    return {Zips::low_longs(a, b), Zips::high_longs(a, b)};
}

VECTOR_INLINE int32_t first_bit(Mask mask) { return __builtin_ctz(mask); }
VECTOR_INLINE int32_t last_bit(Mask mask) { return 31 - __builtin_clz(mask); }
VECTOR_INLINE uint64_t trailing_zeros(uint64_t word) { return word ? __builtin_ctzll(word) : 64; }
VECTOR_INLINE uint64_t without_first_bit(uint64_t word) { return word & (word - 1); }
VECTOR_INLINE uint64_t low_bits(uint64_t word, uint32_t count) { return count < 64 ? word & ~(~0ULL << count) : word; }

template <int BYTES>
VECTOR_INLINE Vector shift_up(Vector v, Vector before) {
    return {vextq_u8(before.high, v.low, 16 - BYTES), vextq_u8(v.low, v.high, 16 - BYTES)};
}

VECTOR_INLINE void pin(Vector& v) { __asm__("" : "+w"(v.low), "+w"(v.high)); }
template <class Scalar>
VECTOR_INLINE void pin(Scalar& value) {
    __asm__("" : "+r"(value));
}

VECTOR_INLINE int16_t replaced_unless_above(int16_t value, int16_t limit, int16_t replacement) {
    pin(replacement);  // loaded in any case, so that there is nothing to branch around
    value = value > limit ? value : replacement;
    pin(value);
    return value;
}

template <class Ops, class LaneType>
struct CommonLanes {
    using Lane = LaneType;
    static constexpr int32_t WIDTH = sizeof(Lane);
    static constexpr int32_t COUNT = VECTOR_BYTES / WIDTH;

    VECTOR_INLINE Vector shift_down(Vector v, Vector next) {
        return {vextq_u8(v.low, v.high, WIDTH), vextq_u8(v.high, next.low, WIDTH)};
    }

    VECTOR_INLINE int32_t first_lane(Vector comparison) { return first_bit(mask_of(comparison)) / WIDTH; }
    VECTOR_INLINE Vector fill_with_last(Vector v) { return twice(last_of(v.high)); }

    VECTOR_INLINE Vector prefix_max(Vector v) {
        if constexpr (WIDTH == 1) v = Ops::max_unsigned(v, shift_halves_up<1>(v));
        v = Ops::max_unsigned(v, shift_halves_up<2>(v));
        v = Ops::max_unsigned(v, shift_halves_up<4>(v));
        v = Ops::max_unsigned(v, shift_halves_up<8>(v));
        return {v.low, Ops::max_unsigned(v, twice(last_of(v.low))).high};
    }

    // The places of the letter's bytes in a Row, which one table lookup can read whole.
    VECTOR_INLINE Lane key_of(uint8_t letter) { return WIDTH == 1 ? letter : letter * 0x0202 + 0x0100; }

   private:
    VECTOR_INLINE Half last_of(Half half) {
        return WIDTH == 1 ? vdupq_laneq_u8(half, 15) : Half(vdupq_laneq_u16(uint16x8_t(half), 7));
    }

    template <int BYTES>
    VECTOR_INLINE Vector shift_halves_up(Vector v) {
        const Half zero = vdupq_n_u8(0);
        return {vextq_u8(zero, v.low, 16 - BYTES), vextq_u8(zero, v.high, 16 - BYTES)};
    }
};

// Sums that wrap are unsigned, as compilers may assume that signed lanes do not overflow.
struct Bytes : CommonLanes<Bytes, int8_t> {
    static constexpr int32_t HIGHEST = INT8_MAX;

    VECTOR_INLINE Vector fill(int32_t value) { return twice(vdupq_n_u8(value)); }
    VECTOR_INLINE int32_t first(Vector v) { return vgetq_lane_s8(int8x16_t(v.low), 0); }
    ON_BOTH_HALVES(add, vaddq_u8, Half)
    ON_BOTH_HALVES(add_saturating, vqaddq_s8, int8x16_t)
    ON_BOTH_HALVES(add_floored, vqaddq_s8, int8x16_t)
    ON_BOTH_HALVES(subtract, vsubq_u8, Half)
    ON_BOTH_HALVES(subtract_to_zero, vqsubq_u8, Half)
    ON_BOTH_HALVES(max, vmaxq_s8, int8x16_t)
    ON_BOTH_HALVES(min, vminq_s8, int8x16_t)
    ON_BOTH_HALVES(max_unsigned, vmaxq_u8, Half)
    ON_BOTH_HALVES(min_unsigned, vminq_u8, Half)
    ON_BOTH_HALVES(greater, vcgtq_s8, int8x16_t)
    ON_BOTH_HALVES(equal, vceqq_u8, Half)
    ON_BOTH_HALVES(pick, vqtbl1q_u8, Half)

    using Row = uint8x16x2_t;

    VECTOR_INLINE Row load_row(const int16_t* scores) {
        return {{narrowed(load(scores)), narrowed(load(scores + COUNT / 2))}};
    }

    VECTOR_INLINE Row load_byte_row(const int8_t* scores) {
        const Vector row = load(scores);
        return {{row.low, row.high}};
    }

    VECTOR_INLINE Vector look_up(Row row, Vector keys) {
        return {vqtbl2q_u8(row, keys.low), vqtbl2q_u8(row, keys.high)};
    }

   private:
    VECTOR_INLINE Half narrowed(Vector v) {
        return Half(vqmovn_high_s16(vqmovn_s16(int16x8_t(v.low)), int16x8_t(v.high)));
    }
};

struct Shorts : CommonLanes<Shorts, int16_t> {
    static constexpr int32_t HIGHEST = INT16_MAX;

    VECTOR_INLINE Vector fill(int32_t value) { return twice(vdupq_n_u16(value)); }
    VECTOR_INLINE int32_t first(Vector v) { return vgetq_lane_s16(int16x8_t(v.low), 0); }
    ON_BOTH_HALVES(add, vaddq_u16, uint16x8_t)
    ON_BOTH_HALVES(add_floored, vqaddq_s16, int16x8_t)
    ON_BOTH_HALVES(subtract_saturating, vqsubq_s16, int16x8_t)
    ON_BOTH_HALVES(subtract_to_zero, vqsubq_u16, uint16x8_t)
    ON_BOTH_HALVES(max, vmaxq_s16, int16x8_t)
    ON_BOTH_HALVES(max_unsigned, vmaxq_u16, uint16x8_t)
    ON_BOTH_HALVES(greater, vcgtq_s16, int16x8_t)
    ON_BOTH_HALVES(equal, vceqq_u16, uint16x8_t)

    VECTOR_INLINE Mask bits_of(Vector first, Vector second) {
        return mask_of({vuzp1q_u8(first.low, first.high), vuzp1q_u8(second.low, second.high)});
    }

    using Row = uint8x16x4_t;

    VECTOR_INLINE Row load_row(const int16_t* scores) {
        const Vector front = load(scores), back = load(scores + COUNT);
        return {{front.low, front.high, back.low, back.high}};
    }

    VECTOR_INLINE Vector look_up(Row row, Vector keys) {
        return {vqtbl4q_u8(row, keys.low), vqtbl4q_u8(row, keys.high)};
    }
};

static_assert(sizeof(Bytes::Row) == MATRIX_WIDTH && sizeof(Shorts::Row) == 2 * MATRIX_WIDTH);

}  // namespace
}  // namespace cyblast
