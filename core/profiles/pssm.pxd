cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.profiles.profile cimport Profile
from cyblast.core.stats.karlin cimport KarlinBlk, ScoreDistribution
from cyblast.core.stats.scoring cimport ScoringSystem

cdef enum:
    FINE = 200  # fine scores have this many units to a raw one


cdef struct Columns:  # what scores are made from
    const uint8_t* letters
    const double* frequencies  # ALPHABET_SIZE for each letter
    int32_t length


@cython.final
cdef class Pssm:
    cdef vector[int16_t] scores
    cdef vector[double] frequencies
    cdef Profile view


@cython.final
cdef class PssmScorer:
    cdef ScoringSystem scoring
    cdef KarlinBlk ideal
    cdef int32_t bit_scale  # the matrix's units to a bit

    # Tables of scores have ALPHABET_SIZE entries for each column.
    cdef int make_fine_scores(self, Columns columns, vector[int32_t]& fine) except -1 nogil
    cdef int distribute(
        self, Columns columns, const int32_t* scores, vector[double]& weights, ScoreDistribution* distribution
    ) except -1 nogil
    cdef KarlinBlk gapped_block(self, const KarlinBlk* ungapped) noexcept nogil


cdef int scale_scores(const vector[int32_t]& fine, double factor, vector[int32_t]& scores) except -1 nogil
cdef int16_t highest_of(const vector[int16_t]& scores) noexcept nogil
