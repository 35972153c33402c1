"""X-drop alignment of a protein with a nucleotide strand, on which it may slip from one frame to another.

With i residues and j bases taken, t(j) the residue of the last three of those bases, and F the penalty:

    S(i, j) = matrix(residue i, t(j)) + max(H(i-1, j-3), H(i-1, j-d) - F for d in 1, 2, 4, 5)
    V(i, j) = max(V(i-1, j), H(i-1, j) - open) - extend      a residue against a gap
    G(i, j) = max(G(i, j-3), H(i, j-3) - open) - extend      a codon against a gap
    H(i, j) = max(S, V, G)

No shift leaves row 0 or column 0, so every shift lies between two pairs of the same side of the seed. Pruning and ties
are those of `xdrop` with the protein as its rows, to which this comes down if F is prohibitive.
"""

cimport cython
from libc.stdint cimport int16_t
from libcpp.algorithm cimport fill, reverse

from cyblast.core.containers cimport refill
from cyblast.core.gapalign cimport remove_end_gaps
from cyblast.core.hits.hsp cimport (
    FRAME_SHIFT,
    PAIRS,
    QUERY_LETTERS,
    SUBJECT_LETTERS,
    StepKind,
    hsp_as_tuple,
    hsp_from_tuple,
)
from cyblast.core.sequence cimport Range

cdef enum:
    DEAD = -0x40000000
    WIDENING = 96  # columns
    LONGEST_STEP = 5  # in bases; the rows have as many dead cells before column 0
    # A cell's decisions: the move that gave it its score, and whether the gaps that leave it were open before it.
    # Moves 1 to 5 are pairs that take so many bases.
    RESIDUE_GAP = 6
    CODON_GAP = 7
    MOVE_BITS = 7
    DOWN_CONTINUES = 8
    ALONG_CONTINUES = 16


