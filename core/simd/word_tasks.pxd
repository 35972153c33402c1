from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t

from cyblast.core.backend cimport Kernels


cdef extern from "word_tasks.h" namespace "cyblast" nogil:
    enum:
        WORD_GROUP
        HIT_BATCH
        HIT_EXCESS
        SIEVE_LANES
        SIEVE_STEP
        SIEVE_REACH

    cdef struct PairTask:
        const uint32_t* numbers
        const int16_t* positions
        ptrdiff_t count
        int16_t origin
        const uint32_t* list_starts
        const uint16_t* heights
        int32_t usual_length
        int16_t* marks
        int16_t word_size
        int16_t reach
        uint16_t* diagonals
        int16_t* columns
        int16_t* ends
        int16_t* old_marks
        uint32_t* paired

    cdef struct SieveTask:
        const int8_t* scores
        const int32_t* offsets
        const uint8_t* letters
        const int32_t* columns
        uint32_t lanes
        int32_t centre
        int32_t drop
        int32_t cutoff

    ptrdiff_t run_pair_task(const Kernels* kernels, PairTask* task)
    uint32_t run_sieve_task(const Kernels* kernels, const SieveTask* task)
