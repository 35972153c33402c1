"""Seeding one stored profile against one protein. The profile takes the place of a query, as in BLAST+.

Which words are hits is decided by the volume's word table, since the threshold is stored nowhere else.
"""

cimport cython
from libc.stdint cimport INT8_MAX, INT32_MAX, INT32_MIN, int8_t, int16_t, uint8_t
from libc.string cimport memset

from cyblast.core.aa_ungapped cimport LONG_AGO, LastHit, take_hit
from cyblast.core.backend cimport SWEEP_ZERO, VECTOR_ALIGNMENT, Backend, Kernels, SweepPeak, SweepTask
from cyblast.core.containers cimport refill
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH
from cyblast.core.profiles.profile cimport score_rows
from cyblast.core.rps.volume cimport CELL_COUNT, WORD_SIZE, Cell, cell_of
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
from cyblast.core.sequence cimport Range

cdef enum:
    CLIP = 5  # raw units: no pair counts for less than minus this in the sweep
    SCALED_UNITS = 3  # to a raw one, in the bytes of a scaled profile, which are rounded up
    SPARSE_CUTOFF = 32  # raw units: from here on, peaks are rare enough to look at every second column only


cdef class ProfileSeeder:
    """One for each thread."""

    def __init__(self, int32_t window):
        self.window = window

    cdef int load(self, ProfileVolume volume, int32_t index, const Context* profile) except -1 nogil:
        """The context has the profile's scores. Its cutoff and X-drop may change from protein to protein."""
        if volume is not self.volume:
            with gil:
                self.volume = volume
        self.first_row, self.profile = volume.first_rows[index], profile
        return 0

    cdef int find(self, const Sequence* protein, vector[Segment]& segments) except -1 nogil:
        raise NotImplementedError

    cdef Diagonal diagonal(self, const Sequence* protein, int32_t shift) noexcept nogil:
        cdef int32_t length = self.profile.sequence.length
        return Diagonal(
            score_rows(NULL, NULL, self.profile.profile, shift), self.profile, protein, 0, 0, shift,
            Range(max(0, -shift), min(protein.length, length - shift)), WORD_SIZE, min(self.window, length),
        )


@cython.final
cdef class TableSeeder(ProfileSeeder):
    """Follows the word table: the plain twin of the sweep."""

    cdef vector[int32_t] cursors  # by word: its first entry in the profile at hand or before it; -1 if not yet known
    cdef vector[LastHit] last_hits  # by diagonal

    cdef int load(self, ProfileVolume volume, int32_t index, const Context* profile) except -1 nogil:
        if volume is not self.volume or index == 0 or self.first_row != volume.first_rows[index - 1]:
            refill(self.cursors, CELL_COUNT, -1)
        return ProfileSeeder.load(self, volume, index, profile)

    cdef int find(self, const Sequence* protein, vector[Segment]& segments) except -1 nogil:
        cdef int32_t position, number, row, length = self.profile.sequence.length
        cdef const Cell* cell
        cdef Diagonal diagonal
        refill(self.last_hits, <size_t> length + protein.length, LastHit(LONG_AGO, True))
        for position in range(protein.length - WORD_SIZE + 1):
            cell = &self.volume.cells[cell_of(protein.letters + position)]
            for number in range(self.first_entry(cell), cell.count):
                row = max(self.volume.entry(cell, number), 0) - self.first_row
                if not WORD_SIZE - 1 <= row < length:
                    break
                diagonal = self.diagonal(protein, row - (WORD_SIZE - 1) - position)
                take_hit(&diagonal, &self.last_hits[diagonal.shift + protein.length], position, segments)
        return 0

    cdef inline int32_t first_entry(self, const Cell* cell) noexcept nogil:
        cdef int32_t* cursor = &self.cursors[cell - self.volume.cells]
        if cursor[0] < 0:
            cursor[0] = self.volume.first_entry(cell, self.first_row)
        while cursor[0] < cell.count and self.volume.entry(cell, cursor[0]) < self.first_row:
            cursor[0] += 1
        return cursor[0]


