cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH
from cyblast.core.sequence cimport Range, Sequence

cdef enum:
    ANY_LETTER = (1 << ALPHABET_SIZE) - 1


cdef struct Piece:  # a stretch of the pattern whose length is fixed
    Range positions
    int32_t slack  # up to this many more letters of any kind may follow it
    int32_t weight  # of each of those letters in the number of a variant


cdef struct Occurrence:
    int32_t start
    int32_t stop
    int32_t variant  # the letters that each range takes beyond its least, as digits; the first range is the highest


@cython.final
cdef class PatternLookup:
    cdef vector[uint32_t] allowed  # by position of the shortest variant: a bit for each letter
    cdef vector[Piece] pieces
    cdef readonly int32_t shortest  # letters in a match, as the statistics count them
    cdef int32_t head  # the piece that is least likely to match
    cdef uint32_t head_positions[ROW_WIDTH]  # by letter: a bit for each position of the head that allows it
    cdef bint is_compact
    cdef bint at_start
    cdef bint at_end

    cdef int add_pieces(self, letters, slack) except -1
    cdef int find(self, const Sequence* sequence, vector[Occurrence]& found) except -1 nogil
    cdef int scan(self, const Sequence* sequence, Range part, vector[Occurrence]& found) except -1 nogil
    cdef int grow(
        self, const Sequence* sequence, Range part, Range placed, Occurrence so_far, vector[Occurrence]& found
    ) except -1 nogil
    cdef bint matches(self, const Piece* piece, const uint8_t* letters) noexcept nogil
    cdef int32_t swap_preference(self, int32_t variant) noexcept nogil
    cdef void keep_one_for_each_end(self, vector[Occurrence]& found) noexcept nogil


cdef inline int32_t extra_letters(const Piece* piece, int32_t variant) noexcept nogil:
    return variant // piece.weight % (piece.slack + 1)
