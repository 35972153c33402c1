cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.sequence cimport Range


cdef struct DustSettings:
    int32_t level
    int32_t window
    int32_t linker


@cython.final
cdef class DustMasker:
    cdef DustSettings settings

    cdef int find(self, const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil
