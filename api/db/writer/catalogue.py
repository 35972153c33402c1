"""The files that version 5 keeps for a whole database: its volumes, accessions and taxids."""

import errno
import os
import struct
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import accumulate, groupby, islice
from operator import itemgetter
from typing import Any, BinaryIO

from cyblast.api.db.writer.entries import Design, Entry
from cyblast.api.db.writer.keys import accession_records
from cyblast.api.db.writer.scratch import Sorter, drain, scratch_file

Pair = tuple[bytes, bytes]

_FIRST_MAP_SIZE, _LARGEST_GROWTH = 4 << 20, 64 << 20
_TRANSACTION = 1 << 15  # pairs; the pages that a transaction changes stay in memory until its end
_RUN = struct.Struct(">III")  # a taxid, and the start and stop of consecutive OIDs that have it
_key_and_oid = itemgetter(slice(-5), slice(-4, None))  # of a record of accession_records
_word, _long = struct.Struct("<I").pack, struct.Struct("<Q").pack


class Catalogue(ExitStack):
    """Leaving it as a context closes its files; only `finish` completes them."""

    def __init__(self, stem: str, design: Design) -> None:
        super().__init__()
        folder = os.path.dirname(stem)
        self._stem, self._has_ids = stem, design.has_ids
        self._count = 0
        self._accessions, self._taxid_runs = (self.enter_context(Sorter(folder)) for _ in range(2))
        self._labels, self._taxids = (self.enter_context(_ListsByOid(folder)) for _ in range(2))

    def add(self, entries: Sequence[Entry]) -> None:
        if self._has_ids:
            records, labels = accession_records(entries, self._count)
            self._accessions.extend(records)
            self._labels.add(b"".join(labels), map(len, labels))
        lists, lengths, runs = [], [], []
        for given, run in groupby(map(_taxids, entries)):
            taxids, count = sorted(set(given) - {0}) or [0], len(list(run))
            lists.append(b"".join(map(_word, taxids)) * count)
            lengths += [len(taxids)] * count
            runs += [_RUN.pack(taxid, self._count, self._count + count) for taxid in taxids]
            self._count += count
        self._taxids.add(b"".join(lists), lengths)
        self._taxid_runs.extend(runs)

    def finish(self, volumes: Mapping[str, int]) -> int:
        """Complete the files, given the number of sequences in each volume. Returns the number of taxids."""
        self._taxids.write(f"{self._stem}ot", self._count)
        with _environment(f"{self._stem}db") as environment:
            numbers = [_word(number) for number in range(len(volumes))]
            _fill(environment, b"volinfo", zip(numbers, map(_word, volumes.values()), strict=True), integerkey=True)
            _fill(environment, b"volname", zip(numbers, map(os.fsencode, volumes), strict=True), integerkey=True)
            if self._has_ids:
                self._labels.write(f"{self._stem}os", self._count)
                _fill(environment, b"acc2oid", map(_key_and_oid, self._accessions), dupsort=True, dupfixed=True)
        with open(f"{self._stem}to", "wb") as stream, _environment(f"{self._stem}tf") as environment:
            return _fill(environment, b"taxid2offset", self._write_oids(stream), dupsort=True, dupfixed=True)

    def _write_oids(self, stream: BinaryIO) -> Iterator[Pair]:
        """Write the count and the OIDs of each taxid, and give the taxid with their place."""
        for taxid, runs in groupby(map(_RUN.unpack, self._taxid_runs), key=lambda run: run[0]):
            place = stream.tell()
            size = stream.write(_word(0))
            for _, start, stop in runs:
                size += stream.write(b"".join(map(_word, range(start, stop))))
            stream.seek(place)
            stream.write(_word(size // 4 - 1))
            stream.seek(place + size)
            yield _word(taxid), _long(place)


def _taxids(entry: Entry) -> Sequence[int]:
    deflines = entry.deflines
    return deflines[0].taxids if len(deflines) == 1 else [taxid for defline in deflines for taxid in defline.taxids]


class _ListsByOid(ExitStack):
    """A file of the number of sequences, where the list of each ends, and the lists."""

    def __init__(self, folder: str) -> None:
        super().__init__()
        self._ends, self._lists = (self.enter_context(scratch_file(folder)) for _ in range(2))
        self._end = 0

    def add(self, lists: bytes, lengths: Iterable[int]) -> None:
        ends = list(accumulate(lengths, initial=self._end))
        self._end = ends[-1]
        self._ends.write(b"".join(map(_long, ends[1:])))
        self._lists.write(lists)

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
        options: dict[str, Any] = {"subdir": False, "lock": False, "sync": False, "max_dbs": 3, "mode": 0o666}
        if lmdb.version()[0]:  # the library has a second format, which BLAST+ cannot read
            options["lib_version"] = 0
        with lmdb.open(os.fsencode(path), map_size=_FIRST_MAP_SIZE, **options) as environment:
            yield environment
    except lmdb.MemoryError:
        raise MemoryError("the index of accessions needs more address space; version 4 has no such index") from None
    except lmdb.Error as error:
        raise OSError(errno.EIO, str(error).removeprefix(f"{path}: "), path) from None


def _fill(environment: Any, name: bytes, pairs: Iterable[Pair], **flags: bool) -> int:
    """Make a table, and return its length."""
    table = _with_room(environment, lambda: environment.open_db(name, **flags))

    def put(some: list[Pair]) -> None:
        with environment.begin(table, write=True) as transaction:
            transaction.cursor().putmulti(some)

    rest, count = iter(pairs), 0
    while some := list(islice(rest, _TRANSACTION)):
        _with_room(environment, partial(put, some))
        count += len(some)
    return count


def _with_room(environment: Any, transact: Callable[[], Any]) -> Any:
    """The map is enlarged only when a transaction does not fit, since address space may be limited."""
    import lmdb

    while True:
        try:
            return transact()
        except lmdb.MapFullError:
            size = environment.info()["map_size"]
            environment.set_mapsize(size + min(size, _LARGEST_GROWTH))
