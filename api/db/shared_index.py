"""The lookup files that all volumes of a version 5 database share: from ids, and from taxids, to OIDs."""

import os
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from cyblast.api.db.id_query import IdQuery
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.lmdb_tables import LmdbFile
from cyblast.api.db.mapped import MappedFile, mark_oids
from cyblast.api.db.paths import reading
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import encode_text


class _Run(NamedTuple):
    """Volumes that follow one another both in the files, and in the database as it was opened."""

    start: int  # as the files count OIDs
    stop: int
    shift: int  # from there to the OIDs of the opened database


class SharedIndex:
    """Answers for the volumes that were added to it, since a search may name only some of a database's."""

    def __init__(self, stem: str) -> None:
        self._stem = stem
        self._file = LmdbFile(f"{stem}db")
        self.path = self._file.path
        self._accessions = self._file.table(b"acc2oid")
        self._volumes: dict[bytes, range] = {}
        self._runs: list[_Run] = []
        self._oid_count = 0
        names, counts = (self._required(self._file, name) for name in (b"volname", b"volinfo"))
        sizes = {number: _number(values) for number, values in self._file.items(counts)}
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
        return all(os.path.exists(self._stem + ending) for ending in ("tf", "to"))

    @property
    def is_whole(self) -> bool:
        """Whether all its volumes were added."""
        return sum(run.stop - run.start for run in self._runs) == self._oid_count

    def add(self, volume: VolumeIndex, first_oid: int) -> bool:
        """Whether the files know the volume. They do not if it was renamed."""
        oids = self._volumes.get(os.fsencode(os.path.basename(volume.stem)[:-2]))
        if oids is None:
            return False
        if len(oids) != volume.sequences:
            raise DatabaseError(
                f"{self.path} does not match {volume.stem}in: it has {len(oids)} sequences, not {volume.sequences}"
            )
        run = _Run(oids.start, oids.stop, first_oid - oids.start)
        if self._runs and self._runs[-1][1:] == (run.start, run.shift):
            run = run._replace(start=self._runs.pop().start)
        self._runs.append(run)
        return True

    def candidates(self, query: IdQuery) -> tuple[str, list[int]]:
        """The first of the id's keys that is listed, and its OIDs."""
        assert self._accessions is not None
        for key in query.lmdb_keys():
            oids = []
            for value in self._file.get(self._accessions, encode_text(key)):
                oid = int.from_bytes(value, "little")
                if oid >= self._oid_count:
                    raise self._file.damaged()
                oids += [oid + shift for start, stop, shift in self._runs if start <= oid < stop]
            if oids:
                return key, oids
        return "", []

    def taxids(self) -> Iterator[int]:
        file, table, _ = self._taxid_files
        return (int.from_bytes(key, "little") for key, _ in file.items(table))

    def mark_taxids(self, taxids: Collection[int], bitmap: bytearray) -> None:
        """Set the bits of the sequences that have any of these taxids."""
        file, table, lists = self._taxid_files
        for taxid in taxids:
            for offset in file.get(table, taxid.to_bytes(4, "little")):
                for run in self._runs:
                    mark_oids(bitmap, lists, int.from_bytes(offset, "little"), self._oid_count, *run)

    @cached_property
    def _taxid_files(self) -> tuple[LmdbFile, int, MappedFile]:
        with reading(self._stem):
            file = LmdbFile(f"{self._stem}tf")
            return file, self._required(file, b"taxid2offset"), MappedFile(f"{self._stem}to")

    @staticmethod
    def _required(file: LmdbFile, name: bytes) -> int:
        table = file.table(name)
        if table is None:
            raise DatabaseError(f"{file.path} is damaged: it has no table {name.decode()}")
        return table


def _number(values: list[bytes]) -> int:
    return int.from_bytes(b"".join(values)[:4], "little")
