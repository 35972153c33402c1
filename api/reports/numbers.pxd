from libc.stdint cimport int64_t
from libcpp.string cimport string


cdef class NumberStyle:
    cdef int identity_decimals
    cdef int evalue_decimals  # of those with an exponent
    cdef size_t evalue_width  # of those from 10 up
    cdef size_t bits_width  # of those above 99.9
    cdef double highest_plain_bits

    cdef int write_evalue(self, string& out, double evalue) except -1
    cdef int write_bit_score(self, string& out, double bits) except -1
    cdef int write_identity(self, string& out, int64_t identities, int64_t columns) except -1


cdef int write_percentage(string& out, int64_t part, int64_t whole, int decimals) except -1
cdef int write_integer(string& out, int64_t number) except -1


cdef inline double reported_evalue(double evalue) noexcept:
    return 0 if evalue < 1e-180 else evalue


cdef inline int rounded_percentage(int64_t part, int64_t whole) noexcept:
    """It is 100 only if nothing is missing."""
    return 100 if part == whole else min(99, <int> (0.5 + 100.0 * part / whole))


cdef inline size_t digit_count(int64_t number) noexcept:
    cdef size_t count = 1
    while number >= 10:
        number //= 10
        count += 1
    return count
