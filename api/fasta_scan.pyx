"""The fast path through FASTA text: finding the headers, and encoding bodies of nothing but letters and blanks."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr


cdef enum:  # what a translation holds besides codes
    LOWER_CASE = 0x40  # added to the code of a lower-case letter
    BLANK = 0x80
    NO_LETTER = 0xFF

INVALID = NO_LETTER


def make_translation(dict codes not None):
    """What each byte means, given the codes of the upper-case letters. Bytes without a meaning are INVALID."""
    table = bytearray([BLANK if is_blank(byte) else NO_LETTER for byte in range(256)])
    for letter, code in codes.items():
        table[ord(letter.lower())] = code | LOWER_CASE
        table[ord(letter)] = code
    return bytes(table)


def encode_letters(text, bytes translation not None):
    """The codes and lower-case runs of letters with white space among them; None if there is anything else."""
    return encode(text, len(text), table_of(translation))


def last_header(bytes text not None):
    """The position of the last header in some whole lines, or -1."""
    cdef const uint8_t* data = text
    cdef Py_ssize_t position = text.rfind(b">")
    while position >= 0 and not ((position == 0 or data[position - 1] == b"\n") and is_header(data, position)):
        position = text.rfind(b">", 0, position)
    return position


def scan_sections(text, int64_t line, bytes translation not None):
    """Cut whole lines, the first of which has this number, at each header.

    Returns the sections and the next line's number. A section is (line, header, codes, lower-case runs) if its body
    is plain, else (line, header, body, None). Lines before the first header have no header, and are never plain.
    """
    cdef const uint8_t* table = table_of(translation)
    cdef const uint8_t* data = text
    cdef Py_ssize_t size = len(text), position = 0, body
    if size and data[size - 1] != b"\n":
        raise ValueError("whole lines are needed")
    sections = []
    while position < size:
        start, header = line, None
        if is_header(data, position):
            body = next_line(data, position, size)
            header = data[position + 1:body - 1]
            position, line = body, line + 1
        body = position
        while position < size and not is_header(data, position):
            position, line = next_line(data, position, size), line + 1
        encoded = None if header is None else encode(data + body, position - body, table)
        content, lower_case = encoded or (data[body:position], None)
        sections.append((start, header, content, lower_case))
    return sections, line


cdef const uint8_t* table_of(bytes translation) except NULL:
    if len(translation) != 256:
        raise ValueError("a translation of each byte is needed")
    return translation


cdef inline bint is_header(const uint8_t* data, Py_ssize_t line_start) noexcept:
    """A line that begins with ">?" stands for a gap."""
    return data[line_start] == b">" and data[line_start + 1] != b"?"


cdef inline Py_ssize_t next_line(const uint8_t* data, Py_ssize_t position, Py_ssize_t size) noexcept:
    return <const uint8_t*> memchr(data + position, b"\n", size - position) - data + 1


cdef inline bint is_blank(uint8_t byte) noexcept:
    return (byte == 32) | (<uint8_t> (byte - 9) < 5)  # without a branch; 9 to 13 are tab, LF, VT, FF and CR


cdef tuple encode(const uint8_t* text, Py_ssize_t size, const uint8_t* table):
    """The letters are counted first, so that a chromosome is written once, straight into its place."""
    cdef Py_ssize_t index, count = size, filled = 0
    cdef uint8_t code, seen = 0
    for index in range(size):
        count -= is_blank(text[index])
    result = PyBytes_FromStringAndSize(NULL, count)
    cdef uint8_t* codes = <uint8_t*> PyBytes_AS_STRING(result)
    for index in range(size):
        if filled == count:
            break
        code = table[text[index]]
        codes[filled] = code
        filled += code != BLANK
    for index in range(count):
        seen |= codes[index]
    if seen & BLANK:  # a bit of NO_LETTER too
        return None
    return result, take_lower_case(codes, count) if seen & LOWER_CASE else []


cdef list take_lower_case(uint8_t* codes, Py_ssize_t count):
    """Remove the marks of lower case, and return the runs that had them."""
    cdef Py_ssize_t start, position = 0
    runs = []
    while position < count:
        start = position
        while position < count and codes[position] & LOWER_CASE:
            codes[position] -= LOWER_CASE
            position += 1
        if start < position:
            runs.append((start, position))
        position += 1
    return runs
