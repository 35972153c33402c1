"""How BLAST rounds and pads the numbers in its text reports."""

from libc.math cimport fabs, floor, log10, pow
from libc.stdint cimport uint64_t

from cyblast.api.asn1.reals cimport write_double

cdef double MOST_DIGITS = 1e9  # up to here, the error of a scaled value is far below DOUBT
cdef double DOUBT = 1e-4  # in units of the last digit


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
        if not reported_evalue(evalue):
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
PAIRWISE = NumberStyle(identity_decimals=0, evalue_decimals=0, evalue_width=0, bits_width=3, highest_plain_bits=99999)
LEGACY = NumberStyle(identity_decimals=2, evalue_decimals=0, evalue_width=5, bits_width=4, highest_plain_bits=9999)


cdef int write_percentage(string& out, int64_t part, int64_t whole, int decimals) except -1:
    return write_real(out, (<double> part / whole) * 100, c"f", decimals)


cdef int write_integer(string& out, int64_t number) except -1:
    if number < 0:
        out.push_back(c"-")
    return write_digits(out, -number if number < 0 else number, 0)


cdef int write_real(string& out, double value, char notation, int decimals, size_t width=0) except -1:
    """As printf would, but with a decimal point in every locale.

    Scaling the value to a whole number of last digits is off by a few parts in 2**53. That can change the rounding
    only next to a tie, or the exponent only next to a power of ten, and those cases get the exact conversion.
    """
    cdef size_t start = out.size()
    cdef int exponent = <int> floor(log10(value)) if notation == c"e" and 0 < value < 1e300 else 0
    cdef double unit = 1
    for _ in range(decimals):
        unit *= 10
    cdef double scaled = value * pow(10, decimals - exponent) if exponent else value * unit
    if not (0 <= scaled < MOST_DIGITS and fabs(scaled - floor(scaled) - 0.5) > DOUBT):
        write_double(out, value, notation, decimals)
    elif notation == c"f":
        write_digits(out, <int64_t> (scaled + 0.5), decimals)
    elif unit + DOUBT < scaled < 10 * unit - 0.5:
        write_digits(out, <int64_t> (scaled + 0.5), decimals)
        write_exponent(out, exponent)
    else:
        write_double(out, value, notation, decimals)
    if out.size() < start + width:
        out.insert(start, start + width - out.size(), <char> c" ")
    return 0


cdef inline int write_digits(string& out, uint64_t digits, int decimals) except -1:
    """With a point before the last `decimals` digits."""
    cdef char text[32]
    cdef char* end = text + sizeof(text)
    cdef char* start = end
    cdef char* point = end - decimals - 1 if decimals else end
    while digits or start >= point:
        start -= 1
        if start == point:
            start[0] = c"."
        else:
            start[0] = c"0" + digits % 10
            digits //= 10
    while start < end:  # for so few, quicker than a call to append
        out.push_back(start[0])
        start += 1
    return 0


cdef int write_exponent(string& out, int exponent) except -1:
    out.push_back(c"e")
    out.push_back(c"-" if exponent < 0 else c"+")
    if -10 < exponent < 10:
        out.push_back(c"0")
    return write_digits(out, -exponent if exponent < 0 else exponent, 0)
