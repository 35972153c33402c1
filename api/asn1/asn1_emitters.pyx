"""ASN.1's own two notations: text, and the basic encoding rules."""

cimport cython
from libc.math cimport isfinite
from libc.stdint cimport int64_t
from libc.stdlib cimport atoi
from libcpp.string cimport npos, string

from cyblast.api.asn1.emitters cimport CHOICE, LIST, Emitter, Frame, close_below, decoded, put
from cyblast.api.asn1.reals cimport write_double

from cyblast.api.asn1 import values

cdef size_t LINE_WIDTH = values.LINE_WIDTH

cdef enum:
    # BER's tags
    BOOLEAN = 1
    INTEGER = 2
    OCTETS = 4
    REAL = 9
    ENUMERATED = 10
    STRING = 0x1A
    SEQUENCE_TAG = 0x30
    SET_TAG = 0x31
    MEMBER = 0xA0  # plus its number
    LONG_LENGTH = 0x80  # plus the number of bytes of the length; with none, the value runs to an end mark


@cython.final
cdef class TextEmitter(Emitter):
    """ASN.1 value notation. The name of an outermost value is its type."""

    def __init__(self):
        super().__init__(b'"')

    cdef int enter(self, str name, Frame* frame) except -1:
        self.before(name)
        if frame.kind == CHOICE:
            frame.indent -= 2
        else:
            self.out.push_back(c"{")
            close_below(frame, c"}")
        if self.frames.size() == 1:
            frame.closing.push_back(c"\n")
        return 0

    cdef int before(self, str name) except -1:
        if self.frames.size() > 1 and self.frames.back().kind != CHOICE:
            self.new_line()
        if name:
            put(self.out, name)
            put(self.out, " " if self.frames.size() > 1 else " ::= ")
        return 0

    cdef int after(self, str name) except -1:
        return put(self.out, "\n") if self.frames.size() == 1 else 0

    cdef int put_real(self, double number, int digits) except -1:
        if not isfinite(number):
            return put(self.out, "PLUS-INFINITY" if number > 0 else "MINUS-INFINITY" if number < 0 else "NOT-A-NUMBER")
        if number == 0:
            return put(self.out, "{ 0, 10, 0 }")
        cdef string text
        write_double(text, number, c"e", digits - 1)
        cdef size_t point = text.find(c"."), mark = text.find(c"e")
        cdef size_t decimals = text.find_last_not_of(c"0", mark - 1) - point
        put(self.out, "{ ")
        self.out.append(text, 0, point).append(text, point + 1, decimals)
        put(self.out, ", 10, ")
        self.put_integer(atoi(text.c_str() + mark + 1) - <int> decimals)
        return put(self.out, " }")

    cdef int put_text(self, const char* text, size_t size) except -1:
        self.out.push_back(c'"')
        cdef size_t column = current_column(self.out)
        if column + size > LINE_WIDTH or self.needs_escapes(text, size):
            self.raw(values.asn1_string(decoded(text, size), column))
        else:
            self.out.append(text, size)
        return put(self.out, '"')

    cdef int put_word(self, str name, str word) except -1:
        return put(self.out, word)

    cdef int put_boolean(self, bint truth) except -1:
        return put(self.out, "TRUE" if truth else "FALSE")

    cdef int put_octets(self, bytes data) except -1:
        self.out.push_back(c"'")
        self.raw(values.asn1_octets(data, current_column(self.out)))
        return put(self.out, "'H")


@cython.final
cdef class BerEmitter(Emitter):
    """ASN.1's basic encoding rules, with indefinite lengths. `schema` is as `ber.compiled` gives it."""

    cdef dict schema
    cdef list open_members  # the Member of each frame; a list's elements share it

    def __init__(self, dict schema):
        super().__init__(b"")
        self.schema, self.open_members = schema, []

    cdef member(self, str name):
        if not self.open_members:
            return values.Member(0, name, False)
        parent = self.open_members[len(self.open_members) - 1]
        return self.schema[parent.type][name] if name else parent

    cdef int enter(self, str name, Frame* frame) except -1:
        member = self.member(name)
        self.before(name)
        if name and self.open_members:
            frame.closing.append(<size_t> 2, <char> 0)
        if frame.kind != CHOICE:
            self.out.push_back(SET_TAG if frame.kind == LIST and member.is_set else SEQUENCE_TAG)
            self.out.push_back(<char> LONG_LENGTH)
            frame.closing.append(<size_t> 2, <char> 0)
        self.open_members.append(member)
        return 0

    cdef int leave(self, Frame* frame) except -1:
        self.open_members.pop()
        return Emitter.leave(self, frame)

    cdef int before(self, str name) except -1:
        if name and self.open_members:
            self.out.push_back(<char> (MEMBER + <int> self.member(name).number))
            self.out.push_back(<char> LONG_LENGTH)
        return 0

    cdef int after(self, str name) except -1:
        if name and self.open_members:
            self.out.append(<size_t> 2, <char> 0)
        return 0

    cdef int put_number(self, char tag, int64_t number) except -1:
        cdef int size = 1
        while size < 8 and number >> (8 * size - 1) not in (0, -1):
            size += 1
        self.out.push_back(tag)
        self.out.push_back(size)
        while size:
            size -= 1
            self.out.push_back(<char> (number >> 8 * size))
        return 0

    cdef int put_bytes(self, char tag, const char* data, size_t size) except -1:
        self.out.push_back(tag)
        if size < LONG_LENGTH:
            self.out.push_back(<char> size)
        else:
            length = int(size).to_bytes((int(size).bit_length() + 7) // 8, "big")
            self.raw(bytes([LONG_LENGTH + len(length)]) + length)
        self.out.append(data, size)
        return 0

    cdef int put_integer(self, int64_t number) except -1:
        return self.put_number(INTEGER, number)

    cdef int put_real(self, double number, int digits) except -1:
        cdef string text = string(1, 0)  # the mark of the decimal form
        write_double(text, number, c"g", digits)
        return self.put_bytes(REAL, text.data(), text.size())

    cdef int put_text(self, const char* text, size_t size) except -1:
        if self.needs_escapes(text, size):
            return self.put_bytes(STRING, values.visible(decoded(text, size)), size)
        return self.put_bytes(STRING, text, size)

    cdef int put_word(self, str name, str word) except -1:
        return self.put_number(ENUMERATED, self.schema[self.member(name).type][word].number)

    cdef int put_boolean(self, bint truth) except -1:
        return self.put_number(BOOLEAN, truth)

    cdef int put_octets(self, bytes data) except -1:
        return self.put_bytes(OCTETS, data, len(data))


cdef inline size_t current_column(const string& out) noexcept:
    cdef size_t line_end = out.rfind(c"\n")
    return out.size() if line_end == npos else out.size() - line_end - 1
