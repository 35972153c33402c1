"""Protein seeding by scoring every diagonal, which vectors do faster than a lookup table can skip them.

Why no segment is lost. The sweep holds, for each cell, an upper bound on the gapless scores that end there. A segment
that reaches the cutoff lifts that bound to the cutoff in one of its cells, and BLAST's own rule is then replayed around
each such cell. To save work the kernel looks at only every `spacing`-th column. No pair counts for less than -`clip`,
not even one with a sentinel, so the bound has by then fallen by at most clip * (spacing - 1); the kernel reports what
is that close to the cutoff, and the steps since the last look are undone here.
"""

cimport cython
from libc.stdint cimport INT8_MAX, int8_t, int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memset
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport Diagonal, diagonal_of
from cyblast.core.backend cimport (
    SWEEP_MAX_STRIPES,
    SWEEP_PROFILE_STRIPES,
    SWEEP_ZERO,
    VECTOR_ALIGNMENT,
    Backend,
    Kernels,
    SweepPeak,
    SweepTask,
    aligned,
)
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH, SENTINEL
from cyblast.core.query_info cimport Context
from cyblast.core.seeding.aa_replay cimport Replay, new_replay, replay_through
from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Seeder

cdef enum:
    MARGIN = 4  # sentinels around the rows and the columns: the largest spacing
    STRETCH = 2048  # columns at a time, so that they stay in the first-level cache with their edges and one tile
    HIGHEST_CUTOFF = 160  # leaves room in a byte to undo three steps that saturated
    NEVER = 0x7FFF
    PEAK_ROOM = 2048  # more than a column of a tile has cells

HIGHEST_SWEEP_SCORE = (255 - HIGHEST_CUTOFF) // 3


cdef struct Tile:
    int32_t first_row
    int32_t stripes
    const int8_t* profile
    const int8_t* limits


