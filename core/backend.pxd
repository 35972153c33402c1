cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t

from cyblast.core.simd.dual_task cimport DualTask
from cyblast.core.simd.greedy_task cimport GreedyResult, GreedyTask


cdef extern from "kernels.h" namespace "cyblast" nogil:
    enum:
        VECTOR_ALIGNMENT
        SWEEP_MAX_STRIPES
        SWEEP_PROFILE_STRIPES
        SWEEP_ZERO
        RESTRICTED_GAP_SPACING

    cdef struct SweepPeak:
        int16_t row
        int16_t columns_after
        int32_t score

    cdef struct SweepTask:
        const int8_t* profile
        const int8_t* limits
        int8_t* scores
        int32_t stripes
        int32_t spacing
        const uint8_t* letters
        int32_t columns
        int32_t* edges
        SweepPeak* peaks
        int32_t peak_room

    enum:
        MOVE_PAIR
        MOVE_ROW_LETTER
        MOVE_COLUMN_LETTER

    cdef struct XdropTask:
        const int16_t* matrix
        int32_t highest
        const uint8_t* row_letters
        const uint8_t* column_letters
        int32_t rows
        int32_t columns
        int32_t direction
        int32_t gap_open
        int32_t gap_extend
        int32_t drop
        bint restricted
        bint traced

    cdef struct XdropResult:
        int32_t score
        int32_t rows
        int32_t columns
        int32_t move_count

    enum:
        BUFFER_MOVES
        XDROP_DONE
        XDROP_TOO_WIDE

    cdef struct Buffer:
        uint8_t* data
        size_t size

    cdef struct Kernels:
        int32_t lanes
        int32_t (*sweep)(SweepTask* task) noexcept nogil
        int (*xdrop)(const XdropTask* task, const Buffer* buffers, XdropResult* result) noexcept nogil
        bint (*solve_dual)(const DualTask* task) noexcept nogil
        int (*greedy)(const GreedyTask* task, const Buffer* buffers, GreedyResult* result) noexcept nogil

    const Kernels* avx2_kernels()


@cython.final
cdef class Backend:
    cdef readonly str name
    cdef const Kernels* kernels  # NULL for "scalar": callers then use their plain twins


cdef inline void* aligned(void* pointer) noexcept nogil:
    """The first address from `pointer` on that suits a vector; allocate VECTOR_ALIGNMENT bytes to spare."""
    return <char*> pointer + (-<size_t> pointer) % VECTOR_ALIGNMENT
