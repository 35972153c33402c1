"""Writing a tree of named values piece by piece, in each notation that NCBI uses for one: ASN.1, BER, JSON and XML."""

cimport cython
from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.math cimport isfinite
from libc.stdint cimport uint8_t
from libc.stdlib cimport atoi
from libc.string cimport strlen
from libcpp.string cimport npos, to_string

from cyblast.api.asn1 import values
from cyblast.api.asn1.values import Choice, Word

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


cdef class Emitter:
    """Gathers bytes until they are taken. The elements of a list have the name "", and a choice has one member."""

    def __init__(self, bytes special, int indent=0):
        for code in range(32, 127):
            self.is_plain[code] = code not in special
        self.frames.push_back(Frame(SEQUENCE, indent, True, b""))  # stands for the file

    def __len__(self):
        return self.out.size()

    def take(self):
        text = <bytes> self.out
        self.out.clear()
        return text

    def raw(self, bytes text):
        self.out.append(<const char*> text, <size_t> len(text))

    cpdef int open(self, str name, Kind kind=SEQUENCE) except -1:
        cdef Frame frame
        frame.kind, frame.indent, frame.is_empty = kind, self.frames.back().indent + 2, True
        self.enter(name, &frame)
        self.frames.push_back(frame)
        return 0

    cpdef int close(self, int count=1) except -1:
        if <size_t> count >= self.frames.size():
            raise ValueError("more values are closed than were opened")
        for _ in range(count):
            self.leave(&self.frames.back())
            self.frames.pop_back()
        return 0

    cpdef int value(self, str name, value) except -1:
        """A whole value, of any type that `values` describes."""
        if isinstance(value, Word):
            return self.word(name, str(value))
        if isinstance(value, str):
            return self.text(name, value)
        if isinstance(value, float):
            return self.real(name, value)
        if isinstance(value, dict):
            self.open(name, SEQUENCE)
            self.members(value)
        elif isinstance(value, list):
            self.open(name, LIST)
            for element in <list> value:
                self.value("", element)
        elif isinstance(value, Choice):
            self.open(name, CHOICE)
            self.value(value[0], value[1])
        else:
            self.before(name)
            if isinstance(value, bool):
                self.put_boolean(value)
            elif isinstance(value, bytes):
                self.put_octets(value)
            else:
                self.put_integer(value)
            return self.after(name)
        return self.close()

    cpdef int members(self, dict members) except -1:
        for name, value in members.items():
            if value is not None:
                self.value(name, value)
        return 0

    cdef int integer(self, str name, int64_t number) except -1:
        self.before(name)
        self.put_integer(number)
        return self.after(name)

    cdef int real(self, str name, double number, int digits=15) except -1:
        self.before(name)
        self.put_real(number, digits)
        return self.after(name)

    cdef int text(self, str name, str text) except -1:
        cdef bytes encoded = text.encode("utf-8", "surrogateescape")
        self.before(name)
        self.put_text(encoded, len(encoded))
        return self.after(name)

    cdef int letters(self, str name, const string& letters) except -1:
        self.before(name)
        self.put_text(letters.data(), letters.size())
        return self.after(name)

    cdef int word(self, str name, str word) except -1:
        self.before(name)
        self.put_word(name, word)
        return self.after(name)

    cdef int enter(self, str name, Frame* frame) except -1:
        raise NotImplementedError

    cdef int leave(self, Frame* frame) except -1:
        self.out.append(frame.closing)
        return 0

    cdef int before(self, str name) except -1:
        raise NotImplementedError

    cdef int after(self, str name) except -1:
        return 0

    cdef int put_integer(self, int64_t number) except -1:
        self.out.append(to_string(<long long> number))
        return 0

    cdef int put_real(self, double number, int digits) except -1:
        return write_general(self.out, number, digits)

    cdef int put_text(self, const char* text, size_t size) except -1:
        raise NotImplementedError

    cdef int put_word(self, str name, str word) except -1:
        return self.put_text(word.encode(), len(word))

    cdef int put_boolean(self, bint truth) except -1:
        return put(self.out, "true" if truth else "false")

    cdef int put_octets(self, bytes data) except -1:
        return self.put_word("", data.hex().upper())

    cdef bint needs_escapes(self, const char* text, size_t size) noexcept:
        cdef size_t index
        cdef int is_plain = 1
        for index in range(size):
            is_plain &= self.is_plain[<uint8_t> text[index]]
        return not is_plain

    cdef int new_line(self) except -1:
        """For the next member, after a comma if it is not the first."""
        cdef Frame* parent = &self.frames.back()
        if not parent.is_empty:
            self.out.push_back(c",")
        parent.is_empty = False
        self.out.push_back(c"\n")
        self.out.append(<size_t> parent.indent, <char> c" ")
        return 0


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
cdef class JsonEmitter(Emitter):
    """Hyphens in names become underscores. The name of an outermost value is not written."""

    def __init__(self, int indent=0):
        super().__init__(b'"\\', indent)

    cdef int enter(self, str name, Frame* frame) except -1:
        self.before(name)
        self.out.push_back(c"[" if frame.kind == LIST else c"{")
        close_below(frame, c"]" if frame.kind == LIST else c"}")
        if self.frames.size() == 1:
            frame.closing.push_back(c"\n")
        return 0

    cdef int before(self, str name) except -1:
        cdef Py_UCS4 letter
        if self.frames.size() > 1:
            self.new_line()
            if name:
                self.out.push_back(c'"')
                for letter in name:
                    self.out.push_back(c"_" if letter == "-" else <char> letter)
                put(self.out, '": ')
        return 0

    cdef int put_text(self, const char* text, size_t size) except -1:
        self.out.push_back(c'"')
        if self.needs_escapes(text, size):
            self.raw(values.json_string(decoded(text, size)))
        else:
            self.out.append(text, size)
        return put(self.out, '"')


