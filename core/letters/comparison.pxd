# Comparing letter codes, many at a time.

from libc.stdint cimport uint8_t, uint64_t

from cyblast.core.seeding.na_bits cimport load_word


cdef extern from *:
    const uint64_t EACH_BYTE "0x0101010101010101ULL"

cdef enum:
    COMPARED_AT_ONCE = 64


cdef inline uint64_t unequal_pairs(
    const uint8_t* query, const uint8_t* subject, Py_ssize_t count, uint8_t refused
) noexcept nogil:
    """A bit for each of at most COMPARED_AT_ONCE pairs: set if the codes differ, or have one of the `refused` bits."""
    cdef uint64_t letters, odd, flags = 0
    cdef Py_ssize_t group, first
    if count < 8:
        for first in range(count):
            flags |= <uint64_t> ((query[first] ^ subject[first] | query[first] & refused) != 0) << first
        return flags
    for group in range((count + 7) // 8):
        first = min(8 * group, count - 8)  # the last group overlaps the one before
        letters = load_word(query + first)
        odd = letters ^ load_word(subject + first) | letters & EACH_BYTE * refused
        flags |= (odd + EACH_BYTE * 0x7F & EACH_BYTE << 7) * 0x0002040810204081ULL >> 56 << first
    return flags


cdef inline uint8_t highest(const uint8_t* codes, Py_ssize_t count) noexcept nogil:
    """The largest code. There is no early exit, so that the compiler makes a vector loop of it."""
    cdef uint8_t found = 0
    cdef Py_ssize_t position
    for position in range(count):
        found = max(found, codes[position])
    return found
