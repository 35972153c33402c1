from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Range


cdef struct Window:
    int32_t context
    int32_t subject_frame
    Range query
    Range subject
    Range hsps  # its members, among the HSPs that were grouped


cdef int group_by_window(
    vector[Hsp]& hsps, QueryInfo queries, int32_t subject_length, vector[Window]& windows
) except -1 nogil
cdef Range coding_stretch(const uint8_t* residues, int32_t length, Range around) noexcept nogil
