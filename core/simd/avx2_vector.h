// The thin vector layer that the kernels are written over, for AVX2. Lane 0 has the lowest address.
#pragma once

namespace cyblast {
namespace {

#define VECTOR_INLINE static inline __attribute__((always_inline))

using Vector = __m256i;
using Mask = uint32_t;  // one bit for each byte of a vector
constexpr int32_t VECTOR_BYTES = 32;

VECTOR_INLINE Vector zeros() { return _mm256_setzero_si256(); }
VECTOR_INLINE Vector load(const void* from) { return _mm256_loadu_si256(static_cast<const Vector*>(from)); }
VECTOR_INLINE void store(void* to, Vector v) { _mm256_storeu_si256(static_cast<Vector*>(to), v); }
VECTOR_INLINE Vector both(Vector a, Vector b) { return _mm256_and_si256(a, b); }
VECTOR_INLINE Vector either(Vector a, Vector b) { return _mm256_or_si256(a, b); }
VECTOR_INLINE Mask mask_of(Vector comparison) { return _mm256_movemask_epi8(comparison); }
VECTOR_INLINE bool is_zero(Vector v) { return _mm256_testz_si256(v, v); }
VECTOR_INLINE bool holds_anywhere(Vector comparison) { return mask_of(comparison); }
VECTOR_INLINE bool holds_in_last(Vector comparison) { return mask_of(comparison) >> (VECTOR_BYTES - 1); }
VECTOR_INLINE Vector fill_words(int32_t word) { return _mm256_set1_epi32(word); }
VECTOR_INLINE int32_t first_word(Vector v) { return _mm_cvtsi128_si32(_mm256_castsi256_si128(v)); }

// Each half of the vector gets these 16 bytes.
VECTOR_INLINE Vector fill_halves(int64_t low, int64_t high) { return _mm256_setr_epi64x(low, high, low, high); }

VECTOR_INLINE Vector load_halves(const void* low, const void* high) {
    return _mm256_loadu2_m128i(static_cast<const __m128i*>(high), static_cast<const __m128i*>(low));
}

struct Zipped {
    Vector low, high;
};

// Within each half of the vectors, takes units of so many bytes from both in turn.
template <int BYTES>
VECTOR_INLINE Zipped zip(Vector a, Vector b) {
    if constexpr (BYTES == 1) return {_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)};
    if constexpr (BYTES == 2) return {_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)};
    if constexpr (BYTES == 4) return {_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)};
    return {_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)};
}

VECTOR_INLINE int32_t first_bit(Mask mask) { return __builtin_ctz(mask); }  // there must be one
VECTOR_INLINE int32_t last_bit(Mask mask) { return 31 - __builtin_clz(mask); }
VECTOR_INLINE uint64_t trailing_zeros(uint64_t word) { return _tzcnt_u64(word); }  // 64 for 0
VECTOR_INLINE uint64_t without_first_bit(uint64_t word) { return _blsr_u64(word); }
VECTOR_INLINE uint64_t low_bits(uint64_t word, uint32_t count) { return _bzhi_u64(word, count); }  // up to all 64

// Moves the vector up by at most half its size, and brings in the last bytes of `before`.
template <int BYTES>
VECTOR_INLINE Vector shift_up(Vector v, Vector before) {
    const Vector halves_before = _mm256_permute2x128_si256(before, v, 0x21);
    return BYTES == 16 ? halves_before : _mm256_alignr_epi8(v, halves_before, 16 - BYTES);
}

// Stops the compiler from regrouping the operations on a value, which would spill registers.
VECTOR_INLINE void pin(Vector& v) { __asm__("" : "+x"(v)); }
// Makes it take an address or an index as it is, and forget how that came about.
template <class Scalar>
VECTOR_INLINE void pin(Scalar& value) {
    __asm__("" : "+r"(value));
}

// Compilers would load both operands first, or branch.
VECTOR_INLINE int16_t replaced_unless_above(int16_t value, const int16_t& limit, const int16_t& replacement) {
    __asm__("cmpw %1, %0; cmovlew %2, %0" : "+r"(value) : "m"(limit), "m"(replacement) : "cc");
    return value;
}

// What does not depend on the width of a lane, given the maximum of unsigned lanes.
template <class Ops, class LaneType>
struct CommonLanes {
    using Lane = LaneType;
    static constexpr int32_t WIDTH = sizeof(Lane);
    static constexpr int32_t COUNT = VECTOR_BYTES / WIDTH;

    // Moves each lane down by one; the last takes the first lane of `next`.
    VECTOR_INLINE Vector shift_down(Vector v, Vector next) {
        return _mm256_alignr_epi8(_mm256_permute2x128_si256(v, next, 0x21), v, WIDTH);
    }

    VECTOR_INLINE int32_t first_lane(Vector comparison) { return first_bit(mask_of(comparison)) / WIDTH; }
    VECTOR_INLINE Vector fill_with_last(Vector v) { return last_of_halves(_mm256_permute2x128_si256(v, v, 0x11)); }

    // Each lane becomes the unsigned maximum of itself and all lanes before it.
    VECTOR_INLINE Vector prefix_max(Vector v) {
        if constexpr (WIDTH == 1) v = Ops::max_unsigned(v, _mm256_slli_si256(v, 1));
        v = Ops::max_unsigned(v, _mm256_slli_si256(v, 2));
        v = Ops::max_unsigned(v, _mm256_slli_si256(v, 4));
        v = Ops::max_unsigned(v, _mm256_slli_si256(v, 8));
        return Ops::max_unsigned(v, last_of_halves(_mm256_permute2x128_si256(v, v, 0x08)));
    }

