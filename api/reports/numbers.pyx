"""How BLAST rounds and pads the numbers in its text reports."""

from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from libc.string cimport strlen


cdef class NumberStyle:
    """The formats of one kind of report. Each is chosen by the value before rounding, so 9.96 becomes `10.0`."""

    def __init__(self, *, identity_decimals, evalue_decimals, evalue_width, bits_width, highest_plain_bits):
        self.identity_decimals = identity_decimals
        self.evalue_decimals = evalue_decimals
        self.evalue_width = evalue_width
        self.bits_width = bits_width
        self.highest_plain_bits = highest_plain_bits

    def evalue(self, double evalue):
        cdef string text
        self.write_evalue(text, evalue)
        return text.decode()

    def bit_score(self, double bits):
        cdef string text
        self.write_bit_score(text, bits)
        return text.decode()

    cdef int write_evalue(self, string& out, double evalue) except -1:
        if evalue < 1e-180:
            return write_real(out, 0, c"f", 1)
        if evalue < 0.0009:
            return write_real(out, evalue, c"e", self.evalue_decimals)
        if evalue < 10:
            return write_real(out, evalue, c"f", 3 if evalue < 0.1 else 2 if evalue < 1 else 1)
        return write_real(out, evalue, c"f", 0, self.evalue_width)

    cdef int write_bit_score(self, string& out, double bits) except -1:
        if bits > self.highest_plain_bits:
            return write_real(out, bits, c"e", 3)
        if bits > 99.9:
            return write_real(out, <int64_t> bits, c"f", 0, self.bits_width)  # cut, not rounded
        return write_real(out, bits, c"f", 1, 4)

    cdef int write_identity(self, string& out, int64_t identities, int64_t columns) except -1:
        return write_percentage(out, identities, columns, self.identity_decimals)


TABULAR = NumberStyle(identity_decimals=3, evalue_decimals=2, evalue_width=0, bits_width=3, highest_plain_bits=99999)
LEGACY = NumberStyle(identity_decimals=2, evalue_decimals=0, evalue_width=5, bits_width=4, highest_plain_bits=9999)


cdef int write_percentage(string& out, int64_t part, int64_t whole, int decimals) except -1:
    return write_real(out, (<double> part / whole) * 100, c"f", decimals)


cpdef int coverage(int64_t covered, int64_t length) noexcept:
    """A whole percentage that is 100 only if nothing is missing."""
    cdef double percentage = 100.0 * covered / length
    return <int> (percentage + 0.5 if percentage < 99 else percentage)


cdef int write_real(string& out, double value, char notation, int decimals, size_t width=0) except -1:
    """As printf would, but with a decimal point in every locale."""
    cdef char* text = PyOS_double_to_string(value, notation, decimals, 0, NULL)
    cdef size_t length = strlen(text)
    try:
        out.append(width - min(width, length), <char> c" ")
        out.append(text, length)
    finally:
        PyMem_Free(text)
    return 0
