from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.division.pulse cimport Pulse
from cyblast.core.gapalign cimport Pair
from cyblast.core.hits.hsp cimport Hit, Hsp
from cyblast.core.itree cimport CoverSet
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Tracer
from cyblast.core.stats.parameters cimport Parameters


cdef class SeedTracer(Tracer):
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef bint translates_subjects
    cdef CoverSet cover
    cdef vector[Hsp] preliminary
    cdef Pulse pulse

    cdef int32_t align_uncovered(self, const Sequence* subject, Hit& hit) except -1 nogil

    # What a kind of tracer defines.
    cdef int add_alignment(self, const Sequence* subject, Hsp hsp, Hit& hit) except -1 nogil
    cdef int purge(self, Hit& hit) except -1 nogil


cdef int add_ungapped_paths(Hit& hit) except -1 nogil
cdef bint replace_seed(const Pair* pair, Hsp* hsp) noexcept nogil
