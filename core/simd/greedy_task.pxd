from libc.stdint cimport int32_t, int64_t, uint8_t


cdef extern from "greedy_task.h" namespace "cyblast" nogil:
    cdef struct GreedyCosts:
        int32_t half_reward
        int32_t unit
        int32_t mismatch
        int32_t gap_open
        int32_t gap_extend
        bint is_linear

    cdef struct GreedyTask:
        const uint8_t* query
        const uint8_t* subject
        int32_t query_length
        int32_t subject_length
        int32_t direction
        GreedyCosts costs
        int32_t drop
        int32_t lag
        int32_t first_slide
        bint traced

    cdef struct Slide:
        int32_t query
        int32_t subject
        int32_t length

    enum:
        EDIT_MISMATCH
        EDIT_QUERY_LETTER
        EDIT_SUBJECT_LETTER
        EDIT_WITHIN_GAP

    cdef struct GreedyResult:
        int64_t value
        int32_t query
        int32_t subject
        Slide longest
        const uint8_t* edits
        int32_t edit_count

    enum:
        GREEDY_DONE
