from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hsp cimport Hsp

cdef enum:
    OVERLAP = 100  # letters that neighbouring parts of a long sequence share

cdef enum Axis:
    QUERY_AXIS
    SUBJECT_AXIS


cdef int stitch(vector[Hsp]& so_far, vector[Hsp]& part, Axis axis, int32_t start, bint gapped) except -1 nogil
