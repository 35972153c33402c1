cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport Kernels
from cyblast.core.seeding.aa_grid cimport QueryRows, RowLimits, SubjectColumns
from cyblast.core.sequence cimport Range
from cyblast.core.simd.word_tasks cimport SIEVE_LANES, PairTask


cdef struct Cell:
    int32_t row
    int32_t column


cdef struct Bucket:
    int32_t columns[SIEVE_LANES]  # where the diagonals cross the bucket's first row
    uint8_t depths[SIEVE_LANES]  # how far below that row their words begin


@cython.final
cdef class HitSieve:
    cdef QueryRows rows
    cdef SubjectColumns columns
    cdef const Kernels* kernels  # NULL if the kernel cannot be used
    cdef vector[int8_t] byte_scores
    cdef int32_t span  # from the start of a paired word, the cells in which a walk may begin
    cdef int32_t centre
    cdef int32_t bucket_rows
    cdef uint64_t reciprocal  # of bucket_rows
    cdef size_t first_bucket
    cdef vector[Bucket] buckets
    cdef vector[int32_t] counts
    cdef vector[RowLimits] limits  # the most lenient of each bucket's rows; unlike the buckets, for all bands
    cdef vector[Cell] kept

    cdef int gather_limits(self) except -1
    cdef int begin(self, Range band) except -1 nogil
    cdef int take(self, const PairTask* task, Py_ssize_t count, Cell origin) except -1 nogil
    cdef int finish(self) except -1 nogil
    cdef int empty(self, size_t index) except -1 nogil
    cdef uint32_t doubtful_lanes(self, size_t index) noexcept nogil
    cdef bint may_reach_cutoff(self, Cell word) noexcept nogil
