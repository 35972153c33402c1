from libc.stdint cimport int32_t, int64_t, uint8_t

from cyblast.core.backend cimport Kernels


cdef extern from "local_tasks.h" namespace "cyblast" nogil:
    cdef struct LocalTask:
        int32_t width
        int32_t stripes
        const void* profile
        void* state
        int32_t gap_open
        int32_t gap_extend
        const uint8_t* letters
        int32_t columns
        int32_t goal

    int32_t local_zero(int32_t width)

    enum:
        ISLAND_LANES
        ISLAND_ROWS

    const int64_t ISLAND_ZERO
    const int64_t ISLAND_PAIR_BIT

    cdef struct IslandPeak:
        int64_t cell
        int32_t row
        int32_t column
        int32_t lane

    cdef struct IslandTask:
        const int64_t* pairs
        int64_t first_down
        int64_t next_down
        int64_t first_across
        int64_t next_across
        const uint8_t* letters
        int32_t columns
        int64_t* state
        int64_t limit
        IslandPeak* peaks

    int32_t run_local_task(const Kernels* kernels, LocalTask* task)
    ptrdiff_t run_island_task(const Kernels* kernels, const IslandTask* task)
