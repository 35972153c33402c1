"""ASN.1 value notation, read and written without a schema.

Reading gives a tree of `Node`s, which the caller asks for what it expects; a wrong or missing value is an Asn1Error
that names the file and line. Writing takes plain Python values, and lays them out as NCBI's programs do.
"""

import re
from collections.abc import Iterable, Iterator
from typing import IO, Any, NamedTuple

from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.nodes import Node as Node
from cyblast.api.asn1.nodes import Parser
from cyblast.api.asn1.values import Choice as Choice
from cyblast.api.asn1.values import Value as Value
from cyblast.api.asn1.values import Word as Word
from cyblast.api.errors import OptionError
from cyblast.api.inputs import limits
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_blocks

_NEXT_VALUE = re.compile(rb"^[A-Z][\w-]* ::= ", re.MULTILINE)
_LONGEST_PREAMBLE = limits.MEBIBYTE  # of comments before the first value


class Asn1Error(OptionError):
    """A file of ASN.1 is malformed, or does not hold what it should."""


class _TooLong(Exception):
    pass


class _Source(NamedTuple):
    name: str
    text: str
    first_line: int

    def error(self, position: int, cause: str) -> Asn1Error:
        line = self.first_line + self.text.count("\n", 0, position)
        return Asn1Error(f"{self.name}, line {line}: {cause}")


def read(source: Path | IO[Any], expected: str | None = None) -> Iterator[Node]:
    """The values of a file, one at a time. Each is named by its type, which must be `expected` if that is given."""
    name, line = file_name(source), 1
    try:
        for text in map(decode_text, _values(read_blocks(source))):
            yield from parse(text, name, expected, line)
            line += text.count("\n")
    except TextError as error:
        raise Asn1Error(str(error)) from None
    except _TooLong:
        raise Asn1Error(f"{name}, line {line}: {limits.RECORD_REFUSAL}") from None


def _values(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Cuts a file before each line that begins a value, unless that line is within a string.

    A large file of another kind is cut early, so that the parser refuses it before it has been read whole.
    """
    pending: list[bytes] = []
    quotes = size = 0
    has_begun = False
    for block in blocks:
        start = 0
        for match in _NEXT_VALUE.finditer(block) if b" ::= " in block else ():
            pending.append(block[start : match.start()])
            quotes += pending[-1].count(b'"')
            start = match.start()
            if quotes % 2 == 0:
                yield b"".join(pending)
                pending, size = [], 0
        pending.append(block[start:])
        quotes += pending[-1].count(b'"')
        size += len(pending[-1])
        has_begun = has_begun or b"::=" in block
        if size > limits.LONGEST_RECORD:
            raise _TooLong
        if size > _LONGEST_PREAMBLE and not has_begun:
            yield b"".join(pending)
            pending, size = [], 0
    yield b"".join(pending)


def parse(text: str, name: str = "input", expected: str | None = None, first_line: int = 1) -> Iterator[Node]:
    """As `read`, for text that is at hand; `name` is what errors call it.

    >>> (node,) = parse('Seq-interval ::= { from 3, strand minus, id local str "a", at { 1, 2 } }')
    >>> node.name, node["from"].integer(), node["strand"].word(), node["at"].integers(), node.get("to")
    ('Seq-interval', 3, 'minus', [1, 2], None)
    >>> node["id"].choice().name, node["id"]["local"]["str"].text()
    ('local', 'a')
    """
    source = _Source(name, text, first_line)
    parser = Parser(text, source)
    while type_name := parser.type_name():
        if expected and type_name != expected:
            raise source.error(parser.position, f"this is a {type_name}, not a {expected}")
        yield parser.value().named(type_name)
    if type_name is None:
        raise source.error(parser.position, f"this is not ASN.1 text, which begins as in '{expected or 'Type'} ::= {{'")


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
