cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.hits.alignments cimport BASE_REREAD, BASE_SKIPPED, GAP, Alignment, Alignments
from cyblast.core.sequence cimport Range, Sequence


cdef struct Side:  # where a row of an HSP lies, counting from 1 along the whole sequence
    int64_t first  # above `last` on the minus strand
    int64_t last
    int frame  # 0 unless the row is translated
    int step  # what a letter adds to the position: 1 or 3, negative on the minus strand


@cython.final
cdef class Display:
    # The HSP that was shown last.
    cdef string query_row
    cdef string midline
    cdef string subject_row
    cdef int32_t positives
    cdef Side query
    cdef Side subject

    cdef bint is_blastn
    cdef char mask_letter
    cdef bint clips_masks
    cdef bint similar[128][128]
    cdef int64_t query_offset
    cdef int64_t query_length
    cdef vector[vector[Range]] masks  # of the query, by frame + 3
    cdef vector[uint8_t] masked  # scratch: for each position of a row, a bit for each frame in which it is masked

    cpdef int set_query(self, int64_t length, masks) except -1
    cdef void place(self, const Alignment* hsp, int64_t subject_offset, int64_t subject_length) noexcept
    cdef int show(
        self, Alignments alignments, const Alignment* hsp, int64_t subject_offset, int64_t subject_length
    ) except -1
    cdef int mark_subject(self, const Sequence* subject, int64_t offset) except -1
    cdef int write_midline(self) except -1
    cdef int mark_query(self) except -1
    cdef int paint(self, Side side, const Range* masks, size_t count, int64_t offset, uint8_t bits) except -1
    cdef void mark(self, string& row, Side side, bint by_frame) noexcept


cpdef int frame_of(int strand, int64_t start, int64_t stop, int64_t length) noexcept


cdef inline int advance(char letter, int step) noexcept:
    """How far one character of a row moves along its sequence."""
    if letter == BASE_SKIPPED or letter == BASE_REREAD:
        return 1 if (letter == BASE_SKIPPED) == (step > 0) else -1
    return 0 if letter == GAP else step


cdef inline int64_t span(const char* row, Py_ssize_t width, Side side) noexcept:
    """Likewise for a part of a row."""
    cdef Py_ssize_t column
    cdef int total = 0
    if side.frame:
        for column in range(width):
            total += advance(row[column], side.step)
        return total
    for column in range(width):  # simple enough to be done in vectors
        total += row[column] != GAP
    return total * side.step


cdef inline size_t end_of_subject(Alignments alignments, size_t first) noexcept:
    """The index after the last HSP that has the same subject as this one."""
    cdef size_t stop = first + 1
    while stop < alignments.table.size() and alignments.table[stop].oid == alignments.table[first].oid:
        stop += 1
    return stop