@cython.final
cdef class FrameShiftAligner:
    """Aligns with whatever its strand is turned to. Scratch space for one thread."""

    def __init__(self, ScoringSystem scoring not None, penalty, Strand strand not None):
        self.scoring, self.gaps, self.penalty, self.strand = scoring, scoring.gaps, min(penalty, -DEAD // 2), strand

    def extend_seed(self, bytes protein, seed, drop, traced=True):
        """The HSP and path from a seed (base, residue) on the plus strand of the first query."""
        cdef Sequence subject = Sequence(protein, protein, NULL, len(protein), NULL, 0)
        cdef Hsp hsp = hsp_from_tuple((0, seed[0], 0, seed[1], 0, 0.0, 0, 1))
        cdef vector[Step] steps
        if self.strand.is_query and self.strand.queries.query_count:
            self.strand.turn_to(&hsp, 0, 0)
        if not (0 <= seed[0] < self.strand.length - 2 and 0 <= seed[1] < len(protein)):
            raise IndexError(seed)
        self.align(&subject, drop, &hsp, &steps if traced else NULL)
        path = [steps[index] for index in range(hsp.path.start, hsp.path.stop)]
        return hsp_as_tuple(hsp), [("MIDF"[step["kind"]], step["count"]) for step in path]

    cdef int align(self, const Sequence* protein, int32_t drop, Hsp* hsp, vector[Step]* steps) except -1 nogil:
        """Set the score and the box of an HSP from its seed; on the strand, both count bases.

        Unless `steps` is null, the path is appended to it, and may be empty. The seed pair belongs to the left part.
        """
        cdef bint traced = steps != NULL, is_query = self.strand.is_query
        cdef Range* residues = &hsp.subject if is_query else &hsp.query
        cdef int32_t residue = (hsp.subject_seed if is_query else hsp.query_seed) + 1
        cdef int32_t base = (hsp.query_seed if is_query else hsp.subject_seed) + 3
        cdef int32_t rows = protein.length - residue, columns = self.strand.length - base
        cdef Corner left, right
        drop = min(max(drop, self.gaps.open + self.gaps.extend), -DEAD // 4)
        self.extend(Outward(protein.letters, residue, base, -1, residue, base, drop, traced), &left, self.left_path)
        self.extend(Outward(protein.letters, residue, base, 1, rows, columns, drop, traced), &right, self.right_path)
        hsp.score = left.score + right.score
        residues[0] = Range(residue - left.row, residue + right.row)
        self.strand.side_of(hsp)[0] = Range(base - left.column, base + right.column)
        if not traced:
            return 0
        while not self.right_path.empty():
            add_step(self.left_path, self.right_path.back())
            self.right_path.pop_back()
        hsp.path = Range(steps.size(), steps.size() + self.left_path.size())
        steps.insert(steps.end(), self.left_path.begin(), self.left_path.end())
        remove_end_gaps(hsp, steps.data(), self.gaps, 3 if is_query else 1, 1 if is_query else 3)
        return 0

    cdef int extend(self, Outward task, Corner* best, vector[Step]& path) except -1 nogil:
        cdef int32_t i = 1
        best[0] = Corner(0, 0, 0)
        self.fill_row_zero(&task)
        while i <= task.rows and self.first <= self.last:
            self.fill_row(&task, i, best)
            i += 1
        return self.trace(&task, best[0], path) if task.traced else 0

    cdef int fill_row_zero(self, const Outward* task) except -1 nogil:
        cdef GapCosts gaps = self.gaps
        cdef int32_t k, score, count = min(task.columns // 3, (task.drop - gaps.open) // gaps.extend)
        self.above.clear()
        self.row.clear()
        refill(self.codons, 3, 0)
        self.first, self.last = 0, 3 * (count - 1)
        self.widen(task, 3 * count)
        for k in range(count):
            score = -gaps.open - k * gaps.extend if k else 0
            self.above[LONGEST_STEP + 3 * k] = Cell(score, DEAD, score - gaps.open - gaps.extend, DEAD)
        refill(self.row_origins, 1, 0)
        refill(self.decisions, 3 * count if task.traced else 0, CODON_GAP)
        return 0

    cdef int fill_row(self, const Outward* task, int32_t i, Corner* best) except -1 nogil:
        cdef GapCosts gaps = self.gaps
        cdef int32_t drop = task.drop, floor = best.score - drop, penalty = self.penalty
        cdef Py_ssize_t j = self.first, first = -1, last = -2, reach = self.last + LONGEST_STEP
        cdef Py_ssize_t limit = min(<Py_ssize_t> task.columns, reach + 3 * (drop // gaps.extend))
        cdef uint8_t* decisions = NULL
        cdef int32_t before, paired, down, along, score, opened, move
        self.widen(task, limit)
        if task.traced:
            self.row_origins.push_back(<int64_t> self.decisions.size() - j)
            self.decisions.resize(self.row_origins.back() + limit + 1)
            decisions = self.decisions.data() + self.row_origins.back()
        cdef uint8_t residue = task.protein[task.residue + i - 1 if task.direction > 0 else task.residue - i]
        cdef const int16_t* scores = self.scoring.matrix.scores[residue]
        cdef const uint8_t* codons = self.codons.data()
        cdef Cell* above = self.above.data() + LONGEST_STEP
        cdef Cell* row = self.row.data() + LONGEST_STEP
        while j <= limit and (j <= reach or j <= last + 3):
            before = max(above[j - 1].shifted, above[j - 2].shifted, above[j - 4].shifted, above[j - 5].shifted)
            before = max(before, above[j - 3].score)
            paired, down, along = before + scores[codons[j]], above[j].down, row[j - 3].along
            score = max(paired, down, along)
            if score >= floor:
                opened = score - gaps.open
                row[j] = Cell(
                    score, score - penalty if j else DEAD, max(down, opened) - gaps.extend,
                    max(along, opened) - gaps.extend,
                )
                first, last = j if first < 0 else first, j
                if score > floor + drop:
                    best[0], floor = Corner(score, i, j), score - drop
                if decisions != NULL:
                    move = RESIDUE_GAP if score == down else CODON_GAP
                    move = bases_taken(above, j, before) if score == paired else move
                    decisions[j] = move | DOWN_CONTINUES * (down >= opened) | ALONG_CONTINUES * (along >= opened)
            j += 1
        if task.traced:
            self.decisions.resize(self.row_origins.back() + j)
        fill(above + self.first, above + self.last + 1, Cell(DEAD, DEAD, DEAD, DEAD))
        self.above.swap(self.row)
        self.first, self.last = first, last
        return 0

    cdef int widen(self, const Outward* task, int32_t column) except -1 nogil:
        """Make the rows reach this column. The strand is translated only as far as an extension gets."""
        cdef int32_t first = self.codons.size(), last = min(<int64_t> column + WIDENING, <int64_t> task.columns)
        if column >= first and task.direction > 0:
            self.strand.interleave(Range(task.base + first - 3, task.base + last - 2), self.codons)
        elif column >= first:
            self.strand.interleave(Range(task.base - last, task.base - first + 1), self.codons)
            reverse(self.codons.begin() + first, self.codons.end())
        self.above.resize(LONGEST_STEP + self.codons.size(), Cell(DEAD, DEAD, DEAD, DEAD))
        self.row.resize(LONGEST_STEP + self.codons.size(), Cell(DEAD, DEAD, DEAD, DEAD))
        return 0

    cdef int trace(self, const Outward* task, Corner end, vector[Step]& path) except -1 nogil:
        cdef StepKind codon_gap = QUERY_LETTERS if self.strand.is_query else SUBJECT_LETTERS
        cdef StepKind residue_gap = SUBJECT_LETTERS if self.strand.is_query else QUERY_LETTERS
        cdef int32_t i = end.row, j = end.column
        cdef uint8_t move = 0, decisions
        path.clear()
        while i or j:
            decisions = self.decisions[self.row_origins[i] + j]
            if not decisions & (DOWN_CONTINUES if move == RESIDUE_GAP else ALONG_CONTINUES if move == CODON_GAP else 0):
                move = decisions & MOVE_BITS
            if move == RESIDUE_GAP:
                add_step(path, Step(residue_gap, 1))
                i -= 1
            elif move == CODON_GAP:
                add_step(path, Step(codon_gap, 1))
                j -= 3
            else:
                add_step(path, Step(PAIRS, 1))
                if move != 3:
                    path.push_back(Step(FRAME_SHIFT, move - 3))
                i, j = i - 1, j - move
        return 0


cdef inline uint8_t bases_taken(const Cell* above, Py_ssize_t j, int32_t before) noexcept nogil:
    """By the pair that follows a score of `before`. Of equal ways, the smaller shift wins, then the backward one."""
    if above[j - 3].score == before:
        return 3
    if above[j - 2].shifted == before:
        return 2
    return 4 if above[j - 4].shifted == before else 1 if above[j - 1].shifted == before else 5


cdef int add_step(vector[Step]& path, Step step) except -1 nogil:
    if not path.empty() and path.back().kind == step.kind:
        path[path.size() - 1].count += step.count
    else:
        path.push_back(step)
    return 0
