from libc.stdint cimport int64_t, uint8_t

from cyblast.core.sequence cimport Range


cdef enum RunOrder:  # from worst to best
    DAMAGED = 1
    UNORDERED
    ORDERED  # ascending and disjoint, as makeblastdb writes them


cdef RunOrder inspect_runs(const uint8_t* block, int64_t size, int64_t length) noexcept nogil
cdef void restore_runs(const uint8_t* block, bint is_ordered, Range part, uint8_t* codes) noexcept nogil
