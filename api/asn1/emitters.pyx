"""Writing a tree of named values piece by piece. A subclass supplies one of the notations that NCBI uses for it."""

from libc.stdint cimport uint8_t
from libcpp.string cimport to_string

from cyblast.api.asn1.reals cimport write_double

from cyblast.api.asn1.values import Choice, Word


cdef class Emitter:
    """Gathers bytes until they are taken. The elements of a list have the name "", and a choice has one member."""

    def __init__(self, bytes special, int indent=0):
        for code in range(32, 127):
            self.is_plain[code] = code not in special
        self.frames.resize(1)  # it stands for the file
        self.frames[0].kind, self.frames[0].indent, self.frames[0].is_empty = SEQUENCE, indent, True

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
        return write_double(self.out, number, c"g", digits)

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
