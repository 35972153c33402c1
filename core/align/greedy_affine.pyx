"""Greedy extension with a cost for opening a gap: the plain twin of simd/greedy_affine.h."""

from libc.stdint cimport uint8_t, uint32_t

from cyblast.core.align.wavefront cimport DEAD
from cyblast.core.containers cimport refill
from cyblast.core.simd.greedy_task cimport (
    EDIT_MISMATCH,
    EDIT_QUERY_LETTER,
    EDIT_SUBJECT_LETTER,
    EDIT_WITHIN_GAP,
    GreedyCosts,
)

cdef enum:
    NO_DIAGONAL = 1 << 30  # an empty row runs from this to its negative
    # A choice is the edit that ends the furthest path, with these flags for the paths that end in a gap.
    EDIT_BITS = 3
    QUERY_GAP_OPENS = EDIT_QUERY_LETTER << 2
    SUBJECT_GAP_OPENS = EDIT_SUBJECT_LETTER << 2


cdef struct Source:  # the live part of an earlier row
    const Cell* cells
    int32_t low
    uint32_t count


cdef struct Sources:
    Source mismatch
    Source opening
    Source extension


cdef struct Limits:  # on the diagonals of later rows, from reaching the end of a sequence
    int32_t low
    int32_t high


cdef int extend_affine(
    Wavefront front, vector[AffineRow]& ring, const GreedyTask* task, GreedyResult* result
) except -1 nogil:
    """`ring` is scratch space for the latest rows."""
    cdef GreedyCosts costs = task.costs
    cdef int32_t empty_rows = 0, reach = max(costs.mismatch, costs.gap_open + costs.gap_extend)
    cdef Limits limits = Limits(-NO_DIAGONAL, NO_DIAGONAL)
    cdef size_t place
    front.begin(task)
    ring.resize(reach + 1)
    for place in range(ring.size()):
        ring[place].low, ring[place].high = NO_DIAGONAL, -NO_DIAGONAL
    ring[0].first = ring[0].low = ring[0].high = place = 0
    refill(ring[0].cells, 1, Cell(task.first_slide, DEAD, DEAD))
    while empty_rows < reach:
        place = place + 1 if place + 1 < ring.size() else 0
        add_row(front, ring, place, &limits)
        empty_rows = 0 if ring[place].low <= ring[place].high else empty_rows + 1
    if task.traced:
        trace(front)
    result[0] = front.finish()
    return 0


cdef inline int add_row(Wavefront front, vector[AffineRow]& ring, size_t place, Limits* limits) except -1 nogil:
    cdef GreedyCosts costs = front.task.costs
    cdef const AffineRow* mismatch = earlier(ring, place, costs.mismatch)
    cdef const AffineRow* opening = earlier(ring, place, costs.gap_open + costs.gap_extend)
    cdef const AffineRow* extension = earlier(ring, place, costs.gap_extend)
    cdef AffineRow* row = &ring[place]
    row.first = row.low = max(min(mismatch.low, opening.low - 1, extension.low - 1), limits.low)
    row.high = min(max(mismatch.high, opening.high + 1, extension.high + 1), limits.high)
    cdef uint8_t* choices = front.begin_row(row.low, row.high)
    if row.low <= row.high:
        if row.cells.size() <= <size_t> (row.high - row.low):
            row.cells.resize(row.high - row.low + 1)
        fill_row(front, Sources(source(mismatch), source(opening), source(extension)), row, choices, limits)
    if row.low > row.high:
        row.low, row.high = NO_DIAGONAL, -NO_DIAGONAL
    front.end_row(False)
    return 0


cdef inline const AffineRow* earlier(vector[AffineRow]& ring, size_t place, size_t cost) noexcept nogil:
    return &ring[place - cost if place >= cost else place + ring.size() - cost]


cdef inline Source source(const AffineRow* row) noexcept nogil:
    if row.low > row.high:
        return Source(NULL, 0, 0)
    return Source(&row.cells[row.low - row.first], row.low, row.high - row.low + 1)


cdef inline Cell cell_at(Source source, int32_t diagonal) noexcept nogil:
    cdef uint32_t place = diagonal - source.low
    return source.cells[place] if place < source.count else Cell(DEAD, DEAD, DEAD)


cdef inline void fill_row(
    Wavefront front, Sources sources, AffineRow* row, uint8_t* choices, Limits* limits
) noexcept nogil:
    """Fill the row from its `low` to its `high`, and narrow these to what carries on."""
    cdef int32_t j, k, first = row.first, low = row.low, high = row.low - 1
    cdef Cell* cell = row.cells.data()
    for k in range(first, row.high + 1):
        choices[k - first] = choose(&sources, k, cell)
        j = cell.slid = front.advance(k, cell.slid)
        cell += 1
        if j == DEAD:
            low += low == k
            continue
        high = k
        if j + k == front.task.query_length:
            limits.high = k - 1
        if j == front.task.subject_length:
            low, limits.low = k, k + 1
    row.low, row.high = low, high


cdef inline uint8_t choose(const Sources* sources, int32_t k, Cell* cell) noexcept nogil:
    """Set a cell as it is before its slide. Ties go to gaps, to subject letters, and to continuing a gap."""
    cdef int32_t opened = cell_at(sources.opening, k - 1).slid, extended = cell_at(sources.extension, k - 1).query_gap
    cdef uint8_t flags = QUERY_GAP_OPENS * (opened > extended)
    cell.query_gap = max(opened, extended)
    opened, extended = cell_at(sources.opening, k + 1).slid, cell_at(sources.extension, k + 1).subject_gap
    flags |= SUBJECT_GAP_OPENS * (opened > extended)
    cell.subject_gap = max(opened, extended) + 1
    cdef int32_t gapped = max(cell.query_gap, cell.subject_gap)
    cell.slid = max(gapped, cell_at(sources.mismatch, k).slid + 1)
    return flags | (cell.slid == gapped) << (cell.subject_gap == gapped)  # EDIT_MISMATCH, or one of the other two


cdef int trace(Wavefront front) except -1 nogil:
    cdef GreedyCosts costs = front.task.costs
    cdef int32_t cost = front.best_cost, diagonal = front.result.query - front.result.subject
    cdef uint8_t choice, edit = EDIT_MISMATCH
    cdef bint within_gap = False
    while cost > 0:
        choice = front.choice(cost, diagonal)
        if not within_gap:
            edit = choice & EDIT_BITS
        front.edits.push_back(edit | EDIT_WITHIN_GAP * within_gap)
        if edit == EDIT_MISMATCH:
            cost -= costs.mismatch
            continue
        within_gap = not choice & (QUERY_GAP_OPENS if edit == EDIT_QUERY_LETTER else SUBJECT_GAP_OPENS)
        cost -= costs.gap_extend if within_gap else costs.gap_open + costs.gap_extend
        diagonal += -1 if edit == EDIT_QUERY_LETTER else 1
    return 0
