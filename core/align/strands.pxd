cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.letters.translate cimport FrameReader
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Range


@cython.final
cdef class Strand:
    cdef QueryInfo queries
    cdef FrameReader frames  # of the translated side; a query without one is read from its masked contexts
    cdef bint is_query
    cdef int32_t length  # in bases
    cdef int sign
    cdef int32_t first_context  # of the three, if it is a query's
    cdef int32_t index  # of the query or subject

    cdef int32_t turn_to(self, const Hsp* hsp, int32_t oid, int32_t subject_length) noexcept nogil
    cdef const uint8_t* in_frame(self, int32_t base, int32_t count) except NULL nogil
    cdef int interleave(self, Range starts, vector[uint8_t]& residues) except -1 nogil

    cdef inline Range* side_of(self, Hsp* hsp) noexcept nogil:
        return &hsp.query if self.is_query else &hsp.subject
