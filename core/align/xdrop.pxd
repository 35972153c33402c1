from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport XdropResult, XdropTask


cdef int plain_xdrop(const XdropTask* task, XdropResult* result, vector[uint8_t]& moves) except -1 nogil
