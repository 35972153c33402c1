cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Range
from cyblast.core.simd.huge_pages cimport HugePages

cdef enum:
    # The two bits of a letter among the flaws.
    AMBIGUOUS = 1
    MASKED = 2  # sentinels too
    REGION_BITS = 6


cdef struct Strand:  # the little that seeding needs of a Context
    Range letters
    int32_t drop
    int32_t cutoff


@cython.final
cdef class PackedQueries:
    # Positions are those of the block.
    cdef readonly QueryInfo queries
    cdef const uint8_t* letters
    cdef int32_t length
    cdef vector[uint8_t, HugePages[uint8_t]] storage
    cdef uint8_t* bases  # the low bits of each code
    cdef uint8_t* flaws  # laid out like the bases
    cdef vector[Strand] strands
    cdef vector[int32_t] first_strands  # for each region of 64 letters
    cdef vector[uint8_t] near_ambiguity  # likewise: whether it or a neighbour has an ambiguous letter

    cdef void pack(self) noexcept nogil
    cdef void mark_masked(self, int32_t start, int32_t stop) noexcept nogil
    cdef int index_regions(self) except -1 nogil
    cdef int32_t next_flaw(self, int32_t position, uint64_t kinds) noexcept nogil
    cdef int list_clean_stretches(self, Range part, int32_t shortest, vector[Range]& stretches) except -1 nogil

    cdef inline int32_t strand_at(self, int32_t position) noexcept nogil:
        cdef int32_t strand = self.first_strands[position >> REGION_BITS]
        while self.strands[strand].letters.stop <= position:
            strand += 1
        return strand

    cdef inline uint8_t flaws_at(self, int32_t position) noexcept nogil:
        return self.flaws[position >> 2] >> 2 * (position & 3) & 3
