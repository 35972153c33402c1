cimport cython
from libc.stdint cimport int16_t, int32_t
from libcpp.vector cimport vector

from cyblast.core.composition.matrices cimport Composition
from cyblast.core.profiles.profile cimport Profile
from cyblast.core.profiles.pssm cimport Columns, PssmScorer
from cyblast.core.stats.karlin cimport KarlinBlk


@cython.final
cdef class PssmRescaler:
    cdef PssmScorer scorer
    cdef int32_t length
    cdef KarlinBlk unscaled  # of the fine scores rounded to raw ones
    cdef vector[int32_t] start  # the fine scores in scaled units, ALPHABET_SIZE to a column
    cdef int32_t lowest_start_score
    cdef int32_t highest_start_score
    cdef vector[double] log_ratios  # ROW_WIDTH to a column
    cdef vector[double] weights
    cdef vector[int16_t] scores
    cdef Profile profile

    cdef int load(self, Columns columns) except -1 nogil
    cdef const Profile* rescale(self, const Composition* subject) except NULL nogil
