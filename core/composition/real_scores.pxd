from libc.stdint cimport uint8_t

from cyblast.core.composition.target_frequencies cimport Margins, TargetFrequencies
from cyblast.core.stats.scoring cimport ScoreMatrix

# A letter's rank is its index in "ARNDCQEGHILKMFPSTWYVBZJX", which begins in the order of ScoringSystem.joint.
cdef enum:
    RANK_C = 4
    RANK_X = 23
    RANK_COUNT = 24


cdef struct RealScores:
    double values[RANK_COUNT][RANK_COUNT]  # query rank, subject rank


cdef const uint8_t* codes_by_rank() noexcept nogil
cdef void score_frequencies(
    const TargetFrequencies* target, const Margins* margins, double lambda_, RealScores* scores
) noexcept nogil
cdef void score_unknown_letter(RealScores* scores, const Margins* weights) noexcept nogil
cdef bint has_close_rounding(const RealScores* scores, double margin) noexcept nogil
cdef void round_scores(const RealScores* scores, ScoreMatrix* matrix) noexcept nogil
