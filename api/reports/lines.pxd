# Small steps in building lines of text.

from libc.string cimport strlen
from libcpp.string cimport string


cdef inline int put(string& out, const char* text) except -1:
    out.append(text, strlen(text))
    return 0


cdef inline int put_bytes(string& out, bytes text) except -1:
    out.append(<const char*> text, <size_t> len(text))
    return 0


cdef inline int pad(string& out, size_t size) except -1:
    """Add blanks until the text has this size."""
    if out.size() < size:
        out.append(size - out.size(), <char> c" ")
    return 0


cdef inline bytes take(string& out):
    cdef bytes text = out.data()[:out.size()]
    out.clear()
    return text
