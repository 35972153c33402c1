from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.align.wavefront cimport Wavefront
from cyblast.core.simd.greedy_task cimport GreedyResult, GreedyTask


cdef struct LinearRows:  # scratch space
    vector[int32_t] previous
    vector[int32_t] current


cdef int extend_linear(Wavefront front, LinearRows* rows, const GreedyTask* task, GreedyResult* result) except -1 nogil
