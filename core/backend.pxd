cimport cython
from libc.stdint cimport int32_t

from cyblast.core.dual_task cimport DualTask


cdef extern from "kernels.h" namespace "cyblast" nogil:
    cdef struct Kernels:
        int32_t lanes
        bint (*solve_dual)(const DualTask* task) noexcept nogil

    const Kernels* avx2_kernels()


@cython.final
cdef class Backend:
    cdef readonly str name
    cdef const Kernels* kernels  # NULL for "scalar": callers then use their plain twins
