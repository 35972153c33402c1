cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.sequence cimport Range

cdef enum:
    GAP_CELL = 0
    EMPTY_CELL = 31  # the row is not aligned to this column, which differs from a gap


@cython.final
cdef class MultipleAlignment:
    cdef readonly bytes query
    cdef int32_t width
    cdef vector[vector[uint8_t]] rows  # the first is the query's, empty where it takes no part
    cdef vector[vector[Range]] runs  # of the cells of each row that are not empty
    cdef bint counts_query
