cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.letters.translate cimport GeneticCode
from cyblast.core.sequence cimport Range, Sequence


cdef struct Origin:  # of a part
    int32_t oid
    int32_t subject_length
    int32_t frame
    int32_t start  # within the frame
    bint is_whole  # it is the only part of its subject


@cython.final
cdef class SubjectParts:
    cdef vector[Sequence] sequences
    cdef vector[Origin] origins
    cdef int64_t letters
    cdef GeneticCode code  # None unless subjects are translated
    cdef vector[int] frames
    cdef int32_t shortest
    cdef bint masks_hard
    cdef bint masks_are_lower_case
    cdef vector[vector[uint8_t]] translations
    cdef vector[vector[Range]] mask_lists

    cdef void clear(self) noexcept nogil
    cdef bint is_long(self, const Sequence* subject) noexcept nogil
    cdef int add_subject(self, int32_t oid, const Sequence* subject) except -1 nogil
    cdef int add_chunk(self, int32_t oid, const Sequence* subject, int frame, int32_t start) except -1 nogil
    cdef int translate(self, const Sequence* subject, int frame, Range chunk, Sequence* view) except -1 nogil
    cdef int add_stretches(self, const Sequence* chunk, Origin origin) except -1 nogil
    cdef int add(self, const Sequence* part, Origin origin) except -1 nogil
    cdef vector[Range]* new_masks(self) except NULL nogil
