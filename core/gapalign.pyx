"""Gapped extension from a seed pair, for its score alone or with its path."""

cimport cython
from libc.stdint cimport int64_t

from cyblast.core.align.kernel_buffers cimport double_buffer, make_buffers
from cyblast.core.align.xdrop cimport plain_xdrop
from cyblast.core.backend cimport BUFFER_MOVES, MOVE_PAIR, MOVE_ROW_LETTER, XDROP_DONE, Backend
from cyblast.core.hits.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS, StepKind, hsp_as_tuple, hsp_from_tuple
from cyblast.core.profiles.profile cimport row_at

cdef enum:
    FIRST_BUFFER_SIZE = 4096


@cython.final
cdef class GapAligner:
    """Scratch space for one thread. Drops are in the units of the matrix.

    A caller that has narrowed a long subject already, or must not, turns `narrows` off.
    """

    def __init__(self, Backend backend not None, bint narrows=True):
        self.kernels, self.narrows = backend.kernels, narrows
        make_buffers(&self.buffers, XDROP_DONE, FIRST_BUFFER_SIZE)

    def extend_seed(self, ScoringSystem scoring, bytes query, bytes subject, seed, drop, mode="traced"):
        """The HSP and path from a seed (query, subject position); `mode` may also be "scored" or "restricted"."""
        cdef Pair pair = Pair(&scoring.matrix, scoring.gaps, query, len(query), subject, len(subject), NULL)
        cdef Hsp hsp = hsp_from_tuple((0, seed[0], 0, seed[1], 0))
        cdef vector[Step] steps
        if not (0 <= hsp.query_seed < pair.query_length and 0 <= hsp.subject_seed < pair.subject_length):
            raise IndexError(seed)
        if mode == "traced":
            self.align(&pair, drop, &hsp, steps)
        else:
            self.score(&pair, drop, mode == "restricted", &hsp)
        path = [steps[index] for index in range(hsp.path.start, hsp.path.stop)]
        return hsp_as_tuple(hsp), "".join([f"{step['count']}{'MID'[step['kind']]}" for step in path])

    cdef int score(self, const Pair* pair, int32_t drop, bint restricted, Hsp* hsp) except -1 nogil:
        """Set the score and the box of an HSP from its seed."""
        cdef XdropTask leftward = self.outward(pair, drop, hsp.query_seed, hsp.subject_seed, -1)
        cdef XdropTask rightward = self.outward(pair, drop, hsp.query_seed + 1, hsp.subject_seed + 1, 1)
        cdef XdropResult left, right
        leftward.restricted = rightward.restricted = restricted
        self.extend(leftward, &left)
        self.extend(rightward, &right)
        join(hsp, left, right)
        return 0

    cdef int align(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Set the score, box and path of an HSP from its seed. The path is appended to `steps`, and may be empty."""
        cdef XdropTask leftward = self.outward(pair, drop, hsp.query_seed, hsp.subject_seed, -1)
        cdef XdropTask rightward = self.outward(pair, drop, hsp.query_seed + 1, hsp.subject_seed + 1, 1)
        cdef XdropResult left, right
        leftward.traced = rightward.traced = True
        hsp.path = Range(steps.size(), steps.size())
        self.extend(leftward, &left)
        add_moves(steps, &hsp.path, self.moves, left.move_count, 1)
        self.extend(rightward, &right)
        add_moves(steps, &hsp.path, self.moves, right.move_count, -1)
        join(hsp, left, right)
        remove_end_gaps(hsp, steps.data(), pair.gaps, 1, 1)
        return 0

    cdef int align_from_start(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Like `align`, but rightward from the start of the HSP's box, and within that box."""
        cdef XdropTask task = self.outward(pair, drop, hsp.query.start, hsp.subject.start, 1)
        cdef XdropResult result
        task.rows, task.columns = hsp.query.stop - hsp.query.start, hsp.subject.stop - hsp.subject.start
        task.traced = True
        self.extend(task, &result)
        hsp.score = result.score
        hsp.query.stop, hsp.subject.stop = hsp.query.start + result.rows, hsp.subject.start + result.columns
        hsp.path = Range(steps.size(), steps.size())
        add_moves(steps, &hsp.path, self.moves, result.move_count, -1)
        return 0

    cdef int extend(self, XdropTask task, XdropResult* result) except -1 nogil:
        cdef int status
        if task.rows == 0 or task.columns == 0:
            result[0] = XdropResult(0, 0, 0, 0)
            return 0
        while self.kernels != NULL:
            status = self.kernels.xdrop(&task, self.buffers.views.data(), result)
            if status == XDROP_DONE:
                self.moves = self.buffers.views[BUFFER_MOVES].data
                return 0
            if status > XDROP_DONE:
                break
            double_buffer(&self.buffers, status)
        plain_xdrop(&task, result, self.plain_moves)
        self.moves = self.plain_moves.data()
        return 0

    cdef XdropTask outward(
        self, const Pair* pair, int32_t drop, int32_t query, int32_t subject, int direction
    ) noexcept nogil:
        """The extension whose first letters are at these positions."""
        cdef XdropTask task
        cdef ScoreRows rows = rows_of(pair, query)
        task.matrix = rows.table
        task.row_letters = rows.letters
        task.highest = highest_score(pair)
        task.column_letters, task.direction = pair.subject + subject, direction
        task.rows = pair.query_length - query if direction > 0 else query + 1
        task.columns = pair.subject_length - subject if direction > 0 else subject + 1
        if self.narrows and pair.subject_length >= LONG_SUBJECT:
            task.columns = min(<int64_t> task.columns, <int64_t> task.rows + MAX_GAP_LETTERS)
        task.gap_open, task.gap_extend = pair.gaps.open, pair.gaps.extend
        task.drop = max(drop, pair.gaps.open + pair.gaps.extend)
        task.restricted = task.traced = False
        return task


cdef inline void join(Hsp* hsp, XdropResult left, XdropResult right) noexcept nogil:
    """The seed pair belongs to the left part."""
    hsp.score = left.score + right.score
    hsp.query = Range(hsp.query_seed + 1 - left.rows, hsp.query_seed + 1 + right.rows)
    hsp.subject = Range(hsp.subject_seed + 1 - left.columns, hsp.subject_seed + 1 + right.columns)


cdef int add_moves(vector[Step]& steps, Range* path, const uint8_t* move, int32_t count, int step) except -1 nogil:
    """Lengthen a path that ends `steps` by moves whose rows are the query. A step of -1 takes them from the last."""
    cdef StepKind kind
    cdef int32_t run
    if count and step < 0:
        move += count - 1
    while count:
        run = 1
        while run < count and move[run * step] == move[0]:
            run += 1
        kind = PAIRS if move[0] == MOVE_PAIR else QUERY_LETTERS if move[0] == MOVE_ROW_LETTER else SUBJECT_LETTERS
        if path.stop > path.start and steps.back().kind == kind:
            steps[path.stop - 1].count += run
        else:
            steps.push_back(Step(kind, run))
            path.stop += 1
        move += run * step
        count -= run
    return 0


cdef void remove_end_gaps(
    Hsp* hsp, const Step* steps, GapCosts gaps, int32_t query_unit, int32_t subject_unit
) noexcept nogil:
    """If one part of an alignment is empty, the other may meet the seed with a gap.

    A side whose box counts bases, while the steps count codons, has a unit of 3.
    """
    cdef Step gap
    while hsp.path.start < hsp.path.stop and steps[hsp.path.start].kind != PAIRS:
        gap = steps[hsp.path.start]
        hsp.query.start += query_unit * gap.count * (gap.kind == QUERY_LETTERS)
        hsp.subject.start += subject_unit * gap.count * (gap.kind != QUERY_LETTERS)
        hsp.score += gaps.open + gap.count * gaps.extend
        hsp.path.start += 1
    while hsp.path.start < hsp.path.stop and steps[hsp.path.stop - 1].kind != PAIRS:
        gap = steps[hsp.path.stop - 1]
        hsp.query.stop -= query_unit * gap.count * (gap.kind == QUERY_LETTERS)
        hsp.subject.stop -= subject_unit * gap.count * (gap.kind != QUERY_LETTERS)
        hsp.score += gaps.open + gap.count * gaps.extend
        hsp.path.stop -= 1


cdef int32_t ungapped_score(const Pair* pair, int32_t query, int32_t subject, int32_t length) noexcept nogil:
    cdef int32_t k, score = 0
    cdef ScoreRows rows = rows_of(pair, query)
    for k in range(length):
        score += row_at(rows, k)[pair.subject[subject + k]]
    return score


cdef int32_t best_window(const Pair* pair, int32_t query, int32_t subject, int32_t length) noexcept nogil:
    """The offset of the first best SEED_WINDOW pairs in a stretch of a diagonal; -1 if none score above zero."""
    cdef int32_t score = ungapped_score(pair, query, subject, min(length, SEED_WINDOW))
    cdef int32_t offset, best = score, best_offset = 0
    cdef ScoreRows rows = rows_of(pair, query)
    for offset in range(1, length - SEED_WINDOW + 1):
        score += row_at(rows, offset + SEED_WINDOW - 1)[pair.subject[subject + offset + SEED_WINDOW - 1]]
        score -= row_at(rows, offset - 1)[pair.subject[subject + offset - 1]]
        if score > best:
            best, best_offset = score, offset
    return best_offset if best > 0 else -1
