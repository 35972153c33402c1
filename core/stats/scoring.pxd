from libc.stdint cimport int16_t, int32_t

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH, STANDARD_COUNT

cdef enum:
    FORBIDDEN = -32768  # the score of a sentinel, and of the padding of a matrix


cdef struct ScoreMatrix:
    int16_t scores[ROW_WIDTH][ROW_WIDTH]  # query letter, subject letter
    int32_t highest


cdef struct GapCosts:  # a gap of k letters costs open + k * extend
    int32_t open
    int32_t extend


cdef struct TabulatedStatistics:
    double lambda_
    double K
    double H
    double alpha  # with beta, the length adjustment; also the slope of the finite-size correction
    double beta
    double fsc_alpha
    double fsc_sigma


cdef class ScoringSystem:
    cdef readonly str name
    cdef ScoreMatrix matrix
    cdef GapCosts gaps
    cdef TabulatedStatistics gapped
    cdef TabulatedStatistics ungapped
    cdef double background[ROW_WIDTH]
    cdef readonly bint has_frequencies  # false for IDENTITY, which has none of the tables below
    cdef double ratios[ALPHABET_SIZE][ALPHABET_SIZE]
    cdef double joint[STANDARD_COUNT][STANDARD_COUNT]  # in the order ARNDCQEGHILKMFPSTWYV
    cdef double joint_background[STANDARD_COUNT]


cdef class NucleotideScoring(ScoringSystem):
    cdef readonly int32_t reward
    cdef readonly int32_t penalty  # negative
    cdef readonly bint even_scores_only  # the gapped statistics hold for even scores, so odd ones are rounded down
    cdef readonly bint has_gapped_statistics  # if not, gaps are so dear that each query's ungapped statistics serve
    cdef readonly bint adjusts_lengths  # false for a reward and penalty that are in no table
