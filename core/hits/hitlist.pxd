cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hit


cdef struct HitList:  # the best subjects of one query
    vector[Hit] hits
    bint overflowed  # more were offered than it holds, which puts the HSPs of all into E-value order
    double worst_evalue  # once it has been cut: no subject with a higher one can get in


@cython.final
cdef class HitLists:
    cdef readonly int32_t limit
    cdef vector[HitList] lists  # by query

    cdef int add(self, Hit& hit) except -1 nogil
    cdef void cut(self, HitList& hit_list) noexcept nogil


cdef void sort_by_rank(vector[Hit]& hits) noexcept nogil
cdef void drop_empty(vector[Hit]& hits) noexcept nogil
cdef void order_hsps_by_evalue(vector[Hit]& hits) noexcept nogil
