cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from cyblast.core.seeding.na_bits cimport count_bits
from cyblast.core.seeding.na_keys cimport KeyMaker
from cyblast.core.seeding.na_queries cimport PackedQueries
from cyblast.core.sequence cimport Range
from cyblast.core.simd.huge_pages cimport HugePages

cdef enum:
    LIST_STEP = 4  # lists may be read in steps of this many positions, past their ends


cdef enum Pass:
    MARK_KEYS
    COUNT_WORDS
    FILE_WORDS


@cython.final
cdef class NucleotideTable:
    cdef readonly PackedQueries queries
    cdef readonly KeyMaker keys
    cdef int32_t stride
    cdef vector[uint64_t, HugePages[uint64_t]] presence  # a bit for each key
    cdef vector[uint32_t, HugePages[uint32_t]] ranks  # for each word of `presence`, the number of bits set before it
    # For each key that is present: its only position, or minus the place of its list.
    cdef vector[int32_t, HugePages[int32_t]] cells
    # Each list is a count and that many positions. The one at 0 stands in for an only position.
    cdef vector[int32_t, HugePages[int32_t]] lists
    cdef int32_t longest_list

    cdef int run_pass(self, Pass kind, const vector[Range]& stretches) except -1 nogil
    cdef void take_words(self, Pass kind, int32_t start, int32_t count) noexcept nogil
    cdef int rank_keys(self) except -1 nogil
    cdef int lay_out_lists(self) except -1 nogil
    cdef void reverse_lists(self) noexcept nogil


cdef inline uint32_t rank_of(const uint64_t* presence, const uint32_t* ranks, uint32_t key) noexcept nogil:
    """The cell of a key that is present."""
    return ranks[key // 64] + count_bits(presence[key // 64] << (~key & 63)) - 1
