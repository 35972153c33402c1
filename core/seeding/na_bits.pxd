# Bases as seeding holds them: two bits each, the first lowest, so that one load and one XOR compare a window of them.

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.utility cimport move
from libcpp.vector cimport vector


cdef extern from * nogil:
    int trailing_zeros "__builtin_ctzll"(uint64_t bits)
    int leading_zeros "__builtin_clzll"(uint64_t bits)
    void prefetch "__builtin_prefetch"(const void* address)
    const uint64_t LOW_BITS "0x5555555555555555ULL"  # of each base
    const uint64_t HIGH_BITS "0xAAAAAAAAAAAAAAAAULL"


cdef enum:
    WINDOW = 28  # whole bytes of bases that one load gives, wherever they start
    PADDING = 64  # bytes that may be read on both sides of packed bases


cdef inline uint64_t load_word(const uint8_t* bytes) noexcept nogil:
    cdef uint64_t word
    memcpy(&word, bytes, sizeof(word))
    return word


cdef inline uint64_t bases_from(const uint8_t* packed, Py_ssize_t position) noexcept nogil:
    """A window in the low bits. The top byte is of no use."""
    return load_word(packed + (position >> 2)) >> 2 * (position & 3)


cdef inline uint64_t bases_before(const uint8_t* packed, Py_ssize_t position) noexcept nogil:
    """A window in the high bits. The bottom byte is zero."""
    return bases_from(packed, position - WINDOW) << 8


cdef inline int32_t zeros_ahead(uint64_t bases) noexcept nogil:
    """How many bases at the start of a window from `bases_from` are zero."""
    return trailing_zeros(bases | <uint64_t> 1 << 2 * WINDOW) >> 1


cdef inline int32_t zeros_behind(uint64_t bases) noexcept nogil:
    """How many bases at the end of a window from `bases_before` are zero."""
    return leading_zeros(bases | 0x80) >> 1


cdef inline uint64_t nonzero_bases(uint64_t bases) noexcept nogil:
    """The low bit of each base that is not zero."""
    return (bases | bases >> 1) & LOW_BITS


cdef inline uint64_t count_bits(uint64_t bits) noexcept nogil:
    """Not every x86-64 has an instruction for this."""
    bits -= bits >> 1 & LOW_BITS
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef inline vector[uint8_t] padded_bases(bytes codes) except *:
    """For the wrappers that unit tests call."""
    cdef vector[uint8_t] bases = vector[uint8_t](len(codes) // 4 + 2 * PADDING)
    cdef Py_ssize_t position
    for position in range(len(codes)):
        bases[PADDING + position // 4] |= (codes[position] & 3) << 2 * (position % 4)
    return move(bases)
