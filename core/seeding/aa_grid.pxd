cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport Diagonal
from cyblast.core.query_info cimport Context
from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Sequence

cdef enum:
    BORDER = 256  # sentinels before and after the rows and the columns
    NEVER = 0x7FFF  # the cutoff of a row that no segment can hold


cdef struct RowLimits:
    int16_t cutoff
    int16_t drop


@cython.final
cdef class QueryRows:
    cdef readonly QueryWords words
    cdef int32_t count
    cdef vector[int16_t] scores  # the rows of the matrix, then those of any PSSMs
    cdef const int32_t* offsets  # by row: where its scores start
    cdef const RowLimits* limits  # by row
    cdef vector[int32_t] offset_room
    cdef vector[RowLimits] limit_room

    cdef int add_context(self, const Context* context) except -1
    cdef void open_odd_words(self) noexcept

    cdef inline int32_t score(self, Py_ssize_t row, uint8_t letter) noexcept nogil:
        return self.scores[self.offsets[row] + letter]


@cython.final
cdef class SubjectColumns:
    cdef const Sequence* subjects
    cdef bint has_masks
    cdef int32_t count
    cdef const uint8_t* letters  # by column
    cdef vector[int32_t] starts  # the first column of each subject
    cdef vector[uint8_t] room

    cdef int lay_out(self, const vector[Sequence]& subjects) except -1 nogil
    cdef int32_t subject_at(self, int32_t column) noexcept nogil
    cdef Diagonal diagonal_at(self, QueryWords words, int32_t row, int32_t column) noexcept nogil
