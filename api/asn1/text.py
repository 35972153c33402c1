"""ASN.1 value notation, read and written without a schema.

Reading gives a tree of `Node`s, which the caller asks for what it expects; a wrong or missing value is an Asn1Error
that names the file and line. Writing takes plain Python values, and lays them out as NCBI's programs do.
"""

import re
from collections.abc import Iterable, Iterator
from typing import IO, Any, NamedTuple, Protocol

from cyblast.api.asn1.emitters import TextEmitter
from cyblast.api.asn1.values import Choice as Choice
from cyblast.api.asn1.values import Value as Value
from cyblast.api.asn1.values import Word as Word
from cyblast.api.deflines import decode_text
from cyblast.api.errors import OptionError
from cyblast.api.textfile import Path, TextError, file_name, read_blocks

DEEPEST_NESTING = 200

_COMMENT = r"--(?:[^-\n]|-(?!-))*(?:--|\n)"
_BLANKS = rf"\s*(?:{_COMMENT}\s*)*"
_WORD = r"[A-Za-z]\w*(?:-\w+)*"
_NUMBERS = r"\{[-\d\s,]*(?:\{[-\d\s,]*\}[-\d\s,]*)*\}"  # a list of integers or of reals is one token
_STRING = r'"[^"]*(?:""[^"]*)*"(?!")'
_TYPE = re.compile(rf"{_BLANKS}(?:({_WORD})\s*::=|\Z)", re.ASCII)
_ELEMENT = re.compile(
    rf"{_BLANKS}((?:{_WORD}{_BLANKS})*)"
    rf"({_NUMBERS}|\{{|{_STRING}|'[^']*'[HB]|-?\d[\d.]*(?:[eE][-+]?\d+)?)?{_BLANKS}",
    re.ASCII,
)
_CLOSING = re.compile(rf"\s*\}}{_BLANKS}", re.ASCII)
_NEXT_VALUE = re.compile(rb"^[A-Z][\w-]* ::= ", re.MULTILINE)
_REAL = re.compile(r"\{\s*(-?\d+)\s*,\s*(10|2)\s*,\s*(-?\d{1,4})\s*\}", re.ASCII)
_SPECIAL_REALS = {"PLUS-INFINITY": "inf", "MINUS-INFINITY": "-inf", "NOT-A-NUMBER": "nan"}


class Asn1Error(OptionError):
    """A file of ASN.1 is malformed, or does not hold what it should."""


class Origin(Protocol):
    def error(self, position: int, cause: str) -> Asn1Error: ...


class _Source(NamedTuple):
    name: str
    text: str
    first_line: int

    def error(self, position: int, cause: str) -> Asn1Error:
        line = self.first_line + self.text.count("\n", 0, position)
        return Asn1Error(f"{self.name}, line {line}: {cause}")


class Node:
    """One value, with the name that it was given. The alternative of a CHOICE counts as its only member.

    >>> (node,) = parse('Seq-interval ::= { from 3, strand minus, id local str "a", at { 1, 2 } }')
    >>> node.name, node["from"].integer(), node["strand"].word(), node["at"].integers(), node.get("to")
    ('Seq-interval', 3, 'minus', [1, 2], None)
    >>> node["id"].choice().name, node["id"]["local"]["str"].text()
    ('local', 'a')
    """

    __slots__ = ("_content", "_position", "_source", "name")

    def __init__(self, name: str, content: "str | list[Node]", source: Origin, position: int) -> None:
        self.name = name  # empty for an element of a list, unless that is a list of choices
        self._content, self._source, self._position = content, source, position

    def __repr__(self) -> str:
        return f"<Node {self.name!r}>"

    def __iter__(self) -> Iterator["Node"]:
        """The members or elements."""
        if isinstance(self._content, str):
            if not (self._content.startswith("{") and isinstance(self._source, _Source)):
                raise self._mismatch("a value in braces")
            start = self._source.text.index("{", self._position)
            self._content, _ = _members(self._source, start + 1, 0)
        return iter(self._content)

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def __getitem__(self, name: str) -> "Node":
        member = self.get(name)
        if member is None:
            raise self.error(f"{self.name or 'this value'} has no {name}")
        return member

    def get(self, name: str) -> "Node | None":
        for member in self:
            if member.name == name:
                return member
        return None

    def named(self, name: str) -> "Node":
        """This value as a member; one that has a name already is the alternative of a choice."""
        return Node(name, [self] if self.name else self._content, self._source, self._position)

    def choice(self) -> "Node":
        members = list(self)
        if len(members) != 1 or not members[0].name:
            raise self._mismatch("one named alternative")
        return members[0]

    def integer(self) -> int:
        try:
            return int(self._token())
        except ValueError:
            raise self._mismatch("an integer") from None

    def integers(self) -> list[int]:
        if isinstance(self._content, str) and self._content.startswith("{"):
            try:
                return list(map(int, self._content[1:-1].split(",")))
            except ValueError:
                pass  # the slow way finds the line
        return [element.integer() for element in self]

    def real(self) -> float:
        """Written as { mantissa, base, exponent }, or as a plain number."""
        token = self._token()
        try:
            match = _REAL.fullmatch(token)
            return _real(*match.groups()) if match else float(_SPECIAL_REALS.get(token, token))
        except (ValueError, OverflowError):
            raise self._mismatch("a real number") from None

    def reals(self) -> list[float]:
        if isinstance(self._content, str) and self._content.startswith("{"):
            parts = _REAL.split(self._content)
            count = len(parts) // 4
            if "".join("".join(parts[::4]).split()) == "{" + "," * (count - 1) + "}" and "2" not in parts[2::4]:
                return [float(f"{mantissa}e{power}") for mantissa, power in zip(parts[1::4], parts[3::4], strict=True)]
        return [element.real() for element in self]

    def boolean(self) -> bool:
        if self._token() not in ("TRUE", "FALSE"):
            raise self._mismatch("TRUE or FALSE")
        return self._content == "TRUE"

    def word(self) -> str:
        """The name of an enumerated value."""
        if not self._token()[:1].isalpha():
            raise self._mismatch("a name")
        return self._token()

    def text(self) -> str:
        if not self._token().startswith('"'):
            raise self._mismatch("a string")
        return self._token()[1:-1].replace("\n", "").replace('""', '"')

    def octets(self) -> bytes:
        digits = "".join(self._token()[1:-2].split())
        try:
            if self._token().endswith("'H"):
                return bytes.fromhex(digits + "0" * (len(digits) % 2))
        except ValueError:
            pass
        raise self._mismatch("a string of hexadecimal digits")

    def error(self, cause: str) -> Asn1Error:
        """An error to raise, which gives the file and line of this value."""
        return self._source.error(self._position, cause)

    def _token(self) -> str:
        return self._content if isinstance(self._content, str) else ""

    def _mismatch(self, expected: str) -> Asn1Error:
        return self.error(f"{self.name or 'this element'} must be {expected}")


def _real(mantissa: str, base: str, exponent: str) -> float:
    return float(f"{mantissa}e{exponent}") if base == "10" else int(mantissa) * 2.0 ** int(exponent)


def read(source: Path | IO[Any], expected: str | None = None) -> Iterator[Node]:
    """The values of a file, one at a time. Each is named by its type, which must be `expected` if that is given."""
    name, line = file_name(source), 1
    try:
        for text in map(decode_text, _values(read_blocks(source))):
            yield from parse(text, name, expected, line)
            line += text.count("\n")
    except TextError as error:
        raise Asn1Error(str(error)) from None


def _values(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Cuts a file before each line that begins a value, unless that line is within a string."""
    pending: list[bytes] = []
    quotes = 0
    for block in blocks:
        start = 0
        for match in _NEXT_VALUE.finditer(block) if b" ::= " in block else ():
            pending.append(block[start : match.start()])
            quotes += pending[-1].count(b'"')
            start = match.start()
            if quotes % 2 == 0:
                yield b"".join(pending)
                pending.clear()
        pending.append(block[start:])
        quotes += pending[-1].count(b'"')
    yield b"".join(pending)


def parse(text: str, name: str = "input", expected: str | None = None, first_line: int = 1) -> Iterator[Node]:
    """As `read`, for text that is at hand; `name` is what errors call it."""
    source, position = _Source(name, text, first_line), 0
    while (match := _TYPE.match(text, position)) and match[1]:
        if expected and match[1] != expected:
            raise source.error(match.start(1), f"this is a {match[1]}, not a {expected}")
        node, position = _element(source, match.end(), 0)
        yield node.named(match[1])
    if not match:
        position += len(text[position:]) - len(text[position:].lstrip())
        raise source.error(position, f"this is not ASN.1 text, which begins as in '{expected or 'Type'} ::= {{'")


def _element(source: _Source, position: int, depth: int) -> tuple[Node, int]:
    """A value with the names before it, and the position of what follows."""
    match = _ELEMENT.match(source.text, position)
    assert match  # all its parts are optional
    words, token = match.groups()
    names = (re.sub(_COMMENT, " ", words) if "--" in words else words).split()
    start, position = match.start(1), match.end()
    content: str | list[Node] = token
    if token == "{":
        content, position = _members(source, position, depth + 1)
    elif token is None:
        if not names or source.text.startswith(('"', "'"), position):
            raise _unexpected(source, position, "a value")
        content = names.pop()
    node = Node(names.pop() if names else "", content, source, start)
    while names:
        node = Node(names.pop(), [node], source, start)
    return node, position


def _members(source: _Source, position: int, depth: int) -> tuple[list[Node], int]:
    """What stands between a brace that ends at this position and its partner."""
    text = source.text
    if depth > DEEPEST_NESTING:
        raise source.error(position, f"values are nested more than {DEEPEST_NESTING} deep")
    members: list[Node] = []
    if closing := _CLOSING.match(text, position):
        return members, closing.end()
    while True:
        member, position = _element(source, position, depth)
        members.append(member)
        if text.startswith(",", position):
            position += 1
        elif closing := _CLOSING.match(text, position):
            return members, closing.end()
        else:
            raise _unexpected(source, position, "a comma or a closing brace")


def _unexpected(source: _Source, position: int, expected: str) -> Asn1Error:
    found = source.text[position : position + 1]
    if not found:
        return source.error(len(source.text.rstrip()), "the value ends too early; the file is truncated or damaged")
    if found in "\"'" and found not in source.text[position + 1 :]:
        return source.error(position, "this string has no end; the file is truncated or damaged")
    return source.error(position, f"expected {expected}, not {found!r}")


def dumps(type_name: str, value: Value) -> str:
    """A dict is a SEQUENCE, without its members that are None; a list is a SEQUENCE OF; bytes are an OCTET STRING.

    A string can hold only printable ASCII: each other byte becomes "#", as in BLAST+.

    >>> print(dumps("Example", {"id": Choice("str", "a"), "none": None, "mol": Word("aa"), "at": [0.25]}), end="")
    Example ::= {
      id str "a",
      mol aa,
      at {
        { 25, 10, -2 }
      }
    }
    """
    emitter = TextEmitter()
    emitter.value(type_name, value)
    return emitter.take().decode()
