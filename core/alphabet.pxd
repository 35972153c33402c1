from libc.stdint cimport uint8_t

# Protein letters are coded as in BLAST databases: their index in "-ABCDEFGHIKLMNPQRSTVWXYZU*OJ".
cdef enum:
    SENTINEL = 0
    CODE_B = 2
    CODE_C = 3
    CODE_X = 21
    CODE_Z = 23
    CODE_U = 24
    CODE_STOP = 25
    CODE_O = 26
    CODE_J = 27
    ALPHABET_SIZE = 28
    STANDARD_COUNT = 20
    ROW_WIDTH = 32  # rows of scores are padded to this many columns


cdef inline bint is_standard(uint8_t code) noexcept nogil:
    """Whether the letter is one of the 20 amino acids."""
    return code == 1 or 3 <= code <= 20 or code == 22


cdef inline char letter_of(uint8_t code) noexcept nogil:
    return (<const char*> "-ABCDEFGHIKLMNPQRSTVWXYZU*OJ")[code]
