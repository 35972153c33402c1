cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.blast_stat cimport KarlinBlk
from cyblast.core.profiles.profile cimport Profile
from cyblast.core.sequence cimport Sequence, SequenceBlk
from cyblast.core.stages.base cimport Linker


cdef struct Context:  # one strand or frame of a query; a protein has just one
    int32_t query
    int32_t frame  # 0 for a protein; 1 or -1 for a strand of nucleotides; 1 to 3 or -1 to -3 if translated
    int32_t offset  # of its first letter among the letters of the block
    int32_t query_length  # as it was given: in bases if it is translated
    Sequence sequence
    const Profile* profile  # NULL unless a PSSM scores it
    # The rest is filled in by Parameters.
    bint valid
    KarlinBlk ungapped  # from its own composition
    KarlinBlk karlin  # what its E-values and bit scores use
    int32_t length_adjustment
    int64_t search_space
    int32_t ungapped_drop
    int32_t ungapped_cutoff
    int32_t gapped_cutoff


@cython.final
cdef class QueryInfo:
    cdef readonly SequenceBlk block
    cdef readonly int32_t query_count
    cdef readonly int32_t contexts_per_query
    cdef readonly int64_t concatenated_length  # in BLAST+'s layout, where an empty context takes no room
    cdef vector[Context] contexts
    cdef public Linker linker  # None without sum statistics
    cdef list profile_owners

    cdef int32_t context_at(self, int32_t position) noexcept nogil
    cpdef bint is_searched(self, int32_t query) except -1

    cdef inline bint is_translated(self) noexcept nogil:
        return self.contexts_per_query == 6
