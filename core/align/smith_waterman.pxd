from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.gapalign cimport Pair
from cyblast.core.sequence cimport Range


cdef struct LocalAlignment:
    int32_t score
    Range query
    Range subject


cdef int best_local_alignment(
    const Pair* pair, const vector[LocalAlignment]& earlier, int32_t least_score, LocalAlignment* best
) except -1 nogil
