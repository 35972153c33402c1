cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t


cdef enum:
    WORD_SIZE = 4


@cython.final
cdef class MappedFile:
    cdef const uint8_t* data
    cdef int64_t size
    cdef str path


cdef require_size(str path, size, expected)


cdef inline int64_t word_at(const uint8_t* table, int64_t index) noexcept nogil:
    """An entry of a table of unsigned big-endian numbers, which need not be aligned."""
    cdef const uint8_t* entry = table + index * WORD_SIZE
    return <uint32_t> entry[0] << 24 | <uint32_t> entry[1] << 16 | <uint32_t> entry[2] << 8 | <uint32_t> entry[3]
