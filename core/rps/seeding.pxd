from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport Diagonal
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.query_info cimport Context
from cyblast.core.rps.volume cimport ProfileVolume
from cyblast.core.sequence cimport Sequence


cdef class ProfileSeeder:
    cdef int32_t window
    cdef ProfileVolume volume
    cdef int32_t first_row
    cdef const Context* profile

    cdef int load(self, ProfileVolume volume, int32_t index, const Context* profile) except -1 nogil
    cdef int find(self, const Sequence* protein, vector[Segment]& segments) except -1 nogil
    cdef Diagonal diagonal(self, const Sequence* protein, int32_t shift) noexcept nogil
