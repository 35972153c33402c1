"""All local alignments of two sequences, best first, of which no two share a pair of letters.

The definition is that of Waterman and Eggert (J Mol Biol 197:723, 1987). The matrix is kept only at the start of each
block of columns, with the block's best score. When an alignment has been taken out, the blocks from its start on are
scored again, until one past its end leaves the matrix as it was.
"""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.stdint cimport INT16_MAX, INT32_MAX, int64_t
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport max_element

from cyblast.core.alphabet cimport ALPHABET_SIZE
from cyblast.core.backend cimport Backend
from cyblast.core.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS, StepKind
from cyblast.core.scoring cimport ScoringSystem

ctypedef map[int32_t, vector[int32_t]].iterator UsedColumn

cdef enum:
    SMALLEST_BLOCK = 64
    FIRST_DROP = 3  # gaps of one letter
    DEAD = -(1 << 30)
    # A move is the StepKind that led to a cell's best score, with these flags for the gaps that end there.
    KIND_BITS = 3
    QUERY_GAP_GOES_ON = 4
    SUBJECT_GAP_GOES_ON = 8


@cython.final
cdef class LocalAligner:
    """Scratch space for one thread. Rows are query letters, and columns subject letters."""

    def __init__(self, ScoringSystem scoring not None, Backend backend not None):
        self.scorer = LocalScorer(scoring, backend)

    def alignments(self, bytes query not None, bytes subject not None, int32_t least_score):
        """(score, query start, subject start, path) of each, with a path such as [("M", 5), ("I", 1), ("M", 7)]."""
        cdef vector[Step] steps
        cdef Hsp hsp
        if not query or not subject or max(query + subject) >= ALPHABET_SIZE:
            raise ValueError("both sequences must be codes")
        self.start(query, len(query), subject, len(subject))
        found = []
        while self.next(least_score, &hsp, steps):
            path = [("MID"[steps[index].kind], steps[index].count) for index in range(hsp.path.start, hsp.path.stop)]
            found.append((hsp.score, hsp.query.start, hsp.subject.start, path))
        return found

    cdef int start(self, const uint8_t* query, int32_t rows, const uint8_t* subject, int32_t columns) except -1 nogil:
        """Neither sequence may be empty, and both must last until the last call of `next`."""
        self.query, self.subject, self.columns = query, subject, columns
        self.used.clear()
        self.block_size = max(rows // 2, <int32_t> SMALLEST_BLOCK)
        self.block_scores.resize((columns - 1) // self.block_size + 1)
        cdef int32_t goal = INT16_MAX
        while True:
            self.scorer.set_query(query, rows, goal)
            self.checkpoints.resize((self.block_scores.size() + 1) * self.scorer.state_size)
            memcpy(self.checkpoint(0), self.scorer.task.state, self.scorer.state_size)
            if self.score_blocks(Range(0, columns)) or goal == INT32_MAX:
                return 0
            goal = INT32_MAX

    cdef int next(self, int32_t least_score, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Set the score, box, seed and path of the best alignment left, if it reaches the score; else return 0.

        Of equals it ends first and starts last, in the subject before the query.
        """
        cdef size_t block = max_element(self.block_scores.begin(), self.block_scores.end()) - self.block_scores.begin()
        cdef int32_t score = self.block_scores[block]
        cdef int64_t drop = FIRST_DROP * (<int64_t> self.scorer.task.gap_open + self.scorer.task.gap_extend)
        if score < max(least_score, 1):
            return 0
        hsp.score = score
        self.score_block(block, score, &hsp.subject.stop)
        hsp.query.stop = self.scorer.first_row_with(score) + 1
        while not self.find_start(hsp, min(drop, <int64_t> score)):
            if drop >= score:
                raise RuntimeError("a local alignment has no path")
            drop *= 4
        self.follow_moves(hsp, steps)
        self.score_blocks(hsp.subject)
        return 1

    cdef int score_blocks(self, Range changed) except -1 nogil:
        """Bring the blocks up to date with a change in these columns. Returns 0 if the lanes are too narrow."""
        cdef size_t block
        cdef int32_t stop
        for block in range(changed.start // self.block_size, self.block_scores.size()):
            self.block_scores[block] = self.score_block(block, self.scorer.ceiling, &stop)
            if self.block_scores[block] >= self.scorer.ceiling:
                return 0
            if stop >= changed.stop and not memcmp(self.checkpoint(block + 1), self.scorer.task.state, self.scorer.state_size):
                break
            memcpy(self.checkpoint(block + 1), self.scorer.task.state, self.scorer.state_size)
        return 1

    cdef int32_t score_block(self, size_t block, int32_t goal, int32_t* stop) except -1 nogil:
        """Its best score. It stops after the first column that reaches the goal."""
        cdef int32_t count, best = 0, column = block * self.block_size
        cdef int32_t end = column + min(self.block_size, self.columns - column)
        cdef UsedColumn used = self.used.lower_bound(column)
        memcpy(self.scorer.task.state, self.checkpoint(block), self.scorer.state_size)
        while column < end and best < goal:
            count = (end if used == self.used.end() else min(end, dereference(used).first)) - column
            if count:
                best = max(best, self.scorer.advance(self.subject + column, &count, goal))
            else:
                best = max(best, self.scorer.advance_without(self.subject[column], dereference(used).second))
                preincrement(used)
            column += max(count, 1)
        stop[0] = column
        return best

    cdef uint8_t* checkpoint(self, size_t block) noexcept nogil:
        return self.checkpoints.data() + block * self.scorer.state_size

    cdef int find_start(self, Hsp* hsp, int32_t drop) except -1 nogil:
        """Align backward from the end, in a band of cells within `drop` of the best, until the score is reached.

        Rows and columns count back from the end here. Every tail of the alignment scores above 0, or it would have
        ended sooner; so a drop of its whole score cannot lose it.
        """
        cdef int32_t extend = self.scorer.task.gap_extend, first_letter = self.scorer.task.gap_open + extend
        cdef int32_t column, row, diagonal, score, above, down, across, best = 0
        cdef Range live = Range(0, 0), last
        cdef uint8_t move
        self.scores.assign(hsp.query.stop, DEAD)
        self.gap_scores.assign(hsp.query.stop, DEAD)
        self.moves.clear()
        self.bands.clear()
        for column in range(hsp.subject.stop):
            last, live = Range(live.start, min(live.stop + 1, hsp.query.stop)), Range(0, 0)
            self.set_pair_scores(hsp, column, last)
            self.bands.push_back(Band(last.start, self.moves.size()))
            row, diagonal, above, down = last.start, DEAD if column else 0, DEAD, DEAD
            while row < last.stop or (row < hsp.query.stop and above > 0):
                move = QUERY_GAP_GOES_ON * (down - extend > above - first_letter)
                move |= SUBJECT_GAP_GOES_ON * (self.gap_scores[row] - extend > self.scores[row] - first_letter)
                down = max(down - extend, above - first_letter)
                across = max(self.gap_scores[row] - extend, self.scores[row] - first_letter)
                score = diagonal + self.pair_scores[row - last.start] if row < last.stop else DEAD
                above, diagonal = max(score, down, across), self.scores[row]
                self.moves.push_back(move | (PAIRS if above == score else QUERY_LETTERS if above == down else SUBJECT_LETTERS))
                if above == hsp.score:
                    hsp.query.start, hsp.subject.start = hsp.query.stop - row - 1, hsp.subject.stop - column - 1
                    return True
                best = max(best, above)
                if above > max(best - drop, 0):
                    live = Range(live.start if live.stop else row, row + 1)
                else:
                    above = down = across = DEAD
                self.scores[row], self.gap_scores[row] = above, across
                row += 1
            if not live.stop:
                break
        return False

    cdef int set_pair_scores(self, const Hsp* hsp, int32_t column, Range rows) except -1 nogil:
        cdef int32_t row, position = hsp.subject.stop - 1 - column, last = hsp.query.stop - 1
        cdef UsedColumn used = self.used.find(position)
        self.pair_scores.resize(rows.stop - rows.start)
        for row in range(rows.start, rows.stop):
            self.pair_scores[row - rows.start] = (
                self.scorer.scoring.matrix.scores[self.query[last - row]][self.subject[position]]
            )
        if used != self.used.end():
            for row in dereference(used).second:
                if rows.start <= last - row < rows.stop:
                    self.pair_scores[last - row - rows.start] = DEAD
        return 0

    cdef int follow_moves(self, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Write the path and take its pairs out of the matrix. The seed is the middle of its longest run of pairs."""
        cdef int32_t query = hsp.query.start, subject = hsp.subject.start, run = 0, longest = 0
        cdef StepKind kind = PAIRS
        cdef bint in_gap = False
        cdef uint8_t move
        cdef Band band
        hsp.path.start = steps.size()
        while subject < hsp.subject.stop:
            band = self.bands[hsp.subject.stop - 1 - subject]
            move = self.moves[band.first_move + (hsp.query.stop - 1 - query - band.first_row)]
            if not in_gap and kind != move & KIND_BITS:
                steps.push_back(Step(kind, run))
                kind, run = <StepKind> (move & KIND_BITS), 0
            run += 1
            in_gap = kind != PAIRS and move & (QUERY_GAP_GOES_ON if kind == QUERY_LETTERS else SUBJECT_GAP_GOES_ON)
            if kind == PAIRS:
                self.used[subject].push_back(query)
                if run > longest:
                    longest, hsp.query_seed, hsp.subject_seed = run, query - run // 2, subject - run // 2
            query, subject = query + (kind != SUBJECT_LETTERS), subject + (kind != QUERY_LETTERS)
        steps.push_back(Step(kind, run))
        hsp.path.stop = steps.size()
        return 0
