"""The entries of GenBank, EMBL and UniProt text files, reduced to what FASTA would hold."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cyblast.api.inputs import limits

_END = re.compile(rb"^[ \t]*//[ \t]*\n", re.MULTILINE)
# Artemis writes EMBL files that begin with their features.
_FIRST_LINE = re.compile(rb"^[ \t]*((?:(?:LOCUS|ID  ) +([^\s;]*)|F[HT]   ).*)", re.MULTILINE)
_NEXT_ENTRY = re.compile(rb"\n(?:LOCUS|ID  ) ")
_LAST_HEADING = re.compile(rb"\n(?:ORIGIN|SQ   ).*\n")
_LENGTH = re.compile(rb"[ ;](\d{1,18}) +(?:bp|aa|BP\.|AA\.)")
_NO_ACCESSION = (b"", b"unknown", b"XXX")  # what annotation tools write before there is one


class FlatEntry(NamedTuple):
    line: int  # where it starts, from 1
    header: bytes  # the accession with its version, or else the entry's name; then the description
    length: int | None  # what its first line declares
    sequence_line: int
    sequence: bytes  # whole lines, numbers and all; empty if the entry only refers to others
    is_closed: bool


class FlatFileError(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def flat_entries(blocks: Iterable[bytes], line: int) -> Iterator[FlatEntry]:
    """The blocks are whole lines, the first of which has this number. Raises FlatFileError."""
    pending: list[bytes] = []
    size = 0  # of what is pending
    for block in blocks:
        *endings, rest = _END.split(block) if b"//" in block else [block]
        for ending in endings:
            text, pending, size = b"".join([*pending, ending]), [], 0
            if text.strip():
                yield _entry(text, line, is_closed=True)
            line += text.count(b"\n") + 1
        pending.append(rest)
        if (size := size + len(rest)) > limits.LONGEST_RECORD:
            raise FlatFileError(line, limits.RECORD_REFUSAL)
    if (text := b"".join(pending)).strip(b" \t\n\x1a"):
        yield _entry(text, line, is_closed=False)


def _entry(text: bytes, line: int, *, is_closed: bool) -> FlatEntry:
    def line_at(offset: int) -> int:
        return line + text.count(b"\n", 0, offset)

    first = _FIRST_LINE.search(text)
    if not first:
        raise FlatFileError(line_at(len(text) - len(text.lstrip())), "an entry must begin with LOCUS or ID")
    heading = _LAST_HEADING.search(text, first.end())
    start = heading.end() if heading else len(text)
    if second := _NEXT_ENTRY.search(text, first.end()):
        raise FlatFileError(line_at(second.start() + 1), "the entry before this one does not end with '//'")
    describe = _genbank_header if first[1].startswith(b"LOCUS") else _embl_header
    header = describe(text[first.start() : start], first[2] or b"")
    length = int(declared[1]) if (declared := _LENGTH.search(first[1])) else None
    return FlatEntry(line_at(first.start()), header, length, line_at(start), text[start:], is_closed)


def _genbank_header(text: bytes, name: bytes) -> bytes:
    accession = _field(rb"\nVERSION +(\w\S*)", text) or _field(rb"\nACCESSION +(\w\S*)", text)
    return _header(accession, name, _field(rb"\nDEFINITION(.*(?:\n {5}.*)*)", text))


def _embl_header(text: bytes, name: bytes) -> bytes:
    accession = _field(rb"\nAC +([^\s;]+)", text)
    if accession not in _NO_ACCESSION and (version := _field(rb"\A\s*ID .*; SV (\d+);", text)):
        accession += b"." + version
    return _header(accession, name, b" ".join(re.findall(rb"\nDE (.*)", text)))


def _header(accession: bytes, name: bytes, description: bytes) -> bytes:
    words = [name if accession in _NO_ACCESSION else accession, *description.rstrip().removesuffix(b".").split()]
    return b" ".join(words)


def _field(pattern: bytes, text: bytes) -> bytes:
    match = re.search(pattern, text)
    return match[1] if match else b""
