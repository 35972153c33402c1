"""Protein seeding through the lookup table, in three steps that each pass on a few per cent of their input.

1. Pairing. Each diagonal has a mark: the end of a word that hit it. A hit that begins before the mark is ignored. Any
   other becomes the mark, and is paired if the old mark is near.
2. The sieve keeps the paired words from which a segment might grow.
3. BLAST's own rule is replayed around those.

Why no segment is lost. BLAST extends a hit that follows another by at least a word and less than the window. The mark
is always that of a hit which the latest one overlaps or is, so either the extended hit is paired, or one that it
overlaps is; the reach allows for both shifts. That holds whatever the marks were before the first hit, and whatever
other hits come between. So the grid can be taken in rectangles that fit the cache, a band of the table by a stretch
of columns, each with fresh marks and a lead-in of one window.
"""

cimport cython
from libc.stdint cimport INT16_MAX, int16_t, int32_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport Diagonal, walk_right
from cyblast.core.backend cimport Backend, Kernels
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.lookup cimport LookupTable
from cyblast.core.seeding.aa_grid cimport QueryRows, SubjectColumns
from cyblast.core.seeding.aa_replay cimport AMPLE_SCORE, Replay, new_replay, replay_through
from cyblast.core.seeding.aa_sieve cimport Cell, HitSieve
from cyblast.core.seeding.subject_words cimport WORDS_AT_ONCE, SubjectWords
from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.simd.word_tasks cimport HIT_BATCH, HIT_EXCESS, WORD_GROUP, PairTask, run_pair_task
from cyblast.core.stages.base cimport Seeder

cdef enum:
    STRETCH = 1 << 14  # columns; they and their distances from a fresh mark fit 16 bits
    FRESH_MARK = 0xC0  # in both bytes: about a stretch before column 0
    RECENT = 64  # columns
    LIST_SPREAD = 3  # few subject words have that many times the mean number of hits

cdef double RARE_HITS = 0.0015  # for each cell


