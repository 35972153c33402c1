"""The tables of a version 5 database (.pdb, .ptf and their like), which are B-trees in the format of LMDB 0.9.

The LMDB library trusts its files, and kills the process if one is truncated or damaged. This reader checks them.
"""

import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from cyblast.api.db.mapped import MappedFile
from cyblast.api.errors import DatabaseError

LONGEST_KEY = 511

_META = struct.Struct("<16xII16xI84xQ8xQ")  # magic number, version, page size, root of the directory, transaction
_FORMAT = (0xBEEFC0DE, 1)
_PAGE = struct.Struct("<8xHHH2x")  # size of packed keys, flags, end of the offsets of the nodes
_BRANCH, _PACKED = 0x01, 0x20
_NODE = struct.Struct("<IHH")  # size of the data, flags, size of the key; in a branch the first two are a page number
_OVERFLOWS, _IS_TABLE, _HAS_DUPLICATES = 0x01, 0x02, 0x04
_TABLE = struct.Struct("<40xQ")  # its root
_NO_PAGE = 2**64 - 1
_CACHED_PAGES = 4096


class _Page(NamedTuple):
    data: bytes
    is_branch: bool
    keys: list[bytes]
    nodes: tuple[int, ...]  # where each begins; none if the keys are packed

    def child(self, position: int) -> int:
        low, high, _ = _NODE.unpack_from(self.data, self.nodes[position])
        return int(high << 32 | low)


def _parse(data: bytes) -> _Page:
    key_size, flags, end = _PAGE.unpack_from(data)
    count = (end - _PAGE.size) // 2
    if flags & _PACKED:
        return _Page(data, False, list(struct.unpack_from(f"{key_size}s" * count, data, _PAGE.size)), ())
    nodes = struct.unpack_from(f"<{count}H", data, _PAGE.size)
    keys = [data[node + _NODE.size : node + _NODE.size + (data[node + 6] | data[node + 7] << 8)] for node in nodes]
    return _Page(data, bool(flags & _BRANCH), keys, nodes)


class LmdbFile:
    """Tables are named by their roots. A key has one value, or several in bytewise order."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._file = MappedFile(path)
        self._page = lru_cache(_CACHED_PAGES)(self._read_page)
        self._page_size = _META.unpack(self._file.read(0, _META.size))[2]
        metas = [_META.unpack(self._file.read(start, _META.size)) for start in (0, self._page_size)]
        if any(meta[:2] != _FORMAT for meta in metas) or self._page_size < _META.size:
            raise DatabaseError(f"{path} is damaged, or is not an LMDB file")
        self._directory = max(metas, key=lambda meta: meta[-1])[-2]

    def table(self, name: bytes) -> int | None:
        for record in self.get(self._directory, name):
            if len(record) != _TABLE.size:
                raise self.damaged()
            return int(_TABLE.unpack(record)[0])
        return None

    def get(self, table: int, key: bytes) -> list[bytes]:
        """The values of a key, in a table whose keys are in bytewise order."""
        if table == _NO_PAGE:
            return []
        try:
            seen: set[int] = set()
            page = self._visit(table, seen)
            while page.is_branch:
                page = self._visit(page.child(bisect_right(page.keys, key, 1) - 1), seen)
            position = bisect_left(page.keys, key)
            return self._values(page, position) if page.keys[position : position + 1] == [key] else []
        except (struct.error, IndexError):
            raise self.damaged() from None

    def items(self, table: int) -> Iterator[tuple[bytes, list[bytes]]]:
        try:
            for page in self._leaves(table):
                for position, key in enumerate(page.keys):
                    yield key, self._values(page, position)
        except (struct.error, IndexError):
            raise self.damaged() from None

    def damaged(self) -> DatabaseError:
        return DatabaseError(f"{self.path} is damaged: its tables cannot be read")

    def _leaves(self, table: int) -> Iterator[_Page]:
        seen: set[int] = set()
        pending = [] if table == _NO_PAGE else [table]
        while pending:
            page = self._visit(pending.pop(), seen)
            if page.is_branch:
                pending += map(page.child, reversed(range(len(page.nodes))))
            else:
                yield page

    def _values(self, page: _Page, position: int) -> list[bytes]:
        size, flags, key_size = _NODE.unpack_from(page.data, page.nodes[position])
        start = page.nodes[position] + _NODE.size + key_size
        if flags & _OVERFLOWS:
            (number,) = struct.unpack_from("<Q", page.data, start)
            return [self._file.read(number * self._page_size + _PAGE.size, size)]
        (data,) = struct.unpack_from(f"{size}s", page.data, start)
        if not flags & _HAS_DUPLICATES:
            return [data]
        # Duplicates are the keys of a table of their own, or of a small page that is stored as the value.
        pages = self._leaves(*_TABLE.unpack(data)) if flags & _IS_TABLE else [_parse(data)]
        return [value for page in pages for value in page.keys]

    def _visit(self, number: int, seen: set[int]) -> _Page:
        if number in seen:
            raise self.damaged()
        seen.add(number)
        return self._page(number)

    def _read_page(self, number: int) -> _Page:
        data = self._file.read(number * self._page_size, self._page_size)
        if int.from_bytes(data[:8], "little") != number:
            raise self.damaged()
        return _parse(data)
