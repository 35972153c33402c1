from libc.math cimport pow
from libc.stdint cimport int32_t


cdef struct SumSpace:
    double pair  # the product of the effective lengths of query and subject
    double search  # the effective search space
    double decay  # each further HSP in a set divides its E-value by this, as sets of all sizes are tried


# `nats` is the sum of lambda * score - ln K over the HSPs of a set.
cdef double lone_evalue(const SumSpace* space, double nats) noexcept nogil
cdef double bounded_evalue(const SumSpace* space, int32_t count, double nats, double window) noexcept nogil
cdef double unbounded_evalue(const SumSpace* space, int32_t count, double nats) noexcept nogil


cdef inline double share_of_size(int32_t count, double decay) noexcept nogil:
    """Divides the E-value. As in BLAST+, a set so large that this underflows gets the largest one."""
    return (1 - decay) * pow(decay, count - 1)


cdef inline double capped(double evalue) noexcept nogil:
    return min(evalue, 2147483647.0)
