"""The fast paths through FASTA and FASTQ text, for records that hold nothing but letters and blanks."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_DecodeUTF8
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


def scan_reads(bytes text not None, int64_t line, bytes translation not None):
    """Take FASTQ records from the start of the text, for as long as they are plain and have four lines each.

    Returns a (line, header, codes, lower-case runs) for each, the rest of the text and the number of its first line.
    """
    cdef const uint8_t* table = table_of(translation)
    cdef const uint8_t* data = text
    cdef Py_ssize_t size = len(text), position = 0, letters, plus, qualities, stop
    reads = []
    while position < size and data[position] == b"@":
        letters = next_line(data, position, size)
        plus = next_line(data, letters, size)
        qualities = next_line(data, plus, size)
        stop = next_line(data, qualities, size)
        if qualities == size or data[plus] != b"+" or stop - qualities != plus - letters:
            break
        encoded = encode(data + letters, plus - letters, table)
        if encoded is None or len(encoded[0]) != plus - letters - 1:
            break
        reads.append((line, data[position + 1:letters].rstrip(), encoded[0], encoded[1]))
        position, line = stop, line + 4
    return reads, text[position:], line


def are_ordinary(list records not None, Py_ssize_t longest, bytes suspect_letters not None, Py_ssize_t suspect_run):
    """Whether all these sections or reads are plain, no longer than `longest`, and without a suspect title."""
    cdef tuple record
    for record in records:
        if record[3] is None or len(record[2]) > longest or is_suspect(record[1], suspect_letters, suspect_run):
            return False
    return True


cpdef bint is_suspect(bytes header, bytes letters, Py_ssize_t run) except -1:
    """Whether it ends in a run of these letters, and has more before that."""
    cdef const uint8_t* data = header
    cdef Py_ssize_t size = len(header), position = size
    while position > max(size - run, 1) and memchr(<const char*> letters, data[position - 1], len(letters)):
        position -= 1
    return position == size - run


def title_of(bytes header not None):
    """The text without the blanks around it. BLAST+ ends a title at its first control character, a tab included."""
    cdef const uint8_t* data = header
    cdef Py_ssize_t start = 0, stop
    while is_blank(data[start]):  # the NUL that ends every bytes object stops both searches
        start += 1
    stop = start
    while data[stop] >= b" ":
        stop += 1
    while stop > start and data[stop - 1] == b" ":
        stop -= 1
    return PyUnicode_DecodeUTF8(<const char*> data + start, stop - start, "surrogateescape")


cdef const uint8_t* table_of(bytes translation) except NULL:
    if len(translation) != 256:
        raise ValueError("a translation of each byte is needed")
    return translation


cdef inline bint is_header(const uint8_t* data, Py_ssize_t line_start) noexcept:
    """A line that begins with ">?" stands for a gap."""
    return data[line_start] == b">" and data[line_start + 1] != b"?"


cdef inline Py_ssize_t next_line(const uint8_t* data, Py_ssize_t position, Py_ssize_t size) noexcept:
    cdef const uint8_t* end = <const uint8_t*> memchr(data + position, b"\n", size - position)
    return end - data + 1 if end else size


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
