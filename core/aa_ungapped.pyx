"""Ungapped extension of protein word hits, by the two-hit and the one-hit method.

Diagonals do not interact. Each takes its hits in order, starting from LastHit(LONG_AGO, blocks=True).
"""

from libc.stdint cimport uint8_t

from cyblast.core.profiles.profile cimport row_at


cdef int take_hit(const Diagonal* diagonal, LastHit* last, int32_t position, vector[Segment]& segments) except -1 nogil:
    """Returns whether the hit was extended."""
    cdef int32_t distance = position - last.position
    cdef Segment segment
    if distance < (0 if last.blocks else diagonal.word_size):
        return 0
    if diagonal.window == 0:
        segment = extend_one_hit(diagonal, last, position)
    elif last.blocks or distance >= diagonal.window:
        last[0] = LastHit(position, False)
        return 0
    else:
        segment = extend_second_hit(diagonal, last, position)
    if segment.score >= diagonal.context.ungapped_cutoff:
        segments.push_back(segment)
    return 1


cdef inline Segment extend_second_hit(const Diagonal* diagonal, LastHit* last, int32_t position) noexcept nogil:
    """Walk left from the end of the word's best prefix, and right only if that reaches the first hit."""
    cdef int32_t cell, pivot = position, score = 0, best = 0
    for cell in range(position, position + diagonal.word_size):
        score += score_at(diagonal, cell)
        pivot = cell + 1 if score > best else pivot
        best = max(best, score)
    cdef Walk left = walk_left(diagonal, pivot, 0)
    if left.boundary > last.position + diagonal.word_size:
        last.position = position
        return segment_of(diagonal, left.score, left.boundary, pivot - left.boundary)
    cdef Walk right = walk_right(diagonal, pivot, left.score)
    last[0] = LastHit(right.stop - (diagonal.word_size - 1), True)
    return segment_of(diagonal, right.score, left.boundary, right.boundary - left.boundary)


cdef inline Segment extend_one_hit(const Diagonal* diagonal, LastHit* last, int32_t position) noexcept nogil:
    """Walk both ways from the best run within the word."""
    cdef int32_t cell, restart = position, score = 0, best = 0
    cdef Range core = Range(position, min(position + diagonal.word_size + 1, diagonal.cells.stop))
    for cell in range(position, position + diagonal.word_size):
        score += score_at(diagonal, cell)
        if score > best:
            best, core = score, Range(restart, cell + 1)
        elif score <= 0:
            score, restart = 0, cell + 1
    cdef Walk left = walk_left(diagonal, core.start, best)
    cdef Walk right = walk_right(diagonal, core.stop, left.score)
    last[0] = LastHit(right.stop - (diagonal.word_size - 1), True)
    # BLAST+ measures the core from the latest restart, even one after it, and so may record too short a length.
    cdef int32_t width = core.stop - restart if best else 1
    cdef int32_t length = (core.start - left.boundary) + width + (right.boundary - core.stop)
    return segment_of(diagonal, right.score, left.boundary, max(length, 1))


cdef Walk walk_left(const Diagonal* diagonal, int32_t boundary, int32_t score) noexcept nogil:
    """Ends at the X-drop. `stop` is the last cell taken."""
    cdef ScoreRows rows = diagonal.rows
    cdef const uint8_t* subject = diagonal.subject.letters
    cdef int32_t best = score, drop = diagonal.context.ungapped_drop
    cdef Py_ssize_t cell
    for cell in range(boundary - 1, diagonal.cells.start - 1, -1):
        score += row_at(rows, cell)[subject[cell]]
        boundary = cell if score > best else boundary
        best = max(best, score)
        if best - score >= drop:
            return Walk(best, boundary, cell, True)
    return Walk(best, boundary, diagonal.cells.start, False)


cdef Walk walk_right(const Diagonal* diagonal, int32_t boundary, int32_t score) noexcept nogil:
    """Ends at the X-drop, or when the score is used up. `stop` is the cell that ended it."""
    cdef ScoreRows rows = diagonal.rows
    cdef const uint8_t* subject = diagonal.subject.letters
    cdef int32_t best = score, drop = diagonal.context.ungapped_drop
    cdef Py_ssize_t cell
    for cell in range(boundary, diagonal.cells.stop):
        score += row_at(rows, cell)[subject[cell]]
        boundary = cell + 1 if score > best else boundary
        best = max(best, score)
        if score <= max(best - drop, 0):
            return Walk(best, boundary, cell, True)
    return Walk(best, boundary, diagonal.cells.stop, False)


cdef inline int32_t score_at(const Diagonal* diagonal, int32_t cell) noexcept nogil:
    return row_at(diagonal.rows, cell)[diagonal.subject.letters[cell]]


cdef inline Segment segment_of(const Diagonal* diagonal, int32_t score, int32_t start, int32_t length) noexcept nogil:
    return Segment(diagonal.subject_index, diagonal.context_index, score, start + diagonal.shift, start, length, 0)
