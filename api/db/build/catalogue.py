"""The files that version 5 keeps for a whole database: its volumes, accessions and taxids."""

import errno
import os
import struct
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import groupby, islice
from typing import Any, BinaryIO

from cyblast.api.db.build.entries import Design, Entry
from cyblast.api.db.build.scratch import Sorter, drain, scratch_file
from cyblast.api.deflines import encode_text
from cyblast.api.seqids import SeqId

Pair = tuple[bytes, bytes]

_TEXT_TAGS = frozenset(("gb", "emb", "dbj", "ref", "sp", "tr", "tpg", "tpe", "tpd", "gpp", "nat"))
_LONG_LABEL = 255  # in place of a length byte: four bytes of length follow
_LONGEST_KEY = 511  # LMDB's limit; cyblast finds longer ids by reading headers
_FIRST_MAP_SIZE = 1 << 20
_TRANSACTION = 1 << 15  # pairs; the pages that a transaction changes stay in memory until its end
_OID_BLOCK = 1 << 16
_RUN = struct.Struct(">III")  # a taxid, and the start and stop of consecutive OIDs that have it
_word, _long = struct.Struct("<I").pack, struct.Struct("<Q").pack


def accession_keys(seqid: SeqId) -> tuple[str, ...]:
    """The words that find an id in a database of version 5, its main one first."""
    tag, label = seqid.tag, seqid.label
    if tag in _TEXT_TAGS:
        return label, seqid.accession
    if tag in ("pir", "prf"):
        return (seqid.long_form,)
    if tag == "pdb":
        entry = seqid.long_form.split("|")[1]
        return label, entry, entry.upper()
    return () if tag == "gi" else (label, label.upper())


class Catalogue(ExitStack):
    """Leaving it as a context closes its files; only `finish` completes them."""

    def __init__(self, stem: str, design: Design) -> None:
        super().__init__()
        folder = os.path.dirname(stem)
        self._stem, self._has_ids = stem, design.has_ids
        self._count = 0
        self._accessions, self._taxid_runs = (self.enter_context(Sorter(folder)) for _ in range(2))
        self._labels, self._taxids = (self.enter_context(_ListsByOid(folder)) for _ in range(2))
        self._run_start, self._run_taxids, self._run_bytes = 0, set[int](), b""

    def add(self, entry: Entry) -> None:
        taxids = {taxid for defline in entry.deflines for taxid in defline.taxids if taxid} or {0}
        if taxids != self._run_taxids:
            self._end_run()
            self._run_taxids, self._run_bytes = taxids, b"".join(map(_word, sorted(taxids)))
        self._taxids.add(self._run_bytes, len(taxids))
        if self._has_ids:
            self._add_accessions([accession_keys(seqid) for defline in entry.deflines for seqid in defline.ids])
        self._count += 1

    def finish(self, volumes: Mapping[str, int]) -> int:
        """Complete the files, given the number of sequences in each volume. Returns the number of taxids."""
        self._end_run()
        self._taxids.write(f"{self._stem}ot", self._count)
        with _environment(f"{self._stem}db") as environment:
            numbers = [_word(number) for number in range(len(volumes))]
            _fill(environment, b"volinfo", zip(numbers, map(_word, volumes.values()), strict=True), integerkey=True)
            _fill(environment, b"volname", zip(numbers, map(os.fsencode, volumes), strict=True), integerkey=True)
            if self._has_ids:
                self._labels.write(f"{self._stem}os", self._count)
                pairs = ((record[:-5], record[-4:]) for record in self._accessions)
                _fill(environment, b"acc2oid", pairs, dupsort=True, dupfixed=True)
        with open(f"{self._stem}to", "wb") as stream, _environment(f"{self._stem}tf") as environment:
            return _fill(environment, b"taxid2offset", self._write_oids(stream), dupsort=True, dupfixed=True)

    def _add_accessions(self, keys: list[tuple[str, ...]]) -> None:
        ending = b"\0" + _word(
            self._count
        )  # so records sort as LMDB orders them: by the key, then by the value's bytes
        for key in {key for some in keys for key in some}:
            if len(data := encode_text(key)) <= _LONGEST_KEY:
                self._accessions.add(data + ending)
        labels = b"".join(map(counted_label, sorted({encode_text(some[0]) for some in keys if some})))
        self._labels.add(labels, len(labels))

    def _end_run(self) -> None:
        for taxid in self._run_taxids:
            self._taxid_runs.add(_RUN.pack(taxid, self._run_start, self._count))
        self._run_start = self._count

    def _write_oids(self, stream: BinaryIO) -> Iterator[Pair]:
        """Write the count and the OIDs of each taxid, and give the taxid with their place."""
        for taxid, runs in groupby(map(_RUN.unpack, self._taxid_runs), key=lambda run: run[0]):
            place = stream.tell()
            size = stream.write(_word(0))
            for _, start, stop in runs:
                for first in range(start, stop, _OID_BLOCK):
                    size += stream.write(b"".join(map(_word, range(first, min(first + _OID_BLOCK, stop)))))
            stream.seek(place)
            stream.write(_word(size // 4 - 1))
            stream.seek(place + size)
            yield _word(taxid), _long(place)


def counted_label(label: bytes) -> bytes:
    size = len(label)
    return b"%c%b" % (size, label) if size < _LONG_LABEL else b"%c%b%b" % (_LONG_LABEL, _word(size), label)


class _ListsByOid(ExitStack):
    """A file of the number of sequences, where the list of each ends, and the lists."""

    def __init__(self, folder: str) -> None:
        super().__init__()
        self._ends, self._lists = (self.enter_context(scratch_file(folder)) for _ in range(2))
        self._end = 0

    def add(self, items: bytes, length: int) -> None:
        self._end += length
        self._ends.write(_long(self._end))
        self._lists.write(items)

    def write(self, path: str, count: int) -> None:
        with open(path, "wb") as stream:
            stream.write(_long(count))
            drain(self._ends, stream)
            drain(self._lists, stream)


@contextmanager
def _environment(path: str) -> Iterator[Any]:
    """A new LMDB file. Its failures become Python's own, which callers can tell apart."""
    import lmdb

    try:
        options = {"subdir": False, "lock": False, "sync": False, "max_dbs": 3, "mode": 0o666}
        with lmdb.open(os.fsencode(path), map_size=_FIRST_MAP_SIZE, **options) as environment:
            yield environment
    except lmdb.MemoryError:
        raise MemoryError("the index of accessions needs more address space; version 4 has no such index") from None
    except lmdb.Error as error:
        raise OSError(errno.EIO, str(error).removeprefix(f"{path}: "), path) from None


def _fill(environment: Any, name: bytes, pairs: Iterable[Pair], **flags: bool) -> int:
    """Make a table, and return its length. The map grows with the file, since address space may be limited."""
    import lmdb

    table = environment.open_db(name, **flags)
    rest, count = iter(pairs), 0
    while some := list(islice(rest, _TRANSACTION)):
        count += len(some)
        while True:
            try:
                with environment.begin(table, write=True) as transaction:
                    transaction.cursor().putmulti(some)
                break
            except lmdb.MapFullError:
                environment.set_mapsize(environment.info()["map_size"] * 5 // 4 + _FIRST_MAP_SIZE)
    return count
