"""The sorted tables from keys to a volume's OIDs: of ids in version 4 (.psi, .psd), and of GIs and IPGs in both."""

import struct
from bisect import bisect_left
from collections.abc import Iterator
from collections.abc import Set as AbstractSet
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from cyblast.api.db.files import DatabaseFile
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import encode_text

if TYPE_CHECKING:
    from cyblast.api.db.id_query import IdQuery

PREAMBLE = struct.Struct(">7I8x")  # version, kind, size of the data file, records, pages, their size, longest line
NUMBER_KIND, TEXT_KIND = 0, 2

_NUMBER_RECORDS = {NUMBER_KIND: struct.Struct(">II"), 5: struct.Struct(">QI")}  # by kind: key, OID
_OFFSET_SIZE = 4
_PAGE_BOUNDS = struct.Struct(">II")
_RECORDS_FOR_A_SEARCH = 200  # as many can be read through in the time of one binary search
_RECORDS_IN_BLOCK = 1 << 16
_CACHED_PAGES = 1 << 14


def require_whole_isam(index: DatabaseFile, data: DatabaseFile) -> None:
    """Refuses only files that are shorter than they say, since a search may never need them."""
    _, kind, size, _, pages, page_size, _ = PREAMBLE.unpack(index.read(0, PREAMBLE.size))
    data.require_at_least(size)
    if kind == NUMBER_KIND:  # the first record of each page, and one that ends them
        index.require_at_least(PREAMBLE.size + (pages + 1) * _NUMBER_RECORDS[kind].size)
    elif kind == TEXT_KIND and page_size > 1:  # where the pages are, and where their first keys are and end
        index.require_at_least(_offset(index, 2 * pages + 1))


class _Isam:
    """`oids` are the volume's in the database."""

    def __init__(self, index: DatabaseFile, data: DatabaseFile, kinds: AbstractSet[int], oids: range) -> None:
        self.path = data.path
        self._index, self._data, self._oids = index, data, oids
        version, self._kind, size, self._records, self._pages, *_ = PREAMBLE.unpack(index.read(0, PREAMBLE.size))
        if version != 1 or self._kind not in kinds:
            raise DatabaseError(f"{index.path} is damaged, or is not an index of ids")
        self._require_size(size)

    def _require_size(self, size: int) -> None:
        if len(self._data) != size:
            raise DatabaseError(
                f"{self.path} does not match {self._index.path}: it has {len(self._data)} bytes, and should have {size}"
            )

    def _placed(self, oid: int) -> int:
        if oid >= len(self._oids):
            raise DatabaseError(f"{self.path} does not match the index: it names sequence {oid} of {len(self._oids)}")
        return self._oids[oid]


class NumberIndex(_Isam):
    def __init__(self, index: DatabaseFile, data: DatabaseFile, oids: range) -> None:
        super().__init__(index, data, _NUMBER_RECORDS.keys(), oids)
        self._record = _NUMBER_RECORDS[self._kind]
        self._require_size(self._records * self._record.size)

    def oids(self, keys: AbstractSet[int]) -> Iterator[int]:
        if len(keys) * _RECORDS_FOR_A_SEARCH > self._records:
            for first in range(0, self._records, _RECORDS_IN_BLOCK):
                block = self._read(first, min(_RECORDS_IN_BLOCK, self._records - first))
                yield from [self._placed(oid) for key, oid in block if key in keys]
            return
        for key in keys:
            number = bisect_left(range(self._records), key, key=lambda number: next(self._read(number))[0])
            while number < self._records and (record := next(self._read(number)))[0] == key:
                yield self._placed(record[1])
                number += 1

    def _read(self, first: int, count: int = 1) -> Iterator[tuple[int, ...]]:
        return self._record.iter_unpack(self._data.read(first * self._record.size, count * self._record.size))


class TextIndex(_Isam):
    """A record is a key in lower case, byte 2, the OID in decimal and a line feed."""

    def __init__(self, index: DatabaseFile, data: DatabaseFile, oids: range) -> None:
        super().__init__(index, data, {TEXT_KIND}, oids)
        self._require_size(_offset(index, self._pages))
        # A cache of a method would refer back to this object, and keep the files open until a garbage collection.
        self._first_record = lru_cache(_CACHED_PAGES)(partial(_first_record, index, data))

    def candidates(self, query: "IdQuery") -> tuple[str, list[int]]:
        """The first of the id's keys that is listed, and its OIDs."""
        for key in query.isam_keys():
            if oids := list(self._find(encode_text(key).lower() + b"\2")):
                if not all(oid.isdigit() and len(oid) <= 10 for oid in oids):
                    raise DatabaseError(f"{self.path} is damaged: a record of '{key}' has no OID")
                return key, [self._placed(int(oid)) for oid in oids]
        return "", []

    def _find(self, start: bytes) -> Iterator[bytes]:
        """The rest of each record that has this start."""
        first = max(bisect_left(range(self._pages), start, key=self._first_record) - 1, 0)
        for number in range(first, self._pages):
            if number > first and not self._first_record(number).startswith(start):
                return
            for rest in (b"\n" + _page(self._index, self._data, number)).split(b"\n" + start)[1:]:
                yield rest.partition(b"\n")[0]


def _offset(index: DatabaseFile, number: int) -> int:
    return int.from_bytes(index.read(PREAMBLE.size + _OFFSET_SIZE * number, _OFFSET_SIZE), "big")


def _page(index: DatabaseFile, data: DatabaseFile, number: int) -> bytes:
    start, stop = _PAGE_BOUNDS.unpack(index.read(PREAMBLE.size + _OFFSET_SIZE * number, _PAGE_BOUNDS.size))
    if not start < stop <= len(data):
        raise DatabaseError(f"{index.path} is damaged: page {number} lies outside {data.path}")
    page = data.read(start, stop - start)
    if not page.endswith(b"\n"):
        raise DatabaseError(f"{data.path} does not match {index.path}: page {number} ends within a record")
    return page


def _first_record(index: DatabaseFile, data: DatabaseFile, number: int) -> bytes:
    return _page(index, data, number).partition(b"\n")[0]
