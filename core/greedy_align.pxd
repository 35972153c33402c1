cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.align.greedy_affine cimport AffineRow
from cyblast.core.align.greedy_linear cimport LinearRows
from cyblast.core.align.kernel_buffers cimport KernelBuffers
from cyblast.core.align.wavefront cimport Wavefront
from cyblast.core.backend cimport Kernels
from cyblast.core.gapalign cimport Pair
from cyblast.core.hits.hsp cimport Hsp, Step
from cyblast.core.simd.greedy_task cimport GreedyCosts, GreedyResult, GreedyTask


@cython.final
cdef class GreedyAligner:
    cdef GreedyCosts costs
    cdef int32_t scale  # 2 if the reward is odd, else 1
    cdef const Kernels* kernels
    cdef KernelBuffers buffers
    cdef Wavefront front
    cdef LinearRows linear_rows
    cdef vector[AffineRow] affine_rows

    cdef int score(self, const Pair* pair, int32_t drop, Hsp* hsp) except -1 nogil
    cdef int align(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil
    cdef GreedyTask outward(self, const Pair* pair, int32_t drop, const Hsp* hsp, int direction) noexcept nogil
    cdef int extend(self, const GreedyTask* task, GreedyResult* result) except -1 nogil
    cdef void join(self, Hsp* hsp, const GreedyResult* left, const GreedyResult* right) noexcept nogil
