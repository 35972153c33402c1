"""The lookup files that all volumes of a version 5 database share: from ids, and from taxids, to OIDs."""

import os
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.index import Files, VolumeIndex
from cyblast.api.db.lmdb_tables import LmdbFile
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import encode_text

if TYPE_CHECKING:
    from cyblast.api.db.id_query import IdQuery

_TAXID_TABLE = b"taxid2offset"
_WORD, _LONG = 4, 8  # bytes

# Volumes that follow one another both in the files and in the database as it was opened: where they start and stop as
# the files count OIDs, and the shift from there to the OIDs of the database.
_Run = tuple[int, int, int]


class SharedIndex:
    """Answers for the volumes that were added to it, since a search may name only some of a database's."""

    def __init__(self, files: Files) -> None:
        self._files, self._file = files, LmdbFile(files["db"])
        self.path = self._file.path
        self._accessions = self._file.table(b"acc2oid")
        self._volumes: dict[bytes, range] = {}
        self._runs: list[_Run] = []
        self._oid_count = 0
        names, counts = (self._required(self._file, name) for name in (b"volname", b"volinfo"))
        sizes = {number: _number(b"".join(values)[:_WORD]) for number, values in self._file.items(counts)}
        for number, values in self._file.items(names):
            if number not in sizes:
                raise self._file.damaged()
            start, self._oid_count = self._oid_count, self._oid_count + sizes[number]
            self._volumes[b"".join(values)] = range(start, self._oid_count)

    @property
    def has_ids(self) -> bool:
        return self._accessions is not None

    @property
    def has_taxids(self) -> bool:
        return "tf" in self._files and "to" in self._files

    @property
    def is_whole(self) -> bool:
        """Whether all its volumes were added."""
        return sum(stop - start for start, stop, _ in self._runs) == self._oid_count

    def oids_of(self, volume: VolumeIndex) -> range | None:
        """As the files count them. None if they do not know the volume, as when it was renamed."""
        oids = self._volumes.get(os.fsencode(os.path.basename(volume.stem)[:-2]))
        if oids is not None and len(oids) != volume.sequences:
            raise DatabaseError(
                f"{self.path} does not match {volume.stem}in: it has {len(oids)} sequences, not {volume.sequences}"
            )
        return oids

    def add(self, volume: VolumeIndex, first_oid: int) -> bool:
        """Whether the files know the volume."""
        if (oids := self.oids_of(volume)) is None:
            return False
        start, shift = oids.start, first_oid - oids.start
        if self._runs and self._runs[-1][1:] == (start, shift):
            start = self._runs.pop()[0]
        self._runs.append((start, oids.stop, shift))
        return True

    def candidates(self, query: "IdQuery") -> tuple[str, list[int]]:
        """The first of the id's keys that is listed, and its OIDs."""
        assert self._accessions is not None
        for key in query.lmdb_keys():
            oids = []
            for value in self._file.get(self._accessions, encode_text(key)):
                oid = _number(value)
                if oid >= self._oid_count:
                    raise self._file.damaged()
                oids += [oid + shift for start, stop, shift in self._runs if start <= oid < stop]
            if oids:
                return key, oids
        return "", []

    def taxids(self) -> Iterator[int]:
        file, table = self._taxid_table
        return (_number(key) for key, _ in file.items(table))

    def mark_taxids(self, taxids: Collection[int], bitmap: bytearray) -> None:
        """Set the bits of the sequences that have any of these taxids."""
        from cyblast.api.db.oid_sets import mark_oids

        file, table = self._taxid_table
        keys = (taxid.to_bytes(_WORD, "little") for taxid in taxids if not taxid >> 8 * _WORD)
        for offset in (offset for key in keys for offset in file.get(table, key)):
            for run in self._runs:
                mark_oids(bitmap, self._files["to"], _number(offset), self._oid_count, *run)

    def require_whole_lists(self, by_oid: Files) -> None:
        """Refuse a truncated file of taxids, or of the accessions ("os") or taxids ("ot") of each OID."""
        if "os" in by_oid:
            _count_items(by_oid["os"], 1)
        pairs = _count_items(by_oid["ot"], _WORD) if "ot" in by_oid else None
        if "tf" not in self._files:
            return
        file, table = self._taxid_table
        lists = self._files.get("to")
        # It has a count for each taxid, and an OID for each pair. Finding its last list is sure, but takes long.
        if lists is not None and (pairs is None or len(lists) < _WORD * (file.count(_TAXID_TABLE) + pairs)):
            last = max((_number(offset) for _, offsets in file.items(table) for offset in offsets), default=None)
            if last is not None:
                lists.require_at_least(last + _WORD * (1 + _number(lists.read(last, _WORD))))

    @cached_property
    def _taxid_table(self) -> tuple[LmdbFile, int]:
        file = LmdbFile(self._files["tf"])
        return file, self._required(file, _TAXID_TABLE)

    @staticmethod
    def _required(file: LmdbFile, name: bytes) -> int:
        table = file.table(name)
        if table is None:
            raise DatabaseError(f"{file.path} is damaged: it has no table {name.decode()}")
        return table


def _count_items(file: DatabaseFile, item_size: int) -> int:
    """In a file of the number of sequences, where the list of each ends, and the lists. It must hold them all."""
    sequences = _number(file.read(0, _LONG))
    items = _number(file.read(_LONG * sequences, _LONG))
    file.require_at_least(_LONG * (1 + sequences) + item_size * items)
    return items


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")
