"""The tables of a version 5 database (.pdb, .ptf and their like), which are B-trees in the format of LMDB 0.9.

The LMDB library trusts its files, and kills the process if one is truncated or damaged. This reader checks them.
"""

import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache, partial

from cyblast.api.db.files import DatabaseFile
from cyblast.api.errors import DatabaseError
from cyblast.core.tuples import NamedTuple

# Magic number, version, page size, roots of the table of free pages and of the directory, last page, transaction
_META = struct.Struct("<16xII16xI36xQ40xQQQ")
_FORMAT = (0xBEEFC0DE, 1)
_PAGE = struct.Struct("<8xHHH2x")  # size of packed keys, flags, end of the offsets of the nodes
_BRANCH, _LEAF, _PACKED = 0x01, 0x02, 0x20
_NODE = struct.Struct("<IHH")  # size of the data, flags, size of the key; in a branch the first two are a page number
_OVERFLOWS, _IS_TABLE, _HAS_DUPLICATES = 0x01, 0x02, 0x04
_TABLE = struct.Struct("<32xQQ")  # its number of values, and its root
_NO_PAGE = 2**64 - 1
_LARGEST_PAGE = 1 << 16
_CACHED_PAGES = 4096


class _Page(NamedTuple):
    data: bytes
    is_branch: bool
    keys: list[bytes]
    nodes: tuple[int, ...]  # where each begins; none if the keys are packed
    is_sorted: bool  # bytewise

    def child(self, position: int) -> int:
        low, high, _ = _NODE.unpack_from(self.data, self.nodes[position])
        return int(high << 32 | low)


def _parse(data: bytes) -> _Page:
    """Raises IndexError or struct.error."""
    key_size, flags, end = _PAGE.unpack_from(data)
    count, is_branch = (end - _PAGE.size) // 2, bool(flags & _BRANCH)
    if is_branch == bool(flags & _LEAF) or not 0 <= count <= len(data):
        raise IndexError("not a page of a tree")
    nodes: tuple[int, ...] = ()
    if flags & _PACKED:
        keys = list(struct.unpack_from(f"{key_size}s" * count, data, _PAGE.size))
    else:
        nodes = struct.unpack_from(f"<{count}H", data, _PAGE.size)
        keys = [data[node + _NODE.size : node + _NODE.size + (data[node + 6] | data[node + 7] << 8)] for node in nodes]
    compared = keys[is_branch:]  # the first key of a branch counts as the lowest
    return _Page(data, is_branch, keys, nodes, compared == sorted(compared))


def _read_page(file: DatabaseFile, size: int, number: int) -> _Page:
    data = file.read(number * size, size)
    if int.from_bytes(data[:8], "little") != number:
        raise IndexError("a page is not in its place")
    return _parse(data)


class LmdbFile:
    """Tables are named by their roots. A key has one value, or several in bytewise order."""

    def __init__(self, file: DatabaseFile) -> None:
        self.path, self._file = file.path, file
        self._page_size = self._meta(0)[2]
        metas = self._meta(0), self._meta(self._page_size)
        if any(meta[:2] != _FORMAT for meta in metas) or not _META.size <= self._page_size <= _LARGEST_PAGE:
            raise DatabaseError(f"{file.path} is damaged, or is not an LMDB file")
        # A cache of a method would refer back to this object, and keep the file open until a garbage collection.
        self._page = lru_cache(_CACHED_PAGES)(partial(_read_page, file, self._page_size))
        *_, free_pages, self._directory, last_page, _ = max(metas, key=lambda meta: meta[-1])
        self._require_whole(free_pages, last_page)

    def table(self, name: bytes) -> int | None:
        record = self._record(name)
        return record[1] if record else None

    def count(self, name: bytes) -> int:
        """Of the values in a table."""
        record = self._record(name)
        return record[0] if record else 0

    def get(self, table: int, key: bytes) -> list[bytes]:
        """The values of a key, in a table whose keys are in bytewise order."""
        if table == _NO_PAGE:
            return []
        try:
            seen: set[int] = set()
            page = self._visit(table, seen)
            while page.is_branch and page.is_sorted:
                page = self._visit(page.child(bisect_right(page.keys, key, 1) - 1), seen)
            if not page.is_sorted:
                raise self.damaged()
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

    def _meta(self, start: int) -> tuple[int, ...]:
        return _META.unpack(self._file.read(start, _META.size))

    def _require_whole(self, free_pages: int, last_page: int) -> None:
        """The library may leave its last few pages unwritten, if they are free."""
        present, size = len(self._file) // self._page_size, (last_page + 1) * self._page_size
        if present > last_page:
            return
        if present <= self._directory or present <= free_pages:
            self._file.require_at_least(size)
        lists = (value for _, values in self.items(free_pages) for value in values)  # each: a count, and pages
        free = {int.from_bytes(data[start : start + 8], "little") for data in lists for start in range(8, len(data), 8)}
        if not all(page in free for page in range(present, last_page + 1)):
            self._file.require_at_least(size)

    def _record(self, name: bytes) -> tuple[int, ...]:
        for record in self.get(self._directory, name):
            if len(record) != _TABLE.size:
                raise self.damaged()
            return _TABLE.unpack(record)
        return ()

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
        pages = self._leaves(_TABLE.unpack(data)[1]) if flags & _IS_TABLE else [_parse(data)]
        return [value for page in pages for value in page.keys]

    def _visit(self, number: int, seen: set[int]) -> _Page:
        if number in seen:
            raise self.damaged()
        seen.add(number)
        return self._page(number)
