cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence

cdef enum:
    GUARD = 32  # bytes on both sides of a window that hold GUARD_CODE
    GUARD_CODE = 31


@cython.final
cdef class SubjectWindow:
    cdef SeqSrc source
    cdef bint masks_hard
    cdef Sequence subject
    cdef int32_t oid
    cdef vector[uint8_t] codes
    cdef Range held
    cdef int64_t unpacked  # letters of this subject so far
    cdef Range guarded
    cdef uint8_t displaced[2][GUARD]

    cdef void select(self, const Sequence* subject, int32_t oid) noexcept nogil
    cdef const uint8_t* show(self, Range part) except NULL nogil
    cdef int load(self, Range part) except -1 nogil
    cdef uint8_t* at(self, int32_t position) noexcept nogil


cdef int harden(Sequence* subject, vector[uint8_t]& copy) except -1 nogil
cdef void harden_bases(const Sequence* subject, Range part, uint8_t* codes) noexcept nogil


cdef inline Range diagonal_stretch(
    int64_t diagonal, int32_t query_length, int32_t subject_length, int64_t margin
) noexcept nogil:
    """The subject letters opposite the query on a diagonal (subject - query position), and a margin on both sides."""
    return Range(max(diagonal - margin, 0), min(diagonal + query_length + margin, <int64_t> subject_length))
