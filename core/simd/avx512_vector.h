// The vector layer for AVX-512BW, as far as the kernels in avx512.cpp need it; avx2_vector.h says what each operation
// does. Comparisons give a bit for each lane.
#pragma once

namespace cyblast {
namespace {

#define VECTOR_INLINE static inline __attribute__((always_inline))

using Vector = __m512i;
using Mask = uint64_t;
constexpr int32_t VECTOR_BYTES = 64;

VECTOR_INLINE Vector zeros() { return _mm512_setzero_si512(); }
VECTOR_INLINE Vector load(const void* from) { return _mm512_loadu_si512(from); }
VECTOR_INLINE void store(void* to, Vector v) { _mm512_storeu_si512(to, v); }
VECTOR_INLINE Vector both(Vector a, Vector b) { return _mm512_and_si512(a, b); }
VECTOR_INLINE Vector both(Vector shorts, __mmask32 comparison) { return _mm512_maskz_mov_epi16(comparison, shorts); }
VECTOR_INLINE Mask mask_of(__mmask64 comparison) { return comparison; }
VECTOR_INLINE bool is_zero(Vector v) { return !_mm512_test_epi32_mask(v, v); }
VECTOR_INLINE bool holds_anywhere(Mask comparison) { return comparison; }
VECTOR_INLINE bool holds_in_last(__mmask32 comparison) { return comparison >> 31; }
VECTOR_INLINE Vector fill_words(int32_t word) { return _mm512_set1_epi32(word); }
VECTOR_INLINE int32_t first_word(Vector v) { return _mm_cvtsi128_si32(_mm512_castsi512_si128(v)); }
VECTOR_INLINE int32_t first_bit(Mask mask) { return __builtin_ctzll(mask); }
VECTOR_INLINE Mask bytes_at_most(Mask among, Vector a, Vector b) { return _mm512_mask_cmple_epi8_mask(among, a, b); }

template <int BYTES>
VECTOR_INLINE Vector shift_up(Vector v, Vector before) {
    if constexpr (BYTES % 4) {
        return _mm512_alignr_epi8(v, shift_up<16>(v, before), 16 - BYTES);
    } else {
        return _mm512_alignr_epi32(v, before, 16 - BYTES / 4);
    }
}

VECTOR_INLINE void pin(Vector& v) { __asm__("" : "+v"(v)); }
VECTOR_INLINE void pin(const int8_t*& address) { __asm__("" : "+r"(address)); }

template <class LaneType>
struct CommonLanes {
    using Lane = LaneType;
    static constexpr int32_t WIDTH = sizeof(Lane);
    static constexpr int32_t COUNT = VECTOR_BYTES / WIDTH;
    static constexpr int32_t HIGHEST = std::numeric_limits<Lane>::max();

    VECTOR_INLINE Vector shift_down(Vector v, Vector next) {
        return _mm512_alignr_epi8(_mm512_alignr_epi32(next, v, 4), v, WIDTH);
    }

    VECTOR_INLINE int32_t first(Vector v) { return static_cast<Lane>(first_word(v)); }
    VECTOR_INLINE int32_t first_lane(Mask comparison) { return first_bit(comparison); }
};

struct Bytes : CommonLanes<int8_t> {
    VECTOR_INLINE Vector fill(int32_t value) { return _mm512_set1_epi8(value); }
    VECTOR_INLINE Vector add_saturating(Vector a, Vector b) { return _mm512_adds_epi8(a, b); }
    VECTOR_INLINE Vector max(Vector a, Vector b) { return _mm512_max_epi8(a, b); }
    VECTOR_INLINE __mmask64 greater(Vector a, Vector b) { return _mm512_cmpgt_epi8_mask(a, b); }
};

struct Shorts : CommonLanes<int16_t> {
    VECTOR_INLINE Vector fill(int32_t value) { return _mm512_set1_epi16(value); }
    VECTOR_INLINE Vector add(Vector a, Vector b) { return _mm512_add_epi16(a, b); }
    VECTOR_INLINE Vector subtract_to_zero(Vector a, Vector b) { return _mm512_subs_epu16(a, b); }
    VECTOR_INLINE Vector max(Vector a, Vector b) { return _mm512_max_epi16(a, b); }
    VECTOR_INLINE Vector max_unsigned(Vector a, Vector b) { return _mm512_max_epu16(a, b); }
    VECTOR_INLINE __mmask32 greater(Vector a, Vector b) { return _mm512_cmpgt_epi16_mask(a, b); }
    VECTOR_INLINE __mmask32 equal(Vector a, Vector b) { return _mm512_cmpeq_epi16_mask(a, b); }
    VECTOR_INLINE Vector fill_with_last(Vector v) { return _mm512_permutexvar_epi16(fill(COUNT - 1), v); }

    // First within groups of four lanes, by shifts, which leave the one port for shuffles free.
    VECTOR_INLINE Vector prefix_max(Vector v) {
        v = max_unsigned(v, _mm512_slli_epi64(v, 16));
        v = max_unsigned(v, _mm512_slli_epi64(v, 32));
        const Vector lasts = _mm512_shuffle_epi8(v, _mm512_set4_epi64(LANE_7, LANE_3, LANE_7, LANE_3));
        const Vector two = max_unsigned(shift_up<8>(lasts, zeros()), shift_up<16>(lasts, zeros()));
        const Vector four = max_unsigned(two, shift_up<16>(two, zeros()));
        return max_unsigned(max_unsigned(v, four), shift_up<32>(four, zeros()));
    }

    using Row = Vector;
    VECTOR_INLINE Row load_row(const int16_t* scores) { return load(scores); }
    VECTOR_INLINE Vector look_up(Row row, Vector keys) { return _mm512_permutexvar_epi16(keys, row); }
    VECTOR_INLINE Lane key_of(uint8_t letter) { return letter; }

   private:
    static constexpr int64_t LANE_3 = 0x0706070607060706, LANE_7 = 0x0F0E0F0E0F0E0F0E;  // their bytes, four times
};

}  // namespace
}  // namespace cyblast
