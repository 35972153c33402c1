# The line that marks an occurrence of PHI-BLAST's pattern above a block of the query.

from libc.stdint cimport int64_t
from libcpp.string cimport string

from cyblast.api.reports.lines cimport pad, put
from cyblast.core.hits.alignments cimport GAP
from cyblast.core.sequence cimport Range

cdef enum:
    PATTERN_LABEL_WIDTH = 9  # the least width of the labels in all blocks of such a search


cdef inline int write_stars(
    string& out, Range occurrence, const char* query, Py_ssize_t width, int64_t position, size_t margin
) except -1:
    """`position` is that of the block's first letter, from 1. A block without any of the pattern gets no line."""
    cdef size_t start = out.size()
    cdef Py_ssize_t column
    cdef bint is_within, has_stars = False
    put(out, "pattern")
    pad(out, start + margin)
    for column in range(width):
        is_within = occurrence.start + (query[column] == GAP) < position <= occurrence.stop
        put(out, "*" if is_within else " ")
        has_stars |= is_within
        position += query[column] != GAP
    put(out, "\n")
    if not has_stars:
        out.resize(start)
    return 0
