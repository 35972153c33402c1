"""The sorted tables from keys to a volume's OIDs: of ids in version 4 (.psi, .psd), and of GIs and IPGs in both."""

import struct
from bisect import bisect_left
from collections.abc import Iterator
from collections.abc import Set as AbstractSet
from functools import lru_cache

from cyblast.api.db.id_query import IdQuery
from cyblast.api.db.mapped import MappedFile
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import encode_text

_PREAMBLE = struct.Struct(">5I16x")  # version, kind, size of the data file, records, pages
_NUMBER_RECORDS = {0: struct.Struct(">II"), 5: struct.Struct(">QI")}  # by kind: key, OID
_TEXT_KIND = 2
_PAGE_BOUNDS = struct.Struct(">II")
_RECORDS_FOR_A_SEARCH = 200  # as many can be read through in the time of one binary search
_RECORDS_IN_BLOCK = 1 << 16
_CACHED_PAGES = 1 << 14


class _Isam:
    """`stem` is the path of the two files without their last letter. `oids` are the volume's in the database."""

    def __init__(self, stem: str, kinds: AbstractSet[int], oids: range) -> None:
        self._index, self._data, self._oids = MappedFile(f"{stem}i"), MappedFile(f"{stem}d"), oids
        self.path = f"{stem}d"
        version, self._kind, size, self._records, self._pages = _PREAMBLE.unpack(self._index.read(0, _PREAMBLE.size))
        if version != 1 or self._kind not in kinds:
            raise DatabaseError(f"{stem}i is damaged, or is not an index of ids")
        self._require_size(size)

    def _require_size(self, size: int) -> None:
        if len(self._data) != size:
            fault = "is truncated, or " * (len(self._data) < size) + f"does not match {self._index.name}"
            raise DatabaseError(f"{self.path} {fault}: it has {len(self._data)} bytes, and should have {size}")

    def _placed(self, oid: int) -> int:
        if oid >= len(self._oids):
            raise DatabaseError(f"{self.path} does not match the index: it names sequence {oid} of {len(self._oids)}")
        return self._oids[oid]


class NumberIndex(_Isam):
    def __init__(self, stem: str, oids: range) -> None:
        super().__init__(stem, _NUMBER_RECORDS.keys(), oids)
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

    def __init__(self, stem: str, oids: range) -> None:
        super().__init__(stem, {_TEXT_KIND}, oids)
        self._first_record = lru_cache(_CACHED_PAGES)(lambda number: self._page(number).partition(b"\n")[0])

    def candidates(self, query: IdQuery) -> tuple[str, list[int]]:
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
            for rest in (b"\n" + self._page(number)).split(b"\n" + start)[1:]:
                yield rest.partition(b"\n")[0]

    def _page(self, number: int) -> bytes:
        start, stop = _PAGE_BOUNDS.unpack(self._index.read(_PREAMBLE.size + 4 * number, _PAGE_BOUNDS.size))
        if not start < stop <= len(self._data):
            raise DatabaseError(f"{self._index.name} is damaged: page {number} lies outside {self.path}")
        return self._data.read(start, stop - start)
