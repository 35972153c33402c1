cimport cython
from libc.stdint cimport int16_t, int32_t
from libcpp.vector cimport vector

from cyblast.core.profiles.profile cimport Profile
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.rps.volume cimport ProfileVolume
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.stats.parameters cimport Parameters


@cython.final
cdef class ReversedParameters(Parameters):
    cdef int32_t scale
    cdef bint is_translated


@cython.final
cdef class ProfileSlot:
    cdef QueryInfo queries
    cdef Context* context
    cdef SeqSrc source
    cdef int32_t oid
    cdef Profile profile
    cdef vector[int16_t] scores
    cdef vector[double] frequencies

    cdef int load(self, ProfileVolume volume, int32_t oid, bint frequencies) except -1 nogil
    cdef void face(self, const Context* query, int32_t scale) noexcept nogil
