"""Protein seeding by scoring every diagonal, which vectors do faster than a lookup table can skip them.

Why no segment is lost. The sweep holds, for each cell, an upper bound on the gapless scores that end there. A segment
that reaches the cutoff lifts that bound to the cutoff in one of its cells, and BLAST's own rule is then replayed around
each such cell. To save work the kernel looks at only every `spacing`-th column. No pair counts for less than -`clip`,
not even one with a sentinel, so the bound has by then fallen by at most clip * (spacing - 1); the kernel reports what
is that close to the cutoff, and the steps since the last look are undone here.
"""

cimport cython
from libc.stdint cimport INT8_MAX, int8_t, int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport Diagonal
from cyblast.core.backend cimport SWEEP_ZERO, VECTOR_ALIGNMENT, Backend, Kernels, SweepPeak, SweepTask
from cyblast.core.containers cimport refill
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.seeding.aa_grid cimport NEVER, QueryRows, SubjectColumns
from cyblast.core.seeding.aa_replay cimport Replay, new_replay, replay_through
from cyblast.core.seeding.tiles cimport (
    STRETCH,
    Stretch,
    Tile,
    begin_stretch,
    lay_out_tiles,
    set_score,
    task_for,
    top_row,
)
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Seeder

cdef enum:
    WIDEST_SPACING = 4
    HIGHEST_CUTOFF = 160  # leaves room in a byte to undo three steps that saturated

HIGHEST_SWEEP_SCORE = (255 - HIGHEST_CUTOFF) // 3


@cython.final
cdef class SweepProfile:
    """A batch of queries, striped for the kernel; shared by all threads."""

    cdef QueryRows rows
    cdef const Kernels* kernels
    cdef int32_t spacing
    cdef int32_t clip
    cdef int32_t row_count  # of all tiles
    cdef vector[Tile] tiles
    cdef vector[int8_t] storage

    def __init__(self, QueryRows rows not None, Backend backend not None, int32_t spacing, int32_t clip):
        if backend.kernels == NULL or spacing not in (1, 2, 4) or not 0 < clip <= INT8_MAX:
            raise ValueError("the sweep needs a vector backend, a spacing of 1, 2 or 4, and a positive clip")
        self.rows, self.kernels, self.spacing, self.clip = rows, backend.kernels, spacing, clip
        cdef int32_t lanes = self.kernels.lanes, stripes = (rows.count + spacing + lanes - 1) // lanes
        self.row_count = stripes * lanes
        lay_out_tiles(stripes, lanes, self.storage, self.tiles)
        for tile in self.tiles:
            self.fill_tile(tile)

    cdef inline int32_t score(self, int32_t row, uint8_t letter) noexcept nogil:
        return max(self.rows.score(row, letter), -self.clip)

    cdef inline int32_t cutoff(self, int32_t row) noexcept nogil:
        return NEVER if self.rows.limits[row].cutoff == NEVER else min(self.rows.limits[row].cutoff, HIGHEST_CUTOFF)

    cdef int fill_tile(self, Tile tile) except -1:
        cdef int32_t lane, stripe, letter, row, cutoff, slack = self.clip * (self.spacing - 1)
        for lane in range(tile.lanes):
            row, cutoff = top_row(tile, lane), NEVER
            for letter in range(ALPHABET_SIZE):
                for stripe in range(tile.stripes):
                    set_score(tile, lane, stripe, letter, self.score(row + stripe, letter))
            for stripe in range(1 - self.spacing, tile.stripes):
                cutoff = min(cutoff, self.cutoff(row + stripe))
            if cutoff <= slack:
                raise ValueError("the cutoff is too low for a sweep with this spacing")
            tile.limits[lane] = min(SWEEP_ZERO + cutoff - slack - 1, INT8_MAX)
        return 0


cdef struct Progress:
    int64_t settled  # Replay.settled, as a column of all the subjects seen so far
    Replay replay


@cython.final
cdef class Sweeper(Seeder):
    cdef SweepProfile profile
    cdef SubjectColumns columns
    cdef int64_t earlier_columns
    cdef vector[int8_t] scores  # each tile's latest column
    cdef Stretch stretch
    cdef vector[Progress] diagonals  # a ring
    cdef Pulse pulse
    cdef readonly int64_t ungapped_tried

    def __init__(self, SweepProfile profile not None):
        self.profile, self.columns = profile, SubjectColumns()
        self.diagonals.resize(1 << int(profile.row_count + STRETCH + WIDEST_SPACING).bit_length())

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        self.columns.lay_out(subjects)
        refill(self.scores, self.profile.row_count + VECTOR_ALIGNMENT, SWEEP_ZERO)
        cdef int32_t start = 0, stop = (self.columns.count // WIDEST_SPACING + 1) * WIDEST_SPACING
        while start < stop:
            self.sweep(start, min(STRETCH, stop - start), segments)
            start += STRETCH
            beat(&self.pulse)
        self.earlier_columns += stop
        return 0

    cdef int sweep(self, int32_t start, int32_t count, vector[Segment]& segments) except -1 nogil:
        """Take a stretch of columns down through all tiles."""
        cdef SweepTask task
        cdef SweepPeak peak
        cdef Tile tile
        cdef int32_t last = start + count - 1
        begin_stretch(&self.stretch, self.columns.letters + start, count, self.profile.spacing)
        for tile in self.profile.tiles:
            task = task_for(tile, &self.stretch, self.scores.data())
            while task.columns:
                for peak in self.stretch.peaks[:self.profile.kernels.sweep(&task)]:
                    self.examine(tile.first_row + peak.row, last - peak.columns_after, peak.score, segments)
        return 0

    cdef int examine(self, int32_t row, int32_t column, int32_t score, vector[Segment]& segments) except -1 nogil:
        cdef int32_t back, reached = 0
        for back in range(self.profile.spacing):
            reached |= (score >= self.profile.cutoff(row - back)) << back
            score -= self.profile.score(row - back, self.columns.letters[column - back])
        if reached:
            for back in range(self.profile.spacing - 1, -1, -1):
                if reached >> back & 1:
                    self.replay(row - back, column - back, segments)
        return 0

    cdef int replay(self, int32_t row, int32_t column, vector[Segment]& segments) except -1 nogil:
        cdef Progress* progress = &self.diagonals[(self.earlier_columns + column - row) & (self.diagonals.size() - 1)]
        if self.earlier_columns + column < progress.settled:
            return 0
        cdef Diagonal diagonal = self.columns.diagonal_at(self.profile.rows.words, row, column)
        cdef int32_t cell = column - self.columns.starts[diagonal.subject_index]
        if cell >= diagonal.subject.length:
            return 0
        cdef int64_t first_column = self.earlier_columns + column - cell
        if progress.settled <= first_column + diagonal.cells.start:  # left by another subject or context
            progress.replay = new_replay(&diagonal)
        self.ungapped_tried += replay_through(self.profile.rows.words, &diagonal, &progress.replay, cell, segments)
        progress.settled = first_column + progress.replay.settled
        return 0