@cython.final
cdef class SweepSeeder(ProfileSeeder):
    """Keeps an upper bound on the gapless score of every diagonal, and takes the words of those that reach the cutoff.

    No segment is lost, by the argument of aa_sweep. The table is asked only about a word whose score lies between
    that of a known hit and that of a known miss, because it lists exactly the words that reach some threshold.
    """

    cdef const Kernels* kernels
    cdef int32_t scale
    cdef int32_t units  # of the bytes, to a raw one
    cdef vector[int8_t] bounds  # ROW_WIDTH for each row of the tiles
    cdef vector[Tile] tiles
    cdef vector[int8_t] storage
    cdef vector[int8_t] scores  # each tile's latest column
    cdef Stretch stretch
    cdef vector[uint8_t] is_taken  # by diagonal
    cdef int32_t highest_miss
    cdef int32_t lowest_hit

    def __init__(self, int32_t window, int32_t scale, Backend backend not None):
        if backend.kernels == NULL or scale < 1:
            raise ValueError("the sweep needs a vector backend and a positive scale")
        super().__init__(window)
        self.kernels, self.scale, self.units = backend.kernels, scale, min(scale, SCALED_UNITS)

    cdef int load(self, ProfileVolume volume, int32_t index, const Context* profile) except -1 nogil:
        cdef int32_t lanes = self.kernels.lanes, length = profile.sequence.length
        cdef int32_t stripes = length // lanes + 1  # with a row to spare, in which the last is seen a column later
        cdef Tile tile
        self.highest_miss, self.lowest_hit = INT32_MIN, INT32_MAX
        refill(self.bounds, <size_t> stripes * lanes * ROW_WIDTH, -CLIP * self.units)
        round_up(profile.profile.scores, <size_t> length * ROW_WIDTH, self.units, self.scale, self.bounds.data())
        lay_out_tiles(stripes, lanes, self.storage, self.tiles)
        for tile in self.tiles:
            self.fill_tile(tile)
        return ProfileSeeder.load(self, volume, index, profile)

    cdef void fill_tile(self, Tile tile) noexcept nogil:
        cdef Py_ssize_t lane, stripe, letter
        cdef const int8_t* row
        for lane in range(tile.lanes):
            for stripe in range(tile.stripes):
                row = &self.bounds[(top_row(tile, lane) + stripe) * ROW_WIDTH]
                for letter in range(ALPHABET_SIZE):
                    set_score(tile, lane, stripe, letter, row[letter])

    cdef int find(self, const Sequence* protein, vector[Segment]& segments) except -1 nogil:
        cdef int32_t raw_cutoff = self.profile.ungapped_cutoff // self.scale, start = 0
        cdef int32_t cutoff = min(max(raw_cutoff, 0), INT8_MAX // self.units) * self.units
        cdef int32_t spacing = 2 if raw_cutoff >= SPARSE_CUTOFF else 1
        cdef int32_t columns = (protein.length + spacing - 1) // spacing * spacing  # perhaps with the sentinel
        cdef Tile tile
        for tile in self.tiles:
            memset(tile.limits, SWEEP_ZERO + max(cutoff - CLIP * self.units * (spacing - 1) - 1, 0), tile.lanes)
        refill(self.scores, self.bounds.size() // ROW_WIDTH + VECTOR_ALIGNMENT, SWEEP_ZERO)
        refill(self.is_taken, self.bounds.size() // ROW_WIDTH + columns, False)
        while start < columns:
            self.sweep(protein, Range(start, min(start + STRETCH, columns)), spacing, cutoff, segments)
            start += STRETCH
        return 0

    cdef int sweep(
        self, const Sequence* protein, Range columns, int32_t spacing, int32_t cutoff, vector[Segment]& segments
    ) except -1 nogil:
        """Take a stretch of columns down through all tiles."""
        cdef int32_t row, column, loss
        cdef SweepTask task
        cdef SweepPeak peak
        cdef Tile tile
        begin_stretch(&self.stretch, protein.letters + columns.start, columns.stop - columns.start, spacing)
        for tile in self.tiles:
            task = task_for(tile, &self.stretch, self.scores.data())
            while task.columns:
                for peak in self.stretch.peaks[:self.kernels.sweep(&task)]:
                    row, column = tile.first_row + peak.row, columns.stop - 1 - peak.columns_after
                    loss = max(-self.bounds[<size_t> row * ROW_WIDTH + protein.letters[column]], 0) * (spacing - 1)
                    if peak.score + loss >= cutoff and not self.is_taken[row - column + protein.length]:
                        self.is_taken[row - column + protein.length] = True
                        self.take_words(protein, row - column, segments)
        return 0

    cdef int take_words(self, const Sequence* protein, int32_t shift, vector[Segment]& segments) except -1 nogil:
        cdef Diagonal diagonal = self.diagonal(protein, shift)
        cdef LastHit last = LastHit(LONG_AGO, True)
        cdef const int16_t* scores = diagonal.rows.table
        cdef const uint8_t* letters = protein.letters
        cdef int32_t older = 0, old = 0, new
        cdef Py_ssize_t cell, word
        for cell in range(diagonal.cells.start, diagonal.cells.stop):
            new, word = scores[cell * ROW_WIDTH + letters[cell]], cell - (WORD_SIZE - 1)
            if older + old + new > self.highest_miss and word >= diagonal.cells.start:
                if self.is_hit(letters + word, cell + shift, older + old + new):
                    take_hit(&diagonal, &last, word, segments)
            older, old = old, new
        return 0

    cdef inline bint is_hit(self, const uint8_t* word, int32_t last_position, int32_t score) noexcept nogil:
        if score >= self.lowest_hit:
            return True
        cdef const Cell* cell = &self.volume.cells[cell_of(word)]
        cdef int32_t row = self.first_row + last_position, number = self.volume.first_entry(cell, row)
        if number < cell.count and self.volume.entry(cell, number) == row:
            self.lowest_hit = score
            return True
        self.highest_miss = score
        return False


cdef void round_up(const int16_t* scores, size_t count, int32_t units, int32_t scale, int8_t* bounds) noexcept nogil:
    """Quotients are multiples of 1 / scale, so half of that absorbs the errors of single precision."""
    cdef float factor = <float> units / scale, offset = CLIP * units + 1 - <float> 0.5 / scale
    cdef int32_t score, lowest = -CLIP * scale, highest = INT8_MAX // units * scale
    cdef size_t index
    for index in range(count):
        score = min(max(<int32_t> scores[index], lowest), highest)
        bounds[index] = <int32_t> (score * factor + offset) - CLIP * units
