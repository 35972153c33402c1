cimport cython
from libc.stdint cimport int16_t, uint8_t, uint32_t

from cyblast.core.lookup cimport LookupTable
from cyblast.core.seeding.aa_grid cimport SubjectColumns
from cyblast.core.sequence cimport Range

cdef enum:
    WORDS_AT_ONCE = 1024


@cython.final
cdef class SubjectWords:
    cdef LookupTable table
    cdef SubjectColumns columns
    cdef bint is_dense  # words have three letters, and it would not pay to leave out those without hits
    cdef uint32_t numbers[WORDS_AT_ONCE]
    cdef int16_t positions[WORDS_AT_ONCE]  # counted from the start of what was read

    cdef Py_ssize_t read(self, Range part) noexcept nogil
    cdef void number_words(self, const uint8_t* letters, Py_ssize_t count) noexcept nogil
    cdef void erase_masked(self, Range part) noexcept nogil
    cdef Py_ssize_t keep_present(self, Py_ssize_t count) noexcept nogil
