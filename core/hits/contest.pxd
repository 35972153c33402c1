from libc.stdint cimport int32_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hit, Hsp
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Range


cdef struct Entry:
    Range range  # of the query, as the contest counts it
    int32_t oid
    Hsp hsp


cdef struct Entrant:
    Hit hit  # without its HSPs until the contest ends
    size_t entry_count


cdef class Contest:
    cdef QueryInfo queries
    cdef int32_t query
    cdef map[int32_t, Entrant] entrants  # by oid

    cdef int enter(self, Hit& hit) except -1 nogil
    cdef int finish(self, vector[Hit]& winners) except -1 nogil
    cdef int judge(self, vector[Hit]& hits) except -1 nogil
    cdef void expel(self, int32_t oid) noexcept nogil
    cdef int award(self, const Entry& entry) except -1 nogil

    # What a kind of contest defines.
    cdef void line_up(self, vector[Hit]& hits) noexcept nogil
    cdef bint admit(self, const Hsp& hsp, int32_t oid) except -1 nogil
    cdef int award_all(self) except -1 nogil
