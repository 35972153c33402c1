cimport cython
from libc.stdint cimport uint8_t

# Protein letters are coded as in BLAST databases: their index in "-ABCDEFGHIKLMNPQRSTVWXYZU*OJ".
cdef enum:
    SENTINEL = 0
    CODE_C = 3
    CODE_X = 21
    CODE_U = 24
    CODE_STOP = 25
    CODE_O = 26
    ALPHABET_SIZE = 28
    STANDARD_COUNT = 20
    ROW_WIDTH = 32  # rows of scores are padded to this many columns

# Nucleotides are coded by their index in "ACGTRYMKWSBDHVN-", so the four bases have their two-bit codes.
cdef enum:
    BASE_COUNT = 4
    CODE_N = 14
    NUCLEOTIDE_SENTINEL = 15
    NUCLEOTIDE_COUNT = 16


@cython.final
cdef class Alphabet:
    cdef readonly str letters
    cdef readonly bint is_nucleotide
    cdef uint8_t sentinel
    cdef uint8_t unknown  # what a hard mask turns a letter into
    cdef char characters[256]  # by code
    cdef bytes codes  # by character, for bytes.translate


cdef inline bint is_standard(uint8_t code) noexcept nogil:
    """Whether the protein letter is one of the 20 amino acids."""
    return code == 1 or 3 <= code <= 20 or code == 22


cdef inline uint8_t bases_of(uint8_t nucleotide) noexcept nogil:
    """The bases that a code allows, as bits: A 1, C 2, G 4, T 8."""
    return (<const char*> "\x01\x02\x04\x08\x05\x0a\x03\x0c\x09\x06\x0e\x0d\x0b\x07\x0f")[nucleotide]


cdef inline uint8_t complement_of(uint8_t nucleotide) noexcept nogil:
    return (<const char*> "\x03\x02\x01\x00\x05\x04\x07\x06\x08\x09\x0d\x0c\x0b\x0a\x0e\x0f")[nucleotide]


cdef inline uint8_t packed_base(const uint8_t* packed, size_t position) noexcept nogil:
    """Four bases go into a byte, the first in the top two bits."""
    return packed[position // 4] >> (6 - 2 * (position % 4)) & 3
