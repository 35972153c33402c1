cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Segment
from cyblast.core.na_ungapped cimport Diagonal
from cyblast.core.seeding.na_marks cimport DiagonalMarks, Mark
from cyblast.core.seeding.na_queries cimport PackedQueries
from cyblast.core.sequence cimport Range
from cyblast.core.stats.scoring cimport NucleotideScoring


cdef struct Hits:  # by rising subject position
    int32_t* rows  # positions in the block of queries
    int32_t* columns  # subject positions
    Py_ssize_t count


cdef struct Word:
    int32_t first_start  # before it slid past flawed letters
    int32_t start
    int32_t room  # how far the matches go on


@cython.final
cdef class HitFollower:
    cdef PackedQueries queries
    cdef NucleotideScoring scoring
    cdef DiagonalMarks marks
    cdef int32_t size
    cdef int32_t width
    cdef bint compact
    cdef bint discontiguous
    cdef int32_t window
    cdef int32_t off_diagonal_range
    cdef int32_t first_saved_row
    cdef Diagonal diagonal
    cdef int32_t subject
    cdef Range stretch  # of the subject; words lie inside it
    cdef int32_t first_lookup  # the first position in the stretch that BLAST+ looks up
    cdef vector[Segment]* segments
    cdef int64_t extensions

    cdef int begin_subject(
        self, int32_t subject, const uint8_t* bases, int32_t length, vector[Segment]* segments
    ) except -1 nogil
    cdef int follow(self, Hits hits) except -1 nogil
    cdef int follow_templates(self, Hits hits) except -1 nogil
    cdef int follow_singly(self, Hits hits) except -1 nogil
    cdef int follow_runs(self, Hits hits) except -1 nogil
    cdef Range enter_diagonal(self, int32_t row, int32_t column) noexcept nogil
    cdef int32_t next_lookup(self, int32_t position) noexcept nogil
    cdef int take_hit(self, Mark* mark, int32_t hit, Range run, Range bounds) except -1 nogil
    cdef bint has_indexed_hit(self, Range part) noexcept nogil
    cdef int take_word(self, Mark* mark, Word word, int32_t hit) except -1 nogil
    cdef bint is_second(self, const Mark* mark, int32_t first_start) noexcept nogil
    cdef bint has_neighbour(self, Range word, int32_t hit) noexcept nogil
    cdef int32_t extend(self, int32_t seed, int32_t word_stop, bint forced) except -2 nogil
