cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t
from posix.stat cimport struct_stat


cdef enum:
    WORD_SIZE = 4


cdef struct Mapping:  # a link in the list of them all, in which a failed read is looked up
    const uint8_t* start
    int64_t size
    const char* path
    Mapping* older
    Mapping* newer


@cython.final
cdef class DatabaseFile:
    cdef readonly str path
    cdef const uint8_t* data  # NULL if it is read through its descriptor
    cdef int64_t size
    cdef int descriptor
    cdef bytes encoded_path
    cdef struct_stat opened
    cdef Mapping mapping  # without a start if it is not mapped

    cdef copy(self)
    cdef map(self)
    cdef read_into(self, uint8_t* target, int64_t start, int64_t size)
    cdef refuse_change(self, const struct_stat* now)
    cdef fail(self)


cdef inline int64_t word_at(const uint8_t* table, int64_t index) noexcept nogil:
    """An entry of a table of unsigned big-endian numbers, which need not be aligned."""
    cdef const uint8_t* entry = table + index * WORD_SIZE
    return <uint32_t> entry[0] << 24 | <uint32_t> entry[1] << 16 | <uint32_t> entry[2] << 8 | <uint32_t> entry[3]
