"""From what a user gives as a database to the subjects of one search."""

import os
from typing import IO, Any, TypeAlias, cast

from cyblast.api.db.masks import choose_algorithm
from cyblast.api.db.names import resolve_name
from cyblast.api.db.paths import reading
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.options import Restriction
from cyblast.api.subjects.base import Subjects
from cyblast.api.subjects.in_memory import SeqSrc, file_database, object_database
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.core.options import Release

DatabaseSource: TypeAlias = SequenceSource  # which a Database and a SeqSrc are too, since they iterate over records


class Opened:
    """Subjects that a search can take as they are: the base of the public Database."""

    _subjects: Subjects


def open_database(
    name: DatabaseSource,
    *,
    release: Release,
    warn: Warn,
    molecule: Molecule = PROTEIN,
    mask: str | None = None,
    restriction: Restriction | None = None,
) -> Subjects:
    """The value of -db: one or more BLAST databases, or else sequences in their place. Raises DatabaseError.

    `mask` is the number or name of stored masks that the source is to give. An unknown number raises OptionError.
    """
    subjects = name._subjects if isinstance(name, Opened) else _load(name, molecule, release, warn)
    label = os.fspath(name).strip() if isinstance(name, str | os.PathLike) else subjects.title
    if subjects.molecule is not molecule:
        raise DatabaseError(f"[{label}] is a {subjects.molecule.name} database, but a {molecule.name} one is needed")
    if isinstance(subjects, BlastDatabase):
        with reading(label):
            subjects = _as_asked(subjects, label, release, mask, warn)
    elif mask is not None:
        choose_algorithm(mask, {}, label, molecule, warn)
    if restriction is None:
        return subjects
    from cyblast.api.subjects.restricted import RestrictedDatabase, read_restriction

    return RestrictedDatabase(subjects, read_restriction(restriction, warn), warn)


def _load(source: SequenceSource, molecule: Molecule, release: Release, warn: Warn) -> Subjects:
    if hasattr(source, "read") and not isinstance(source, SeqSrc):
        return file_database(cast(IO[Any], source), molecule, warn)
    if not isinstance(source, str | os.PathLike):
        return object_database(source, molecule, warn)
    with reading(source):
        found = resolve_name(source, molecule, warn)
        if isinstance(found, str):
            return file_database(found, molecule, warn)
        database = BlastDatabase(VolumeSet(found, molecule), release)
    if database.volumes.is_empty:
        warn(f"The database {source} is empty, or its alias files select no sequence")
    return database


def _as_asked(database: BlastDatabase, label: str, release: Release, mask: str | None, warn: Warn) -> BlastDatabase:
    volumes = database.volumes
    if mask is not None and (kind := choose_algorithm(mask, volumes.mask_algorithms(), label, volumes.molecule, warn)):
        volumes = volumes.with_masks(kind, warn)
    return database if (volumes, release) == (database.volumes, database.release) else BlastDatabase(volumes, release)
