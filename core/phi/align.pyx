"""Alignment around a pair of occurrences of a pattern (Zhang et al., Nucleic Acids Res 26:3986, 1998).

The score is that of the two flanks alone. Within the pattern only runs of wildcards can hold gaps.
"""

cimport cython
from libcpp.algorithm cimport reverse

from cyblast.core.backend cimport MOVE_COLUMN_LETTER, MOVE_PAIR, MOVE_ROW_LETTER, Backend, XdropResult, XdropTask
from cyblast.core.containers cimport refill
from cyblast.core.gapalign cimport add_moves
from cyblast.core.hits.hsp cimport span
from cyblast.core.phi_lookup cimport ANY_LETTER, Piece, extra_letters

cdef enum:
    BAND = 5  # diagonals on each side of the first, and as many more as it takes to reach the last
    DEAD = -0x40000000
    # A cell's decisions: the move that gave it its score, and whether the gaps that enter it were open already.
    MOVE_BITS = 3
    BEST_MOVE = 3  # not a move: take that of the cell
    DOWN_CONTINUES = 4
    ALONG_CONTINUES = 8


@cython.final
cdef class AnchoredAligner:
    """Scratch space for one thread."""

    def __init__(self, PatternLookup pattern not None, Backend backend not None):
        self.pattern, self.aligner = pattern, GapAligner(backend, narrows=False)

    cdef int score(self, const Pair* pair, Anchor anchor, int32_t drop, Hsp* hsp) except -1 nogil:
        """Set the score and the box."""
        start_at(anchor, hsp)
        self.extend(pair, drop, -1, False, hsp)
        return self.extend(pair, drop, 1, False, hsp)

    cdef int align(self, const Pair* pair, Anchor anchor, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Set the score, the box and the path, which is appended to `steps`."""
        start_at(anchor, hsp)
        self.moves.clear()
        self.extend(pair, drop, -1, True, hsp)
        self.align_pattern(pair, anchor)
        self.extend(pair, drop, 1, True, hsp)
        hsp.path = Range(steps.size(), steps.size())
        return add_moves(steps, &hsp.path, self.moves.data(), self.moves.size(), 1)

    cdef int extend(self, const Pair* pair, int32_t drop, int direction, bint traced, Hsp* hsp) except -1 nogil:
        """Add one flank to the HSP."""
        cdef int32_t query = hsp.query.stop if direction > 0 else hsp.query.start - 1
        cdef int32_t subject = hsp.subject.stop if direction > 0 else hsp.subject.start - 1
        cdef XdropTask task = self.aligner.outward(pair, drop, query, subject, direction)
        cdef XdropResult flank
        task.traced = traced
        self.aligner.extend(task, &flank)
        hsp.score += flank.score
        if traced:  # the moves run from the far end
            self.moves.insert(self.moves.end(), self.aligner.moves, self.aligner.moves + flank.move_count)
        if direction < 0:
            hsp.query.start, hsp.subject.start = hsp.query.start - flank.rows, hsp.subject.start - flank.columns
            return 0
        hsp.query.stop, hsp.subject.stop = query + flank.rows, subject + flank.columns
        if traced:
            reverse(self.moves.end() - flank.move_count, self.moves.end())
        return 0

    cdef int align_pattern(self, const Pair* pair, Anchor anchor) except -1 nogil:
        cdef Range query = Range(anchor.query.start, anchor.query.start)  # the run of wildcards so far
        cdef Range subject = Range(anchor.subject.start, anchor.subject.start)
        cdef int32_t position
        cdef Piece piece
        for piece in self.pattern.pieces:
            for position in range(piece.positions.start, piece.positions.stop):
                if self.pattern.allowed[position] != ANY_LETTER:
                    self.align_wildcards(pair, query, subject)
                    self.moves.push_back(MOVE_PAIR)
                    query.start, subject.start = query.stop + 1, subject.stop + 1
                query.stop, subject.stop = query.stop + 1, subject.stop + 1
            query.stop += extra_letters(&piece, anchor.query.variant)
            subject.stop += extra_letters(&piece, anchor.subject.variant)
        return self.align_wildcards(pair, query, subject)

    cdef int align_wildcards(self, const Pair* pair, Range query, Range subject) except -1 nogil:
        """Runs of equal length pair up, whatever they score. Others are aligned from end to end."""
        cdef int32_t i = span(query), j = span(subject)
        cdef size_t first = self.moves.size()
        cdef uint8_t move = BEST_MOVE, decisions
        if i == j:
            self.moves.resize(first + i, MOVE_PAIR)
            return 0
        self.fill_band(pair, query, subject)
        while i or j:
            decisions = self.decisions[<size_t> i * (span(subject) + 1) + j]
            move = decisions & MOVE_BITS if move == BEST_MOVE else move
            self.moves.push_back(move)
            i, j = i - (move != MOVE_COLUMN_LETTER), j - (move != MOVE_ROW_LETTER)
            if move == MOVE_PAIR or i == 0 or j == 0:
                move = BEST_MOVE
            elif not decisions & (DOWN_CONTINUES if move == MOVE_ROW_LETTER else ALONG_CONTINUES):
                move = MOVE_PAIR
        reverse(self.moves.begin() + first, self.moves.end())
        return 0

    cdef int fill_band(self, const Pair* pair, Range query, Range subject) except -1 nogil:
        """Unlike in the flanks, a gap can follow one in the other sequence only if that begins the path."""
        cdef int32_t i, j, opens_down, opens_along, rows = span(query), columns = span(subject)
        cdef int32_t lowest = min(-BAND, columns - rows), highest = max(BAND, columns - rows)
        cdef Cell cell, above, above_left, left, dead = Cell(DEAD, DEAD, DEAD)
        self.decisions.resize(<size_t> (rows + 1) * (columns + 1))
        refill(self.row, columns + 1, dead)
        for i in range(rows + 1):
            left = dead
            above_left = self.row[i + lowest - 1] if i + lowest > 0 else dead
            for j in range(max(i + lowest, 0), min(i + highest, columns) + 1):
                above = self.row[j]
                cell.paired = DEAD if i or j else 0
                if i and j:
                    cell.paired = best_of(above_left) + pair_score(pair, query.start + i - 1, subject.start + j - 1)
                opens_down = (above.paired if i > 1 else best_of(above)) - pair.gaps.open
                opens_along = (left.paired if j > 1 else best_of(left)) - pair.gaps.open
                cell.down = max(above.down, opens_down) - pair.gaps.extend
                cell.along = max(left.along, opens_along) - pair.gaps.extend
                self.decisions[<size_t> i * (columns + 1) + j] = (
                    best_move(cell)
                    | (DOWN_CONTINUES if above.down >= opens_down else 0)
                    | (ALONG_CONTINUES if left.along >= opens_along else 0)
                )
                self.row[j] = left = cell
                above_left = above
        return 0


cdef inline int32_t best_of(Cell cell) noexcept nogil:
    return max(cell.paired, cell.down, cell.along)


cdef inline uint8_t best_move(Cell cell) noexcept nogil:
    if cell.paired == best_of(cell):
        return MOVE_PAIR
    return MOVE_COLUMN_LETTER if cell.along >= cell.down else MOVE_ROW_LETTER


cdef inline int32_t pair_score(const Pair* pair, int32_t query, int32_t subject) noexcept nogil:
    return pair.matrix.scores[pair.query[query]][pair.subject[subject]]


cdef inline void start_at(Anchor anchor, Hsp* hsp) noexcept nogil:
    hsp.score = 0
    hsp.query = Range(anchor.query.start, anchor.query.stop)
    hsp.subject = Range(anchor.subject.start, anchor.subject.stop)
