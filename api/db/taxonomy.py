"""The names of organisms, from NCBI's taxdb.bti and taxdb.btd."""

import os
import struct
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache, partial

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.paths import find_file, search_path
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import decode_text
from cyblast.core.tuples import NamedTuple

TREE_FILE = "taxonomy4blast.sqlite3"

_SIGNATURE = 0x8739
_PREAMBLE = struct.Struct(">II16x")  # signature, number of entries
_ENTRY = struct.Struct(">II")  # taxid, offset of its names; in order of taxid
_PARENTS_IN_QUERY = 10_000
_CACHED_ENTRIES = 1 << 14


class TaxonNames(NamedTuple):
    """As stored: a BLAST name or kingdom may be "-" or "unclassified"."""

    scientific: str
    common: str
    blast_name: str
    kingdom: str


class Taxonomy:
    def __init__(self, index_path: str) -> None:
        index, self._names = DatabaseFile(index_path), DatabaseFile(index_path.removesuffix(".bti") + ".btd")
        signature, self._count = _PREAMBLE.unpack(index.read(0, _PREAMBLE.size))
        if signature != _SIGNATURE:
            raise DatabaseError(f"{index_path} is not a taxonomy index")
        index.require_size(_PREAMBLE.size + self._count * _ENTRY.size)
        self._entry = lru_cache(_CACHED_ENTRIES)(partial(_entry, index))
        if self._count:
            self._names_at(self._count - 1)  # which shows whether their file is truncated

    def names(self, taxid: int) -> TaxonNames | None:
        number = bisect_left(range(self._count), taxid, key=lambda number: self._entry(number)[0])
        return self._names_at(number) if number < self._count and self._entry(number)[0] == taxid else None

    def _names_at(self, number: int) -> TaxonNames:
        taxid, start = self._entry(number)
        stop = self._entry(number + 1)[1] if number + 1 < self._count else len(self._names)
        names = decode_text(self._names.read(start, stop - start)).split("\t")
        if len(names) != len(TaxonNames._fields):
            raise DatabaseError(f"{self._names.path} is truncated or damaged: it lacks names for taxid {taxid}")
        return TaxonNames(*names)


def _entry(index: DatabaseFile, number: int) -> tuple[int, ...]:
    return _ENTRY.unpack(index.read(_PREAMBLE.size + number * _ENTRY.size, _ENTRY.size))


def open_taxonomy() -> Taxonomy | None:
    """The first taxdb along the search path for databases, if there is one."""
    path = find_file("taxdb", [".bti"], search_path())
    return Taxonomy(path) if path else None


def with_descendants(taxids: Iterable[int], tree: str) -> set[int]:
    """These taxids and all below them, by the table of parents in NCBI's TREE_FILE."""
    import sqlite3
    from contextlib import closing
    from urllib.parse import quote

    found = set(taxids)
    pending = [taxid for taxid in found if taxid > 0]
    try:
        with closing(sqlite3.connect(f"file:{quote(os.fsencode(os.path.abspath(tree)))}?mode=ro", uri=True)) as file:
            while pending:
                parents, pending = pending[-_PARENTS_IN_QUERY:], pending[:-_PARENTS_IN_QUERY]
                rows = file.execute(f"SELECT taxid FROM TaxidInfo WHERE parent IN ({','.join(map(str, parents))})")
                children = {int(taxid) for (taxid,) in rows} - found
                found |= children
                pending += children
    except (sqlite3.Error, TypeError, ValueError) as error:
        raise DatabaseError(f"{tree} cannot be read: {error}") from None
    return found
