"""Breaking a sequence into lines, which is most of the work of writing a genome as FASTA."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.string cimport memcpy


def wrap(bytes letters not None, Py_ssize_t width):
    """Lines of so many letters, each with its line feed."""
    if width < 1:
        raise ValueError("a line must have room for a letter")
    cdef Py_ssize_t size, start = 0, length = len(letters)
    cdef bytes text = PyBytes_FromStringAndSize(NULL, length + length // width + (length % width > 0))
    cdef const char* source = letters
    cdef char* target = text
    while start < length:
        size = min(width, length - start)
        memcpy(target, source + start, size)
        target[size] = b"\n"
        target += size + 1
        start += size
    return text
