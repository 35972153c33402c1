from libc.stdint cimport int32_t, int64_t, uint8_t

from cyblast.core.stats.karlin cimport KarlinBlk
from cyblast.core.stats.scoring cimport GapCosts, ScoreMatrix, TabulatedStatistics


cdef struct Line:  # a function of the raw score
    double slope
    double intercept


cdef struct FiniteSizeBlk:
    # The moments of the numbers of letters that an alignment takes from the two sequences.
    Line mean
    Line variance
    Line covariance


cdef KarlinBlk tabulated_block(const TabulatedStatistics* row) noexcept nogil
cdef int ungapped_block(
    const ScoreMatrix* matrix, const double* background, const uint8_t* letters, int32_t length, KarlinBlk* block
) except -1 nogil
cdef int ideal_block(const ScoreMatrix* matrix, const double* background, KarlinBlk* block) except -1 nogil
cdef FiniteSizeBlk finite_size_block(
    const TabulatedStatistics* gapped, const TabulatedStatistics* ungapped, GapCosts gaps
) noexcept nogil

# m and n are the lengths of query and subject.
cdef double corrected_evalue(
    const KarlinBlk* block, const FiniteSizeBlk* correction, double score, double m, double n, double database_letters
) noexcept nogil
cdef int32_t corrected_cutoff(
    const KarlinBlk* block, const FiniteSizeBlk* correction, double evalue, double m, double n, double database_letters
) noexcept nogil
cdef double classic_evalue(const KarlinBlk* block, double score, int64_t search_space) noexcept nogil
cdef int32_t classic_cutoff(const KarlinBlk* block, double evalue, int64_t search_space) noexcept nogil
cdef double bit_score(const KarlinBlk* block, int32_t score) noexcept nogil

cdef int32_t length_adjustment(
    const KarlinBlk* block, double alpha, double beta, int32_t m, int64_t database_letters, int64_t database_sequences
) noexcept nogil
cdef int64_t search_space(
    int32_t adjustment, int32_t m, int64_t database_letters, int64_t database_sequences
) noexcept nogil
