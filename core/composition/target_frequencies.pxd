from cyblast.core.letters.alphabet cimport STANDARD_COUNT
from cyblast.core.stats.scoring cimport ScoringSystem


cdef struct Margins:  # positive letter probabilities, in the order of ScoringSystem.joint
    double rows[STANDARD_COUNT]  # query
    double columns[STANDARD_COUNT]  # subject


cdef struct TargetFrequencies:
    double joint[STANDARD_COUNT][STANDARD_COUNT]
    double log_odds[STANDARD_COUNT][STANDARD_COUNT]  # ln(joint / (row margin * column margin))


cdef inline double relative_entropy() noexcept nogil:
    """The nats per aligned pair that target frequencies are given, whatever the matrix."""
    return 0.44


cdef int solve_by_reference(ScoringSystem scoring, const Margins* margins, TargetFrequencies* target) noexcept nogil
