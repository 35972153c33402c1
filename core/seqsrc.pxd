from libc.stdint cimport int32_t, uint8_t

from cyblast.core.sequence cimport Range, Sequence, SequenceBlk


cdef class SeqSrc:
    cdef readonly int32_t oid_count

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil
    cdef int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil
    cdef bint includes(self, int32_t oid) noexcept nogil


cdef class MemorySeqSrc(SeqSrc):
    cdef SequenceBlk block
