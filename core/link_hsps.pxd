from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.query_info cimport Context
from cyblast.core.stages.base cimport Linker
from cyblast.core.stats.sum_stats cimport SumSpace

cdef enum:
    FEW = 8  # so few HSPs are compared pair by pair first, because most groups have nothing to link


cdef struct Group:
    # The HSPs of a hit on one strand of each sequence, by descending query start, query stop, subject start and stop.
    Hsp** hsps
    int32_t count
    int32_t scale
    int32_t subject_length
    bint is_final


cdef class GroupLinker(Linker):
    cdef vector[Context] contexts  # a copy, because the QueryInfo owns the linker
    cdef double decay
    cdef object threads

    cdef int share_groups(self, const Group* groups, size_t count) except -1 with gil
    cdef int link_group(self, const Group* group) except -1 nogil
    cdef double nats(self, const Group* group, int32_t member, double so_far) noexcept nogil
    cdef SumSpace space(self, const Group* group, int32_t member, int32_t subject_share) noexcept nogil