    // A matrix row, held so that byte shuffles can look letters up in it. A shuffle reads 16 bytes and gives 0 for a
    // negative index, so each piece is stored XORed with the one before, and the lookups of all pieces add up.
    struct Row {
        static constexpr int32_t PIECES = MATRIX_WIDTH * WIDTH / 16;
        Vector pieces[PIECES];
    };

    VECTOR_INLINE Row load_row(const int16_t* scores) {
        Row row;
        Vector before = zeros();
        for (int32_t k = 0; k < Row::PIECES; k++) {
            const Vector piece = Ops::load_piece(scores + k * 16 / WIDTH);
            row.pieces[k] = _mm256_xor_si256(piece, before);
            before = piece;
        }
        return row;
    }

    // `keys` holds key_of(letter) in each lane.
    VECTOR_INLINE Vector look_up(const Row& row, Vector keys) {
        Vector scores = _mm256_shuffle_epi8(row.pieces[0], keys);
        for (int32_t k = 1; k < Row::PIECES; k++) {
            keys = _mm256_sub_epi8(keys, _mm256_set1_epi8(16));
            scores = _mm256_xor_si256(scores, _mm256_shuffle_epi8(row.pieces[k], keys));
        }
        return scores;
    }

    VECTOR_INLINE Lane key_of(uint8_t letter) { return WIDTH == 1 ? letter : letter * 0x0202 + 0x0100; }

   protected:
    VECTOR_INLINE Vector last_of_halves(Vector v) {
        return _mm256_shuffle_epi8(v, _mm256_set1_epi16(WIDTH == 1 ? 0x0F0F : 0x0F0E));
    }

    VECTOR_INLINE Vector load_in_both_halves(const void* from) {
        return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(from)));
    }
};

struct Bytes : CommonLanes<Bytes, int8_t> {
    static constexpr int32_t HIGHEST = INT8_MAX;

    VECTOR_INLINE Vector fill(int32_t value) { return _mm256_set1_epi8(value); }
    VECTOR_INLINE int32_t first(Vector v) { return static_cast<int8_t>(first_word(v)); }
    VECTOR_INLINE Vector add(Vector a, Vector b) { return _mm256_add_epi8(a, b); }
    VECTOR_INLINE Vector add_saturating(Vector a, Vector b) { return _mm256_adds_epi8(a, b); }
    VECTOR_INLINE Vector add_floored(Vector a, Vector b) { return add_saturating(a, b); }  // at the lowest value
    VECTOR_INLINE Vector subtract(Vector a, Vector b) { return _mm256_sub_epi8(a, b); }
    VECTOR_INLINE Vector subtract_to_zero(Vector a, Vector b) { return _mm256_subs_epu8(a, b); }
    VECTOR_INLINE Vector max(Vector a, Vector b) { return _mm256_max_epi8(a, b); }
    VECTOR_INLINE Vector min(Vector a, Vector b) { return _mm256_min_epi8(a, b); }
    VECTOR_INLINE Vector max_unsigned(Vector a, Vector b) { return _mm256_max_epu8(a, b); }
    VECTOR_INLINE Vector min_unsigned(Vector a, Vector b) { return _mm256_min_epu8(a, b); }
    VECTOR_INLINE Vector greater(Vector a, Vector b) { return _mm256_cmpgt_epi8(a, b); }
    VECTOR_INLINE Vector equal(Vector a, Vector b) { return _mm256_cmpeq_epi8(a, b); }
    // Each lane takes the byte at its place, from 0 to 15, in its own half of the table.
    VECTOR_INLINE Vector pick(Vector table, Vector places) { return _mm256_shuffle_epi8(table, places); }
    VECTOR_INLINE Vector load_piece(const int16_t* scores) {
        return _mm256_packs_epi16(load_in_both_halves(scores), load_in_both_halves(scores + 8));
    }
    VECTOR_INLINE Row load_byte_row(const int8_t* scores) {
        const Vector first = load_in_both_halves(scores);
        return {{first, _mm256_xor_si256(first, load_in_both_halves(scores + 16))}};
    }
};

struct Shorts : CommonLanes<Shorts, int16_t> {
    static constexpr int32_t HIGHEST = INT16_MAX;

    VECTOR_INLINE Vector fill(int32_t value) { return _mm256_set1_epi16(value); }
    VECTOR_INLINE int32_t first(Vector v) { return static_cast<int16_t>(first_word(v)); }
    VECTOR_INLINE Vector add(Vector a, Vector b) { return _mm256_add_epi16(a, b); }
    VECTOR_INLINE Vector add_floored(Vector a, Vector b) { return _mm256_adds_epi16(a, b); }  // at the lowest value
    VECTOR_INLINE Vector subtract_saturating(Vector a, Vector b) { return _mm256_subs_epi16(a, b); }
    VECTOR_INLINE Vector subtract_to_zero(Vector a, Vector b) { return _mm256_subs_epu16(a, b); }
    VECTOR_INLINE Vector max(Vector a, Vector b) { return _mm256_max_epi16(a, b); }
    VECTOR_INLINE Vector max_unsigned(Vector a, Vector b) { return _mm256_max_epu16(a, b); }
    VECTOR_INLINE Vector greater(Vector a, Vector b) { return _mm256_cmpgt_epi16(a, b); }
    VECTOR_INLINE Vector equal(Vector a, Vector b) { return _mm256_cmpeq_epi16(a, b); }
    VECTOR_INLINE Vector load_piece(const int16_t* scores) { return load_in_both_halves(scores); }
    // A bit for each lane of two comparisons.
    VECTOR_INLINE Mask bits_of(Vector first, Vector second) {
        return mask_of(_mm256_permute4x64_epi64(_mm256_packs_epi16(first, second), 0xD8));
    }
};

}  // namespace
}  // namespace cyblast
