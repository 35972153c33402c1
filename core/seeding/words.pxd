cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport ROW_WIDTH
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Sequence
from cyblast.core.stats.scoring cimport ScoringSystem

cdef enum:
    MAX_WORD_SIZE = 7
    NO_WORD = 0x7FFFFFFF


@cython.final
cdef class WordRule:
    cdef readonly ScoringSystem scoring
    cdef readonly int32_t size
    cdef readonly int32_t window
    cdef int32_t threshold
    cdef bint masks_are_lower_case  # those of the subjects
    cdef int16_t scores[ROW_WIDTH][ROW_WIDTH]  # query letter, subject letter
    cdef uint8_t classes[ROW_WIDTH]  # of each letter; class 0 is in no word
    cdef readonly int32_t class_count


@cython.final
cdef class QueryWords:
    cdef readonly WordRule rule
    cdef readonly QueryInfo queries
    cdef vector[int32_t] least_scores  # by position in the block: the least that a hit of the word there scores
    cdef readonly bint all_score_positive  # whether each word has a letter that scores above zero against itself

    cdef void add_words(self, const Context* context, int32_t start, int32_t stop) noexcept nogil
    cdef bint is_hit(self, const uint8_t* query_word, const uint8_t* subject_word, int32_t score) noexcept nogil
    cdef bint allows(self, const Sequence* subject, int32_t position) noexcept nogil
