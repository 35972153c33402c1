"""Collections that may outgrow memory, and so live in nameless files of a given folder."""

import heapq
import marshal
import os
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import BinaryIO

SORTED_IN_MEMORY = 32 << 20  # bytes
_RECORD_OVERHEAD = 50  # what Python adds to each bytes object in a list
_CHUNK = 512  # records that each run holds in memory while runs are merged
_COPY_SIZE = 1 << 20


def scratch_file(folder: str) -> BinaryIO:
    """As tempfile.TemporaryFile, which is slow to import. The folder must be this process's alone."""
    path = os.path.join(folder, "scratch")
    stream = open(path, "x+b")  # noqa: SIM115
    os.remove(path)
    return stream


def drain(scratch: BinaryIO, target: BinaryIO) -> None:
    """Append all of a scratch file to another file, and close it."""
    with scratch:
        scratch.seek(0)
        while block := scratch.read(_COPY_SIZE):
            target.write(block)


class Sorter(ExitStack):
    """Takes byte strings in any order, and then gives them once, in ascending order."""

    def __init__(self, folder: str) -> None:
        super().__init__()
        self.count = self.size = 0  # of all records so far
        self._folder = folder
        self._records: list[bytes] = []
        self._spilled = 0  # how much of the memory for all records is no longer needed
        self._file: BinaryIO | None = None
        self._runs: list[tuple[int, int]] = []  # where each starts and stops in the file

    def extend(self, records: Collection[bytes]) -> None:
        self._records += records
        self.count += len(records)
        self.size += sum(map(len, records))
        if (needed := self.size + self.count * _RECORD_OVERHEAD) - self._spilled > SORTED_IN_MEMORY:
            self._spill()
            self._spilled = needed

    def __iter__(self) -> Iterator[bytes]:
        records, self._records = self._records, []
        records.sort()
        if self._file is None:
            return iter(records)
        return iter(heapq.merge(records, *(chain.from_iterable(_chunks(self._file, *run)) for run in self._runs)))

    def _spill(self) -> None:
        self._file = self._file or self.enter_context(scratch_file(self._folder))
        self._records.sort()
        start = self._file.tell()
        for first in range(0, len(self._records), _CHUNK):
            chunk = marshal.dumps(self._records[first : first + _CHUNK])
            self._file.write(len(chunk).to_bytes(4, "little") + chunk)
        self._runs.append((start, self._file.tell()))
        self._records = []


def _chunks(stream: BinaryIO, position: int, stop: int) -> Iterator[list[bytes]]:
    while position < stop:
        stream.seek(position)
        size = int.from_bytes(stream.read(4), "little")
        position += 4 + size
        yield marshal.loads(stream.read(size))
