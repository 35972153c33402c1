"""Opening a database: for one search, or as a Database for many."""

import os
import warnings
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias, cast

from cyblast.api.db.masks import choose_algorithm
from cyblast.api.db.names import resolve_name, stored_molecule
from cyblast.api.db.paths import reading
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.errors import BlastWarning, DatabaseError, Warn
from cyblast.api.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.sequences import SequenceSource
from cyblast.api.subjects.base import Subjects
from cyblast.api.subjects.in_memory import SeqSrc, file_database, object_database
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.api.textfile import Path
from cyblast.core.options import Release, SearchOptions

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

DatabaseSource: TypeAlias = "Path | Database | SeqSrc"


class Database:
    """A database that is opened once, and then searched or read any number of times, from any threads."""

    def __init__(self, source: SequenceSource, dbtype: Literal["prot", "nucl"] | None = None) -> None:
        molecule = {"prot": PROTEIN, "nucl": NUCLEOTIDE}[dbtype] if dbtype else stored_molecule(cast(Path, source))
        self._subjects = _load(source, molecule or PROTEIN, _warn)

    def __len__(self) -> int:
        return sum(1 for _ in self._subjects.oids())

    def __iter__(self) -> Iterator["SeqRecord"]:
        return map(self._subjects.record, self._subjects.oids())


def _warn(message: str) -> None:
    warnings.warn(message, BlastWarning, stacklevel=2)


def open_database(
    name: DatabaseSource,
    *,
    release: Release,
    warn: Warn,
    molecule: Molecule = PROTEIN,
    mask: str | None = None,
    restriction: object = None,
) -> Subjects:
    """The value of -db: one or more BLAST databases, or else a FASTA file. Raises DatabaseError.

    `mask` is the number or name of stored masks that the source is to give. An unknown number raises OptionError.
    """
    if restriction is not None:
        raise DatabaseError("Lists of ids and taxids are not supported")
    subjects = name._subjects if isinstance(name, Database) else _load(name, molecule, warn)
    if not isinstance(subjects, BlastDatabase):
        if mask is not None:
            choose_algorithm(mask, {}, str(name), molecule, warn)
        return subjects
    volumes = subjects.volumes
    with reading(str(name)):
        if mask is not None and (
            algorithm := choose_algorithm(mask, volumes.mask_algorithms(), str(name), molecule, warn)
        ):
            volumes = volumes.with_masks(algorithm, warn)
    return BlastDatabase(volumes, release)


def _load(source: SequenceSource, molecule: Molecule, warn: Warn) -> Subjects:
    if hasattr(source, "read") and not isinstance(source, SeqSrc):
        return file_database(cast(IO[Any], source), molecule, warn)
    if not isinstance(source, str | os.PathLike):
        return object_database(source, molecule, warn)
    with reading(source):
        found = resolve_name(source, molecule, warn)
        if isinstance(found, str):
            return file_database(found, molecule, warn)
        volumes = VolumeSet(found, molecule)
    if volumes.is_empty:
        warn(f"The database {source} is empty, or its alias files select no sequence")
    return BlastDatabase(volumes, SearchOptions().release)
