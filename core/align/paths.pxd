from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.gapalign cimport Pair
from cyblast.core.hits.hsp cimport Hit, Hsp, Step
from cyblast.core.stats.scoring cimport NucleotideScoring


cdef struct Place:  # a point on a path
    int32_t step
    int32_t taken  # of that step
    int32_t query
    int32_t subject


cdef int cut_at_common_endpoints(Hit& hit) except -1 nogil
cdef bint trim_to_best(const Pair* pair, int32_t cutoff, Hsp* hsp, Step* steps) noexcept nogil
cdef void lengthen(NucleotideScoring scoring, const Pair* pair, Hsp* hsp, Step* steps) noexcept nogil
cdef bint reaches_identity(
    const uint8_t* query, const uint8_t* subject, const Hsp* hsp, const Step* steps, double percentage
) noexcept nogil
cdef int32_t count_identities(
    const uint8_t* query, const uint8_t* subject, const Step* steps, int32_t count
) noexcept nogil
