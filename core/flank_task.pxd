from libc.stdint cimport int32_t, uint8_t

from cyblast.core.backend cimport Kernels


cdef extern from "flank_task.h" namespace "cyblast" nogil:
    enum:
        FLANK_SCORE_LIMIT

    cdef struct FlankTask:
        const uint8_t* query
        const uint8_t* subject
        const uint8_t* near_ambiguity
        int32_t span
        int32_t reward
        int32_t penalty
        int32_t drop
        int32_t needed
        int32_t* rows
        int32_t* columns
        ptrdiff_t count

    ptrdiff_t run_flank_task(const Kernels* kernels, const FlankTask* task)
