cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.gapalign cimport GapAligner, Pair
from cyblast.core.hits.hsp cimport Hsp, Step
from cyblast.core.phi_lookup cimport Occurrence, PatternLookup
from cyblast.core.sequence cimport Range


cdef struct Anchor:  # an occurrence in each sequence
    Occurrence query
    Occurrence subject


cdef struct Cell:  # the best scores of paths that end in a pair, in a query letter alone, in a subject letter alone
    int32_t paired
    int32_t down
    int32_t along


@cython.final
cdef class AnchoredAligner:
    cdef PatternLookup pattern
    cdef GapAligner aligner
    cdef vector[uint8_t] moves  # of the path at hand, from left to right
    cdef vector[uint8_t] decisions
    cdef vector[Cell] row

    cdef int score(self, const Pair* pair, Anchor anchor, int32_t drop, Hsp* hsp) except -1 nogil
    cdef int align(self, const Pair* pair, Anchor anchor, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil
    cdef int extend(self, const Pair* pair, int32_t drop, int direction, bint traced, Hsp* hsp) except -1 nogil
    cdef int align_pattern(self, const Pair* pair, Anchor anchor) except -1 nogil
    cdef int align_wildcards(self, const Pair* pair, Range query, Range subject) except -1 nogil
    cdef int fill_band(self, const Pair* pair, Range query, Range subject) except -1 nogil
