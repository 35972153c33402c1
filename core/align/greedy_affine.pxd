from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.align.wavefront cimport Wavefront
from cyblast.core.simd.greedy_task cimport GreedyResult, GreedyTask


cdef struct Cell:  # the subject letters used by the furthest path to a diagonal, by how the path ends
    int32_t slid
    int32_t query_gap  # in a query letter against a gap
    int32_t subject_gap


cdef struct AffineRow:
    int32_t first  # the diagonal of cells[0]
    int32_t low  # the diagonals that carry on, bounds included
    int32_t high
    vector[Cell] cells


cdef int extend_affine(
    Wavefront front, vector[AffineRow]& ring, const GreedyTask* task, GreedyResult* result
) except -1 nogil
