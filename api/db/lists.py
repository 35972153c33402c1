"""The files that name a subset of a database: OID bitmaps, and lists of GIs, IPGs, ids and taxids."""

import struct
from collections.abc import Iterator, Sequence
from collections.abc import Set as AbstractSet
from functools import cache
from typing import NamedTuple

from cyblast.api.db.fields import Fields
from cyblast.api.db.id_query import IdQuery, id_query, names_of
from cyblast.api.db.limits import LONG_LABEL
from cyblast.api.db.paths import as_stream
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import Defline, decode_text
from cyblast.api.inputs.seqids import SeqId
from cyblast.api.inputs.textfile import read_blocks, read_lines

BINARY_GIS = b"\xff\xff\xff\xff"  # how such a list begins

_MOST_DIGITS = 19


class NumberList(NamedTuple):
    kind: str  # "gi", "ipg" or "taxid"
    numbers: AbstractSet[int]
    negative: bool = False

    @property
    def is_empty(self) -> bool:
        return not self.numbers

    def admits(self, defline: Defline) -> bool:
        """A header with several taxids needs only one that is wanted."""
        own = defline.taxids if self.kind == "taxid" else (getattr(defline, self.kind) or None,)
        return any((number in self.numbers) != self.negative for number in own)


class IdList(NamedTuple):
    queries: Sequence[IdQuery]
    spellings: AbstractSet[str]  # of them all
    negative: bool = False
    kind: str = "seqid"

    @property
    def is_empty(self) -> bool:
        return not self.queries

    def admits(self, defline: Defline) -> bool:
        return self.spellings.isdisjoint(map(str.upper, names_of(defline))) == self.negative


EntryList = NumberList | IdList


class IdListHead(NamedTuple):
    """What a binary list of ids says of itself, and of any database that it was made for."""

    ids: int
    title: str
    date: str
    letters: int  # 0 if it was made without a database
    database_date: str
    volumes: str


def read_oid_bitmap(path: str) -> int:
    """The selected OIDs, as the set bits of an integer."""
    data = _read_bytes(path)
    count = int.from_bytes(data[:4], "big") + 1
    if (len(data) - 4) * 8 < count:
        raise DatabaseError(f"{path} is truncated: it is too short for a bitmap of {count} sequences")
    return int.from_bytes(data[4:].translate(_mirrored_bytes()), "little") & ((1 << count) - 1)


def read_list(kind: str, path: str) -> EntryList:
    """A text file, or one in the binary form that blastdb_aliastool makes. It is read once, so it may be a pipe."""
    if kind != "seqid":
        return NumberList(kind, set(listed_gis(path)))
    queries = list(dict.fromkeys(_id_queries(path)))
    return IdList(queries, {spelling for query in queries for spelling in query.spellings()})


def listed_gis(path: str) -> list[int]:
    """Or other numbers."""
    data = _read_bytes(path)
    if not data.startswith(BINARY_GIS):
        return [_number(word, path, line) for line, word in _words(path, data)]
    if len(data) != 8 + 4 * int.from_bytes(data[4:8], "big"):
        raise DatabaseError(f"{path} is damaged or truncated: its size does not match its count of numbers")
    return [number for (number,) in struct.iter_unpack(">I", data[8:])]


def listed_ids(path: str) -> Iterator[SeqId]:
    return (query.seqid for query in _id_queries(path))


def id_list_head(path: str) -> IdListHead | None:
    """None for a text file."""
    data = _read_bytes(path)
    return _BinaryIds(path, data).head if data.startswith(b"\0") else None


@cache
def _mirrored_bytes() -> bytes:
    """A file has OID 0 in a top bit."""
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def _id_queries(path: str) -> Iterator[IdQuery]:
    data = _read_bytes(path)
    is_binary = data.startswith(b"\0")
    words = _BinaryIds(path, data).labels() if is_binary else (word.lstrip(">") for _, word in _words(path, data))
    return map(id_query, filter(None, words))


class _BinaryIds:
    """A list made by blastdb_aliastool -seqid_file_in."""

    def __init__(self, path: str, data: bytes) -> None:
        self._fields = fields = Fields(path, data, "little")
        fields.position = 9  # after a mark and the file's size
        count, title, date, letters = fields.number(8), fields.counted_text(), fields.counted_text(1), fields.number(8)
        database = (fields.counted_text(1), fields.counted_text()) if letters else ("", "")
        self.head = IdListHead(count, title, date, letters, *database)

    def labels(self) -> Iterator[str]:
        for _ in range(self.head.ids):
            length = self._fields.number(1)
            yield self._fields.counted_text() if length == LONG_LABEL else self._fields.text(length)


def _number(word: str, path: str, line: int) -> int:
    if not word.isdecimal() or len(word) > _MOST_DIGITS:
        raise DatabaseError(f"{path}, line {line}: '{word:.40}' is not a number")
    return int(word)


def _words(path: str, data: bytes) -> Iterator[tuple[int, str]]:
    """A comment begins with a word that begins with #."""
    for line, text in enumerate(read_lines(read_blocks(as_stream(path, data))), 1):
        for word in text.split():
            if word.startswith(b"#"):
                break
            yield line, decode_text(word)


def _read_bytes(path: str) -> bytes:
    with open(path, "rb") as stream:
        return stream.read()
