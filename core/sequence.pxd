cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport Alphabet


cdef struct Range:  # 0-based, half-open
    int32_t start
    int32_t stop


cdef struct Sequence:
    # A view of one sequence. A nucleotide subject is `packed` and has no letters; all else has letters only.
    const uint8_t* letters  # as they are scored
    const uint8_t* original  # as they are reported
    const uint8_t* packed  # exactly (length + 3) // 4 bytes, with a stand-in base for each ambiguous letter
    int32_t length
    const Range* masks  # where words may not be looked up; ascending and disjoint
    int32_t mask_count


@cython.final
cdef class SequenceBlk:
    cdef readonly Alphabet alphabet
    cdef vector[uint8_t] letters
    cdef vector[uint8_t] original  # empty while it would equal `letters`
    cdef vector[int64_t] starts  # one more than there are sequences
    cdef vector[Range] masks
    cdef vector[int64_t] first_masks  # likewise

    cdef int add(self, const uint8_t* letters, int32_t length, vector[Range] masks) except -1 nogil
    cdef int keep_original(self) except -1 nogil
    cdef Sequence get(self, int32_t index) noexcept nogil

    cdef inline int32_t count(self) noexcept nogil:
        return self.starts.size() - 1


cdef int part_of(const Sequence* sequence, Range part, vector[Range]& masks, Sequence* view) except -1 nogil
cdef const Range* first_mask_past(const Sequence* sequence, int32_t position) noexcept nogil
cdef void merge_ranges(vector[Range]& ranges) noexcept nogil
