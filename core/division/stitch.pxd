from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.sequence cimport Range

cdef enum:
    OVERLAP = 100  # letters that neighbouring parts of a long sequence share
    ANY_CONTEXT = -1

cdef enum Axis:
    QUERY_AXIS
    SUBJECT_AXIS


cdef struct Seam:  # where the next part begins
    Axis axis
    int32_t position
    int32_t overlap
    bint backwards  # on a minus strand the next part lies before the position
    int32_t context
    bint gapped


cdef void absorb_at(Seam seam, vector[Hsp]& so_far, vector[Hsp]& part) noexcept nogil
cdef int pool(vector[Hsp]& so_far, const vector[Hsp]& part) except -1 nogil


cdef inline Range* range_on(Hsp* hsp, Axis axis) noexcept nogil:
    return &hsp.query if axis == QUERY_AXIS else &hsp.subject


cdef inline void shift(Hsp* hsp, Axis axis, int32_t distance) noexcept nogil:
    range_on(hsp, axis).start += distance
    range_on(hsp, axis).stop += distance
    if axis == QUERY_AXIS:
        hsp.query_seed += distance
    else:
        hsp.subject_seed += distance
