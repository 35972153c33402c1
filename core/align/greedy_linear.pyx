"""Greedy extension where a mismatch and a gap letter cost one unit each: the plain twin of simd/greedy_linear.h."""

from libc.stdint cimport uint8_t

from cyblast.core.align.wavefront cimport DEAD
from cyblast.core.containers cimport refill
from cyblast.core.simd.greedy_task cimport EDIT_MISMATCH, EDIT_QUERY_LETTER, EDIT_SUBJECT_LETTER


cdef struct Band:
    int32_t low  # diagonals, bounds included
    int32_t high
    bint query_ended  # once set, the high side no longer widens
    bint subject_ended  # likewise the low side


cdef int extend_linear(Wavefront front, LinearRows* rows, const GreedyTask* task, GreedyResult* result) except -1 nogil:
    cdef Band band = Band(0, 0, False, False)
    cdef int32_t k, first = 0  # the diagonal of rows.current[0]
    front.begin(task)
    refill(rows.current, 1, task.first_slide)
    while band.low <= band.high:
        band.low -= not band.subject_ended
        band.high += not band.query_ended
        # BLAST+ blanks the row before on the new row's outermost diagonals, even where they were alive.
        refill(rows.previous, band.high - band.low + 3, DEAD)
        for k in range(band.low + 1, band.high):
            rows.previous[k - band.low + 1] = rows.current[k - first]
        first = band.low
        rows.current.resize(band.high - band.low + 1)
        band = fill_row(front, band, rows.previous.data() + 1, rows.current.data(), front.begin_row(first, band.high))
        front.end_row(True)
    if task.traced:
        trace(front)
    result[0] = front.finish()
    return 0


cdef inline Band fill_row(
    Wavefront front, Band band, const int32_t* previous, int32_t* row, uint8_t* choices
) noexcept nogil:
    """Returns the diagonals that carry on. The three arrays start at the lowest of the band."""
    cdef Band live = Band(band.low, band.low - 1, band.query_ended, band.subject_ended)
    cdef int32_t j, k
    cdef Py_ssize_t cell
    for cell in range(band.high - band.low + 1):
        k = band.low + cell
        j = max(previous[cell - 1], previous[cell] + 1, previous[cell + 1] + 1)
        choices[cell] = (
            EDIT_QUERY_LETTER if j == previous[cell - 1]
            else EDIT_SUBJECT_LETTER if j == previous[cell + 1] + 1
            else EDIT_MISMATCH
        )
        j = front.advance(k, j)
        row[cell] = j
        if j == DEAD:
            live.low += live.low == k
            continue
        live.high = k
        if j == front.task.subject_length:
            live.low, live.subject_ended = k + 1, True
        if j + k == front.task.query_length:
            live.high, live.query_ended = k - 1, True
    return live


cdef int trace(Wavefront front) except -1 nogil:
    cdef int32_t cost, diagonal = front.result.query - front.result.subject
    cdef uint8_t edit
    for cost in range(front.best_cost, 0, -1):
        edit = front.choice(cost, diagonal)
        front.edits.push_back(edit)
        diagonal += (edit == EDIT_SUBJECT_LETTER) - (edit == EDIT_QUERY_LETTER)
    return 0
