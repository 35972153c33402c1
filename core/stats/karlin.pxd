from libc.stdint cimport int32_t


cdef struct KarlinBlk:
    double lambda_  # nats per unit of raw score
    double K
    double log_K
    double H  # nats per aligned pair


cdef struct ScoreDistribution:
    # A view of the probabilities of the scores lowest .. highest. They sum to 1, and those at the ends are not 0.
    const double* probabilities
    int32_t lowest
    int32_t highest


cdef ScoreDistribution normalise(double* weights, int32_t lowest, int32_t highest) noexcept nogil
cdef bint has_statistics(const ScoreDistribution* scores) noexcept nogil
cdef double solve_lambda(const ScoreDistribution* scores, double guess) noexcept nogil
cdef int solve_block(const ScoreDistribution* scores, KarlinBlk* block) except -1 nogil
