from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hit, Hsp, Segment
from cyblast.core.sequence cimport Sequence


cdef class Seeder:
    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil


cdef class Extender:
    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil


cdef class Linker:
    cdef int link(self, Hit& hit, int32_t scale, int32_t subject_length, bint final) except -1 nogil


cdef class Tracer:
    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil
