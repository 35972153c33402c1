"""The tree that ASN.1 is read into, and the parser of value notation, which archives make a hot path."""

cimport cython
from libc.stdint cimport int64_t

from sys import intern

from cyblast.api.inputs.limits import DEEPEST_NESTING

cdef int deepest = DEEPEST_NESTING
cdef dict SPECIAL_REALS = {"PLUS-INFINITY": "inf", "MINUS-INFINITY": "-inf", "NOT-A-NUMBER": "nan"}

cdef enum:
    LONGEST_SHARED = 24  # characters; shorter tokens recur, and are kept once


@cython.final
@cython.no_gc
cdef class Node:
    """One value, with the name that it was given. The alternative of a CHOICE counts as its only member.

    `content` is a list of members, or a simple value as text spells it; `origin.error(position, cause)` makes errors.
    """

    cdef readonly str name  # empty for an element of a list, unless that is a list of choices
    cdef object content
    cdef object origin
    cdef Py_ssize_t position

    def __init__(self, str name not None, content, origin, Py_ssize_t position):
        self.name, self.content, self.origin, self.position = name, content, origin, position

    def __repr__(self):
        return f"<Node {self.name!r}>"

    def __iter__(self):
        """The members or elements."""
        return iter(self.members())

    def __contains__(self, str name):
        return self.get(name) is not None

    def __getitem__(self, str name):
        member = self.get(name)
        if member is None:
            raise self.error(f"{self.name or 'this value'} has no {name}")
        return member

    cpdef Node get(self, str name):
        for member in self.members():
            if (<Node?> member).name == name:
                return member
        return None

    cpdef Node named(self, str name):
        """This value as a member; one that has a name already is the alternative of a choice."""
        return new_node(name, [self] if self.name else self.content, self.origin, self.position)

    def choice(self):
        members = self.members()
        if len(members) != 1 or not (<Node?> members[0]).name:
            raise self.mismatch("one named alternative")
        return members[0]

    cpdef int64_t integer(self) except? -1:
        try:
            return int(self.token())
        except (ValueError, OverflowError):
            raise self.mismatch("an integer of at most 64 bits") from None

    def integers(self):
        return [(<Node?> element).integer() for element in self.members()]

    cpdef real(self):
        """Written as { mantissa, base, exponent }, or as a plain number."""
        try:
            if isinstance(self.content, str):
                return float(SPECIAL_REALS.get(self.content, self.content))
            mantissa, base, exponent = [int((<Node?> element).token()) for element in self.members()]
            if base == 10:
                return float(f"{mantissa}e{exponent}")
            if base == 2:
                return mantissa * float(base) ** exponent
        except (ValueError, OverflowError):
            pass
        raise self.mismatch("a real number")

    def reals(self):
        return [(<Node?> element).real() for element in self.members()]

    def boolean(self):
        if self.token() not in ("TRUE", "FALSE"):
            raise self.mismatch("TRUE or FALSE")
        return self.content == "TRUE"

    def word(self):
        """The name of an enumerated value."""
        if not self.token()[:1].isalpha():
            raise self.mismatch("a name")
        return self.content

    def text(self):
        if not self.token().startswith('"'):
            raise self.mismatch("a string")
        return self.token()[1:].removesuffix('"').replace("\n", "").replace('""', '"')

    def octets(self):
        digits = "".join(self.token()[1:].removesuffix("'H").split())
        try:
            if self.token().endswith("'H"):
                return bytes.fromhex(digits + "0" * (len(digits) % 2))
        except ValueError:
            pass
        raise self.mismatch("a string of hexadecimal digits")

    def error(self, cause):
        """An error to raise, which gives the file and the place of this value."""
        return self.origin.error(self.position, cause)

    cdef list members(self):
        if not isinstance(self.content, list):
            raise self.mismatch("a value in braces")
        return self.content

    cdef str token(self):
        return self.content if isinstance(self.content, str) else ""

    cdef mismatch(self, str expected):
        return self.error(f"{self.name or 'this element'} must be {expected}")


cdef inline Node new_node(str name, content, origin, Py_ssize_t position):
    cdef Node node = Node.__new__(Node)
    node.name, node.content, node.origin, node.position = name, content, origin, position
    return node


@cython.final
cdef class Parser:
    """Reads the values of a text one after another."""

    cdef str text
    cdef object origin
    cdef Py_ssize_t size
    cdef readonly Py_ssize_t position

    def __init__(self, str text not None, origin):
        self.text, self.origin, self.size = text, origin, len(text)

    def type_name(self):
        """Pass "Type ::=" and give the name: "" at the end of the text, and None if something else comes next."""
        self.skip_blanks()
        cdef Py_ssize_t start = self.position
        name = self.take_word()
        if start == self.size or (name and self.text.startswith("::=", self.position)):
            self.position = min(self.position + 3, self.size)
            return name
        self.position = start
        return None

    cpdef Node value(self, int depth=0):
        """With the names before it. Of names alone, the last is the value."""
        if depth > deepest:
            raise self.origin.error(self.position, f"values are nested more than {deepest} deep")
        self.skip_blanks()
        cdef Py_ssize_t start = self.position
        cdef str word = self.take_word()
        cdef Py_UCS4 letter = self.peek()
        if not word:
            return new_node("", self.take_members(depth) if letter == "{" else self.take_token(), self.origin, start)
        if letter in ",}\0" or (depth == 0 and is_letter(letter) and letter <= "Z"):  # a type begins in upper case
            return new_node("", word, self.origin, start)
        cdef Node node = self.value(depth + 1)
        if node.name:
            return new_node(word, [node], self.origin, start)
        node.name, node.position = word, start
        return node

    cdef list take_members(self, int depth):
        members = []
        self.position += 1
        self.skip_blanks()
        while members or self.peek() != "}":
            members.append(self.value(depth + 1))
            if self.peek() == "}":
                break
            if self.peek() != ",":
                raise self.unexpected("a comma or a closing brace")
            self.position += 1
        self.position += 1
        self.skip_blanks()
        return members

    cdef str take_word(self):
        cdef Py_ssize_t start = self.position
        if not is_letter(self.peek()):
            return ""
        while is_in_word(self.peek()) or (self.peek() == "-" and is_in_word(self.peek(1))):
            self.position += 1
        return self.taken(start)

    cdef str take_token(self):
        """A string, with its quotes, or a number."""
        cdef Py_ssize_t start = self.position
        cdef Py_UCS4 first = self.peek()
        if first == '"':
            while self.peek() == '"':  # a doubled quote stands for one
                self.pass_string('"')
        elif first == "'":
            self.pass_string("'")
            self.position += is_letter(self.peek())
        elif is_digit(first) or (first == "-" and is_digit(self.peek(1))):
            self.position += 1
            while is_digit(self.peek()) or self.peek() in ".eE" or (self.peek() in "+-" and self.peek(-1) in "eE"):
                self.position += 1
        else:
            raise self.unexpected("a value")
        return self.taken(start)

    cdef int pass_string(self, str quote) except -1:
        cdef Py_ssize_t end = self.text.find(quote, self.position + 1)
        if end < 0:
            raise self.origin.error(self.position, "this string has no end; the file is truncated or damaged")
        self.position = end + 1
        return 0

    cdef str taken(self, Py_ssize_t start):
        """The text from there to here. The blanks after it are passed too."""
        token = self.text[start:self.position]
        self.skip_blanks()
        return intern(token) if len(token) <= LONGEST_SHARED else token

    cdef void skip_blanks(self) noexcept:
        """And comments, which run from two hyphens to the next two or to the end of the line."""
        while True:
            while self.peek() in " \n\t\r\f\v":
                self.position += 1
            if not self.is_at_hyphens():
                return
            self.position += 2
            while self.position < self.size and self.peek() != "\n" and not self.is_at_hyphens():
                self.position += 1
            self.position += 2 * self.is_at_hyphens()

    cdef inline bint is_at_hyphens(self) noexcept:
        return self.peek() == "-" and self.peek(1) == "-"

    cdef inline Py_UCS4 peek(self, Py_ssize_t ahead=0) noexcept:
        """NUL at the end."""
        return self.text[self.position + ahead] if self.position + ahead < self.size else 0

    cdef unexpected(self, str expected):
        if self.position < self.size:
            return self.origin.error(self.position, f"expected {expected}, not {self.text[self.position]!r}")
        return self.origin.error(len(self.text.rstrip()), "the value ends too early; the file is truncated or damaged")


cdef inline bint is_letter(Py_UCS4 letter) noexcept:
    return "a" <= letter <= "z" or "A" <= letter <= "Z"


cdef inline bint is_digit(Py_UCS4 letter) noexcept:
    return "0" <= letter <= "9"


cdef inline bint is_in_word(Py_UCS4 letter) noexcept:
    return is_letter(letter) or is_digit(letter) or letter == "_"
