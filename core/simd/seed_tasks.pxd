from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from cyblast.core.backend cimport Kernels


cdef extern from "seed_tasks.h" namespace "cyblast" nogil:
    enum:
        PROBE_BATCH
        PROBE_STEP
        FLANK_SCORE_LIMIT

    cdef struct ProbeTask:
        const uint64_t* presence
        const uint32_t* ranks
        const uint32_t* keys
        ptrdiff_t count
        int32_t* places
        int32_t* cells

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

    ptrdiff_t run_probe_task(const Kernels* kernels, const ProbeTask* task)
    ptrdiff_t run_flank_task(const Kernels* kernels, const FlankTask* task)
