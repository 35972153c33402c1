from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.scoring cimport GapCosts, ScoreMatrix
from cyblast.core.sequence cimport Range


cdef struct LocalAlignment:
    int32_t score
    Range query
    Range subject


cdef int best_local_alignment(
    const ScoreMatrix* matrix,
    GapCosts gaps,
    const uint8_t* query,
    int32_t query_length,
    const uint8_t* subject,
    int32_t subject_length,
    const vector[LocalAlignment]& earlier,
    int32_t least_score,
    LocalAlignment* best,
) except -1 nogil
