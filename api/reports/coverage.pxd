from libc.stdint cimport int64_t

from cyblast.core.hits.alignments cimport Alignments


cpdef int coverage(int64_t covered, int64_t length) noexcept
cdef int64_t covered_letters(Alignments alignments, size_t first, size_t stop) except -1
cdef int64_t uniquely_covered_letters(Alignments alignments, size_t first, size_t stop) except -1
