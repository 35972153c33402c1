cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport Kernels
from cyblast.core.simd.local_tasks cimport LocalTask
from cyblast.core.stats.scoring cimport ScoringSystem


@cython.final
cdef class LocalScorer:
    cdef const Kernels* kernels
    cdef ScoringSystem scoring
    cdef LocalTask task
    cdef int32_t lanes
    cdef vector[uint8_t] striped  # the query's letters, by stripe and lane
    cdef vector[int32_t] places  # of each row in that order
    cdef int32_t ceiling  # scores from here on do not fit the lanes
    cdef size_t state_size  # in bytes
    cdef vector[uint8_t] profile
    cdef vector[uint8_t] state

    cdef int set_query(self, const uint8_t* query, int32_t length, int32_t goal) except -1 nogil
    cdef void fill_profile(self, uint8_t letter) noexcept nogil
    cdef int32_t pair_score(self, uint8_t query_letter, uint8_t letter) noexcept nogil
    cdef void* profile_of(self, uint8_t letter) noexcept nogil
    cdef void restart(self) noexcept nogil
    cdef int32_t advance(self, const uint8_t* letters, int32_t* count, int32_t goal) noexcept nogil
    cdef int32_t advance_without(self, uint8_t letter, const vector[int32_t]& rows) noexcept nogil
    cdef int32_t first_row_with(self, int32_t score) noexcept nogil
