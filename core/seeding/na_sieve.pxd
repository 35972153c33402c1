cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from cyblast.core.backend cimport Kernels
from cyblast.core.seeding.na_hits cimport Hits
from cyblast.core.seeding.na_queries cimport PackedQueries


cdef struct Climb:  # the scores along some letters
    int32_t total
    int32_t best


@cython.final
cdef class Sieve:
    cdef PackedQueries queries
    cdef const Kernels* kernels  # NULL if they cannot be used
    cdef int32_t reward
    cdef int32_t penalty
    cdef int32_t span
    cdef int32_t word_size
    cdef readonly bint checks_length
    cdef readonly bint checks_score
    cdef int32_t drop
    cdef int32_t needed  # of the two flanks together
    cdef Climb rightward[256]  # by the differences of four bases
    cdef Climb leftward[256]

    cdef Py_ssize_t sift(self, const uint8_t* subject, Hits hits) noexcept nogil
    cdef Py_ssize_t keep_long(self, const uint8_t* subject, Hits hits) noexcept nogil
    cdef Py_ssize_t keep_promising(self, const uint8_t* subject, Hits hits) noexcept nogil
    cdef bint is_promising(self, uint64_t left, uint64_t right) noexcept nogil