@cython.final
cdef class SweepProfile:
    """A batch of queries, striped for the kernel; shared by all threads."""

    cdef QueryWords words
    cdef const Kernels* kernels
    cdef int32_t spacing
    cdef int32_t clip
    cdef vector[int8_t] scores  # clipped: the rows of the matrix, then those of any PSSMs
    cdef vector[int32_t] rows  # which of them score MARGIN sentinels, the block, and sentinels to fill the last tile
    cdef vector[int16_t] cutoffs  # by row
    cdef vector[Tile] tiles
    cdef vector[int8_t] storage

    def __init__(self, QueryWords words not None, Backend backend not None, int32_t spacing, int32_t clip):
        if backend.kernels == NULL or spacing not in (1, 2, 4) or not 0 < clip <= INT8_MAX:
            raise ValueError("the sweep needs a vector backend, a spacing of 1, 2 or 4, and a positive clip")
        self.words, self.kernels, self.spacing, self.clip = words, backend.kernels, spacing, clip
        self.add_scores(&words.rule.scoring.matrix.scores[0][0], ROW_WIDTH)
        self.lay_out_rows()
        self.make_tiles()

    cdef int add_scores(self, const int16_t* scores, Py_ssize_t row_count) except -1:
        cdef int16_t score
        for score in scores[:row_count * ROW_WIDTH]:
            self.scores.push_back(max(score, -self.clip))
        return 0

    cdef inline int8_t score(self, int32_t row, uint8_t letter) noexcept nogil:
        return self.scores[self.rows[row] * ROW_WIDTH + letter]

    cdef int lay_out_rows(self) except -1:
        cdef vector[uint8_t]* letters = &self.words.queries.block.letters
        cdef int32_t row, lanes = self.kernels.lanes
        cdef Context context
        self.rows.assign(MARGIN, SENTINEL)
        self.rows.insert(self.rows.end(), letters.begin(), letters.end())
        self.rows.resize(MARGIN + (letters.size() + self.spacing + lanes - 1) // lanes * lanes, SENTINEL)
        self.cutoffs.assign(self.rows.size(), NEVER)
        for context in self.words.queries.contexts:
            if not context.valid:
                continue
            if context.ungapped_cutoff <= self.clip * (self.spacing - 1):
                raise ValueError("the cutoff is too low for a sweep with this spacing")
            for row in range(MARGIN + context.offset, MARGIN + context.offset + context.sequence.length):
                self.cutoffs[row] = min(context.ungapped_cutoff, HIGHEST_CUTOFF)
                if context.profile:
                    self.rows[row] = self.scores.size() // ROW_WIDTH
                    self.add_scores(context.profile.scores + (row - MARGIN - context.offset) * ROW_WIDTH, 1)
        return 0

    cdef int make_tiles(self) except -1:
        cdef int32_t lanes = self.kernels.lanes, row = MARGIN, stripes = (self.rows.size() - MARGIN) // lanes
        cdef int32_t index, count = (stripes + SWEEP_MAX_STRIPES - 1) // SWEEP_MAX_STRIPES
        cdef size_t tile_size = ALPHABET_SIZE * SWEEP_PROFILE_STRIPES * lanes + VECTOR_ALIGNMENT
        self.storage.resize(count * tile_size + VECTOR_ALIGNMENT)
        for index in range(count):
            self.add_tile(row, (stripes + index) // count, <int8_t*> aligned(self.storage.data()) + index * tile_size)
            row += self.tiles.back().stripes * lanes
        return 0

    cdef int add_tile(self, int32_t first_row, int32_t stripes, int8_t* profile) except -1:
        cdef int32_t lane, stripe, letter, row, cutoff, lanes = self.kernels.lanes
        cdef int8_t* limits = profile + ALPHABET_SIZE * SWEEP_PROFILE_STRIPES * lanes
        for lane in range(lanes):
            row = first_row + (lanes - 1 - lane) * stripes
            for letter in range(ALPHABET_SIZE):
                for stripe in range(stripes):
                    profile[(letter * SWEEP_PROFILE_STRIPES + stripe) * lanes + lane] = self.score(row + stripe, letter)
            cutoff = NEVER
            for stripe in range(1 - self.spacing, stripes):
                cutoff = min(cutoff, self.cutoffs[row + stripe])
            limits[lane] = min(SWEEP_ZERO + cutoff - self.clip * (self.spacing - 1) - 1, INT8_MAX)
        self.tiles.push_back(Tile(first_row, stripes, profile, limits))
        return 0


cdef struct Progress:
    int64_t settled  # Replay.settled, as a column of all the subjects seen so far
    Replay replay


@cython.final
cdef class Sweeper(Seeder):
    cdef SweepProfile profile
    cdef const Sequence* subjects
    cdef vector[uint8_t] columns  # the letters of the subjects, between sentinels
    cdef vector[int32_t] subject_starts
    cdef int64_t earlier_columns
    cdef vector[int8_t] scores  # each tile's latest column
    cdef int32_t edges[STRETCH]
    cdef SweepPeak peaks[PEAK_ROOM]
    cdef vector[Progress] diagonals  # a ring
    cdef Pulse pulse
    cdef readonly int64_t ungapped_tried

    def __init__(self, SweepProfile profile not None):
        self.profile = profile
        self.diagonals.resize(1 << int(profile.rows.size() + STRETCH).bit_length())

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef int32_t start = MARGIN
        self.lay_out_columns(subjects)
        self.scores.assign(self.profile.rows.size() + VECTOR_ALIGNMENT, SWEEP_ZERO)
        while start < <int32_t> self.columns.size():
            self.sweep(start, min(STRETCH, <int32_t> self.columns.size() - start), segments)
            start += STRETCH
            beat(&self.pulse)
        self.earlier_columns += self.columns.size()
        return 0

    cdef int lay_out_columns(self, const vector[Sequence]& subjects) except -1 nogil:
        cdef Sequence subject
        self.subjects = subjects.const_data()
        self.columns.assign(MARGIN, SENTINEL)
        self.subject_starts.clear()
        for subject in self.subjects[:subjects.size()]:
            self.subject_starts.push_back(self.columns.size())
            self.columns.insert(self.columns.end(), subject.letters, subject.letters + subject.length)
            self.columns.push_back(SENTINEL)
        self.columns.resize((self.columns.size() // MARGIN + 2) * MARGIN, SENTINEL)
        return 0

    cdef int sweep(self, int32_t start, int32_t count, vector[Segment]& segments) except -1 nogil:
        """Take a stretch of columns down through all tiles."""
        cdef SweepTask task
        cdef SweepPeak peak
        cdef Tile tile
        cdef int32_t last = start + count - 1
        memset(self.edges, SWEEP_ZERO, count * sizeof(int32_t))
        for tile in self.profile.tiles:
            task.profile, task.limits, task.stripes = tile.profile, tile.limits, tile.stripes
            task.scores = <int8_t*> aligned(self.scores.data()) + tile.first_row - MARGIN
            task.spacing, task.letters, task.columns = self.profile.spacing, self.columns.data() + start, count
            task.edges, task.peaks, task.peak_room = self.edges, self.peaks, PEAK_ROOM
            while task.columns:
                for peak in self.peaks[:self.profile.kernels.sweep(&task)]:
                    self.examine(tile.first_row + peak.row, last - peak.columns_after, peak.score, segments)
        return 0

    cdef int examine(self, int32_t row, int32_t column, int32_t score, vector[Segment]& segments) except -1 nogil:
        cdef int32_t back, reached = 0
        for back in range(self.profile.spacing):
            reached |= (score >= self.profile.cutoffs[row - back]) << back
            score -= self.profile.score(row - back, self.columns[column - back])
        if reached:
            for back in range(self.profile.spacing - 1, -1, -1):
                if reached >> back & 1:
                    self.replay(row - back - MARGIN, column - back, segments)
        return 0

    cdef int replay(self, int32_t row, int32_t column, vector[Segment]& segments) except -1 nogil:
        cdef Progress* progress = &self.diagonals[(self.earlier_columns + column - row) & (self.diagonals.size() - 1)]
        if self.earlier_columns + column < progress.settled or column < MARGIN:
            return 0
        cdef vector[int32_t]* starts = &self.subject_starts
        cdef int32_t subject = upper_bound(starts.begin(), starts.end(), column) - starts.begin() - 1
        cdef int32_t cell = column - self.subject_starts[subject]
        if cell >= self.subjects[subject].length:
            return 0
        cdef int32_t context = self.profile.words.queries.context_at(row)
        cdef int32_t shift = row - self.profile.words.queries.contexts[context].offset - cell
        cdef Diagonal diagonal = diagonal_of(self.profile.words, context, self.subjects, subject, shift)
        cdef int64_t first_column = self.earlier_columns + self.subject_starts[subject]
        if progress.settled <= first_column + diagonal.cells.start:  # left by another subject or context
            progress.replay = new_replay(&diagonal)
        self.ungapped_tried += replay_through(self.profile.words, &diagonal, &progress.replay, cell, segments)
        progress.settled = first_column + progress.replay.settled
        return 0
