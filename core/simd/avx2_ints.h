// The vector layer for lanes of 32 and 64 bits and for comparing bases, for AVX2.
#pragma once

namespace cyblast {
namespace {

struct Ints {
    static constexpr int32_t COUNT = VECTOR_BYTES / sizeof(int32_t);
    static constexpr int32_t HIGHEST = INT32_MAX;
    using Lane = int32_t;
    using Bits = uint8_t;  // one for each lane

    VECTOR_INLINE Vector fill(int32_t value) { return fill_words(value); }
    VECTOR_INLINE Vector lane_numbers() { return _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7); }
    VECTOR_INLINE Vector add(Vector a, Vector b) { return _mm256_add_epi32(a, b); }
    VECTOR_INLINE Vector add_floored(Vector a, Vector b) { return max(add(a, b), zeros()); }  // at 0
    VECTOR_INLINE Vector subtract(Vector a, Vector b) { return _mm256_sub_epi32(a, b); }
    VECTOR_INLINE Vector halve(Vector v) { return _mm256_srai_epi32(v, 1); }
    VECTOR_INLINE Vector max(Vector a, Vector b) { return _mm256_max_epi32(a, b); }
    VECTOR_INLINE Vector greater(Vector a, Vector b) { return _mm256_cmpgt_epi32(a, b); }
    VECTOR_INLINE Vector equal(Vector a, Vector b) { return _mm256_cmpeq_epi32(a, b); }
    VECTOR_INLINE Vector select(Vector test, Vector yes, Vector no) { return _mm256_blendv_epi8(no, yes, test); }
    VECTOR_INLINE Mask bits_of(Vector comparison) { return _mm256_movemask_ps(_mm256_castsi256_ps(comparison)); }

    VECTOR_INLINE int32_t greatest(Vector v) {
        __m128i half = _mm_max_epi32(_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1));
        half = _mm_max_epi32(half, _mm_shuffle_epi32(half, 0x4E));
        return _mm_cvtsi128_si32(_mm_max_epi32(half, _mm_shuffle_epi32(half, 0xB1)));
    }

    // Lane l holds word(l). Plain loads and blends, as a gather instruction takes some 50 cycles on many processors.
    template <class Word>
    VECTOR_INLINE Vector gather(Word word) {
        const Vector low = _mm256_blend_epi32(_mm256_blend_epi32(fill(word(0)), fill(word(1)), 0x02),
                                              _mm256_blend_epi32(fill(word(2)), fill(word(3)), 0x08), 0x0C);
        const Vector high = _mm256_blend_epi32(_mm256_blend_epi32(fill(word(4)), fill(word(5)), 0x20),
                                               _mm256_blend_epi32(fill(word(6)), fill(word(7)), 0x80), 0xC0);
        return _mm256_blend_epi32(low, high, 0xF0);
    }

    // From each lane of `words`, the bit at its place modulo 32.
    VECTOR_INLINE Mask bits_at(Vector words, Vector places) {
        return bits_of(_mm256_sllv_epi32(words, _mm256_andnot_si256(places, fill(31))));
    }
};

struct Longs {
    static constexpr int32_t COUNT = VECTOR_BYTES / sizeof(int64_t);

    VECTOR_INLINE Vector fill(int64_t value) { return _mm256_set1_epi64x(value); }
    VECTOR_INLINE Vector add(Vector a, Vector b) { return _mm256_add_epi64(a, b); }
    VECTOR_INLINE Vector greater(Vector a, Vector b) { return _mm256_cmpgt_epi64(a, b); }
    VECTOR_INLINE Vector shift_left(Vector v, int bits) { return _mm256_slli_epi64(v, bits); }
    VECTOR_INLINE Vector shift_right(Vector v, int bits) { return _mm256_srli_epi64(v, bits); }  // brings in zeros
    VECTOR_INLINE Mask bits_of(Vector comparison) { return _mm256_movemask_pd(_mm256_castsi256_pd(comparison)); }

    // Only for lanes from 2^52 to 2^63 - 2^52: AVX2 lacks the instruction, but these bits order the same as doubles.
    VECTOR_INLINE Vector max(Vector a, Vector b) {
        return _mm256_castpd_si256(_mm256_max_pd(_mm256_castsi256_pd(a), _mm256_castsi256_pd(b)));
    }
};

// Compares nucleotide codes, which are below 16. An ambiguous letter equals nothing.
VECTOR_INLINE Vector equal_bases(Vector query, Vector subject) {
    const Vector bases_only = _mm256_broadcastsi128_si256(_mm_setr_epi32(0x03020100, -1, -1, -1));
    return Bytes::equal(Bytes::pick(bases_only, query), subject);
}

// For each lane of Ints, twice the number of equal pairs that its eight Letters begin with, when read in DIRECTION.
template <class Letters, int DIRECTION>
struct EqualRuns {
    VECTOR_INLINE Vector doubled(const uint8_t* query, const uint8_t* subject, const int32_t* offsets) {
        const Vector sums = _mm256_packus_epi32(runs<0>(query, subject, offsets), runs<2>(query, subject, offsets));
        return _mm256_srli_epi32(Ints::add(sums, Ints::fill(Letters::GLIMPSE)), 7);
    }

   private:
    // For lanes FIRST + 0, 1, 4 and 5: 255 for each leading equal pair, and 1 if an unequal one follows. That is by how
    // much the bytes of the comparison change when 1 is added to it.
    template <int FIRST>
    VECTOR_INLINE Vector runs(const uint8_t* query, const uint8_t* subject, const int32_t* offsets) {
        Vector queries[4], subjects[4];
#pragma GCC unroll 4
        for (int32_t place = 0; place < 4; place++) {
            const int32_t lane = FIRST + place + (place & 2);
            queries[place] = Longs::fill(Letters::query_letters(query, offsets, lane));
            subjects[place] = Longs::fill(Letters::subject_letters(subject, offsets, lane));
        }
        Vector same = equal_bases(one_of_each(queries), one_of_each(subjects));
        if (DIRECTION < 0) {
            const __m128i reversal = _mm_set_epi64x(0x08090A0B0C0D0E0F, 0x0001020304050607);
            same = _mm256_shuffle_epi8(same, _mm256_broadcastsi128_si256(reversal));
        }
        return _mm256_sad_epu8(same, _mm256_add_epi64(same, _mm256_set1_epi64x(1)));
    }

    VECTOR_INLINE Vector one_of_each(const Vector* v) {
        return _mm256_blend_epi32(_mm256_blend_epi32(v[0], v[1], 0x0C), _mm256_blend_epi32(v[2], v[3], 0xC0), 0xF0);
    }
};

}  // namespace
}  // namespace cyblast
