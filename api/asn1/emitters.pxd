from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.stdint cimport int64_t
from libcpp.string cimport string
from libcpp.vector cimport vector


cpdef enum Kind:
    SEQUENCE
    LIST
    CHOICE


cdef struct Frame:  # a value that has been opened
    Kind kind
    int indent  # of its members
    bint is_empty
    string closing


cdef class Emitter:
    cdef string out
    cdef vector[Frame] frames
    cdef bint is_plain[256]  # characters that strings hold as they are

    cpdef int open(self, str name, Kind kind=*) except -1
    cpdef int close(self, int count=*) except -1
    cpdef int value(self, str name, value) except -1
    cpdef int members(self, dict members) except -1
    cdef int integer(self, str name, int64_t number) except -1
    cdef int real(self, str name, double number, int digits=*) except -1
    cdef int text(self, str name, str text) except -1
    cdef int letters(self, str name, const string& letters) except -1
    cdef int word(self, str name, str word) except -1

    # What a notation defines.
    cdef int enter(self, str name, Frame* frame) except -1
    cdef int leave(self, Frame* frame) except -1
    cdef int before(self, str name) except -1
    cdef int after(self, str name) except -1
    cdef int put_integer(self, int64_t number) except -1
    cdef int put_real(self, double number, int digits) except -1
    cdef int put_text(self, const char* text, size_t size) except -1
    cdef int put_word(self, str name, str word) except -1
    cdef int put_boolean(self, bint truth) except -1
    cdef int put_octets(self, bytes data) except -1

    cdef bint needs_escapes(self, const char* text, size_t size) noexcept
    cdef int new_line(self) except -1


cdef inline int put(string& out, str text) except -1:
    cdef Py_ssize_t size
    cdef const char* start = PyUnicode_AsUTF8AndSize(text, &size)
    out.append(start, <size_t> size)
    return 0


cdef inline str decoded(const char* text, size_t size):
    return PyUnicode_DecodeUTF8(text, size, "surrogateescape")


cdef inline int close_below(Frame* frame, char bracket) except -1:
    frame.closing.push_back(c"\n")
    frame.closing.append(<size_t> frame.indent - 2, <char> c" ").push_back(bracket)
    return 0
