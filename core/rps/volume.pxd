cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t
from libcpp.vector cimport vector

cdef enum:
    WORD_SIZE = 3
    CELL_COUNT = 32768  # a word's cell is its three letters, read as digits of five bits
    CELL_ROOM = 3
    CELL_BYTES = (CELL_COUNT + 1) * 16  # of all cells, and one more that is not used
    FREQUENCY_UNITS = 1_000_000_000


cdef struct Cell:
    int32_t count
    int32_t rows[CELL_ROOM]  # with a higher count: the first row, and the offset in bytes of the others


@cython.final
cdef class ProfileVolume:
    cdef readonly int32_t first_oid
    cdef readonly int32_t count
    cdef int32_t width  # of a row
    cdef vector[int32_t] first_rows  # of each profile, and the number of all
    cdef vector[double] kappas
    cdef const int32_t* scores
    cdef const int32_t* frequencies  # NULL if there are none
    cdef const Cell* cells
    cdef const int32_t* overflow
    cdef list buffers

    cdef const int32_t* view(self, buffer, Py_ssize_t least) except NULL
    cdef int read_scores(self, int32_t index, vector[int16_t]& scores) except -1 nogil
    cdef int read_frequencies(self, int32_t index, vector[double]& frequencies) except -1 nogil
    cdef int32_t first_entry(self, const Cell* cell, int32_t row) noexcept nogil

    cdef inline int32_t length_of(self, int32_t index) noexcept nogil:
        return self.first_rows[index + 1] - self.first_rows[index] - 1

    cdef inline int32_t entry(self, const Cell* cell, int32_t number) noexcept nogil:
        """The row of the last letter of one hit of a word. A cell's entries ascend."""
        if cell.count <= CELL_ROOM or number == 0:
            return cell.rows[number]
        return self.overflow[cell.rows[1] // 4 + number - 1]


cdef inline int32_t cell_of(const uint8_t* word) noexcept nogil:
    return word[0] << 10 | word[1] << 5 | word[2]
