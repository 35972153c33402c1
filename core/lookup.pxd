cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Range

cdef enum:
    WIDEST_BAND = 48_000  # rows, without the lead-in; a height plus a column of a stretch must fit 16 bits
    WIDEST_WINDOW = 256  # in a wider one, nearly every hit has another before it


cdef struct Choice:
    int32_t score
    int32_t class_


@cython.final
cdef class LookupTable:
    # A word's number is its classes, read as digits.
    cdef readonly QueryWords words
    cdef vector[uint64_t] presence  # a bit for each word: small enough for the cache when the rest is not
    cdef size_t word_count
    cdef int32_t lead_in  # how far before a hit on its diagonal another can matter
    cdef vector[Range] bands  # of rows, with lists of their own; each begins with a lead-in from the one before
    cdef vector[uint32_t] list_starts  # for each word of each band, and one more
    cdef vector[uint16_t] heights  # the lists: how far above the last row of its band each hit is
    cdef uint32_t longest_list
    cdef vector[vector[Choice]] rankings  # for each query letter and each row of a PSSM, the classes from best to worst
    cdef vector[int32_t] ranking_at  # by row

    cdef uint32_t* starts_of_band(self, size_t band) noexcept nogil
    cdef int divide_rows(self, int32_t band_count) except -1
    cdef int rank_choices(self) except -1
    cdef int add_ranking(self, const int16_t* scores) except -1
    cdef int count_words(self) except -1 nogil
    cdef int fill_lists(self) except -1 nogil
    cdef int list_neighbours(self, int32_t row, vector[uint32_t]& neighbours) except -1 nogil
    cdef int add_endings(
        self, const int32_t* rankings, int32_t count, uint32_t word, int32_t slack, vector[uint32_t]& neighbours
    ) except -1 nogil
