"""All local alignments of two sequences, best first, of which no two share a pair of letters.

The definition is that of Waterman and Eggert (J Mol Biol 197:723, 1987). The matrix is kept only at the start of each
block of columns, with the block's best score. When an alignment has been taken out, the blocks from its start on are
scored again, until one past its end leaves the matrix as it was.
"""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.stdint cimport INT16_MAX, INT32_MAX, int16_t, int64_t
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport max_element

from cyblast.core.backend cimport Backend
from cyblast.core.containers cimport entry_of, refill
from cyblast.core.division.pulse cimport beat
from cyblast.core.hits.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS, StepKind
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH
from cyblast.core.stats.scoring cimport ScoringSystem

ctypedef map[int32_t, vector[int32_t]].iterator UsedColumn

cdef enum:
    SMALLEST_BLOCK = 32
    CELLS_IN_CHECKPOINTS = 1 << 22  # at most: blocks are as small as this allows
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
        self.block_size = min(<int64_t> rows * columns // CELLS_IN_CHECKPOINTS + SMALLEST_BLOCK, <int64_t> columns)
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
        cdef size_t block = self.best_block()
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

    cdef size_t best_block(self) noexcept nogil:
        return max_element(self.block_scores.begin(), self.block_scores.end()) - self.block_scores.begin()

    cdef int score_blocks(self, Range changed) except -1 nogil:
        """Bring the blocks up to date with a change in these columns. Returns 0 if the lanes are too narrow."""
        cdef size_t block
        cdef int32_t stop
        for block in range(changed.start // self.block_size, self.block_scores.size()):
            self.block_scores[block] = self.score_block(block, self.scorer.ceiling, &stop)
            if self.block_scores[block] >= self.scorer.ceiling:
                return 0
            after = self.checkpoint(block + 1)
            if stop >= changed.stop and memcmp(after, self.scorer.task.state, self.scorer.state_size) == 0:
                break
            memcpy(after, self.scorer.task.state, self.scorer.state_size)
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
            beat(&self.pulse)
        stop[0] = column
        return best

    cdef uint8_t* checkpoint(self, size_t block) noexcept nogil:
        return self.checkpoints.data() + block * self.scorer.state_size

    cdef int find_start(self, Hsp* hsp, int32_t drop) except -1 nogil:
        """Align backward from the end, in a band of cells within `drop` of the best, until the score is reached.

        Rows and columns count back from the end here. Every tail of the alignment scores above 0, or it would have
        ended sooner; so a drop of its whole score cannot lose it.
        """
        cdef Sweep sweep = Sweep(Range(0, 0), 0, drop, hsp.score, False)
        cdef int32_t column
        refill(self.cells, hsp.query.stop, Cell(DEAD, DEAD))
        self.moves.clear()
        self.bands.clear()
        for column in range(hsp.subject.stop):
            sweep.live.stop = min(sweep.live.stop + 1, hsp.query.stop)
            self.set_pair_scores(hsp, column, sweep.live)
            self.bands.push_back(Band(sweep.live.start, self.moves.size()))
            self.fill_column(&sweep, DEAD if column else 0)
            beat(&self.pulse)
            if sweep.arrived:
                hsp.query.start, hsp.subject.start = hsp.query.stop - sweep.live.stop, hsp.subject.stop - column - 1
            if sweep.arrived or not sweep.live.stop:
                break
        return sweep.arrived

    cdef int fill_column(self, Sweep* sweep, int32_t diagonal) except -1 nogil:
        """From the first row that may hold a pair, for as long as one may or a gap goes on."""
        cdef int32_t extend = self.scorer.task.gap_extend, first_letter = self.scorer.task.gap_open + extend
        cdef int32_t paired, across, score = DEAD, down = DEAD, best = sweep.best, drop = sweep.drop, goal = sweep.goal
        cdef Py_ssize_t row = sweep.live.start, first = row, last = sweep.live.stop, start = 0, stop = 0
        cdef Py_ssize_t end = min(last + drop // extend + 1, <Py_ssize_t> self.cells.size())
        cdef size_t first_move = self.moves.size()
        self.moves.resize(first_move + end - first)
        cdef uint8_t* moves = &self.moves[first_move]
        cdef const int32_t* pair_scores = self.pair_scores.data()
        cdef Cell* cells = self.cells.data()
        cdef Cell left
        cdef int move
        while (row < last or row < end and score > 0) and score != goal:
            left = cells[row]
            move = QUERY_GAP_GOES_ON * (down - extend > score - first_letter)
            move += SUBJECT_GAP_GOES_ON * (left.gap - extend > left.score - first_letter)
            down, across = max(down - extend, score - first_letter), max(left.gap - extend, left.score - first_letter)
            paired = diagonal + pair_scores[row - first] if row < last else DEAD
            score, diagonal = max(paired, down, across), left.score
            moves[row - first] = move + (score != paired) * (QUERY_LETTERS if score == down else SUBJECT_LETTERS)
            best = max(best, score)
            if score > max(best - drop, 0):
                start, stop = start if stop else row, row + 1
            else:
                score = down = across = DEAD
            cells[row] = Cell(score, across)
            row += 1
        self.moves.resize(first_move + row - first)
        sweep.live, sweep.best, sweep.arrived = Range(start, stop), best, score == goal
        return 0

    cdef int set_pair_scores(self, const Hsp* hsp, int32_t column, Range rows) except -1 nogil:
        cdef int32_t row, position = hsp.subject.stop - 1 - column, last = hsp.query.stop - 1
        cdef UsedColumn used = self.used.find(position)
        self.pair_scores.resize(rows.stop - rows.start)
        cdef int32_t* scores = self.pair_scores.data()
        cdef const int16_t* of_letter = &self.scorer.scoring.matrix.scores[0][self.subject[position]]
        cdef const uint8_t* letters = self.query + last - rows.start
        cdef Py_ssize_t index
        for index in range(rows.stop - rows.start):
            scores[index] = of_letter[ROW_WIDTH * letters[-index]]
        cdef vector[int32_t]* taken
        if used != self.used.end():
            taken = &dereference(used).second  # a loop over the member itself would copy it
            for row in taken[0]:
                if rows.start <= last - row < rows.stop:
                    scores[last - row - rows.start] = DEAD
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
                entry_of(self.used, subject).push_back(query)
                if run > longest:
                    longest, hsp.query_seed, hsp.subject_seed = run, query - run // 2, subject - run // 2
            query, subject = query + (kind != SUBJECT_LETTERS), subject + (kind != QUERY_LETTERS)
        steps.push_back(Step(kind, run))
        hsp.path.stop = steps.size()
        return 0
