"""The fast path through FASTA text: finding the headers, and encoding bodies of nothing but upper-case letters."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr
from libcpp.vector cimport vector


cdef enum:
    HIGH_BIT = 0x80  # set in the translation of anything but a letter, and in no code


def last_header(bytes text not None):
    """The position of the last header in some whole lines, or -1."""
    cdef const uint8_t* data = text
    cdef Py_ssize_t position = text.rfind(b">")
    while position >= 0 and not ((position == 0 or data[position - 1] == b"\n") and is_header(data, position)):
        position = text.rfind(b">", 0, position)
    return position


def scan_sections(bytes text not None, int64_t line, bytes translation not None):
    """Cut whole lines, the first of which has this number, at each header.

    Returns the sections and the next line's number. A section is (line, header, codes, b"") if its body is plain,
    else (line, header, None, body). Lines before the first header are a section without a header or codes.
    """
    if len(translation) != 256 or not text.endswith(b"\n"):
        raise ValueError("a translation of each byte and whole lines are needed")
    cdef const uint8_t* data = text
    cdef Py_ssize_t size = len(text), position = 0, body, count, stop
    cdef uint8_t seen
    cdef vector[uint8_t] codes = vector[uint8_t](size)
    sections = []
    while position < size:
        start, header = line, None
        if is_header(data, position):
            stop = line_end(data, position, size)
            header = data[position + 1:stop]
            position, line = stop + 1, line + 1
        body, count, seen = position, 0, 0
        while position < size and not is_header(data, position):
            stop = line_end(data, position, size)
            seen |= translate(data + position, stop - position, translation, codes.data() + count)
            count += stop - position
            position, line = stop + 1, line + 1
        if header is None or seen & HIGH_BIT:
            sections.append((start, header, None, data[body:position]))
        else:
            sections.append((start, header, codes.data()[:count], b""))
    return sections, line


cdef inline bint is_header(const uint8_t* data, Py_ssize_t line_start) noexcept:
    """A line that begins with ">?" stands for a gap."""
    return data[line_start] == b">" and data[line_start + 1] != b"?"


cdef inline Py_ssize_t line_end(const uint8_t* data, Py_ssize_t position, Py_ssize_t size) noexcept:
    return <const uint8_t*> memchr(data + position, b"\n", size - position) - data


cdef inline uint8_t translate(const uint8_t* letters, Py_ssize_t count, const uint8_t* table, uint8_t* codes) noexcept:
    """Returns all the bits that are set in any code."""
    cdef uint8_t code, seen = 0
    cdef Py_ssize_t index
    for index in range(count):
        code = table[letters[index]]
        codes[index] = code
        seen |= code
    return seen
