cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.api.db.files cimport DatabaseFile
from cyblast.core.sequence cimport Range


@cython.final
cdef class MaskReader:
    cdef DatabaseFile index, data
    cdef const uint8_t* starts
    cdef int64_t algorithm, sequences

    cdef int read(self, int32_t oid, int64_t length, vector[Range]& masks) except -1
    cdef int refuse(self, int32_t oid, str fault) except -1
