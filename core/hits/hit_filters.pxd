from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.query_info cimport QueryInfo


cdef void keep_best_per_query_range(vector[Hsp]& hsps, QueryInfo queries, bint by_frame) noexcept nogil
cdef bint keep_covering(vector[Hsp]& hsps, QueryInfo queries, double percentage) noexcept nogil
