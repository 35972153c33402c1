"""What a worker must know of a search, and how it makes sure that it reads the same database as the client."""

import os
import platform
import zlib
from functools import cached_property
from typing import Any, NamedTuple

from cyblast.api import __version__
from cyblast.api.db.aliases import Alias
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.paths import reading
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.environment import find_backend
from cyblast.api.errors import ClusterError, DatabaseError, OptionError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.subjects import Subjects
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.api.subjects.restricted import RestrictedDatabase
from cyblast.core.engine import Engine
from cyblast.core.options import SearchOptions
from cyblast.core.seqsrc import SelectedSeqSrc, SeqSrc
from cyblast.core.stats.scoring import ScoringSystem

# Every worker would have to read hundreds of gigabytes to check all of a large database.
SAMPLES = 16
SAMPLE_SIZE = 1 << 16  # bytes


class Stamp(NamedTuple):
    """What tells a file from a different copy."""

    size: int
    content: int  # a checksum of all of a small file, or of samples of a large one
    time: int | None  # of a large file's last change, in whole seconds; it stands for what lies between the samples


class Plan:
    """The client resolves options, matrices, aliases and lists, so a worker needs no files but the volumes.

    Each process opens the database when its copy of the plan is first used, and closes it when Dask drops that copy.
    """

    def __init__(self, options: SearchOptions, scoring: ScoringSystem, subjects: Subjects, threads: int) -> None:
        volumes = volumes_of(subjects)
        self.options, self.threads = options, threads
        self._version, self._scoring, self._size = __version__, scoring, subjects.size
        self._is_protein, self._mask = subjects.molecule is PROTEIN, subjects.mask
        self._selection = zlib.compress(subjects.source.selection(), 1) if subjects.is_subset else None
        self._volumes = {path: _summary(index) for path, index in volumes.indexes.items()}
        endings = ("in", "sq", "aa", "ab") if subjects.has_masks else ("in", "sq")
        files = [index.stem + ending for index in volumes.indexes.values() for ending in endings]
        with reading(subjects.title):
            self._stamps = {path: stamp(path) for path in files if os.path.exists(path)}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).copy().items() if name != "engine"}

    @cached_property
    def engine(self) -> Engine:
        worker = f"a worker on {platform.node()}"
        if self._version != __version__:
            raise ClusterError(f"{worker} has cyblast {__version__}, but the client has {self._version}")
        try:
            with reading("the database"):
                source = self._open()
        except DatabaseError as error:
            raise DatabaseError(f"{worker} cannot use the database: {error}") from None
        return Engine(self.options, self._scoring, source, self._size, find_backend())

    def _open(self) -> SeqSrc:
        for path, expected in self._stamps.items():
            for field, ours, theirs in zip(Stamp._fields, stamp(path), expected, strict=True):
                if ours != theirs:
                    raise DatabaseError(f"its copy of {path} differs from the client's in {field}")
        volumes = VolumeSet(Alias([], list(self._volumes), {}), PROTEIN if self._is_protein else NUCLEOTIDE)
        for path, index in volumes.indexes.items():
            if _summary(index) != self._volumes[path]:
                raise DatabaseError(f"{index.stem}in has been replaced since the client opened it")
        if self._mask is not None:
            volumes = volumes.with_masks(self._mask, lambda _: None)  # the client has given the warnings
        if self._selection is None:
            return volumes.source
        return SelectedSeqSrc(volumes.source, zlib.decompress(self._selection))


def volumes_of(subjects: Subjects) -> VolumeSet:
    """Raises OptionError for subjects that only the client's memory holds."""
    whole = subjects.whole if isinstance(subjects, RestrictedDatabase) else subjects
    if not isinstance(whole, BlastDatabase):
        raise OptionError(
            f"[{subjects.title}] cannot be searched on a cluster, whose workers read only BLAST databases; "
            "make one with makeblastdb"
        )
    return whole.volumes


def stamp(path: str) -> Stamp:
    with open(path, "rb") as stream:
        status = os.fstat(stream.fileno())
        if status.st_size <= SAMPLES * SAMPLE_SIZE:
            return Stamp(status.st_size, zlib.crc32(stream.read()), None)
        checksum = 0
        for sample in range(SAMPLES):
            stream.seek((status.st_size - SAMPLE_SIZE) * sample // (SAMPLES - 1))
            checksum = zlib.crc32(stream.read(SAMPLE_SIZE), checksum)
    return Stamp(status.st_size, checksum, int(status.st_mtime))


def _summary(index: VolumeIndex) -> tuple[object, ...]:
    return index.title, index.date, index.sequences, index.letters, index.longest
