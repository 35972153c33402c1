"""The islands of the Smith-Waterman matrices of random sequences (Olsen, Bundschuh and Hwa, ISMB 1999).

An island is all cells whose best alignments start at one pair, its anchor. A cell here is one integer,

    ISLAND_ZERO + score * SCORE_UNIT + rows * ROW_UNIT + columns

with the numbers of rows and columns that its alignment spans. So additions and maxima alone keep track of the anchors,
and of equal scores a pair wins over a gap, and otherwise the longer alignment. So one that falls to exactly 0 goes on.
Ties show at low cutoffs, and this rule gives the figures of Altschul et al. (Nucleic Acids Res 29:351, 2001).
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport upper_bound
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from cyblast.core.backend cimport VECTOR_ALIGNMENT, Backend, Kernels, aligned
from cyblast.core.containers cimport entry_of, refill
from cyblast.core.simd.local_tasks cimport (
    ISLAND_LANES,
    ISLAND_PAIR_BIT,
    ISLAND_ROWS,
    ISLAND_ZERO,
    IslandPeak,
    IslandTask,
    run_island_task,
)

cdef enum:
    EXTENT_BITS = 16
    ROW_UNIT = 1 << EXTENT_BITS
    SCORE_SHIFT = 2 * EXTENT_BITS + 1  # above ISLAND_PAIR_BIT
    HIGHEST_SCORE = 1 << 28  # keeps every cell within the range that the kernel can compare

cdef int64_t SCORE_UNIT = <int64_t> 1 << SCORE_SHIFT

PAIRS_IN_BATCH = ISLAND_LANES


cdef struct Island:
    int32_t score
    int32_t rows
    int32_t columns


@cython.final
cdef class IslandFinder:
    """Compares sequences of codes under a square table of scores. One for each thread."""

    cdef const Kernels* kernels
    cdef vector[int64_t] scores
    cdef Py_ssize_t letter_count
    cdef int64_t highest
    cdef IslandTask task
    cdef vector[int64_t] pairs
    cdef vector[int64_t] state
    cdef vector[IslandPeak] peaks
    cdef unordered_map[int64_t, Island] summits  # the best alignment of each island, by its anchor and lane

    def __init__(self, scores, int32_t gap_open, int32_t gap_extend, Backend backend not None):
        self.kernels, self.letter_count = backend.kernels, len(scores)
        self.scores = [score for row in scores for score in row]
        self.highest = max(map(max, scores))
        if any([len(row) != len(scores) for row in scores]) or not 0 < gap_extend <= gap_open + gap_extend:
            raise ValueError("the scores must be a square, and gaps must cost something")
        if max(-min(map(min, scores)), gap_open + gap_extend) > HIGHEST_SCORE // 2:
            raise ValueError("the costs are too large")
        self.task.next_down, self.task.next_across = ROW_UNIT - gap_extend * SCORE_UNIT, 1 - gap_extend * SCORE_UNIT
        self.task.first_down = self.task.next_down - gap_open * SCORE_UNIT
        self.task.first_across = self.task.next_across - gap_open * SCORE_UNIT

    def islands(self, rows, bytes columns not None, int32_t least_score, int32_t border=0):
        """Compare each of PAIRS_IN_BATCH sequences, `rows`, with `columns`. All have the same length.

        Returns (pair, score, rows spanned, columns spanned) for the best, and then shortest, alignment of each island
        that reaches the score and is anchored at least `border` letters from every end.
        """
        cdef bytes letters = b"".join(rows)
        cdef const uint8_t* row_letters = letters
        cdef int32_t row = 0, side = len(columns)
        cdef int64_t anchor
        cdef Island island
        if [len(sequence) for sequence in rows] != [side] * ISLAND_LANES or not 0 < side < ROW_UNIT:
            raise ValueError(f"there must be {ISLAND_LANES} sequences as long as the other, which may not be empty")
        if max(letters + columns) >= self.letter_count or side * self.highest > HIGHEST_SCORE:
            raise ValueError("a code is not in the table, or the scores could overflow")
        self.start(columns, max(least_score, 1))
        with nogil:
            while row < side:
                self.set_pairs(row_letters, row, side)
                self.add_rows(row, side, border)
                row += ISLAND_ROWS
        return [(anchor % ISLAND_LANES, island.score, island.rows, island.columns) for anchor, island in self.summits]

    cdef int start(self, bytes columns, int64_t least_score) except -1:
        self.summits.clear()
        self.pairs.resize(self.letter_count * ISLAND_ROWS * ISLAND_LANES)
        refill(self.state, 2 * ISLAND_LANES * len(columns) + VECTOR_ALIGNMENT, ISLAND_ZERO)
        self.peaks.resize(ISLAND_ROWS * ISLAND_LANES * len(columns) + 1)
        self.task.pairs, self.task.peaks = self.pairs.data(), self.peaks.data()
        self.task.state = <int64_t*> aligned(self.state.data())
        self.task.letters, self.task.columns = columns, len(columns)
        self.task.limit = ISLAND_ZERO + min(least_score, <int64_t> HIGHEST_SCORE) * SCORE_UNIT - 1
        return 0

    cdef void set_pairs(self, const uint8_t* letters, Py_ssize_t first_row, Py_ssize_t side) noexcept nogil:
        """Rows past the end repeat the last."""
        cdef Py_ssize_t row, lane, letter
        cdef const int64_t* scores
        for row in range(ISLAND_ROWS):
            for lane in range(ISLAND_LANES):
                scores = &self.scores[letters[lane * side + min(first_row + row, side - 1)] * self.letter_count]
                for letter in range(self.letter_count):
                    self.pairs[(letter * ISLAND_ROWS + row) * ISLAND_LANES + lane] = (
                        scores[letter] * SCORE_UNIT + ISLAND_PAIR_BIT + ROW_UNIT + 1
                    )

    cdef int add_rows(self, int32_t first_row, int32_t side, int32_t border) except -1 nogil:
        cdef int64_t top, left
        cdef Island island
        cdef Island* summit
        cdef IslandPeak peak
        count = plain_rows(&self.task) if self.kernels == NULL else run_island_task(self.kernels, &self.task)
        for peak in self.task.peaks[:count]:
            island = unpacked(peak.cell)
            top, left = first_row + peak.row + 1 - island.rows, peak.column + 1 - island.columns
            if first_row + peak.row < side and border <= top < side - border and border <= left < side - border:
                summit = entry_of(self.summits, <int64_t> ((top * side + left) * ISLAND_LANES + peak.lane))
                if is_better(island, summit[0]):
                    summit[0] = island
        return 0


cdef inline Island unpacked(int64_t cell) noexcept nogil:
    return Island((cell - ISLAND_ZERO) >> SCORE_SHIFT, cell >> EXTENT_BITS & ROW_UNIT - 1, cell & ROW_UNIT - 1)


cdef inline bint is_better(Island a, Island b) noexcept nogil:
    if a.score != b.score:
        return a.score > b.score
    return a.rows < b.rows if a.rows != b.rows else a.columns < b.columns


cdef Py_ssize_t plain_rows(const IslandTask* task) noexcept nogil:
    """Gaps open before the gap across has a say, since two gaps of different kinds give the same cell in any order."""
    cdef Py_ssize_t row, column, lane, count = 0
    cdef int64_t diagonal, across, paired, down, cell
    cdef int64_t* cells
    for lane in range(ISLAND_LANES):
        for row in range(ISLAND_ROWS):
            diagonal = across = ISLAND_ZERO
            for column in range(task.columns):
                cells = task.state + 2 * (lane * task.columns + column)
                paired = diagonal + task.pairs[(task.letters[column] * ISLAND_ROWS + row) * ISLAND_LANES + lane]
                if paired > task.limit:
                    task.peaks[count] = IslandPeak(paired, row, column, lane)
                    count += 1
                diagonal, down = cells[0], cells[1]
                cell = max(paired, down, ISLAND_ZERO)
                cells[0] = max(cell, across) & ~ISLAND_PAIR_BIT
                cells[1] = max(down + task.next_down, paired - ISLAND_PAIR_BIT + task.first_down)
                across = max(across + task.next_across, (cell & ~ISLAND_PAIR_BIT) + task.first_across)
    return count


def random_sequences(frequencies, Py_ssize_t count, Py_ssize_t length, uint64_t seed, uint64_t stream):
    """Sequences of independent codes. They depend on the arguments alone, so that threads may draw in any order."""
    cdef vector[double] bounds
    cdef bytearray codes = bytearray(count * length)
    cdef uint64_t counter = scrambled(scrambled(seed) + stream)
    cdef double draw, total = 0
    cdef Py_ssize_t index
    for frequency in frequencies:
        total += frequency
        bounds.push_back(total)
    if not (0 < bounds.size() <= 256 and total > 0):
        raise ValueError("there must be from 1 to 256 frequencies, with a positive sum")
    for index in range(count * length):
        counter += 0x9E3779B97F4A7C15ULL
        draw = (scrambled(counter) >> 11) * total / 2.0**53
        codes[index] = upper_bound(bounds.begin(), bounds.end() - 1, draw) - bounds.begin()
    return [bytes(codes[index * length:(index + 1) * length]) for index in range(count)]


cdef inline uint64_t scrambled(uint64_t bits) noexcept nogil:
    """The finaliser of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014)."""
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL
    return bits ^ bits >> 31
