"""The tables of one volume of a profile database, read in place.

All are 32-bit integers. Scores and frequencies have a row for each position of each profile, and one more after each
profile. The word table lists, for each word of three letters, the rows at which it reaches its profile's threshold.
"""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport INT16_MAX

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH, SENTINEL
from cyblast.core.stats.scoring cimport FORBIDDEN

from itertools import accumulate


@cython.final
cdef class ProfileVolume:
    """`words` has the cells and then their overflow. Raises ValueError if a cell points outside that or the rows."""

    def __init__(self, int32_t first_oid, lengths, kappas, int32_t width, scores, frequencies, words):
        if len(kappas) != len(lengths) or min(lengths, default=0) < 0 or not 0 < width <= ALPHABET_SIZE:
            raise ValueError("each profile needs a length and a K, and each row at most a score for each letter")
        self.first_oid, self.count, self.width, self.kappas, self.buffers = first_oid, len(lengths), width, kappas, []
        self.first_rows = list(accumulate([length + 1 for length in lengths], initial=0))
        cdef Py_ssize_t size = <Py_ssize_t> self.first_rows.back() * width * sizeof(int32_t)
        self.scores = self.view(scores, size)
        if frequencies is not None:
            self.frequencies = self.view(frequencies, size)
        self.cells = <const Cell*> self.view(words, CELL_BYTES)
        self.overflow = <const int32_t*> (self.cells + CELL_COUNT + 1)
        check_cells(self.cells, self.buffers[len(self.buffers) - 1].nbytes - CELL_BYTES, self.first_rows.back())

    @property
    def has_frequencies(self):
        return self.frequencies != NULL

    cdef const int32_t* view(self, buffer, Py_ssize_t least) except NULL:
        held = memoryview(buffer).cast("B")
        cdef const void* data = PyMemoryView_GET_BUFFER(held).buf
        if held.nbytes < least or <size_t> data % sizeof(int32_t):
            raise ValueError("a table is too short, or is not aligned")
        self.buffers.append(held)
        return <const int32_t*> data

    cdef int read_scores(self, int32_t index, vector[int16_t]& scores) except -1 nogil:
        """As the rows of a Profile."""
        cdef const int32_t* stored = self.scores + <Py_ssize_t> self.first_rows[index] * self.width
        cdef Py_ssize_t letter, width = self.width
        scores.clear()
        scores.resize(<size_t> self.length_of(index) * ROW_WIDTH, FORBIDDEN)
        cdef int16_t* row = scores.data()
        for _ in range(self.length_of(index)):
            for letter in range(width):
                row[letter] = min(max(stored[letter], <int32_t> FORBIDDEN), <int32_t> INT16_MAX)
            row[<int> SENTINEL] = FORBIDDEN
            row, stored = row + ROW_WIDTH, stored + width
        return 0

    cdef int read_frequencies(self, int32_t index, vector[double]& frequencies) except -1 nogil:
        cdef const int32_t* stored = self.frequencies + <Py_ssize_t> self.first_rows[index] * self.width
        cdef Py_ssize_t position, letter
        frequencies.clear()
        frequencies.resize(<size_t> self.length_of(index) * ALPHABET_SIZE)
        for position in range(self.length_of(index)):
            for letter in range(self.width):
                frequencies[position * ALPHABET_SIZE + letter] = max(stored[letter], 0) / <double> FREQUENCY_UNITS
            stored += self.width
        return 0

    cdef int32_t first_entry(self, const Cell* cell, int32_t row) noexcept nogil:
        """The number of the cell's first entry that is not below the row, or else its count."""
        cdef int32_t middle, low = 0, high = cell.count
        while low < high:
            middle = low + (high - low) // 2
            if self.entry(cell, middle) < row:
                low = middle + 1
            else:
                high = middle
        return low


cdef int check_cells(const Cell* cells, Py_ssize_t overflow_bytes, int32_t rows) except -1:
    """Reading the overflow too would take long, so its rows are checked where they are used."""
    cdef Py_ssize_t number, count, offset
    for number in range(CELL_COUNT):
        count, offset = cells[number].count, cells[number].rows[1]
        if count < 0 or count > CELL_ROOM and not 0 <= offset <= overflow_bytes - (count - 1) * 4:
            raise ValueError(f"the list of word {number} lies outside the table")
        if count and not 0 <= cells[number].rows[0] < rows:
            raise ValueError(f"word {number} is listed for a row that no profile has")
    return 0