@cython.final
cdef class XmlEmitter(Emitter):
    """A sequence is an element named after its type, which `types` gives for the member or list that holds it.

    In the old style, the name of a member begins with its type's, and the elements in `unindented` start a line.
    A list that has no type repeats its own name for each element.
    """

    cdef dict types
    cdef bint is_old_style
    cdef frozenset unindented
    cdef list open_names  # of each frame: its type, or the name of a list

    def __init__(self, dict types, str root, bint is_old_style=False, unindented=()):
        super().__init__(b"&<>\"'", 2)
        self.types, self.is_old_style, self.unindented = types, is_old_style, frozenset(unindented)
        self.open_names = [root]

    cdef int enter(self, str name, Frame* frame) except -1:
        cdef str type_name = self.types.get(name or self.open_names[len(self.open_names) - 1])
        frame.indent -= 2
        if name and type_name:
            self.start_element(self.element_name(name), frame)
        if frame.kind != LIST:
            self.start_element(type_name, frame)
        self.open_names.append(name if frame.kind == LIST else type_name)
        return 0

    cdef int start_element(self, str name, Frame* frame) except -1:
        cdef string closing
        if name in self.unindented:
            frame.indent = 0
        self.start_tag(name, frame.indent)
        closing.append(<size_t> frame.indent, <char> c" ")
        end_tag(closing, name)
        frame.closing.insert(0, closing)
        frame.indent += 2
        return 0

    cdef int start_tag(self, str name, size_t indent) except -1:
        """The line of the last start tag ends only now, since an empty list has both its tags on one."""
        if self.out.size() and self.out.back() != c"\n":
            self.out.push_back(c"\n")
        self.out.append(indent, <char> c" ").push_back(c"<")
        put(self.out, name)
        return put(self.out, ">")

    cdef int leave(self, Frame* frame) except -1:
        self.open_names.pop()
        if self.out.size() and self.out.back() != c"\n":
            if self.is_old_style:
                self.out.push_back(c"\n")
            else:
                frame.closing.erase(0, frame.closing.find(c"<"))
        return Emitter.leave(self, frame)

    cdef str element_name(self, str name):
        cdef str parent = self.open_names[len(self.open_names) - 1]
        return f"{parent}_{name}" if self.is_old_style else name or parent

    cdef int before(self, str name) except -1:
        return self.start_tag(self.element_name(name), self.frames.back().indent)

    cdef int after(self, str name) except -1:
        return end_tag(self.out, self.element_name(name))

    cdef int put_text(self, const char* text, size_t size) except -1:
        if self.needs_escapes(text, size):
            self.raw(values.xml_string(decoded(text, size)))
        else:
            self.out.append(text, size)
        return 0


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
            return 0, name, False
        parent = self.open_members[len(self.open_members) - 1]
        return self.schema[parent[1]][name] if name else parent

    cdef int enter(self, str name, Frame* frame) except -1:
        member = self.member(name)
        self.before(name)
        if name and self.open_members:
            frame.closing.append(<size_t> 2, <char> 0)
        if frame.kind != CHOICE:
            self.out.push_back(SET_TAG if frame.kind == LIST and member[2] else SEQUENCE_TAG)
            self.out.push_back(<char> LONG_LENGTH)
            frame.closing.append(<size_t> 2, <char> 0)
        self.open_members.append(member)
        return 0

    cdef int leave(self, Frame* frame) except -1:
        self.open_members.pop()
        return Emitter.leave(self, frame)

    cdef int before(self, str name) except -1:
        if name and self.open_members:
            self.out.push_back(<char> (MEMBER + <int> self.member(name)[0]))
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
        write_general(text, number, digits)
        return self.put_bytes(REAL, text.data(), text.size())

    cdef int put_text(self, const char* text, size_t size) except -1:
        if self.needs_escapes(text, size):
            return self.put_bytes(STRING, values.visible(decoded(text, size)), size)
        return self.put_bytes(STRING, text, size)

    cdef int put_word(self, str name, str word) except -1:
        return self.put_number(ENUMERATED, self.schema[self.member(name)[1]][word][0])

    cdef int put_boolean(self, bint truth) except -1:
        return self.put_number(BOOLEAN, truth)

    cdef int put_octets(self, bytes data) except -1:
        return self.put_bytes(OCTETS, data, len(data))


cdef inline int put(string& out, str text) except -1:
    cdef Py_ssize_t size
    cdef const char* start = PyUnicode_AsUTF8AndSize(text, &size)
    out.append(start, <size_t> size)
    return 0


cdef inline str decoded(const char* text, size_t size):
    return PyUnicode_DecodeUTF8(text, size, "surrogateescape")


cdef int close_below(Frame* frame, char bracket) except -1:
    frame.closing.push_back(c"\n")
    frame.closing.append(<size_t> frame.indent - 2, <char> c" ").push_back(bracket)
    return 0


cdef int end_tag(string& out, str name) except -1:
    put(out, "</")
    put(out, name)
    return put(out, ">\n")


cdef inline size_t current_column(const string& out) noexcept:
    cdef size_t line_end = out.rfind(c"\n")
    return out.size() if line_end == npos else out.size() - line_end - 1


cdef int write_general(string& out, double number, int digits) except -1:
    """As printf's %g, but with a decimal point in every locale."""
    return write_double(out, number, c"g", digits)


cdef int write_double(string& out, double number, char notation, int precision) except -1:
    cdef char* text = PyOS_double_to_string(number, notation, precision, 0, NULL)
    try:
        out.append(text, strlen(text))
    finally:
        PyMem_Free(text)
    return 0