@cython.final
cdef class WordScanner(Seeder):
    """`hit_probability`, that of WordRule, only tunes the speed."""

    cdef LookupTable table
    cdef QueryWords words
    cdef const Kernels* kernels
    cdef SubjectColumns columns
    cdef SubjectWords subject_words
    cdef HitSieve sieve
    cdef PairTask task
    cdef vector[int16_t] marks  # by height plus column in the stretch
    cdef vector[int16_t] hit_room
    cdef vector[uint32_t] paired
    cdef Range band
    cdef Range stretch
    cdef Pulse pulse
    cdef bint counts_words
    cdef readonly int64_t word_hits
    cdef readonly int64_t ungapped_tried

    def __init__(
        self,
        LookupTable table not None,
        QueryRows rows not None,
        Backend backend not None,
        double hit_probability,
        bint counts_words=False,
    ):
        self.table, self.words, self.kernels, self.counts_words = table, table.words, backend.kernels, counts_words
        self.columns = SubjectColumns()
        self.subject_words = SubjectWords(table, self.columns)
        self.sieve = HitSieve(rows, self.columns, backend, hit_probability < RARE_HITS)
        self.prepare_task()
        self.task.usual_length = <int32_t> (LIST_SPREAD * hit_probability * table.bands[0].stop) + 1

    cdef int prepare_task(self) except -1:
        cdef size_t room = HIT_BATCH + WORD_GROUP * self.table.longest_list + HIT_EXCESS
        cdef int32_t window = self.words.rule.window
        self.hit_room.resize(4 * room)
        self.paired.resize(room)
        cdef int16_t* arrays = self.hit_room.data()
        self.task.columns, self.task.ends, self.task.old_marks = arrays, arrays + room, arrays + 2 * room
        self.task.diagonals, self.task.paired = <uint16_t*> arrays + 3 * room, self.paired.data()
        self.task.heights = self.table.heights.data()
        self.task.word_size = self.words.rule.size
        self.task.reach = window - 1 if window and self.table.lead_in else INT16_MAX
        return 0

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef size_t band
        self.columns.lay_out(subjects)
        self.sieve.kept.clear()
        for band in range(self.table.bands.size()):
            self.band, self.task.list_starts = self.table.bands[band], self.table.starts_of_band(band)
            self.sieve.begin(self.band)
            self.scan_band()
            self.sieve.finish()
        return self.replay(self.sieve.kept, segments)

    cdef int scan_band(self) except -1 nogil:
        self.stretch = Range(0, min(<int32_t> STRETCH, self.columns.count))
        self.scan_stretch()
        while self.stretch.stop < self.columns.count:
            self.stretch.start = self.stretch.stop - self.table.lead_in
            self.stretch.stop = min(self.stretch.start + STRETCH, self.columns.count)
            self.scan_stretch()
        return 0

    cdef int scan_stretch(self) except -1 nogil:
        cdef int32_t start = self.stretch.start
        self.marks.resize(self.band.stop - self.band.start + self.stretch.stop - self.stretch.start)
        memset(self.marks.data(), FRESH_MARK, self.marks.size() * sizeof(int16_t))
        while start < self.stretch.stop:
            self.task.origin = start - self.stretch.start
            self.task.marks = self.marks.data() + self.task.origin
            self.task.count = self.subject_words.read(Range(start, min(start + WORDS_AT_ONCE, self.stretch.stop)))
            self.task.numbers, self.task.positions = self.subject_words.numbers, self.subject_words.positions
            self.word_hits += count_hits(&self.task) if self.counts_words else 0
            while self.task.count:
                self.take_batch()
            start += WORDS_AT_ONCE
        return 0

    cdef int take_batch(self) except -1 nogil:
        cdef Py_ssize_t count = run_pair_task(self.kernels, &self.task) if self.kernels else pair_hits(&self.task)
        cdef size_t index, kept_before = self.sieve.kept.size()
        self.sieve.take(&self.task, count, Cell(self.band.stop - 1 - self.task.origin, self.stretch.start))
        for index in range(kept_before, self.sieve.kept.size()):
            if self.sieve.kept[index].column >= self.stretch.start + max(self.task.columns[0] - RECENT, 0):
                self.mark_ahead(self.sieve.kept[index])
        return beat(&self.pulse)

    cdef void mark_ahead(self, Cell word) noexcept nogil:
        """Have the hits ignored that the replay of a kept word will take anyway.

        It is in repeats that buckets fill fast enough for this, and there nearly every hit would be paired and kept.
        """
        cdef int32_t height = self.band.stop - 1 - word.row, size = self.words.rule.size
        cdef int16_t* mark = &self.marks[height + word.column - self.stretch.start]
        if mark[0] > word.column - self.stretch.start + 2 * RECENT:
            return
        cdef Diagonal diagonal = self.columns.diagonal_at(self.words, word.row, word.column)
        cdef int32_t cell = word.column - self.columns.starts[diagonal.subject_index]
        diagonal.cells.stop = min(diagonal.cells.stop, cell + min(height + 1, self.stretch.stop - word.column))
        cdef int32_t wall = walk_right(&diagonal, cell + size, AMPLE_SCORE).boundary
        mark[0] = max(mark[0], word.column - self.stretch.start + wall - cell)

    cdef int replay(self, vector[Cell]& kept, vector[Segment]& segments) except -1 nogil:
        """Replaying through the last cell of a word takes the hits that overlap it as well."""
        cdef Diagonal diagonal
        cdef Replay replay
        cdef Cell word, origin = Cell(0, 0)  # where the diagonal meets the first letter of its subject
        cdef int32_t cell, stop = 0
        sort(kept.begin(), kept.end(), &comes_first)
        for word in kept:
            if word.column - word.row != origin.column - origin.row or word.column >= stop:
                diagonal = self.columns.diagonal_at(self.words, word.row, word.column)
                cell = word.column - self.columns.starts[diagonal.subject_index]
                origin, replay = Cell(word.row - cell, word.column - cell), new_replay(&diagonal)
                stop = origin.column + diagonal.cells.stop
                beat(&self.pulse)
            cell = word.column - origin.column + self.words.rule.size - 1
            self.ungapped_tried += replay_through(self.words, &diagonal, &replay, cell, segments)
        return 0


cdef inline bint comes_first(const Cell& a, const Cell& b) noexcept nogil:
    """By diagonal, and along it."""
    cdef int32_t diagonal = a.column - a.row, other = b.column - b.row
    return diagonal < other if diagonal != other else a.column < b.column


cdef Py_ssize_t pair_hits(PairTask* task) noexcept nogil:
    """The plain twin of the kernel. It takes the hits of one word, and lists only the paired ones."""
    cdef const uint32_t* starts = task.list_starts + task.numbers[0]
    cdef int32_t gap, position = task.positions[0], column = task.origin + position
    cdef Py_ssize_t count = 0
    cdef uint16_t height
    for height in task.heights[starts[0]:starts[1]]:
        gap = column - task.marks[height + position]
        task.diagonals[count], task.columns[count], task.paired[count] = height + position, column, count
        count += 0 <= gap < task.reach
        task.marks[height + position] = column + task.word_size if gap >= 0 else column - gap
    task.numbers, task.positions, task.count = task.numbers + 1, task.positions + 1, task.count - 1
    return count


cdef int64_t count_hits(const PairTask* task) noexcept nogil:
    cdef int64_t count = 0
    cdef uint32_t number
    for number in task.numbers[:task.count]:
        count += task.list_starts[number + 1] - task.list_starts[number]
    return count
